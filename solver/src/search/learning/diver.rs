//! A depth-first search of the same space, which takes turns with the learner.
//!
//! Where nogoods prune little, its cheap nodes win by far. Either search ends both.

use crate::Stop;
use crate::search::{Engine, NodeKind};

/// The diver makes one step of effort for so many of the learner's.
const PATIENCE: u64 = 3;
/// The least effort of a turn. The learner has the first.
const TURN: u64 = if cfg!(test) { 1 << 9 } else { 1 << 12 };

#[derive(Clone)]
pub(super) struct Diver {
    engine: Engine,
    effort: u64,
    /// Its turn ends at this effort.
    allowance: u64,
    /// Whether the host has its store, to show a solution.
    is_lent: bool,
}

impl Diver {
    /// The host must be at the root, and have no learner.
    pub fn new(host: &Engine) -> Self {
        Self { engine: host.clone(), effort: 0, allowance: 0, is_lent: false }
    }

    pub fn has_turn(&mut self, learners_effort: u64) -> bool {
        if learners_effort / PATIENCE >= self.allowance.saturating_add(TURN) {
            self.allowance = learners_effort / PATIENCE;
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
