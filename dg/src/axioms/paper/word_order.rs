//! Word-order constraints (section 4.7), which a grammar states as its principles.

use valenz_solver::Space;

use super::language::holds;
use super::nodes::Nodes;
use crate::conditions::Rule;

pub(super) fn post(space: &mut Space, nodes: &Nodes, principles: &[Rule]) {
    for w in 0..nodes.words.len() {
        // Such as Seq(det(w), adj(w), {w}) ∧ Convex(det(w) ∪ adj(w) ∪ {w})
        for principle in principles {
            let formula = holds(space, nodes, principle, [w, w]);
            space.post(formula);
        }
    }
}
