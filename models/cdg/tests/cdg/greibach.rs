//! Converted grammars against a plain recogniser that counts derivations.

use std::collections::BTreeSet;

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use valenz_cdg::{Grammar, from_greibach};
use valenz_text::Source;

use crate::{count, network, strings};

/// A left side, a terminal, and nonterminals.
type Rule = (&'static str, &'static str, Vec<&'static str>);

fn derivations(rules: &BTreeSet<Rule>, goals: &[&str], words: &[&str]) -> usize {
    let ([goal, goals @ ..], [word, words @ ..]) = (goals, words) else {
        return usize::from(goals.is_empty() && words.is_empty());
    };
    let matching = rules.iter().filter(|(left, terminal, _)| left == goal && terminal == word);
    matching.map(|(_, _, children)| derivations(rules, &[children, goals].concat(), words)).sum()
}

fn convert(rules: &str) -> Result<String, valenz_text::Error> {
    from_greibach(&Source::new("cfg.toml", format!("format = 1\nstart = 'S'\nrules = {rules}")))
}

#[test]
fn there_is_one_parse_for_each_derivation() {
    const SYMBOLS: [&str; 3] = ["S", "A", "B"];
    let (mut accepted, mut ambiguous) = (0, 0);
    for seed in 0..20 {
        let mut rng = SmallRng::seed_from_u64(seed);
        let mut rules = BTreeSet::new();
        for k in 0..8 {
            let length = if k < 3 { 0 } else { rng.random_range(1..=3) };
            let children: Vec<_> = (0..length).map(|_| SYMBOLS[rng.random_range(0..3)]).collect();
            rules.insert((SYMBOLS[k % 3], ["a", "b"][rng.random_range(0..2)], children));
        }
        let lines = rules.iter().map(|(left, a, rest)| format!("{left} -> {a} {}", rest.join(" ")));
        let text = convert(&format!("{:?}", lines.collect::<Vec<_>>())).unwrap();
        let grammar = Grammar::from_source(Source::new("cdg.toml", text)).unwrap();
        assert_eq!(grammar.roles().count(), 2);
        for string in strings(6) {
            let expected = derivations(&rules, &["S"], &string);
            assert_eq!(
                count(&network(&grammar, &string.join(" "))),
                expected,
                "seed {seed}, {string:?}"
            );
            accepted += usize::from(expected > 0);
            ambiguous += usize::from(expected > 1);
        }
    }
    assert!(accepted > 100 && ambiguous > 20, "too few cases: {accepted}, {ambiguous}");
}

#[test]
fn other_forms_are_refused() {
    for (rules, cause) in [
        ("['S -> S a']", "Greibach"),
        ("['S -> a |']", "Greibach"),
        ("['S -> a b']", "unknown nonterminal `b`"),
        ("['T -> a']", "unknown nonterminal `S`"),
        ("['S a']", "expected a rule"),
    ] {
        assert!(convert(rules).unwrap_err().message().contains(cause), "{rules}");
    }
}
