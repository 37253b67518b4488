//! Climbing: a word lands at its head, or at an ancestor that a landing lets it reach.

use valenz_solver::formula::Formula;
use valenz_solver::graph::{self, Edges, Licence};
use valenz_solver::{IntVar, Mask, SetVar, Space, set};

use super::{Graph, Language};
use crate::syntax::{Criterion, Landing};

pub(super) fn post(space: &mut Space, language: &Language, landings: &[Landing]) {
    let [syntactic, topological] = language.graphs;
    let landings = landings.iter().zip(&language.words.plan.barriers);
    let licences =
        landings.filter_map(|landing| licence(space, language, &syntactic.labels, landing));
    let (licences, n) = (licences.collect(), language.words.len());
    let edges = |graph: &Graph| -> Vec<_> {
        let possible = graph.edges.iter().filter(|edges| space.card_max(edges.set) > 0);
        possible.map(|edges| Edges::new(edges.head, edges.label, edges.set)).collect()
    };
    space.post(graph::climbing(n, edges(syntactic), edges(topological), licences));
    space.post(set::equal(syntactic.daughters[n], topological.daughters[n]));
}

/// `None` if the sentence has no use for the landing.
fn licence(
    space: &mut Space,
    language: &Language,
    roles: &[IntVar],
    (landing, barrier): (&Landing, &Option<Criterion>),
) -> Option<Licence> {
    let takes = |word: usize, wanted: &Mask| space.mask(roles[word]).intersects(wanted);
    (0..roles.len()).find(|&word| takes(word, &landing.roles))?;
    let passed: Mask = (0..roles.len()).filter(|&word| takes(word, &landing.through)).collect();
    let barrier = barrier.as_ref().filter(|_| !passed.is_empty());
    let barriers = barrier.map(|rule| satisfiers(space, language, rule, &passed));
    Some(Licence::new(
        landing.roles.clone(),
        landing.fields.clone(),
        landing.through.clone(),
        barriers,
    ))
}

/// `{ w ∈ words | rule(w) }`
fn satisfiers(space: &mut Space, language: &Language, rule: &Criterion, words: &Mask) -> SetVar {
    let set = space.set_within(words, language.words.len() + 1);
    for word in words.iter() {
        let holds = language.of_word(space, rule, language.words.sieve.word(word));
        let member = Formula::contains(set, word);
        space.post(Formula::any([!holds.clone(), member.clone()]));
        space.post(Formula::any([holds, !member]));
    }
    set
}
