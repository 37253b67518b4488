//! Treeness constraints (section 4.5). Cycles are ruled out with the [yields](super::yields).

use valenz_solver::formula::Formula;
use valenz_solver::{Mask, Space, set};

use super::language::equivalent;
use super::nodes::{Nodes, constant};

pub(super) fn post(space: &mut Space, nodes: &Nodes) {
    for (position, w) in nodes.words.iter().enumerate() {
        // daughters(w) = ⋃ { ρ(w) | ρ ∈ Roles }
        space.post(set::union(w.daughter_sets.iter().copied(), w.daughters));

        // 0 ≤ |mother(w)| ≤ 1  ∧  w = ROOT ≡ |mother(w)| = 0
        let is_root = Formula::contains(nodes.root, position);
        space.post(set::card(w.mother, 0..=1));
        space.post(equivalent(is_root, Formula::empty(&w.mother.into())));
    }

    // w ∈ mother(w′) ≡ w′ ∈ daughters(w)
    let (mothers, daughters) = (nodes.each(|w| w.mother), nodes.each(|w| w.daughters));
    space.post(set::inverse(mothers[..].into(), daughters[..].into()));

    // V = {ROOT} ⊎ ⨄ { ρ(w) | w ∈ V, ρ ∈ Roles }
    let all = constant(space, &Mask::below(nodes.words.len()), nodes.words.len());
    let daughter_sets = nodes.words.iter().flat_map(|w| w.daughter_sets.iter().copied());
    space.post(set::card(nodes.root, 1..=1));
    space.post(set::disjoint_union(daughter_sets.chain([nodes.root]), all));
}
