//! Distribution from the top of the tree downwards: is this root equal to this hole, or not?

use std::sync::Arc;

use valenz_solver::{Decision, Distributor, Space};

use super::encoding::{EQUAL, Variables};
use crate::fragments::Fragments;

#[derive(Clone)]
pub(super) struct TopDown {
    variables: Arc<Variables>,
    /// For each root, the holes of its fragment.
    holes: Arc<[Vec<usize>]>,
    agenda: Vec<usize>,
}

impl TopDown {
    pub fn new(variables: Arc<Variables>, fragments: &Fragments) -> Self {
        let mut holes = vec![Vec::new(); variables.nodes.len()];
        for fragment in &fragments.all {
            holes[fragment.root.index()] = fragment.holes.iter().map(|hole| hole.index()).collect();
        }
        Self { variables, holes: holes.into(), agenda: Vec::new() }
    }
}

impl Distributor for TopDown {
    fn decide(&mut self, space: &Space, _: &mut usize) -> Option<Decision> {
        self.agenda.clear();
        self.agenda.push(self.variables.top());
        // The plugs differ, so this walk meets no hole twice.
        while let Some(hole) = self.agenda.pop() {
            let plug = self.variables.plugs[hole]?;
            if let Some(root) = space.fixed(plug) {
                self.agenda.extend(self.holes[root as usize].iter().rev());
                continue;
            }
            let roots = space.mask(plug);
            let mut choices = roots.iter().map(|root| self.variables.choice(hole, root));
            // A four-way disjunction may keep from the plug that its choice is not `EQUAL`.
            return Some(match choices.find(|&choice| space.allows(choice, EQUAL)) {
                Some(choice) => Decision::Equal(choice, EQUAL),
                None => Decision::Equal(plug, space.min(plug)),
            });
        }
        None
    }
}
