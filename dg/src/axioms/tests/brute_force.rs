//! Lists readings straight from their definition.

use std::collections::{BTreeMap, BTreeSet};

use valenz_solver::Mask;

use crate::axioms::{Analysis, Edge};
use crate::conditions::{Rule, Tree};
use crate::lexicon::Sentence;
use crate::syntax::Syntax;
use crate::syntax::{Label, Topology};

/// Every way to pick one option at each position.
pub fn product<T: Clone>(options: impl Iterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    options.fold(vec![Vec::new()], |all, options| {
        let extend = |start: &Vec<T>, option: &T| [start.clone(), vec![option.clone()]].concat();
        all.iter().flat_map(|start| options.iter().map(|option| extend(start, option))).collect()
    })
}

/// The trees in which word `d` takes one of `heads(d)`, and only repeating labels repeat.
pub fn trees(n: usize, labels: &[Label], heads: impl Fn(usize) -> Vec<usize>) -> Vec<Vec<Edge>> {
    let edges = |d| {
        let labelled = |head| (0..labels.len()).map(move |label| Edge { head: Some(head), label });
        heads(d)
            .into_iter()
            .flat_map(labelled)
            .chain([Edge { head: None, label: labels.len() }])
            .collect()
    };
    let mut all = product((0..n).map(edges));
    all.retain(|tree| {
        let reaches_root =
            |d| std::iter::successors(Some(d), |&d: &usize| tree[d].head).nth(n).is_none();
        let may_repeat = |edge: Edge| labels.get(edge.label).is_some_and(|label| label.repeats);
        (0..n).all(|d| reaches_root(d) && (may_repeat(tree[d]) || !tree[..d].contains(&tree[d])))
    });
    all
}

/// Each reading, with the (word, entry) pairs that occur in its witnesses.
pub fn readings(
    syntax: &Syntax,
    sentence: &Sentence,
) -> BTreeMap<Vec<Edge>, BTreeSet<(usize, usize)>> {
    let n = sentence.words.len();
    let mut readings = BTreeMap::<_, BTreeSet<_>>::new();
    for tree in trees(n, &syntax.roles, |_| (0..n).collect()) {
        let mut analysis = Analysis { edges: [tree.clone(), Vec::new()], ..Analysis::default() };
        let lexical = product((0..n).map(|word| lexical_choices(syntax, sentence, &tree, word)));
        let orders = match &syntax.topology {
            Some(_) if lexical.is_empty() => Vec::new(),
            Some(topology) => orders(topology, &analysis),
            None => vec![Default::default()],
        };
        for order in orders {
            (analysis.edges[1], analysis.places) = order;
            for choice in &lexical {
                (analysis.entries, analysis.values) = choice.iter().cloned().unzip();
                if is_witness(syntax, sentence, &analysis) {
                    let entries = analysis.entries.iter().copied().enumerate();
                    readings.entry(tree.clone()).or_default().extend(entries);
                }
            }
        }
    }
    readings
}

/// The entries that fit a word's complements, each with every choice of values.
fn lexical_choices(
    syntax: &Syntax,
    sentence: &Sentence,
    tree: &[Edge],
    word: usize,
) -> Vec<(usize, Vec<usize>)> {
    let complements =
        tree.iter().filter(|e| e.head == Some(word) && !syntax.roles[e.label].repeats);
    let filled: Mask = complements.map(|edge| edge.label).collect();
    let entries = sentence.words[word].form.entries.iter().enumerate();
    let fitting =
        entries.filter(|(_, e)| e.required.is_subset(&filled) && filled.is_subset(&e.permitted));
    let choices = fitting.flat_map(|(index, entry)| {
        let values = product(entry.values.iter().map(|values| values.iter().collect()));
        values.into_iter().map(move |values| (index, values))
    });
    choices.collect()
}

/// The projective, ordered trees whose hosts are ancestors, each with its words' places.
fn orders(topology: &Topology, syntax: &Analysis) -> Vec<(Vec<Edge>, Vec<usize>)> {
    let n = syntax.edges[0].len();
    let mut orders = Vec::new();
    for tree in trees(n, &topology.fields, |d| syntax.path(Tree::Syntax, d).skip(1).collect()) {
        let flat = Analysis { edges: [Vec::new(), tree.clone()], ..Analysis::default() };
        let span = |host| {
            (0..n).filter(|&w| flat.path(Tree::Topology, w).any(|h| h == host)).collect::<Vec<_>>()
        };
        if !(0..n).all(|host| span(host).is_sorted_by(|a, b| a + 1 == *b)) {
            continue;
        }
        let places = |host| {
            let ordered = |&place: &usize| {
                let own = Some(2 * topology.places[place].fields_before);
                let rank = |w: usize| {
                    if w == host {
                        own
                    } else {
                        (tree[w].head == Some(host)).then(|| 2 * tree[w].label + 1)
                    }
                };
                (0..n).filter_map(rank).is_sorted()
            };
            (0..topology.places.len()).filter(ordered).collect()
        };
        orders.extend(product((0..n).map(places)).into_iter().map(|places| (tree.clone(), places)));
    }
    orders
}

/// Whether an analysis satisfies all of the grammar's conditions.
pub fn is_witness(syntax: &Syntax, sentence: &Sentence, analysis: &Analysis) -> bool {
    let holds = |rule: &Rule, at: &[usize]| {
        rule.conjuncts.iter().all(|c| analysis.holds(sentence, &c.condition, at))
    };
    let [deep, flat] = &analysis.edges;
    let lands = |topology: &Topology, d: usize| {
        let Some(host) = flat[d].head else { return deep[d].head.is_none() };
        let licensed = topology.landings.iter().any(|landing| {
            let mut passed =
                analysis.path(Tree::Syntax, d).skip(1).take_while(|&word| word != host);
            let is_barrier =
                |word| landing.barrier.as_ref().is_some_and(|rule| holds(rule, &[word]));
            landing.roles.contains(deep[d].label)
                && landing.fields.contains(flat[d].label)
                && passed
                    .all(|word| landing.through.contains(deep[word].label) && !is_barrier(word))
        });
        licensed && holds(&topology.fields[flat[d].label].rule, &[host, d])
    };
    deep.iter().enumerate().all(|(d, edge)| {
        let entry = &sentence.words[d].form.entries[analysis.entries[d]];
        edge.head.map_or_else(
            || holds(&syntax.root, &[d]),
            |h| holds(&syntax.roles[edge.label].rule, &[h, d]),
        ) && entry
            .values
            .iter()
            .zip(&analysis.values[d])
            .all(|(allowed, &value)| allowed.contains(value))
            && syntax.principles.iter().all(|principle| holds(principle, &[d]))
            && syntax
                .topology
                .iter()
                .all(|t| lands(t, d) && holds(&t.places[analysis.places[d]].rule, &[d]))
    })
}
