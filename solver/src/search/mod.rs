//! Search: depth first, without recursion, over a trailed space.
//!
//! A [`Search`] is the handle that users configure and iterate over. An `Engine` walks the tree
//! node by node, as its `Plan` of distributors says. With several threads, a `Team` of engines
//! shares the tree. On request, a `Learner` walks instead.

mod adaptive;
mod branching;
mod decision;
mod distributor;
mod engine;
mod learning;
mod limits;
mod objective;
mod parallel;
mod pick;
mod plan;
mod restarts;
mod value;
mod witness;

use std::ops::Deref;

use adaptive::Adaptive;
pub use branching::Branching;
pub use decision::Decision;
pub use distributor::Distributor;
pub(crate) use engine::{Engine, NodeKind};
pub use learning::Reason;
#[cfg(test)]
pub(crate) use learning::audit;
pub(crate) use learning::{Quantity, Rows};
pub use limits::{Limits, Statistics, Stop};
use objective::Objective;
use parallel::Team;
pub use pick::Pick;
pub(crate) use pick::choices;
use plan::Plan;
pub use restarts::Restarts;
pub use value::Try;

use crate::{Domains, IntVar, Space, Var};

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
    engine: Engine,
    /// The threads that are still to be started.
    helpers: usize,
    /// The arguments of [`Self::learn`], until learning starts.
    learning: Option<(Vec<Var>, u64)>,
    team: Option<Box<Team>>,
    stopped: Option<Stop>,
}

impl Search {
    pub(crate) fn new(space: Space) -> Self {
        let stopped = space.overflowed.then_some(Stop::Overflow);
        let stopped = stopped.or(space.is_refused.then_some(Stop::SizeLimit));
        Self { engine: Engine::new(space), helpers: 0, learning: None, team: None, stopped }
    }

    /// Adds a distributor, which takes over when the earlier ones have nothing left to decide.
    /// After the last, the variables that are still open are enumerated in order.
    pub fn distribute(mut self, distributor: impl Distributor + Clone) -> Self {
        self.engine.witness_plan.as_mut().unwrap_or(&mut self.engine.plan).push(distributor);
        self
    }

    /// Distributes on the variables in an order that it learns from failures, and restarts.
    /// A seed fixes the search. With [`learn`](Self::learn), it is the strategy to try when the
    /// model suggests none.
    pub fn free(self, variables: impl IntoIterator<Item: Into<Var>>, seed: u64) -> Self {
        let restarts = self.engine.restarts.unwrap_or(Restarts::geometric(1.5, 100));
        self.distribute(Adaptive::new(variables, seed)).restarts(restarts)
    }

    /// Learns a nogood from each failure, and jumps back to where that applies.
    ///
    /// The search restarts on its own schedule. Its runs follow the distributors, or branch on the
    /// facts of recent conflicts or, with an objective, keep most of `variables` as they are in the
    /// best solution or follow the linear relaxation. The search that it replaces takes turns with it.
    /// A seed fixes the search. Threads each search all of the space, in their own way.
    ///
    /// Without an objective, each solution may take memory. A search that [projects](Self::project) or
    /// that an [`Explorer`](crate::Explorer) draws does not learn.
    pub fn learn(mut self, variables: impl IntoIterator<Item: Into<Var>>, seed: u64) -> Self {
        self.learning = Some((variables.into_iter().map(Into::into).collect(), seed));
        self
    }

    /// Counts solutions as one if they differ only in what the distributors so far leave open.
    ///
    /// Each still needs a witness: values for all other variables. The distributors that follow
    /// look for it.
    pub fn project(mut self) -> Self {
        self.engine.witness_plan = Some(Plan::default());
        self
    }

    /// Branch and bound: each solution has a smaller `objective` than the one before.
    pub fn minimize(mut self, objective: IntVar) -> Self {
        self.engine.objective = Some(Objective::least(objective));
        self
    }

    /// Branch and bound: each solution has a greater `objective` than the one before.
    pub fn maximize(mut self, objective: IntVar) -> Self {
        self.engine.objective = Some(Objective::greatest(objective));
        self
    }

    /// Gives up at these limits.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.engine.limits = limits;
        self
    }

    /// Starts afresh after so many failures, which pays if a distributor is random or learns.
    ///
    /// No solution is lost or repeated: without an objective, restarts end at the first solution.
    pub fn restarts(mut self, restarts: Restarts) -> Self {
        self.engine.restarts = Some(restarts);
        self
    }

    /// Searches on this many threads, the caller's included. They find the same solutions and the
    /// same optimum as one thread does, in an order that varies from run to run.
    ///
    /// A search with a node limit stays on one thread, so that it is repeatable.
    pub fn threads(mut self, threads: usize) -> Self {
        self.helpers = threads.saturating_sub(1);
        self
    }

    /// Asks that all solutions after the current one satisfy `decision`, which must imply any earlier
    /// such request. This is branch and bound with a bound of the caller's, as for the `n` best.
    pub fn require(&mut self, decision: Decision) {
        self.engine.required = Some(decision);
    }

    /// The work so far.
    pub fn statistics(&self) -> Statistics {
        let own = self.engine.statistics();
        self.team.as_ref().map_or(own, |team| team.statistics(own))
    }

    /// Why the search gave up, if it did.
    pub fn stopped(&self) -> Option<Stop> {
        self.stopped
    }

    /// Whether every solution has been found.
    pub fn is_exhausted(&self) -> bool {
        self.stopped.is_none()
            && self.team.as_ref().map_or(self.engine.is_exhausted(), |team| team.has_ended())
    }

    /// An empty space with this one's buffers.
    pub fn recycle(mut self) -> Space {
        self.engine.space.clear();
        self.engine.space
    }

    /// Moves to the next solution and lends its space, which saves the iterator's copy.
    ///
    /// If solutions are projected, the other variables have the domains that propagation left.
    pub fn advance(&mut self) -> Option<&Space> {
        if let Some((variables, seed)) = self.learning.take_if(|_| self.stopped.is_none()) {
            self.stopped = self.engine.start_learning(variables, seed).err();
        }
        if self.helpers > 0 && self.stopped.is_none() {
            match Team::start(&mut self.engine, std::mem::take(&mut self.helpers)) {
                Ok(team) => self.team = team,
                Err(stop) => self.stopped = Some(stop),
            }
        }
        self.advance_observed(|_, _| true)
    }

    /// Advances, and shows `observe` each node until it returns `false`. It starts no thread.
    #[inline]
    pub(crate) fn advance_observed(
        &mut self,
        observe: impl FnMut(&Engine, NodeKind) -> bool,
    ) -> Option<&Space> {
        if self.stopped.is_some() {
            return None;
        }
        let found = match &mut self.team {
            Some(team) => team.advance(&mut self.engine),
            None => self.engine.advance(observe),
        };
        self.stopped = found.err();
        let guest = self.team.as_mut().and_then(|team| team.guest());
        (found == Ok(true)).then(|| guest.map_or(&self.engine.space, |guest| guest.space()))
    }

    /// A witness of the projected solution that [`advance`](Self::advance) has just found, in which
    /// `assumption` holds. Variables that no propagator constrains may stay open: any value will do.
    ///
    /// This is neither counted nor held to the node limit. If time runs out, the search is stopped.
    pub fn witness(&mut self, assumption: Option<Decision>) -> Option<Solution> {
        let witness = match self.team.as_mut().and_then(|team| team.guest()) {
            Some(guest) => guest.witness(assumption),
            None => self.engine.uncounted_witness(assumption, None),
        };
        self.stopped = self.stopped.or(witness.as_ref().err().copied());
        witness.ok().flatten().map(Solution)
    }

    /// Like [`witness`](Self::witness), but on one thread its nodes count, and the node limit holds.
    pub fn counted_witness(&mut self, assumption: Option<Decision>) -> Option<Solution> {
        if self.team.is_some() {
            return self.witness(assumption);
        }
        let witness = self.engine.find_witness(assumption, None, |space| Domains::clone(space));
        self.stopped = self.stopped.or(witness.as_ref().err().copied());
        witness.ok().flatten().map(Solution)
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
