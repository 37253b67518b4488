//! Lexical constraints (section 4.2), for a word with the entries `e₁, …, eₙ` and `I = entryIndex(w)`.

use valenz_solver::{Mask, SetVar, Space, int, set};

use super::nodes::{Node, constant, subset_below};
use crate::signature::{AGR, CAT};
use crate::syntax::Entry;

pub(super) fn post(space: &mut Space, w: &Node, entries: &[Entry], roles: usize) {
    // cat(w) ∈ ⟨cats(e₁), …, cats(eₙ)⟩[I]
    // agr(w) ∈ ⟨agrs(e₁), …, agrs(eₙ)⟩[I]
    let column = |attribute: usize| entries.iter().map(move |e| e.values[attribute].clone());
    space.post(int::select_constants(column(CAT).collect(), w.entry, w.cat));
    space.post(int::select_constants(column(AGR).collect(), w.entry, w.agr));

    // ⟨⌊roles⌋(e₁), …, ⌊roles⌋(eₙ)⟩[I] ⊆ roles(w) ⊆ ⟨⌈roles⌉(e₁), …, ⌈roles⌉(eₙ)⟩[I]
    let mut select = |bound: fn(&Entry) -> &Mask| -> SetVar {
        let options: Vec<_> = entries.iter().map(|e| constant(space, bound(e), roles)).collect();
        let selected = subset_below(space, roles);
        space.post(set::select(&options, w.entry, selected));
        selected
    };
    let (required, permitted) = (select(|e| &e.required), select(|e| &e.permitted));
    space.post(set::subset(required, w.roles));
    space.post(set::subset(w.roles, permitted));
}
