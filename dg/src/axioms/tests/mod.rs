//! The model against the definition of a reading, and against the papers.

pub mod brute_force;
pub mod random_grammar;

use std::collections::BTreeSet;
use std::time::Duration;

use rand::SeedableRng;
use rand::rngs::SmallRng;

use crate::grammar::Grammar;
use crate::lexicon::Form;
use crate::search::{Parser, Strategy};
use crate::{Limits, Stop};
use random_grammar::{Dialect, Generator};

const STRATEGIES: [Strategy; 2] = [Strategy::FirstFail, Strategy::Paper];

/// Each strategy with each model that serves the grammar.
fn parsers(grammar: &Grammar) -> impl Iterator<Item = (String, Parser<'_>)> {
    STRATEGIES.into_iter().flat_map(|strategy| {
        let parser = || Parser::new(grammar).strategy(strategy);
        let paper =
            parser().paper_model().ok().map(|paper| (format!("paper, {strategy:?}"), paper));
        paper.into_iter().chain([(format!("fast, {strategy:?}"), parser())])
    })
}

/// Returns how many of the sentences had a reading.
fn compare_with_brute_force(dialect: Dialect, grammars: u64, longest: usize) -> usize {
    let mut parsed = 0;
    for seed in 0..grammars {
        let mut generator = Generator { rng: SmallRng::seed_from_u64(seed), dialect };
        let text = generator.grammar();
        let grammar = Grammar::from_toml(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(parsers(&grammar).count(), if dialect == Dialect::Core { 4 } else { 2 });
        for length in 1..=longest {
            let words = generator.sentence(length);
            let sentence = grammar.sentence(&words).unwrap();
            let expected = brute_force::readings(&grammar.syntax, &sentence);
            parsed += usize::from(!expected.is_empty());
            for (name, mut parser) in parsers(&grammar) {
                let context = format!("seed {seed}, {name}, {words:?}\n{text}");
                let mut seen = BTreeSet::new();
                for reading in parser.parse(&sentence, Limits::default()) {
                    let tree = reading.analysis.edges[0].clone();
                    let entries: BTreeSet<_> =
                        (0..length).flat_map(|w| reading.entries(w).map(move |e| (w, e))).collect();
                    assert_eq!(expected.get(&tree), Some(&entries), "{tree:?}, {context}");
                    assert!(
                        brute_force::is_witness(&grammar.syntax, &sentence, &reading.analysis),
                        "{context}"
                    );
                    assert!(seen.insert(tree), "repeated reading, {context}");
                }
                assert_eq!(seen.len(), expected.len(), "lost reading, {context}");
            }
        }
    }
    parsed
}

#[test]
fn random_core_grammars_have_exactly_their_readings() {
    assert!(compare_with_brute_force(Dialect::Core, 300, 4) > 200);
}

#[test]
fn random_grammars_with_features_and_quantifiers_have_exactly_their_readings() {
    assert!(compare_with_brute_force(Dialect::Extended, 400, 3) > 200);
}

#[test]
fn random_grammars_with_topology_have_exactly_their_readings() {
    assert!(compare_with_brute_force(Dialect::Topological, 250, 3) > 100);
    assert!(compare_with_brute_force(Dialect::Topological, 8, 4) > 0);
}

/// The sieve takes several pages for such words, and lumps the last entries of some together.
#[test]
fn repeating_entries_changes_no_reading() {
    for (seed, dialect) in (0..300).zip([Dialect::Extended, Dialect::Topological].iter().cycle()) {
        let mut generator = Generator { rng: SmallRng::seed_from_u64(seed), dialect: *dialect };
        let grammar = Grammar::from_toml(&generator.grammar()).unwrap();
        let plain = grammar.sentence(&generator.sentence(4)).unwrap();
        let mut padded = plain.clone();
        for (index, word) in padded.words.iter_mut().enumerate() {
            let copies = [0, 40, 70, 125, 130][(seed as usize + index) % 5];
            let (entries, first) = (&word.form.entries, word.form.entries.first());
            let copies = first.into_iter().cycle().take(copies);
            word.form = Form::new(copies.chain(entries).cloned().collect());
        }
        let trees = |sentence| -> BTreeSet<_> {
            let mut parser = Parser::new(&grammar);
            parser.parse(sentence, Limits::default()).map(|r| r.analysis.edges[0].clone()).collect()
        };
        assert_eq!(trees(&plain), trees(&padded), "seed {seed}");
    }
}

/// Readings, choice points and failures, which must not depend on the model or the strategy.
fn counts(grammar: &str, sentence: &str) -> (u64, u64, u64) {
    let path = format!("{}/../lexicons/papers/{grammar}.toml", env!("CARGO_MANIFEST_DIR"));
    let grammar = Grammar::load(path).unwrap();
    let sentence = grammar.sentence(sentence).unwrap();
    let all = parsers(&grammar).map(|(_, mut parser)| {
        let mut parse = parser.parse(&sentence, Limits::default());
        while parse.advance() {}
        let counts = parse.statistics();
        (counts.solutions, counts.choice_points, counts.failures)
    });
    let all: Vec<_> = all.collect();
    assert_eq!(all, [all[0]; 4]);
    all[0]
}

#[test]
fn the_papers_sentences_need_no_more_search_than_they_have_readings() {
    assert_eq!(counts("german", "das Buch hat mir Peter versprochen zu lesen"), (2, 1, 0));
    assert_eq!(counts("german", "den Mann liebt die Frau"), (1, 0, 0));
    for (phrases, readings) in (1..).zip([2, 5, 14, 42, 132]) {
        let sentence = format!("John saw the man{}", " with the telescope".repeat(phrases));
        assert_eq!(counts("english", &sentence), (readings, readings - 1, 0));
    }
}

#[test]
fn long_sentences_are_parsed_in_every_set_representation() {
    for clauses in [25, 90] {
        let sentence = format!("{}John saw the man", "Mary thinks that ".repeat(clauses));
        assert_eq!(counts("english", &sentence), (1, 0, 0));
    }
}

#[test]
fn a_time_limit_ends_the_building_of_a_model() {
    let quantifiers: String = (0..12).map(|k| format!("all x{k} in words: ")).collect();
    let all_of_them: Vec<_> = (0..12).map(|k| format!("x{k} in yield(w)")).collect();
    let all_of_them = all_of_them.join(" or ");
    let grammar = Grammar::from_toml(&format!(
        "format = 1\ncategories = ['a']\nword = [{{ form = 'x', cats = ['a'] }}]\n\
         modifiers = {{ m = 'true' }}\nprinciples = {{ p = '{quantifiers} {all_of_them}' }}"
    ));
    let grammar = grammar.unwrap();
    let (sentence, mut parser) =
        (grammar.sentence(&"x ".repeat(30)).unwrap(), Parser::new(&grammar));
    let mut parse = parser.parse(&sentence, Limits::default().time(Duration::from_millis(20)));
    assert!(!parse.advance() && !parse.is_complete());
    assert_eq!(parse.stopped(), Some(Stop::TimeLimit));
}

#[test]
fn a_model_that_is_too_large_is_refused() {
    let roles: Vec<_> = (0..30).map(|k| format!("m{k} = 'true'")).collect();
    let grammar = Grammar::from_toml(&format!(
        "format = 1\ncategories = ['a']\nword = [{{ form = 'x', cats = ['a'] }}]\nmodifiers = {{ {} }}",
        roles.join(", ")
    ));
    let grammar = grammar.unwrap();
    let (long, short) = (grammar.sentence(&"x ".repeat(200)), grammar.sentence("x x"));
    let (long, short, mut parser) = (long.unwrap(), short.unwrap(), Parser::new(&grammar));
    let mut parse = parser.parse(&long, Limits::default());
    assert!(!parse.advance() && !parse.is_complete());
    assert_eq!(parse.stopped(), Some(Stop::SizeLimit));
    drop(parse);
    assert_eq!(parser.candidates(&long, Limits::default()), None);
    assert_eq!(parser.parse(&short, Limits::default()).count(), 60);
}

#[test]
fn a_sentence_without_a_reading_fails_at_the_root() {
    for sentence in ["der Mann liebt der Mann", "der Mann liebt Xyz", "?"] {
        assert_eq!(counts("german", sentence), (0, 0, 1));
    }
}

#[test]
fn both_models_give_the_same_readings_on_the_reference_workloads() {
    let reference = format!("{}/../benches/reference", env!("CARGO_MANIFEST_DIR"));
    for workload in ["english-attachment", "english-long", "german-scrambled", "german-short"] {
        let name = workload.split('-').next().unwrap();
        let grammar = Grammar::load(format!("{reference}/grammars/{name}.toml")).unwrap();
        let text = std::fs::read_to_string(format!("{reference}/workloads/{workload}.txt"));
        for line in text.unwrap().lines() {
            let sentence = grammar.sentence(line).unwrap();
            let trees = |mut parser: Parser| {
                let readings = parser.parse(&sentence, Limits::default());
                let mut trees: Vec<_> = readings.map(|reading| reading.analysis.edges).collect();
                trees.sort();
                trees
            };
            let paper = Parser::new(&grammar).paper_model().unwrap();
            assert!(trees(paper) == trees(Parser::new(&grammar)), "{line}");
        }
    }
}

#[test]
fn the_papers_model_names_what_it_lacks() {
    for (line, construct) in [
        ("features = { f = ['x'] }", "[features]"),
        ("principles = { p = 'all x in yield(w): cat(x) = a' }", "`some` and `all`"),
        ("modifiers = { m = 'cat(d) = a or not role(h) = root' }", "`role(…)`"),
        ("complements = { c = 'd in yield(h)' }", "`in`"),
        ("root = 'w = min(words)'", "`words`"),
        ("fragment = 'empty(mother(w))'", "`mother(…)`"),
    ] {
        let start = "format = 1\ncategories = ['a']\nword = [{ form = 'x', cats = ['a'] }]";
        let grammar = Grammar::from_toml(&format!("{start}\n{line}")).unwrap();
        let error = Parser::new(&grammar).paper_model().err().unwrap();
        assert!(error.message().contains(construct) && error.line() == Some(4), "{error}");
    }
}
