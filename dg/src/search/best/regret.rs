//! Distributes on the choice that is clearest first, and tries its best value.
//!
//! Where two choices clash, the less clear one then gives way, so the first tree is a good one.

use std::sync::Arc;

use valenz_solver::{Decision, Distributor, IntVar, Space};

/// Two variables, with the pairs of values that they may take and their costs, cheapest first.
pub(super) struct Choice {
    pub variables: [IntVar; 2],
    pub options: Vec<([i64; 2], i64)>,
}

#[derive(Clone)]
pub(super) struct MaxRegret(pub Arc<[Choice]>);

impl Choice {
    /// The decision that sets the best option apart from the next, and what that one would lose.
    fn regret(&self, space: &Space) -> Option<(i64, Decision)> {
        let [x, y] = self.variables;
        if space.is_fixed(x) && space.is_fixed(y) {
            return None;
        }
        let mut left =
            self.options.iter().filter(|([a, b], _)| space.allows(x, *a) && space.allows(y, *b));
        let (best, least) = left.next()?;
        let (next, cost) = left.find(|(values, _)| values != best)?;
        let side = usize::from(next[0] == best[0]);
        Some((cost - least, Decision::Equal(self.variables[side], best[side])))
    }
}

impl Distributor for MaxRegret {
    fn decide(&mut self, space: &Space, _: &mut usize) -> Option<Decision> {
        let regrets = self.0.iter().filter_map(|choice| choice.regret(space));
        regrets.max_by_key(|&(regret, _)| regret).map(|(_, decision)| decision)
    }
}
