//! What formulas mean, and how mistakes in them are reported.

use valenz_cdg::{Grammar, Network};
use valenz_solver::Limits;
use valenz_text::{Error, Source};

use crate::{count, network};

fn grammar(formula: &str) -> Result<Grammar, Error> {
    let text = format!(
        "format = 1\nroles = ['r', 's']\nlabels = ['K', 'L']\n\
         lexicon = {{ a = 'A', b = {{ word = 'B', features = ['f'] }} }}\n\
         constraints.c = '''{formula}'''"
    );
    Grammar::from_source(Source::new("g.toml", text))
}

/// A role of the sentence `a b`, with its value.
#[derive(Clone, Copy, PartialEq)]
struct Role {
    pos: usize,
    is_r: bool,
    is_k: bool,
    modifiee: Option<usize>,
}

#[test]
fn formulas_agree_with_enumeration() {
    type Meaning = fn(Role, Role) -> bool;
    let cases: [(&str, Meaning); 9] = [
        ("mod(x) < 2", |x, _| x.modifiee == Some(1)),
        ("!(mod(y) >= pos(y))", |x, _| x.modifiee.is_none_or(|at| at < x.pos)),
        ("mod(x) ≤ mod(y)", |x, y| x.modifiee.zip(y.modifiee).is_some_and(|(a, b)| a <= b)),
        ("mod(x) = mod(y)", |x, y| x.modifiee == y.modifiee),
        ("word(mod(x)) != A", |x, _| x.modifiee != Some(1)),
        ("word(mod(x)) ∈ {nil, 'A'} | rid(x) = r & lab(x) = K", |x, _| {
            x.modifiee != Some(2) || x.is_r && x.is_k
        }),
        ("f in fe(mod(x)) -> lab(y) = K -> rid(y) = r", |x, y| {
            x.modifiee != Some(2) || !y.is_k || y.is_r
        }),
        ("lab(x) = lab(y), mod(x) = mod(y) => x = y", |x, y| {
            (x.is_k, x.modifiee) != (y.is_k, y.modifiee) || x == y
        }),
        ("pos(y) < pos(x) -> 1 <= mod(x) < mod(y)", |x, y| {
            y.pos >= x.pos || (x.modifiee, y.modifiee) == (Some(1), Some(2))
        }),
    ];
    let free = grammar("x = x").unwrap();
    for (formula, holds) in cases {
        let assignments = (0..6_usize.pow(4)).map(|code| {
            [0, 1, 2, 3].map(|k| {
                let value = code / 6_usize.pow(k as u32) % 6;
                let modifiee = [None, Some(1), Some(2)][value % 3];
                Role { pos: 1 + k / 2, is_r: k % 2 == 0, is_k: value < 3, modifiee }
            })
        });
        let expected =
            assignments.filter(|all| all.iter().all(|&x| all.iter().all(|&y| holds(x, y)))).count();
        assert_eq!(count(&network(&grammar(formula).unwrap(), "a b")), expected, "{formula}");

        let mut later = network(&free, "a b");
        later.add(&[free.constraint(formula).unwrap()], &Limits::default());
        assert_eq!(count(&later), expected, "{formula}, added later");
    }
}

#[test]
fn mistakes_name_their_line_and_cause() {
    for (formula, cause) in [
        ("lab(x) = M", "unknown label `M`"),
        ("lab(x) = pos(y)", "expected a position, found a label"),
        ("lab(x) < K", "expected a position"),
        ("pos(z) = 1", "`x` or `y`"),
        ("mod(x) = 0", "from 1 on"),
        ("g in fe(1)", "unknown feature `g`"),
        ("pos(x)", "a comparison"),
        ("x = y y", "or the end"),
        ("lab(x) = \"K", "expected a term"),
        (&"(".repeat(100_000), "nesting"),
        (&"!".repeat(100_000), "nesting"),
        (&"word(".repeat(100_000), "nesting"),
        (&"x = y -> ".repeat(100_000), "nesting"),
    ] {
        let error = grammar(formula).unwrap_err();
        assert!(error.message().contains(cause) && error.line() == Some(5), "{error}");
    }
}

#[test]
fn what_is_too_large_is_refused() {
    let free = grammar("x = x").unwrap();
    assert!(free.sentence(&"a ".repeat(251)).is_err());
    let sentence = free.sentence(&"a ".repeat(100)).unwrap();
    let error = Network::new(&free, &sentence, &Limits::default()).err().unwrap();
    assert!(error.message().contains("20000 values"));
}
