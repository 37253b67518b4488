//! What exists only for speed. None of it changes the readings.

mod candidates;
mod landing_sites;

use valenz_solver::{Space, set};

use super::Graph;
pub(super) use candidates::possible_edges;
pub(super) use landing_sites::landing_sites;

pub(super) fn post_redundant(space: &mut Space, [syntactic, topological]: &[Graph; 2]) {
    // Redundant: words only climb, so span(w) ⊆ yield(w).
    for (&span, &subtree) in topological.yields.iter().zip(&syntactic.yields) {
        space.post(set::subset(span, subtree));
    }
}
