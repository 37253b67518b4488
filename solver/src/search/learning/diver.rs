//! A depth-first search of the same space, which takes turns with the learner.
//!
//! Where nogoods prune little, its cheap nodes win by far. Either search ends both. So it gets
//! most of the time while its end seems in reach, and else little.

use crate::Stop;
use crate::search::{Engine, NodeKind};

/// The diver's least effort for each of the learner's, with an objective and without: one that is
/// stuck may still hit on a solution.
const LEAST_SHARES: [f64; 2] = [0.12, 0.5];
const MOST_SHARE: f64 = 3.0;
/// It has the most if the later half of its effort has cleared this part of what was left.
const PROGRESS: f64 = 0.01;
/// The least effort of a turn. The learner has the first.
const TURN: u64 = if cfg!(test) { 1 << 9 } else { 1 << 12 };

#[derive(Clone)]
pub(super) struct Diver {
    engine: Engine,
    effort: u64,
    /// Its turn ends at this effort.
    allowance: u64,
    /// The learner's effort when its last turn began.
    matched: u64,
    /// An earlier effort, and what was left of the tree then.
    milestone: (u64, f64),
    share: f64,
    /// Whether the host has its store, to show a solution.
    is_lent: bool,
}

impl Diver {
    /// The host must be at the root, and have no learner.
    pub fn new(host: &Engine) -> Self {
        Self {
            engine: host.clone(),
            effort: 0,
            allowance: 0,
            matched: 0,
            milestone: (0, 1.0),
            share: LEAST_SHARES[1],
            is_lent: false,
        }
    }

    pub fn has_turn(&mut self, learners_effort: u64) -> bool {
        let due = (learners_effort - self.matched) as f64 * self.share;
        if due as u64 >= TURN {
            self.matched = learners_effort;
            self.allowance = self.allowance.saturating_add(due as u64);
            if self.effort > 2 * self.milestone.0 {
                let left = self.engine.part_left();
                let earned = MOST_SHARE * (1.0 - left / self.milestone.1) / PROGRESS;
                let least = LEAST_SHARES[usize::from(self.engine.objective.is_none())];
                self.share = earned.max(least).min(MOST_SHARE);
                self.milestone = (self.effort, left);
            }
        }
        self.effort < self.allowance
    }

    /// Gives it all further turns.
    pub fn take_over(&mut self) {
        self.allowance = u64::MAX;
    }

    /// Whether the host shows its solution.
    pub fn is_lent(&self) -> bool {
        self.is_lent
    }

    /// Lends the host its store, or takes it back.
    pub fn swap_stores(&mut self, host: &mut Engine) {
        std::mem::swap(&mut self.engine.space.store, &mut host.space.store);
        self.is_lent = !self.is_lent;
    }

    /// Visits its next node within the host's bounds, and counts it as the host's.
    pub fn step(&mut self, host: &mut Engine) -> Result<Option<NodeKind>, Stop> {
        let engine = &mut self.engine;
        (engine.objective, engine.required) = (host.objective, host.required);
        let (before, kind) = (engine.statistics(), engine.step()?);
        let after = engine.statistics();
        self.effort += 1 + after.propagations - before.propagations;
        host.counts.propagations += after.propagations - before.propagations;
        host.counts.choice_points += after.choice_points - before.choice_points;
        host.counts.failures += after.failures - before.failures;
        host.counts.depth = host.counts.depth.max(after.depth);
        if kind == Some(NodeKind::Solution) {
            // Whoever takes a solution reads all of it.
            self.effort += host.space.variables.len() as u64;
            self.swap_stores(host);
        }
        Ok(kind)
    }
}
