//! The tables of the built-in grammars on all their test sentences.

use valenz_dominance::{Chart, Graph, Labels, Node, Reading};

use crate::Limits;
use crate::grammar::Grammar;
use crate::search::Parser;

/// Whether a quantifier above it binds each variable below `node`.
fn is_closed<'g>(graph: &'g Graph, formula: &Reading, node: Node, bound: &[&'g str]) -> bool {
    let is_variable =
        |term: &&str| term.strip_prefix('x').is_some_and(|n| n.parse::<u32>().is_ok());
    let mut variables = graph.label(node).unwrap().split(['[', ';', ']']).filter(is_variable);
    let mut bound = bound.to_vec();
    if graph.name(node).starts_with('q') {
        bound.extend(variables.next());
    }
    variables.all(|variable| bound.contains(&variable))
        && formula.children(node).all(|child| is_closed(graph, formula, child, &bound))
}

#[test]
fn a_reading_gets_closed_formulas_that_keep_its_nouns_and_names_or_is_refused() {
    for language in ["de", "en"] {
        let folder = format!("{}/../lexicons/{language}", env!("CARGO_MANIFEST_DIR"));
        let grammar = Grammar::load(format!("{folder}/grammar.toml")).unwrap();
        let suite = std::fs::read_to_string(format!("{folder}/sentences.tsv")).unwrap();
        let (mut parser, mut mapped) = (Parser::new(&grammar), 0);
        for text in suite.lines().skip(1).filter_map(|line| line.split('\t').nth(2)) {
            let sentence = grammar.sentence(text).unwrap();
            for reading in parser.parse(&sentence, Limits::default()).take(3) {
                let Ok(graph) = reading.scope(Labels::WithArguments) else { continue };
                let chart = Chart::new(&graph).unwrap_or_else(|_| panic!("{text}\n{graph}"));
                let formulas: Vec<_> = chart.readings().take(200).collect();
                for formula in &formulas {
                    assert!(is_closed(&graph, formula, formula.root(), &[]), "{text}\n{formula}");
                }
                let formula = formulas[0].to_string();
                for word in 0..sentence.words.len() {
                    let is_kept = reading.lemmas(word).iter().any(|lemma| formula.contains(lemma));
                    let is_noun = reading.categories(word).all(|cat| cat == "n" || cat == "name");
                    assert!(is_kept || !is_noun, "{text}\n{formula}");
                }
                mapped += 1;
            }
        }
        assert!(mapped > 50, "{language}: {mapped}");
    }
}

#[test]
fn a_mistake_in_the_table_has_its_line() {
    for (words, relations, message) in [
        ("{ is = 'nuon' }", "", "unknown meaning `nuon`"),
        ("{ is = 'noun', lacks = 'nouns' }", "", "either `is` or `lacks`"),
        ("", "{ role = 'n', is = 'part' }", "unknown role `n`"),
        ("", "{ role = 'm', is = 'part', label = 'of' }", "`label` goes with"),
    ] {
        let error = Grammar::from_toml(&format!(
            "format = 1\ncategories = ['a']\nword = [{{ form = 'x', cats = ['a'] }}]\n\
             modifiers = {{ m = 'true' }}\nscope = {{ words = [{words}], relations = [{relations}] }}"
        ));
        let error = error.err().unwrap();
        assert!(error.message().contains(message) && error.line() == Some(5), "{error}");
    }
}
