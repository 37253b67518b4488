//! The results of Maruyama (1990).

use valenz_cdg::Grammar;
use valenz_solver::Limits;

use crate::{count, domains, network, path, strings};

const PUT: &str = "put the_block on_the_floor on_the_table in_the_room";

fn load(name: &str) -> Grammar {
    Grammar::load(path(name)).unwrap()
}

#[test]
fn g1_accepts_one_sentence_of_three() {
    let g1 = load("g1");
    assert_eq!(domains(&network(&g1, "A dog runs.")), "DET:2 | SUBJ:3 | ROOT:nil");
    for (text, parses) in
        [("a dog runs", 1), ("a runs", 0), ("dog dog runs", 0), ("a dgo runs", 0), ("?", 0)]
    {
        assert_eq!(count(&network(&g1, text)), parses, "{text}");
    }
}

#[test]
fn constraints_narrow_the_network_in_stages() {
    let g2a = load("g2a");
    let mut staged = network(&g2a, PUT);
    for (name, parses, phrases) in [
        (
            "g2a",
            14,
            "LOC:1 POSTMOD:2 | LOC:1 POSTMOD:2 POSTMOD:3 | LOC:1 POSTMOD:2 POSTMOD:3 POSTMOD:4",
        ),
        ("g2b", 4, "POSTMOD:2 | LOC:1 POSTMOD:2 | LOC:1 POSTMOD:2 POSTMOD:4"),
        ("g2c", 1, "POSTMOD:2 | LOC:1 | POSTMOD:4"),
    ] {
        staged.add(&g2a.constraints_from(path(name)).unwrap(), &Limits::default());
        for network in [&staged, &network(&load(name), PUT)] {
            assert_eq!(domains(network), format!("ROOT:nil | OBJ:1 | {phrases}"));
            assert_eq!(count(network), parses);
        }
    }
}

#[test]
fn attachments_are_catalan_numbers_and_stay_packed() {
    let g2a = load("g2a");
    let with = |phrases| network(&g2a, &format!("V NP{}", " PP".repeat(phrases)));
    for (phrases, catalan) in [1, 2, 5, 14, 42, 132, 429].into_iter().enumerate() {
        assert_eq!(count(&with(phrases)), catalan);
    }
    assert_eq!(with(70).roles().map(|role| role.values.len()).sum::<usize>(), 1 + 71 * 72 / 2);
}

#[test]
fn gww_generates_exactly_the_doubled_strings() {
    let ww = load("ww");
    for string in strings(10) {
        let (first, second) = string.split_at(string.len() / 2);
        assert_eq!(
            count(&network(&ww, &string.join(" "))),
            usize::from(first == second),
            "{string:?}"
        );
    }
}
