//! What a search counts, and what stops it early.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The work that a search has done. Distribution is binary, so `k` solutions without a failure
/// take `k − 1` choice points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Solutions found.
    pub solutions: u64,
    /// Nodes at which search distributed.
    pub choice_points: u64,
    /// Nodes whose propagation failed, the root included, and candidates that had no witness.
    pub failures: u64,
    /// Nodes spent on finding witnesses, which the other counts leave out.
    pub witness_nodes: u64,
    /// Runs of a propagator.
    pub propagations: u64,
    /// The most decisions on a path from the root.
    pub depth: u64,
    /// Times that search started afresh.
    pub restarts: u64,
    /// Nogoods that were learnt, those that were dropped again included.
    pub nogoods: u64,
}

impl Statistics {
    /// The nodes of the search tree that were visited.
    pub fn nodes(&self) -> u64 {
        self.solutions + self.choice_points + self.failures
    }

    /// The work of two threads or searches together.
    #[must_use]
    pub fn plus(self, other: &Self) -> Self {
        Self {
            solutions: self.solutions + other.solutions,
            choice_points: self.choice_points + other.choice_points,
            failures: self.failures + other.failures,
            witness_nodes: self.witness_nodes + other.witness_nodes,
            propagations: self.propagations + other.propagations,
            depth: self.depth.max(other.depth),
            restarts: self.restarts + other.restarts,
            nogoods: self.nogoods + other.nogoods,
        }
    }
}

/// Why a search ended before it had seen everything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// It used up its nodes.
    NodeLimit,
    /// It used up its time.
    TimeLimit,
    /// Its interrupt flag was raised.
    Interrupted,
    /// The model has a number beyond the solver's range, so no answer could be trusted.
    Overflow,
    /// The model was [refused](crate::Space::refuse) for its size.
    SizeLimit,
}

/// Reading the clock costs as much as a quick node. So while readings come closer together than
/// this, some nodes go without.
const QUICK: Duration = Duration::from_micros(200);
const UNTIMED_NODES: u8 = 15;

/// When to give up. The default is never.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    pub(super) nodes: Option<u64>,
    deadline: Option<Instant>,
    interrupt: Option<Interrupt>,
    /// When [`Self::admit`] last read the clock, and how many nodes may pass before it does again.
    clock: (Option<Instant>, u8),
    /// A second interrupt, with which a parallel search ends its threads.
    pub(super) dismissal: Option<Arc<AtomicBool>>,
}

#[derive(Clone)]
struct Interrupt(Arc<dyn Fn() -> bool + Send + Sync + RefUnwindSafe>);

impl fmt::Debug for Interrupt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Interrupt")
    }
}

impl Limits {
    /// Visits this many nodes at most, witness nodes included. The result is repeatable.
    pub fn nodes(self, nodes: u64) -> Self {
        Self { nodes: Some(nodes), ..self }
    }

    /// Like [`nodes`](Self::nodes), but a lower limit stays.
    #[must_use]
    pub fn at_most(self, nodes: u64) -> Self {
        Self { nodes: Some(self.nodes.map_or(nodes, |limit| limit.min(nodes))), ..self }
    }

    /// Stops when this much time has passed, counted from now.
    pub fn time(self, time: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(time), ..self }
    }

    /// Stops once the flag is true, which another thread or a signal handler may see to.
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        self.interrupt_when(move || flag.load(Ordering::Relaxed))
    }

    /// Like [`interrupt`](Self::interrupt), with a test in place of the flag. Each thread calls it
    /// at every node, so it must be quick. Once it is true it must stay so.
    #[must_use]
    pub fn interrupt_when(
        self,
        test: impl Fn() -> bool + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        Self { interrupt: Some(Interrupt(Arc::new(test))), ..self }
    }

    /// What is left for another search, after one that did this work.
    pub fn after(self, work: &Statistics) -> Self {
        let used = work.nodes() + work.witness_nodes;
        Self { nodes: self.nodes.map(|nodes| nodes.saturating_sub(used)), ..self }
    }

    /// Whether the time is up or the flag is raised.
    #[inline]
    pub fn expired(&self) -> Option<Stop> {
        if self.is_interrupted() {
            return Some(Stop::Interrupted);
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Stop::TimeLimit)
    }

    /// Whether another node may be visited.
    #[inline]
    pub(super) fn admit(&mut self, statistics: &Statistics) -> Result<(), Stop> {
        if self.nodes.is_some_and(|limit| statistics.nodes() + statistics.witness_nodes >= limit) {
            return Err(Stop::NodeLimit);
        }
        if self.is_interrupted() {
            return Err(Stop::Interrupted);
        }
        let Some(deadline) = self.deadline else { return Ok(()) };
        if let Some(untimed) = self.clock.1.checked_sub(1) {
            self.clock.1 = untimed;
            return Ok(());
        }
        let now = Instant::now();
        if now >= deadline {
            return Err(Stop::TimeLimit);
        }
        let quick = self.clock.0.is_some_and(|earlier| now - earlier < QUICK);
        self.clock = (Some(now), if quick { UNTIMED_NODES } else { 0 });
        Ok(())
    }

    #[inline]
    fn is_interrupted(&self) -> bool {
        self.interrupt.as_ref().is_some_and(|test| test.0())
            || self.dismissal.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
    }
}
