use crate::FaultKind::{self, *};
use crate::Limits;
use crate::grammar::Grammar;
use crate::search::{Parser, Restriction};

fn papers(language: &str) -> Grammar {
    Grammar::load(format!("{}/../lexicons/papers/{language}.toml", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

/// The kinds of fault, the words at fault and the message.
fn explain(parser: &mut Parser, text: &str) -> (Vec<FaultKind>, Vec<usize>, String) {
    let sentence = parser.grammar.sentence(text).unwrap();
    let explanation = parser.explain(&sentence, Limits::default()).expect("it has no reading");
    let kinds = explanation.faults().iter().map(|fault| fault.kind).collect();
    (kinds, explanation.words(), explanation.message())
}

#[test]
fn a_clash_names_the_role_the_dimension_and_both_words() {
    let message = r#"`subject` needs "Mann" (sg) to agree in number with "lesen" (pl)"#;
    let found = explain(&mut Parser::new(&papers("german")), "der Mann lesen das Buch");
    assert_eq!(found, (vec![Agreement], vec![1, 2], message.to_owned()));
}

#[test]
fn each_kind_of_fault_is_told_apart() {
    let grammar = papers("english");
    let mut parser = Parser::new(&grammar);
    for (text, kinds, words) in [
        ("John likes man", vec![MissingComplement], vec![2]),
        ("John likes man the", vec![WordOrder, WordOrder], vec![2, 3]),
        ("John likes Xyzzy", vec![UnknownWord], vec![2]),
        ("man likes telescope", vec![MissingComplement, MissingComplement], vec![0, 2]),
    ] {
        let (found_kinds, found_words, message) = explain(&mut parser, text);
        assert_eq!((found_kinds, found_words), (kinds, words), "{text}: {message}");
    }
}

#[test]
fn a_topological_grammar_blames_the_words_that_must_change_places() {
    let grammar = Grammar::from_toml(
        r#"format = 1
        categories = ["n", "v"]
        word = [{ form = "dogs", cats = ["n"] }, { form = "bark", cats = ["v"], required = ["subject"] }]
        complements = { subject = "cat(d) = n" }
        [topology]
        order = ["front", "head"]
        places = { head = "true" }
        slots = { front = "true" }
        landing = [{ roles = ["subject"], fields = ["front"] }]"#,
    );
    let (kinds, words, message) = explain(&mut Parser::new(&grammar.unwrap()), "bark dogs");
    assert_eq!((kinds, words), (vec![WordOrder], vec![0, 1]));
    assert!(message.starts_with(r#"word order: write "dogs bark""#), "{message}");
}

#[test]
fn a_required_edge_is_explained_by_a_near_miss_that_has_it() {
    let grammar = papers("german");
    let sentence = grammar.sentence("den Mann liebt die Frau").unwrap();
    assert!(Parser::new(&grammar).explain(&sentence, Limits::default()).is_none());

    let edge = grammar.edge("Mann<subject<liebt").unwrap();
    let restriction = Restriction { required: vec![edge.clone()], forbidden: Vec::new() };
    let explanation =
        Parser::new(&grammar).restrict(restriction).explain(&sentence, Limits::default());
    let explanation = explanation.expect("den is no nominative");
    assert!(edge.matches(explanation.near_miss().unwrap()));
    assert_eq!(explanation.words(), [0, 1], "{}", explanation.message());
}

#[test]
fn faults_in_several_places_are_found_together() {
    let grammar = papers("english");
    let required = vec![grammar.edge("Mary<subject<likes").unwrap()];
    let mut parser =
        Parser::new(&grammar).restrict(Restriction { required, forbidden: Vec::new() });
    let (kinds, _, message) = explain(&mut parser, "John likes Mary");
    assert_eq!(kinds, [WordOrder; 3], "{message}");
}
