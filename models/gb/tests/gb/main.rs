//! The English fragment, and the graph's growth.

use std::sync::LazyLock;

use valenz_gb::{Graph, Lexicon, Principle, Principles, violations};
use valenz_solver::Limits;
use valenz_text::Source;

static ENGLISH: LazyLock<Lexicon> = LazyLock::new(|| {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../lexicons/papers/gb/english.toml");
    Lexicon::from_source(&Source::read(path).unwrap()).unwrap()
});

fn trees(text: &str, principles: Principles) -> Vec<String> {
    let sentence = ENGLISH.sentence(text).unwrap();
    assert_eq!(sentence.unknown().next(), None, "{text}");
    let graph = Graph::new(&sentence, principles, &Limits::default()).unwrap();
    graph.readings(Limits::default()).map(|tree| tree.to_string()).collect()
}

/// Each sentence with its verdict.
fn suite() -> impl Iterator<Item = (&'static str, &'static str)> {
    include_str!("sentences.tsv").lines().filter_map(|line| line.split_once('\t'))
}

#[test]
fn sentences_have_their_readings_or_violate_their_principle() {
    let verdict = |text| match trees(text, Principles::ALL).len() {
        0 => {
            let sets =
                violations(&ENGLISH.sentence(text).unwrap(), Principles::ALL, &Limits::default());
            let names: Vec<_> =
                sets.unwrap().into_iter().flat_map(Principles::iter).map(Principle::name).collect();
            if names.is_empty() { "structure".to_owned() } else { names.join(" ") }
        }
        count => count.to_string(),
    };
    let results = suite().map(|(expected, text)| (text, expected, verdict(text)));
    let wrong: Vec<_> = results.filter(|(_, expected, found)| expected != found).collect();
    assert_eq!(wrong, []);
}

#[test]
fn switching_a_principle_off_lets_exactly_its_violations_through() {
    for principle in Principles::ALL.iter() {
        for (verdict, text) in suite() {
            let relaxed = trees(text, Principles::ALL.without([principle]));
            let should_pass = verdict.contains(principle.name()) || verdict.parse::<u32>().is_ok();
            assert_eq!(!relaxed.is_empty(), should_pass, "{text} without {principle}");
            let is_kept = |tree| relaxed.contains(tree);
            assert!(trees(text, Principles::ALL).iter().all(is_kept), "{text} without {principle}");
        }
    }
}

#[test]
fn trees_differ_and_have_the_words_in_order() {
    for (_, text) in suite() {
        let mut trees = trees(text, Principles::ALL);
        let words = ENGLISH.sentence(text).unwrap().words().join(" ");
        for tree in &trees {
            let leaves = tree.split(' ').filter(|token| !token.starts_with('['));
            let leaves = leaves.map(|leaf| leaf.trim_end_matches(']'));
            let overt = leaves.filter(|leaf| !leaf.contains('_') && !["e", "PRO"].contains(leaf));
            assert_eq!(overt.collect::<Vec<_>>().join(" "), words);
        }
        trees.sort();
        assert!(trees.windows(2).all(|pair| pair[0] != pair[1]), "{text}");
    }
}

#[test]
fn trees_show_traces_and_indices() {
    for (text, tree) in [
        (
            "who did John see",
            "[CP [NP_1 who] [C' [C_2 did] [IP [NP_3 John] [I' [I t_2] [VP [V see] t_1]]]]]",
        ),
        ("John was seen", "[IP [NP_1 John] [I' [I was] [VP [V seen] t_1]]]"),
        (
            "Mary seems to like herself",
            "[IP [NP_1 Mary] [I' [I e] [VP [V seems] [IP t_1 [I' [I to] [VP [V like] [NP_1 herself]]]]]]]",
        ),
    ] {
        assert_eq!(trees(text, Principles::ALL), [tree]);
    }
}

fn with_phrases(count: usize) -> String {
    let phrases = [" on the hill", " with the telescope", " in the park"].into_iter().cycle();
    ["John saw the man"].into_iter().chain(phrases.take(count)).collect()
}

#[test]
fn readings_grow_exponentially_and_the_graph_quadratically() {
    for (count, catalan) in [1, 2, 5, 14, 42, 132, 429, 1430].into_iter().enumerate() {
        assert_eq!(trees(&with_phrases(count), Principles::ALL).len(), catalan);
    }
    let [half, whole] = [10, 20].map(|count| {
        let sentence = ENGLISH.sentence(&with_phrases(count)).unwrap();
        let graph = Graph::new(&sentence, Principles::ALL, &Limits::default()).unwrap();
        assert!(graph.readings(Limits::default()).next().is_some());
        graph.steps().iter().map(|step| step.before.labels).max().unwrap()
    });
    assert!(whole <= 4 * half, "{half} labels, then {whole}");
}

#[test]
fn a_long_chain_of_relative_clauses_stays_small() {
    let text = format!("John saw the man{}", " that chased the dog".repeat(15));
    let sentence = ENGLISH.sentence(&text).unwrap();
    let graph = Graph::new(&sentence, Principles::ALL, &Limits::default()).unwrap();
    assert!(graph.steps().iter().all(|step| step.after.labels < 3_000));
    assert!(graph.readings(Limits::default()).next().is_some());
}

#[test]
fn mistakes_in_a_lexicon_name_their_line() {
    for (class, cause) in [
        ("category = 'verb'\nwords = 'zap'\nframes = 'nq'", "did you mean `np`"),
        ("category = 'verb'\nwords = 'zap'\nframes = 'pp:of'", "unknown preposition `of`"),
        ("category = 'verb'\nwords = 'zap'\nframes = 'np np np'", "two complements"),
        ("category = 'noun'\nwords = 'zap'\ncases = 'dat'", "unknown feature `dat`"),
        ("category = 'noun'\n\nwords = 'zap zip zop'", "comma"),
    ] {
        let source = Source::new("words.toml", format!("format = 1\n[[class]]\n{class}"));
        let error = Lexicon::from_source(&source).unwrap_err();
        assert!(error.message().contains(cause) && error.line() == Some(5), "{error}");
    }
}
