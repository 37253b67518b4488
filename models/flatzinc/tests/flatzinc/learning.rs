//! Free search, which learns, gives the answers of the annotated search, which does not.

use std::fmt::Write;

use rand::rngs::SmallRng;
use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use valenz_flatzinc::{Ending, Options};

use crate::run;

/// Six tasks on machines, some with a duration that may be 0, and a cost on their starts.
fn schedule(rng: &mut SmallRng, goal: &str) -> String {
    let mut text: String = (0..6).map(|k| format!("var 0..7: s{k} :: output_var;\n")).collect();
    text += "var 0..2: d :: output_var; var bool: b :: output_var; var int: cost :: output_var;\n";
    for _ in 0..rng.random_range(3..6) {
        let [x, y, z, w] = sample(rng, 6, 4).into_vec()[..] else { unreachable!() };
        let [p, q, r] = [(); 3].map(|()| rng.random_range(1..4));
        let tasks = format!("[s{x}, s{y}, s{z}, s{w}], [{p}, {q}, {r}, d]");
        let call = match rng.random_range(0..5) {
            0 => format!("fzn_disjunctive({tasks})"),
            1 => format!("fzn_disjunctive_strict({tasks})"),
            2 => format!("fzn_disjunctive_reif({tasks}, b)"),
            3 => format!("fzn_cumulative({tasks}, [{r}, {p}, {q}, 2], 3)"),
            _ => format!("int_lin_le_reif([1, -1, {p}], [s{x}, s{y}, d], {q}, b)"),
        };
        writeln!(text, "constraint {call};").unwrap();
    }
    let factors: String = (0..7).map(|_| format!("{}, ", rng.random_range(-3..9))).collect();
    let all = "s0, s1, s2, s3, s4, s5, d";
    writeln!(text, "constraint int_lin_eq([{factors}-1], [{all}, cost], 0);").unwrap();
    text + &format!("solve :: int_search([{all}], first_fail, indomain_min, complete) {goal};")
}

fn last_value<'a>(output: &'a str, name: &str) -> Option<&'a str> {
    output.lines().rev().find_map(|line| line.strip_prefix(name))
}

#[test]
fn schedules_have_the_same_optimum() {
    let mut nogoods = 0;
    for seed in 0..60 {
        let goal = ["minimize cost", "maximize cost"][seed as usize % 2];
        let text = schedule(&mut SmallRng::seed_from_u64(seed), goal);
        let (expected, _) = run(&text, |_| {});
        let (found, ending) = run(&text, |options: &mut Options| {
            (options.free, options.all, options.statistics) = (true, true, true);
            (options.seed, options.threads) = (seed, seed as usize % 3);
        });
        assert_eq!(last_value(&found, "cost = "), last_value(&expected, "cost = "), "{text}");
        assert_eq!(ending, Ending::Complete);
        nogoods += last_value(&found, "%%%mzn-stat: nogoods=").unwrap().parse::<u64>().unwrap();
    }
    assert!(nogoods > 300, "{nogoods} nogoods");
}
