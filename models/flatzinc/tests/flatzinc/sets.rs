//! The constraints on sets, and the calls that presolving fuses, against enumeration.

use std::collections::BTreeSet;

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

type Set = BTreeSet<i64>;

/// The values of `$a`, `$b`, `$c` (sets within 1..3), `$x`, `$y` (0..3) and `$p` (a Boolean).
struct Values {
    a: Set,
    b: Set,
    c: Set,
    x: i64,
    y: i64,
    p: bool,
}

const OPERANDS: [&str; 6] = ["$a", "$b", "$c", "$x", "$y", "$p"];

/// Hidden variables for the calls to use. `narrow` and `few` also constrain what they stand for.
const HIDDEN: &str = "var set of 1..3: s; var set of 1..3: t; var set of 1..2: narrow;
    var 0..3: m; var 0..3: n; var 0..1: few; var 1..3: some; var {0, 2}: even;
    var bool: f1; var bool: f2; var bool: f3; var bool: g;
    var 0..1: i1; var 0..1: i2; var 0..1: i3;\n";

/// Sets are coded as bits while they are enumerated.
fn set(bits: i64) -> Set {
    (1..=3).filter(|element| bits >> (element - 1) & 1 == 1).collect()
}

fn braced(values: impl IntoIterator<Item = i64>) -> String {
    format!("{{{}}}", values.into_iter().map(|v| v.to_string()).collect::<Vec<_>>().join(", "))
}

/// A value of an operand as the solver prints it.
fn literal(operand: usize, value: i64) -> String {
    match (operand, value) {
        (0..3, 0b011) => "1..2".into(),
        (0..3, 0b110) => "2..3".into(),
        (0..3, 0b111) => "1..3".into(),
        (0..3, _) => braced(set(value)),
        (3..5, _) => value.to_string(),
        _ => (value == 1).to_string(),
    }
}

/// The type of an operand's variable, and its values.
fn domain(operand: usize, rng: &mut SmallRng) -> (String, Vec<i64>) {
    match operand {
        0..3 => {
            let upper = *[7, 7, 7, 7, 3, 5, 6, 0].choose(rng).unwrap();
            (format!("set of {}", braced(set(upper))), (0..8).filter(|v| v & !upper == 0).collect())
        }
        3..5 => {
            let lost = rng.random_range(0..8);
            let values: Vec<_> = (0..=3).filter(|&v| v != lost).collect();
            (braced(values.clone()), values)
        }
        _ => ("bool".into(), vec![0, 1]),
    }
}

/// Checks that the calls, which `;` separates, mean `holds`. Each operand is a constant, a new
/// variable or the operand before it.
#[track_caller]
fn check(calls: &str, holds: impl Fn(&Values) -> bool) {
    let mut outcomes = BTreeSet::new();
    for round in 0..30 {
        let mut rng = SmallRng::seed_from_u64(round);
        let (mut text, mut calls) = (String::new(), calls.replace(';', "; constraint"));
        // Each assignment, with its line of output.
        let (mut rows, mut name) = (vec![([0; 6], String::new())], String::new());
        for (k, operand) in OPERANDS.into_iter().enumerate() {
            let (kind, values) = domain(k, &mut rng);
            if !calls.contains(operand) {
                name.clear();
            } else if matches!(k, 1 | 2 | 4) && !name.is_empty() && rng.random_bool(0.1) {
                rows.iter_mut().for_each(|row| row.0[k] = row.0[k - 1]);
            } else if rng.random_bool(0.15) {
                let value = *values.choose(&mut rng).unwrap();
                name = literal(k, value);
                rows.iter_mut().for_each(|row| row.0[k] = value);
            } else {
                name = format!("v{k}");
                text += &format!("var {kind}: {name} :: output_var;\n");
                let with = |(mut row, line): ([i64; 6], String), value| {
                    row[k] = value;
                    (row, format!("{line} {name} = {};", literal(k, value)))
                };
                rows = rows
                    .iter()
                    .flat_map(|row| values.iter().map(|&v| with(row.clone(), v)))
                    .collect();
            }
            calls = calls.replace(operand, &name);
        }
        rows.retain(|&([a, b, c, x, y, p], _)| {
            let truth = holds(&Values { a: set(a), b: set(b), c: set(c), x, y, p: p == 1 });
            outcomes.insert(truth);
            truth
        });
        let text = format!("{text}{HIDDEN}constraint {calls};\nsolve satisfy;");
        let mut expected: Vec<_> = rows.iter().map(|row| row.1.trim()).collect();
        let mut found = crate::solutions(&text);
        found.sort();
        expected.sort_unstable();
        assert_eq!(found, expected, "round {round}:\n{text}");
    }
    assert_eq!(outcomes.len(), 2, "the instances of {calls} must both hold and fail");
}

/// Checks one call plain, reified and half-reified.
#[track_caller]
fn check_forms(name: &str, arguments: &str, holds: impl Fn(&Values) -> bool) {
    check(&format!("{name}({arguments})"), &holds);
    check(&format!("{name}_reif({arguments}, $p)"), |v| holds(v) == v.p);
    check(&format!("{name}_imp({arguments}, $p)"), |v| holds(v) || !v.p);
}

fn size(set: &Set) -> i64 {
    set.len() as i64
}

type Operation = fn(&Set, &Set) -> Set;

const OPERATIONS: [(&str, Operation); 4] = [
    ("set_union", |a, b| a | b),
    ("set_intersect", |a, b| a & b),
    ("set_diff", |a, b| a - b),
    ("set_symdiff", |a, b| a ^ b),
];

#[test]
fn built_ins() {
    check_forms("set_in", "$x, $a", |v| v.a.contains(&v.x));
    check_forms("set_card", "$a, $x", |v| size(&v.a) == v.x);
    check_forms("set_eq", "$a, $b", |v| v.a == v.b);
    check_forms("set_ne", "$a, $b", |v| v.a != v.b);
    check_forms("set_le", "$a, $b", |v| v.a <= v.b);
    check_forms("set_lt", "$a, $b", |v| v.a < v.b);
    check_forms("set_subset", "$a, $b", |v| v.a.is_subset(&v.b));
    check_forms("set_superset", "$a, $b", |v| v.a.is_superset(&v.b));
    for (name, apply) in OPERATIONS {
        check_forms(name, "$a, $b, $c", |v| apply(&v.a, &v.b) == v.c);
    }
    check_forms("array_var_set_element", "$x, [$a, $b], $c", |v| {
        [(1, &v.a), (2, &v.b)].contains(&(v.x, &v.c))
    });
    check_forms("array_set_element", "$x, [{1, 3}, {}], $a", |v| {
        [(1, set(5)), (2, set(0))].contains(&(v.x, v.a.clone()))
    });
}

#[test]
fn globals() {
    let pairs = |v: &Values| [&v.a & &v.b, &v.a & &v.c, &v.b & &v.c].map(|shared| shared.len());
    check_forms("fzn_disjoint", "$a, $b", |v| v.a.is_disjoint(&v.b));
    check_forms("fzn_all_disjoint", "[$a, $b, $c]", |v| pairs(v) == [0; 3]);
    check_forms("fzn_at_most1", "[$a, $b, $c]", |v| pairs(v).iter().all(|&n| n <= 1));
    check_forms("fzn_partition_set", "[$a, $b], {1, 3}", |v| {
        v.a.is_disjoint(&v.b) && &v.a | &v.b == set(5)
    });
    check_forms("fzn_array_set_union", "[$a, $b, {2}], $c", |v| &(&v.a | &v.b) | &set(2) == v.c);
    check_forms("fzn_value_precede_set", "3, 1, [$a, $b]", |v| {
        let column = |element| [v.a.contains(&element), v.b.contains(&element)];
        column(3) >= column(1)
    });
    check_forms("fzn_sum_set", "[1, 3, 1], [-1, 2, 2], $a, $x", |v| {
        i64::from(v.a.contains(&1)) + 2 * i64::from(v.a.contains(&3)) == v.x
    });
    check_forms("valenz_set_min", "$a, $x", |v| v.a.first() == Some(&v.x));
    check_forms("valenz_set_max", "$a, $x", |v| v.a.last() == Some(&v.x));
    check("valenz_set_link($a, [1, 3], [$p, true])", |v| {
        v.a.contains(&1) == v.p && v.a.contains(&3)
    });

    // `$x` and `$y` are at the indices 2 and 3.
    let preimage = |v: &Values, values: &Set| -> Set {
        [(2, v.x), (3, v.y)].iter().filter(|it| values.contains(&it.1)).map(|it| it.0).collect()
    };
    check_forms("valenz_roots", "[$x, $y], 2, $a, $b", |v| v.a == preimage(v, &v.b));
    check_forms("valenz_range", "[$x, $y], 2, $a, $b", |v| {
        !v.a.contains(&1) && v.b == v.a.iter().map(|&i| if i == 2 { v.x } else { v.y }).collect()
    });
    check_forms("valenz_int_set_channel", "[$x, $y], 2, [$a, $b], 0", |v| {
        v.x.max(v.y) <= 1 && v.a == preimage(v, &[0].into()) && v.b == preimage(v, &[1].into())
    });
    check_forms("valenz_inverse_set", "[$a, $b], 1, [$c], 3", |v| {
        let row = |i| if v.c.contains(&i) { set(4) } else { set(0) };
        !v.c.contains(&3) && v.a == row(1) && v.b == row(2)
    });
}

#[test]
fn fused_sizes() {
    for (name, apply) in OPERATIONS {
        let check = |rest: &str, holds: fn(&Set, &Values) -> bool| {
            check(&format!("{name}($a, $b, {rest}"), |v| holds(&apply(&v.a, &v.b), v));
        };
        check("s); set_card(s, $x)", |s, v| size(s) == v.x);
        check("s); set_card(s, few)", |s, _| size(s) <= 1);
        check("s); set_card(s, some)", |s, _| size(s) >= 1);
        check("s); set_card(s, even)", |s, _| size(s) % 2 == 0);
        check("s); set_card(s, n); int_lin_le([-2], [n], -3)", |s, _| size(s) >= 2);
        check("s); set_card(s, n); int_lin_le([2], [n], 5)", |s, _| size(s) <= 2);
        check("s); set_card_reif(s, 1, $p)", |s, v| (size(s) == 1) == v.p);
        check("s); set_ne_reif({}, s, $p)", |s, v| s.is_empty() != v.p);
        check("s); set_eq(s, {})", |s, _| s.is_empty());
        check("s); set_card(s, $x); set_in(1, s)", |s, v| size(s) == v.x && s.contains(&1));
        check("narrow); set_card(narrow, $x)", |s, v| size(s) == v.x && !s.contains(&3));
    }
}

#[test]
fn fused_distances() {
    let halves = |second| {
        format!("set_diff($a, $b, s); set_diff($b, $a, t); set_card(s, m); set_card(t, {second})")
    };
    let sizes = |v: &Values| (size(&(&v.a - &v.b)), size(&(&v.b - &v.a)));
    check(&(halves("n") + "; int_lin_eq([1, -1, 1], [m, $x, n], 0)"), |v| {
        size(&(&v.a ^ &v.b)) == v.x
    });
    check(&(halves("n") + "; int_lin_le_reif([-1, -1], [m, n], -2, $p)"), |v| {
        (size(&(&v.a ^ &v.b)) >= 2) == v.p
    });
    check(&(halves("n") + "; int_lin_le([1, 2], [m, n], 2)"), |v| sizes(v).0 + 2 * sizes(v).1 <= 2);
    check(&(halves("few") + "; int_lin_eq([1, 1], [m, few], 2)"), |v| {
        matches!(sizes(v), (2, 0) | (1, 1))
    });
}

#[test]
fn fused_memberships() {
    // `i1` and `i2` say that 1 and 2 are in `$a`, and `i3` that 3 is not.
    let with = |rest| {
        format!(
            "set_in_reif(1, $a, f1); set_in_reif(2, $a, f2); set_in_reif(3, $a, g); bool_not(g, f3);
             bool2int(f1, i1); bool2int(f2, i2); bool2int(f3, i3); {rest}"
        )
    };
    let sum = |v: &Values, factors: [i64; 3]| -> i64 {
        (1..=3).zip(factors).filter(|(e, _)| v.a.contains(e) != (*e == 3)).map(|it| it.1).sum()
    };
    check(&with("int_lin_eq([1, -2, 3, -1], [i1, i2, i3, $x], 0)"), |v| sum(v, [1, -2, 3]) == v.x);
    check(&with("int_lin_le([2, 2, -2], [i1, i2, i3], 1)"), |v| sum(v, [2, 2, -2]) <= 1);
    check(&with("int_lin_le([1, 1, 1, -1], [i1, i2, i3, i1], 1)"), |v| sum(v, [0, 1, 1]) <= 1);
    check(&with("int_lin_eq_reif([1, 2, 1], [i1, i2, i3], 2, $p)"), |v| {
        (sum(v, [1, 2, 1]) == 2) == v.p
    });
    check(&with("int_lin_le([1, 2, 1], [i1, i2, i3], 2); bool_clause([f1, f3], [f2])"), |v| {
        sum(v, [1, 2, 1]) <= 2 && sum(v, [1, -1, 1]) >= 0
    });
    check(&with("bool_eq(f1, $p); int_le(i2, $x)"), |v| {
        v.a.contains(&1) == v.p && sum(v, [0, 1, 0]) <= v.x
    });
    check("set_in_reif(2, $a, g); bool2int(g, some)", |v| v.a.contains(&2));
}
