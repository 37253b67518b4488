//! The global constraints on integers, against enumeration.

use crate::enumeration::Arg::{Array, Const, ConstSet, Int, Text};
use crate::enumeration::{Value, at, check};

fn occurrences(values: &[i64], value: i64) -> i64 {
    values.iter().filter(|&&other| other == value).count() as i64
}

#[test]
fn all_different() {
    for strength in ["", ":: value_propagation", ":: bounds", ":: domain"] {
        for length in [0, 4] {
            let name = format!("fzn_all_different_int {strength}");
            check(&name, &[Array(length, &Int(-1, 2))], |v| {
                v[0].iter().all(|&x| occurrences(&v[0], x) == 1)
            });
        }
    }
}

#[test]
fn tables_and_automata() {
    for rows in [0, 8] {
        let kinds = [Array(3, &Int(-1, 2)), Array(3 * rows, &Const(-1, 1))];
        check("valenz_table_int", &kinds, |v| v[1].chunks(3).any(|row| row == v[0]));
    }
    for length in [0, 4] {
        let kinds = [
            Array(length, &Int(0, 3)),
            Text("1..2"),
            Array(6, &Const(0, 3)),
            Const(1, 3),
            ConstSet(1, 3),
        ];
        check("valenz_regular", &kinds, |v| {
            let step =
                |state: i64, &symbol: &i64| at(v[2].chunks(2).nth((state - 1) as usize)?, symbol);
            v[0].iter().try_fold(v[3][0], step).is_some_and(|state| v[4].contains(&state))
        });
    }
}

#[test]
fn permutations() {
    let maps = |f: &Value, first: i64, g: &Value, base: i64| {
        (first..).zip(f).all(|(i, j)| at(g, j - base + 1) == Some(i))
    };
    let kinds = [Array(3, &Int(1, 3)), Const(0, 1), Array(3, &Int(0, 3)), Text("1")];
    check("valenz_inverse", &kinds, |v| {
        maps(&v[0], v[1][0], &v[2], 1) && maps(&v[2], 1, &v[0], v[1][0])
    });
    check("valenz_circuit", &[Array(4, &Int(0, 4)), Const(0, 1)], |v| {
        let step = |node: &i64| at(&v[0], node - v[1][0] + 1);
        std::iter::successors(step(&v[1][0]), step).take(4).position(|node| node == v[1][0])
            == Some(3)
    });
}

#[test]
fn counting() {
    for length in [0, 3] {
        let (xs, cover) = (Array(length, &Int(-1, 2)), Array(2, &Const(-1, 1)));
        check("fzn_count_eq", &[xs, Int(-1, 1), Int(-1, 3)], |v| {
            occurrences(&v[0], v[1][0]) == v[2][0]
        });
        check("fzn_global_cardinality", &[xs, cover, Array(2, &Int(0, 2))], |v| {
            (0..2).all(|k| occurrences(&v[0], v[1][k]) == v[2][k])
        });
        let kinds = [xs, cover, Array(2, &Const(-1, 1)), Array(2, &Const(0, 4))];
        check("fzn_global_cardinality_low_up", &kinds, |v| {
            (0..2).all(|k| (v[2][k]..=v[3][k]).contains(&occurrences(&v[0], v[1][k])))
        });
    }
}

#[test]
fn orders() {
    for (m, n) in [(0, 0), (2, 3), (3, 2), (3, 3)] {
        let kinds = [Array(m, &Int(-1, 1)), Array(n, &Int(-1, 1))];
        check("fzn_lex_less_int", &kinds, |v| v[0] < v[1]);
        check("fzn_lex_lesseq_int", &kinds, |v| v[0] <= v[1]);
    }
    check("fzn_value_precede_int", &[Const(0, 2), Const(0, 2), Array(4, &Int(0, 2))], |v| {
        (0..4).all(|k| v[2][k] != v[1][0] || v[2][..k].contains(&v[0][0]))
    });
}

#[test]
fn scheduling() {
    let (starts, amounts) = (Array(3, &Int(-1, 1)), Array(3, &Int(0, 2)));
    for (name, strict) in [("fzn_disjunctive", false), ("fzn_disjunctive_strict", true)] {
        check(name, &[starts, amounts], |v| {
            let (s, d) = (&v[0], &v[1]);
            let fine = |i: usize, j: usize| s[i] + d[i] <= s[j] || !strict && d[i] == 0;
            (0..3).all(|i| d[i] >= 0 && (0..i).all(|j| fine(i, j) || fine(j, i)))
        });
    }
    check("fzn_cumulative", &[starts, amounts, Array(3, &Int(1, 2)), Int(1, 3)], |v| {
        let running = |time| (0..3).filter(move |&k| (v[0][k]..v[0][k] + v[1][k]).contains(&time));
        let natural = v[1..].iter().flatten().all(|&amount| amount >= 0);
        natural && (-1..4).all(|time| running(time).map(|k| v[2][k]).sum::<i64>() <= v[3][0])
    });
}
