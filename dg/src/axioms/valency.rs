//! Valency (section 4.3): a complement is filled at most once, always if the entry requires it,
//! and only if the entry permits it. Likewise a word takes only the labels that its entry can.
//!
//! Improvement: there is no `roles(w)`. One propagator ties the entry to all its daughter sets.

use std::sync::Arc;

use valenz_solver::set::{self, Occupancy};
use valenz_solver::{Space, int};

use super::lexical::WordVars;
use super::{Graph, Words};
use crate::conditions::Tree;

pub(super) fn post(space: &mut Space, words: &Words, tree: Tree, graph: &Graph) {
    let labels = words.plan.labels(tree);
    for (word, &WordVars { entry, profile }) in words.iter().enumerate() {
        let (mut rules, mut sets) = (Vec::new(), graph.edges_of(word).iter().peekable());
        for side in &profile.heads[tree as usize] {
            let Some(edges) = sets.next_if(|edges| edges.label == side.label) else {
                space.narrow(|store| store.remove_mask(entry, &side.required));
                continue;
            };
            if !labels[side.label].repeats {
                space.narrow(|store| store.card_at_most(edges.set, 1));
            }
            if !space.is_fixed(entry) {
                rules.push(Occupancy::new(edges.set, side.required.clone(), side.entries.clone()));
            } else if side.required.contains(space.min(entry) as usize) {
                space.narrow(|store| store.card_at_least(edges.set, 1));
            } else if !side.entries.contains(space.min(entry) as usize) {
                space.narrow(|store| store.card_at_most(edges.set, 0));
            }
        }
        if !rules.is_empty() {
            space.post(set::select_occupancy(entry, rules));
        }
        let options = Arc::clone(&profile.dependents[tree as usize].by_entry);
        space.post(int::select_constants(options, entry, graph.labels[word]));
    }
}
