//! Role constraints (section 4.4): `d ∈ ρ(h) ⇒ Γρ(h, d)`, and the same for fields and places.
//!
//! Improvement: a conjunct about one end is posted once for that word, not once for each of its
//! edges.

use valenz_solver::formula::Formula;
use valenz_solver::{IntVar, Mask, Space};

use super::Language;
use crate::conditions::Tree;
use crate::syntax::{Binding, Bound, Criterion};

/// `d ∈ ρ(h) ⇒ Γ(h, d)`
pub(super) fn post_on_edges(space: &mut Space, language: &Language, tree: Tree) {
    let (sieve, labels) = (&language.words.sieve, language.words.plan.labels(tree));
    let edges = sieve.edges(tree).take_while(|_| !sieve.allowance.is_too_large());
    for (label, head, dependent) in edges {
        let criterion = &labels[label].on_both;
        let set = language.graph(tree).daughter_set(head.word, label);
        let Some(set) = set.filter(|&set| space.may_contain(set, dependent.word as i64)) else {
            continue;
        };
        let mut holds =
            language.translate(space, criterion, true, &mut Binding::of([head, dependent]));
        if dependent != sieve.dependent(tree, label, dependent.word) {
            holds = Formula::all([language.among(dependent), holds]);
        }
        post_unless(space, || !Formula::contains(set, dependent.word), holds);
    }
}

/// `ρ(h) ≠ ∅ ⇒ Γ(h)` and `label(d) = ρ ⇒ Γ(d)`
pub(super) fn post_on_ends(space: &mut Space, language: &Language, tree: Tree) {
    let (sieve, labels) = (&language.words.sieve, language.words.plan.labels(tree));
    let graph = language.graph(tree);
    for edges in &graph.edges {
        let head = sieve.head(tree, edges.label, edges.head);
        if space.card_max(edges.set) > 0 {
            let holds = language.of_word(space, &labels[edges.label].on_head, head);
            post_unless(space, || Formula::empty(&edges.set.into()), holds);
        }
    }
    post_on_choices(space, language, &graph.labels, |word, label| {
        (&labels[label].on_dependent, sieve.dependent(tree, label, word))
    });
}

/// `place(w) = π ⇒ Γπ(w)`
pub(super) fn post_on_places(space: &mut Space, language: &Language) {
    let words = language.words;
    post_on_choices(space, language, language.places, |word, place| {
        (&words.plan.places[place], words.sieve.placed(place, word))
    });
}

/// `option` gives, for a word and one of its options, what it must meet and the entries that may.
fn post_on_choices<'c>(
    space: &mut Space,
    language: &Language,
    choices: &[IntVar],
    option: impl Fn(usize, usize) -> (&'c Criterion, Bound),
) {
    for (word, &choice) in choices.iter().enumerate() {
        for value in space.mask(choice).iter() {
            let (criterion, word) = option(word, value);
            let holds = language.of_word(space, criterion, word);
            post_unless(space, || !Formula::within(choice, Mask::only(value)), holds);
        }
    }
}

#[inline]
fn post_unless(space: &mut Space, unused: impl FnOnce() -> Formula, holds: Formula) {
    if holds.constant() != Some(true) {
        space.post(Formula::any([unused(), holds]));
    }
}
