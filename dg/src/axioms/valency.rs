//! Valency (section 4.3): a complement is filled at most once, always if the entry requires it,
//! and only if the entry permits it. Likewise a word takes only the labels that its entry can.
//!
//! Improvement: there is no `roles(w)`. One propagator ties the entry to all its daughter sets.

use valenz_solver::set::{self, Occupancy};
use valenz_solver::{Mask, Space};

use super::lexical::{self, WordVars};
use super::{Graph, Words};
use crate::conditions::Tree;

pub(super) fn post(space: &mut Space, words: &Words, tree: Tree, graph: &Graph) {
    let (sieve, labels) = (&words.sieve, words.plan.labels(tree));
    for (word, &WordVars { entry, profile }) in words.iter().enumerate() {
        let complements = if tree == Tree::Syntax { &profile.complements[..] } else { &[] };
        for unfilled in complements.iter().filter(|c| graph.daughter_set(word, c.role).is_none()) {
            space.narrow(|store| store.remove_mask(entry, &unfilled.required));
        }
        let (entries, mut rules) = (space.mask(entry), Vec::new());
        for edges in graph.edges_of(word) {
            let mut permitted = sieve.entries(sieve.head(tree, edges.label, word));
            let complement = complements.iter().find(|complement| complement.role == edges.label);
            let required = complement.map_or_else(Mask::new, |c| &c.required & &entries);
            if !labels[edges.label].repeats {
                complement.into_iter().for_each(|c| permitted &= &c.permitted);
                space.narrow(|store| store.card_at_most(edges.set, 1));
            }
            let is_permitted = entries.is_subset(&permitted);
            if is_permitted && required == entries {
                space.narrow(|store| store.card_at_least(edges.set, 1));
            } else if !is_permitted || !required.is_empty() {
                rules.push(Occupancy::new(edges.set, required, permitted));
            }
        }
        if !rules.is_empty() {
            space.post(set::select_occupancy(entry, rules));
        }
        let allowing = |label| sieve.dependent(tree, label, word);
        lexical::post_choice(space, words, (word, graph.labels[word]), allowing);
    }
}
