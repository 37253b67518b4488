//! Role constraints (section 4.4).

use valenz_solver::Space;
use valenz_solver::formula::Formula;

use super::language::{holds, post_for_members};
use super::nodes::Nodes;
use crate::conditions::Rule;
use crate::syntax::Label;

pub(super) fn post(space: &mut Space, nodes: &Nodes, w: usize, roles: &[Label]) {
    for (role, &daughters) in roles.iter().zip(&nodes.words[w].daughter_sets) {
        // w′ ∈ ρ(w) ⇒ Γρ(w, w′)
        post_for_members(space, daughters, |known, d| holds(known, nodes, &role.rule, [w, d]));
    }
}

/// The grammar format's one addition to the paper: the root has a condition too.
pub(super) fn post_root(space: &mut Space, nodes: &Nodes, root: &Rule, fragment: Option<&Rule>) {
    post_for_members(space, nodes.root, |known, w| {
        let rules = fragment.into_iter().chain([root]);
        Formula::any(rules.map(|rule| holds(known, nodes, rule, [w, w])))
    });
}
