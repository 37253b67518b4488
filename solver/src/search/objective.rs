//! The objective of branch and bound.

use crate::{Decision, Domains, IntVar};

#[derive(Clone, Copy)]
pub(super) struct Objective {
    pub variable: IntVar,
    minimizing: bool,
    /// The least cost of a solution so far.
    pub best: i64,
}

impl Objective {
    /// Above the cost of any solution.
    pub const NO_COST: i64 = i64::MAX;

    pub fn least(variable: IntVar) -> Self {
        Self { variable, minimizing: true, best: Self::NO_COST }
    }

    pub fn greatest(variable: IntVar) -> Self {
        Self { minimizing: false, ..Self::least(variable) }
    }

    /// A solution's value, negated if need be so that less is better.
    pub fn cost(self, solution: &Domains) -> i64 {
        let value = solution.min(self.variable);
        if self.minimizing { value } else { -value }
    }

    /// The factor that makes a cost of a value.
    pub fn sign(self) -> i64 {
        if self.minimizing { 1 } else { -1 }
    }

    /// The least and the greatest cost that the domains allow.
    pub fn costs(self, domains: &Domains) -> (i64, i64) {
        let (min, max) = (domains.min(self.variable), domains.max(self.variable));
        if self.minimizing { (min, max) } else { (-max, -min) }
    }

    /// Notes that some solution has this cost, and tells whether it is the best so far.
    #[inline]
    pub fn record(&mut self, cost: i64) -> bool {
        let improves = cost < self.best;
        self.best = self.best.min(cost);
        improves
    }

    /// What every later solution must satisfy.
    #[inline]
    pub fn bound(self) -> Option<Decision> {
        (self.best != Self::NO_COST).then(|| match self.minimizing {
            true => Decision::AtMost(self.variable, self.best - 1),
            false => Decision::Above(self.variable, -self.best),
        })
    }

    /// The open decision to improve on the best solution by up to `stride`, if that is more than 1.
    pub fn leap(self, domains: &Domains, stride: i64) -> Option<Decision> {
        let (x, min, max) = (self.variable, domains.min(self.variable), domains.max(self.variable));
        let skipped = (stride - 1).min((max - min) / 2);
        (skipped > 0).then(|| match self.minimizing {
            true => Decision::AtMost(x, max - skipped),
            false => Decision::Above(x, min + skipped - 1),
        })
    }

    /// Of a decision on the objective and its negation, the one for better values.
    pub fn prefers(self, decision: Decision) -> Option<Decision> {
        (decision.operands().0 == self.variable.into()).then(|| match (decision, self.minimizing) {
            (Decision::Above(..), true) | (Decision::AtMost(..), false) => !decision,
            _ => decision,
        })
    }

    /// The decision for the best value that is left, unless only one is.
    #[inline]
    pub fn best_value(self, domains: &Domains) -> Option<Decision> {
        let x = self.variable;
        let value = if self.minimizing { domains.min(x) } else { domains.max(x) };
        (!domains.is_fixed(x)).then_some(Decision::Equal(x, value))
    }
}
