//! Role constraints (section 4.4): `d ∈ ρ(h) ⇒ Γρ(h, d)`, and the same for fields and places.
//!
//! Improvement: a conjunct about one end is posted once for that word, not once for each of its
//! edges. Each function posts the conjuncts that belong to its [`Language`].

use valenz_solver::formula::{Formula, Union};
use valenz_solver::{IntVar, Mask, SetVar, Space};

use super::language::Binding;
use super::{Graph, Language};
use crate::conditions::Tree;
use crate::syntax::{LabelPlan, Side, Test};

/// What must hold if a word is in a daughter set.
pub(super) type EdgeCondition = (SetVar, usize, Formula);

/// `d ∈ ρ(h) ⇒ Γ(h, d)`
#[inline]
pub(super) fn post_on_edge(space: &mut Space, (set, dependent, holds): EdgeCondition) {
    space.post(Formula::any([!Formula::contains(set, dependent), holds]));
}

/// The conjuncts about both ends.
pub(super) fn post_on_edges(space: &mut Space, language: &Language, tree: Tree, graph: &Graph) {
    let (words, labels) = (language.words, language.words.plan.labels(tree));
    for (head, vars) in words.iter().enumerate() {
        for side in &vars.profile.heads[tree as usize] {
            let tests = labels[side.label].on_both.iter().filter(|test| language.posts(test));
            let set = tests.clone().next().and_then(|_| graph.daughter_set(head, side.label));
            let Some(set) = set.filter(|_| !words.is_late()) else { continue };
            for dependent in Union::from(set).candidates(space).iter() {
                let mut binding = words.bind_edge(space, tree, (head, side), dependent);
                let parts =
                    tests.clone().map(|t| language.translate(space, &t.condition, &mut binding));
                let holds = Formula::all(parts);
                post_on_edge(space, (set, dependent, holds));
            }
        }
    }
}

/// `ρ(h) ≠ ∅ ⇒ Γ(h)` and `label(d) = ρ ⇒ Γ(d)`
pub(super) fn post_on_ends(space: &mut Space, language: &Language, tree: Tree, graph: &Graph) {
    let labels = language.words.plan.labels(tree);
    for (word, vars) in language.words.iter().enumerate() {
        for side in vars.profile.heads[tree as usize].iter().filter(|side| !side.open.is_empty()) {
            let set = graph.daughter_set(word, side.label);
            if let Some(set) = set.filter(|&set| space.card_max(set) > 0) {
                let unused = || Formula::empty(&set.into());
                post_on_side(space, language, (word, side), &labels[side.label].on_head, unused);
            }
        }
        let sides = &vars.profile.dependents[tree as usize].sides;
        post_on_choice(space, language, (word, graph.labels[word]), sides, labels);
    }
}

/// `place(w) = π ⇒ Γπ(w)`
pub(super) fn post_on_places(space: &mut Space, language: &Language, places: &[IntVar]) {
    for (word, &place) in places.iter().enumerate() {
        let sides = &language.words[word].profile.places.sides;
        post_on_choice(space, language, (word, place), sides, &language.words.plan.places);
    }
}

fn post_on_choice(
    space: &mut Space,
    language: &Language,
    (word, choice): (usize, IntVar),
    sides: &[Side],
    plans: &[LabelPlan],
) {
    for side in sides.iter().filter(|side| !side.open.is_empty()) {
        if space.allows(choice, side.label as i64) {
            let unused = || !Formula::within(choice, Mask::only(side.label));
            post_on_side(space, language, (word, side), &plans[side.label].on_dependent, unused);
        }
    }
}

/// The side is `unused`, or the word passes its open tests.
fn post_on_side(
    space: &mut Space,
    language: &Language,
    (word, side): (usize, &Side),
    tests: &[Test],
    unused: impl FnOnce() -> Formula,
) {
    let open = side.open.iter().map(|index| &tests[index]).filter(|test| language.posts(test));
    let mut binding = None;
    let passes = Formula::all(open.map(|test| {
        let bind = || Binding::of_word(language.words.bind(space, word, &side.entries));
        let binding = binding.get_or_insert_with(bind);
        language.translate(space, &test.condition, binding)
    }));
    if passes.constant() != Some(true) {
        space.post(Formula::any([unused(), passes]));
    }
}
