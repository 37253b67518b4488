//! The ranking against enumeration.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::*;

const GRAMMAR: &str = r#"
    format = 1
    categories = ["n", "v", "a"]
    agreement = { number = ["sg", "pl"] }
    root = "cat(w) = v"
    word = [
      { form = "n", cats = ["n"], agr = "sg" },
      { form = "v", cats = ["v"], required = ["subject"], optional = ["object"] },
      { form = "x", cats = ["n", "a"], agr = "pl" },
      { form = "x", cats = ["v"], agr = "sg", optional = ["subject"] },
    ]
    complements = { subject = "cat(d) = n and agr(h) = agr(d)", object = "h < d" }
    modifiers = { adjunct = "not cat(d) = n or cat(h) = n" }
    principles = { projective = "convex(yield(w))" }
"#;

const ROLES: [&str; 4] = ["subject", "object", "adjunct", "root"];

fn tree(reading: &Reading) -> Vec<(usize, String)> {
    let edge = |word| (reading.head(word).map_or(0, |head| head + 1), reading.role(word).into());
    (0..reading.sentence().words().len()).map(edge).collect()
}

#[test]
fn the_best_agree_with_enumeration() {
    let grammar = Grammar::from_toml(GRAMMAR).unwrap();
    let mut parser = Parser::new(&grammar);
    let (mut ranked, mut relaxed) = (0, 0);
    for seed in 0..300 {
        let mut random = SmallRng::seed_from_u64(seed);
        let count = random.random_range(1..=5);
        let words: Vec<_> =
            (0..count).map(|_| ["n", "v", "x"][random.random_range(0..3)]).collect();
        let sheet = grammar.sheet(&words.join(" ")).unwrap();

        let spread = [2, 9, 200][seed as usize % 3];
        let (mut table, mut scores) = (std::collections::HashMap::new(), EdgeScores::default());
        for (dependent, head) in (1..=count).flat_map(|d| (0..=count).map(move |h| (d, h))) {
            for role in ROLES {
                let score = f64::from(random.random_range(-spread..spread)) / 2.0;
                table.insert((dependent, head, role.to_owned()), score);
                scores.add(dependent, head, Some(role), score);
            }
        }
        let score = |tree: &[(usize, String)]| -> f64 {
            (1..).zip(tree).map(|(word, (head, role))| table[&(word, *head, role.clone())]).sum()
        };
        let all: Vec<_> =
            parser.parse(sheet.sentence(), Limits::default()).map(|r| tree(&r)).collect();
        let mut expected: Vec<_> = all.iter().map(|tree| score(tree)).collect();
        expected.sort_by(|a, b| b.total_cmp(a));

        for best in [1, 2, 7] {
            let request =
                Request { best: Some(best), scores: Some(scores.clone()), ..Request::default() };
            let mut annotations = parser.annotate(&sheet, &request, Limits::default()).unwrap();
            let readings: Vec<_> = annotations.by_ref().collect();
            assert!(annotations.is_complete(), "seed {seed}");
            assert!(readings.iter().all(|reading| reading.score() == Some(score(&tree(reading)))));
            if all.is_empty() {
                assert!(matches!(&readings[..], [only] if only.is_relaxed()), "seed {seed}");
                relaxed += 1;
                continue;
            }
            let trees: std::collections::BTreeSet<_> = readings.iter().map(tree).collect();
            assert!(trees.len() == readings.len() && trees.iter().all(|tree| all.contains(tree)));
            assert!(!readings.iter().any(Reading::is_relaxed), "seed {seed}");
            let found: Vec<_> = readings.iter().filter_map(Reading::score).collect();
            assert_eq!(found, expected[..best.min(all.len())], "seed {seed}");
            ranked += 1;
        }
    }
    assert!(ranked > 400 && relaxed > 20, "{ranked} ranked, {relaxed} relaxed");
}
