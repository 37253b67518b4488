//! The axiomatization of yield (section 4.6).
//!
//! The paper spells the strict yield as a union of weighted sets, one for each word. Union
//! selection is that union as one constraint. Treeness makes its parts disjoint.

use valenz_solver::{Mask, Space, set};

use super::nodes::{Nodes, constant, subset_below};

pub(super) fn post(space: &mut Space, nodes: &Nodes) {
    let (n, yields) = (nodes.words.len(), nodes.each(|w| w.r#yield));
    for (position, w) in nodes.words.iter().enumerate() {
        // yield!(w) = ⋃ { yield(w′) | w′ ∈ daughters(w) }
        let strict_yield = subset_below(space, n);
        space.post(set::select_union(&yields, w.daughters, strict_yield));

        // yield(w) = {w} ⊎ yield!(w), which rules out loops.
        let itself = constant(space, &Mask::only(position), n);
        space.post(set::disjoint_union([itself, strict_yield], w.r#yield));
    }
}
