//! Valency constraints (section 4.3). A modifier's daughter set may have any size.

use valenz_solver::Space;
use valenz_solver::formula::Formula;

use super::language::equivalent;
use super::nodes::Node;
use crate::axioms::language::contains;
use crate::syntax::Label;

pub(super) fn post(space: &mut Space, w: &Node, roles: &[Label]) {
    for (role, _) in roles.iter().enumerate().filter(|(_, role)| !role.repeats) {
        // 0 ≤ |ρ(w)| ≤ 1  ∧  |ρ(w)| = 1 ≡ ρ ∈ roles(w)
        let daughters = w.daughter_sets[role];
        space.narrow(|store| store.card_at_most(daughters, 1));
        let is_listed = contains(space, w.roles, role);
        space.post(equivalent(!Formula::empty(&daughters.into()), is_listed));
    }
}
