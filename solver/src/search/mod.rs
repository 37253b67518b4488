//! Depth-first search, without recursion, over a trailed space.

mod decision;
mod distributor;
mod limits;
mod plan;

use std::ops::Deref;

pub use decision::Decision;
pub use distributor::{Branching, Distributor, Pick, Try};
pub use limits::{Limits, Statistics, Stop};
use plan::{Cursor, Plan};

use crate::store::Checkpoint;
use crate::{Domains, IntVar, Space};

/// A copy of the domains at a solution. Read it with [`Domains::value`].
#[derive(Clone)]
pub struct Solution(Domains);

impl Deref for Solution {
    type Target = Domains;

    fn deref(&self) -> &Domains {
        &self.0
    }
}

/// The solutions of a space, found lazily. Configure it before taking the first.
pub struct Search {
    space: Space,
    plan: Plan,
    /// Set if solutions are projected: it finds values for the variables that `plan` leaves open.
    witness_plan: Option<Plan>,
    objective: Option<Objective>,
    /// What the caller wants of every later solution.
    required: Option<Decision>,
    limits: Limits,
    /// The alternatives that remain, innermost last.
    path: Vec<Alternative>,
    node: Node,
    started: bool,
    stopped: Option<Stop>,
    statistics: Statistics,
}

/// Where a node lies.
#[derive(Clone, Copy, Default)]
struct Node {
    cursor: Cursor,
    depth: u64,
}

struct Alternative {
    checkpoint: Checkpoint,
    decision: Decision,
    node: Node,
}

#[derive(Clone, Copy)]
struct Objective {
    variable: IntVar,
    minimizing: bool,
    /// What every later solution must satisfy.
    bound: Option<Decision>,
}

impl Search {
    pub(crate) fn new(space: Space) -> Self {
        Self {
            stopped: space.overflowed.then_some(Stop::Overflow),
            space,
            plan: Plan::default(),
            witness_plan: None,
            objective: None,
            required: None,
            limits: Limits::default(),
            path: Vec::new(),
            node: Node::default(),
            started: false,
            statistics: Statistics::default(),
        }
    }

    /// Adds a distributor, which takes over when the earlier ones have nothing left to decide.
    /// After the last, the variables that are still open are enumerated in order.
    pub fn distribute(mut self, distributor: impl Distributor + Clone) -> Self {
        self.witness_plan.as_mut().unwrap_or(&mut self.plan).push(distributor);
        self
    }

    /// Counts solutions as one if they differ only in what the distributors so far leave open.
    ///
    /// Each still needs a witness: values for all other variables. The distributors that follow
    /// look for it.
    pub fn project(self) -> Self {
        Self { witness_plan: Some(Plan::default()), ..self }
    }

    /// Branch and bound: each solution has a smaller `objective` than the one before.
    pub fn minimize(self, objective: IntVar) -> Self {
        Self {
            objective: Some(Objective { variable: objective, minimizing: true, bound: None }),
            ..self
        }
    }

    /// Branch and bound: each solution has a greater `objective` than the one before.
    pub fn maximize(self, objective: IntVar) -> Self {
        Self {
            objective: Some(Objective { variable: objective, minimizing: false, bound: None }),
            ..self
        }
    }

    /// Gives up at these limits.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Asks that all solutions after the current one satisfy `decision`, which must imply any earlier
    /// such request. This is branch and bound with a bound of the caller's, as for the `n` best.
    pub fn require(&mut self, decision: Decision) {
        self.required = Some(decision);
    }

    /// The work so far.
    pub fn statistics(&self) -> Statistics {
        Statistics { propagations: self.space.propagations, ..self.statistics }
    }

    /// Why the search gave up, if it did.
    pub fn stopped(&self) -> Option<Stop> {
        self.stopped
    }

    /// Whether every solution has been found.
    pub fn is_exhausted(&self) -> bool {
        self.started && self.stopped.is_none() && self.path.is_empty()
    }

    /// An empty space with this one's buffers.
    pub fn recycle(mut self) -> Space {
        self.space.clear();
        self.space
    }

    /// Moves to the next solution and lends its space, which saves the iterator's copy.
    ///
    /// If solutions are projected, the other variables have the domains that propagation left.
    pub fn advance(&mut self) -> Option<&Space> {
        if self.stopped.is_some() {
            return None;
        }
        let found = self.explore().unwrap_or_else(|stop| {
            self.stopped = Some(stop);
            false
        });
        found.then_some(&self.space)
    }

    /// A witness of the projected solution that [`advance`](Self::advance) has just found, in which
    /// `assumption` holds. Variables that no propagator constrains may stay open: any value will do.
    ///
    /// This is neither counted nor held to the node limit. If time runs out, the search is stopped.
    pub fn witness(&mut self, assumption: Option<Decision>) -> Option<Solution> {
        let (statistics, limits) = (self.statistics, self.limits.clone());
        self.limits = limits.clone().nodes(u64::MAX);
        let witness = self.find_witness(assumption, |space| Solution(Domains::clone(space)));
        (self.statistics, self.limits) = (statistics, limits);
        witness.unwrap_or_else(|stop| {
            self.stopped = Some(stop);
            None
        })
    }

    fn explore(&mut self) -> Result<bool, Stop> {
        if std::mem::replace(&mut self.started, true) && !self.backtrack(0) {
            return Ok(false);
        }
        loop {
            if !self.visit()? {
                self.statistics.failures += 1;
            } else if let Some(decision) = self.next_decision() {
                if self.node.depth == 0 {
                    self.space.store.agenda.drop_retired();
                    self.space.store.forget_history();
                }
                self.branch(decision);
                self.statistics.choice_points += 1;
                self.statistics.depth = self.statistics.depth.max(self.node.depth);
                continue;
            } else if self.has_witness()? {
                self.statistics.solutions += 1;
                self.raise_the_bar();
                return Ok(true);
            } else {
                self.statistics.failures += 1;
            }
            if !self.backtrack(0) {
                return Ok(false);
            }
        }
    }

    /// Propagates, and tells whether the node is consistent.
    #[inline]
    fn visit(&mut self) -> Result<bool, Stop> {
        self.limits.admit(&self.statistics)?;
        let mut stop = None;
        self.space.propagate(|| {
            stop = self.limits.expired();
            stop.is_some()
        });
        stop.map_or(Ok(!self.space.failed), Err)
    }

    #[inline]
    fn next_decision(&mut self) -> Option<Decision> {
        let (space, cursor) = (&self.space, &mut self.node.cursor);
        let best_value = || {
            let Objective { variable: x, minimizing, .. } = self.objective?;
            let value = if minimizing { space.min(x) } else { space.max(x) };
            (!space.is_fixed(x)).then_some(Decision::Equal(x, value))
        };
        match self.plan.decide(space, cursor).or_else(best_value) {
            None if self.witness_plan.is_none() => plan::complete(space, cursor, |_| true),
            decision => decision,
        }
    }

    #[inline]
    fn impose(&mut self, decision: Decision) {
        self.space.narrow(|store| decision.apply(store));
    }

    #[inline]
    fn branch(&mut self, decision: Decision) {
        self.node.depth += 1;
        let checkpoint = self.space.store.checkpoint();
        self.path.push(Alternative { checkpoint, decision: !decision, node: self.node });
        self.impose(decision);
    }

    /// Takes the innermost alternative, unless only `floor` are left.
    #[inline]
    fn backtrack(&mut self, floor: usize) -> bool {
        let open = self.path.len() > floor;
        let Some(alternative) = self.path.pop_if(|_| open) else { return false };
        self.restore(alternative.checkpoint, alternative.node);
        self.impose(alternative.decision);
        self.required.into_iter().for_each(|decision| self.impose(decision));
        if let Some(bound) = self.objective.and_then(|objective| objective.bound) {
            self.impose(bound);
        }
        true
    }

    #[inline]
    fn restore(&mut self, checkpoint: Checkpoint, node: Node) {
        self.space.store.restore(checkpoint);
        (self.space.failed, self.node) = (false, node);
    }

    fn raise_the_bar(&mut self) {
        if let Some(Objective { variable: x, minimizing, bound }) = &mut self.objective {
            let value = self.space.min(*x);
            *bound = Some(if *minimizing {
                Decision::AtMost(*x, value - 1)
            } else {
                Decision::Above(*x, value)
            });
        }
    }

    #[inline]
    fn has_witness(&mut self) -> Result<bool, Stop> {
        if self.witness_plan.is_none() || self.space.store.agenda.live_count() == 0 {
            return Ok(true);
        }
        Ok(self.find_witness(None, |_| ())?.is_some())
    }

    /// Searches below the current node until no propagator has an open variable, and returns there.
    fn find_witness<T>(
        &mut self,
        assumption: Option<Decision>,
        read: impl FnOnce(&Space) -> T,
    ) -> Result<Option<T>, Stop> {
        let (floor, node, objective) = (self.path.len(), self.node, self.objective.take());
        let checkpoint = self.space.store.checkpoint();
        self.node = Node::default();
        assumption.into_iter().for_each(|decision| self.impose(decision));
        let found = self.descend_to_witness(floor, assumption.is_some());
        let witness = found.map(|found| found.then(|| read(&self.space)));
        self.path.truncate(floor);
        self.space.store.agenda.abandon(None);
        self.restore(checkpoint, node);
        self.objective = objective;
        witness
    }

    fn descend_to_witness(&mut self, floor: usize, unvisited: bool) -> Result<bool, Stop> {
        let mut consistent = !unvisited || self.visit()?;
        loop {
            if consistent {
                let (space, cursor) = (&self.space, &mut self.node.cursor);
                let planned =
                    self.witness_plan.as_mut().and_then(|plan| plan.decide(space, cursor));
                match planned.or_else(|| plan::complete(space, cursor, |v| space.is_constrained(v)))
                {
                    Some(decision) => self.branch(decision),
                    None => return Ok(true),
                }
            } else if !self.backtrack(floor) {
                return Ok(false);
            }
            consistent = self.visit()?;
            self.statistics.witness_nodes += 1;
        }
    }
}

impl Iterator for Search {
    type Item = Solution;

    fn next(&mut self) -> Option<Solution> {
        self.advance().map(|space| Solution(Domains::clone(space)))
    }

    fn count(mut self) -> usize {
        std::iter::from_fn(|| self.advance().map(drop)).count()
    }
}
