//! Why a graph that the set solver has searched in vain has no reading.

use valenz_solver::Limits;

use super::{Disjunctions, SetSolver};
use crate::graph::Node;
use crate::refusal::{Cause, enumerate};

/// Bounds on the effort: the pairs of nodes in all trials together, and the search in each.
const PAIRS: usize = 500_000;
const NODES_PER_TRIAL: u64 = 200;

impl SetSolver<'_> {
    /// Given that there is no reading, some atoms that cannot hold together.
    ///
    /// It drops the atoms that a short search shows to be innocent, so few usually remain.
    pub(super) fn culprits(&self) -> Cause {
        let mut atoms = self.atoms.clone();
        let mut trials = PAIRS / self.variables.choices.len();
        let mut chunk = atoms.len();
        while chunk > 0 {
            let mut start = 0;
            while start < atoms.len() && trials > 0 {
                trials -= 1;
                let rest = [&atoms[..start], &atoms[atoms.len().min(start + chunk)..]].concat();
                let fragments = self.fragments.clone();
                let trial = Self::encode(self.graph, fragments, rest, Disjunctions::Batched);
                let mut search = trial.search().limits(Limits::default().nodes(NODES_PER_TRIAL));
                if search.advance().is_none() && search.is_exhausted() {
                    atoms = trial.atoms;
                } else {
                    start += chunk;
                }
            }
            chunk /= 2;
        }
        let mut nodes: Vec<Node> = atoms.iter().flat_map(|atom| atom.nodes()).collect();
        nodes.sort();
        nodes.dedup();
        let atoms = enumerate(atoms.iter().map(|&atom| self.graph.spell(atom)));
        Cause::new(format!("no tree of these fragments satisfies {atoms}"), nodes)
    }
}
