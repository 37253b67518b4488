//! First-fail for hard sentences.
//!
//! A clash in one clause would be found again for each analysis of the others. So once a search has
//! failed often, the variables that it failed on come first (conflict ordering, Gay et al. 2015).

use valenz_solver::{Branching, Decision, Distributor, IntVar, Space};

/// Up to so many failures, the search is plain first-fail.
const PATIENCE: usize = 20;

#[derive(Clone)]
pub(super) struct Stumbling {
    first_fail: Branching,
    latest: Option<Decision>,
    failures: usize,
    /// The most recent comes last.
    conflicts: Vec<IntVar>,
}

impl Stumbling {
    pub fn new(variables: impl Iterator<Item = IntVar>) -> Self {
        let first_fail = Branching::first_fail(variables);
        Self { first_fail, latest: None, failures: 0, conflicts: Vec::new() }
    }
}

impl Distributor for Stumbling {
    fn decide(&mut self, space: &Space, cursor: &mut usize) -> Option<Decision> {
        if let Some(Decision::Equal(x, value)) = self.latest
            && space.fixed(x) != Some(value)
        {
            self.failures += 1;
            self.conflicts.retain(|&other| other != x);
            self.conflicts.push(x);
        }
        let conflicts = if self.failures > PATIENCE { &self.conflicts[..] } else { &[] };
        self.latest = match conflicts.iter().rfind(|&&x| !space.is_fixed(x)) {
            Some(&x) => Some(Decision::Equal(x, space.min(x))),
            None => self.first_fail.decide(space, cursor),
        };
        self.latest
    }
}
