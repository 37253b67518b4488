//! Parallel search by work stealing.
//!
//! Each thread has an engine with its own copy of the space. One that runs out of work asks for
//! more, and the next to notice gives away its outermost alternative, as a path of decisions to
//! replay. The caller's thread searches too, and between nodes hands on what the others found.
//!
//! Engines that learn are rivals instead: each has all of the space, and the first to finish ends
//! the search. They share the best solution.

mod exchange;
mod guest;

use std::collections::HashSet;
use std::panic::resume_unwind;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use exchange::{Exchange, Mail};
use guest::Guest;

use super::objective::Objective;
use super::{Engine, NodeKind};
use crate::{Decision, Domains, IntSet, Statistics, Stop, Var};

/// A helper publishes its statistics once in so many nodes.
const NODES_BETWEEN_REPORTS: u64 = 1 << 10;

/// More threads than this would only cost memory.
const MOST_HELPERS: usize = 1023;

pub(super) struct Team {
    exchange: Arc<Exchange>,
    helpers: Vec<JoinHandle<()>>,
    guest: Guest,
    shows_guest: bool,
    /// Knows the best solution that the caller has seen.
    objective: Option<Objective>,
    /// Whether the caller's engine counts as busy.
    searching: bool,
    /// The solutions so far, if rivals may find one twice.
    seen: Option<(Vec<Var>, HashSet<Vec<IntSet>>)>,
    delivered: u64,
    /// Solutions that a better one overtook. They count as failures.
    overtaken: u64,
    ended: bool,
}

impl Team {
    /// Propagates the root and starts the helpers, unless the search must stay on one thread.
    pub fn start(engine: &mut Engine, helpers: usize) -> Result<Option<Box<Self>>, Stop> {
        if !engine.is_fresh() || engine.limits.nodes.is_some() || !engine.visit()? {
            return Ok(None);
        }
        engine.settle_root();
        let helpers = helpers.min(MOST_HELPERS);
        let exchange = Arc::new(Exchange::new(helpers, engine.learner.is_some()));
        let may_repeat = engine.learner.is_some() && engine.objective.is_none();
        let spawn = |index| {
            let (mut engine, exchange) = (engine.idle_copy(), Arc::clone(&exchange));
            engine.limits.dismissal = Some(exchange.dismissal());
            engine.learner.iter_mut().for_each(|learner| learner.vary(index + 1));
            thread::Builder::new().spawn(move || help(engine, &exchange, index)).ok()
        };
        Ok(Some(Box::new(Self {
            // If the system refuses a thread, the others do its share.
            helpers: (0..helpers).map_while(spawn).collect(),
            exchange,
            guest: Guest::new(engine),
            shows_guest: false,
            objective: engine.objective,
            searching: true,
            seen: may_repeat.then(|| (engine.space.variables.clone(), HashSet::new())),
            delivered: 0,
            overtaken: 0,
            ended: false,
        })))
    }

    /// Moves `engine` or the guest to the next solution.
    pub fn advance(&mut self, engine: &mut Engine) -> Result<bool, Stop> {
        loop {
            if self.searching && !self.exchange.has_mail() {
                match step(engine, &self.exchange) {
                    Ok(Some(NodeKind::Solution)) if self.delivers(&engine.space, None) => {
                        self.shows_guest = false;
                        return Ok(true);
                    }
                    Ok(Some(_)) => {}
                    ending => {
                        self.searching = false;
                        self.exchange.finish(ending.err());
                    }
                }
                continue;
            }
            match self.exchange.collect(!self.searching) {
                Mail::Solution(solution) if self.delivers(&solution, engine.required) => {
                    self.guest.show(solution);
                    self.shows_guest = true;
                    return Ok(true);
                }
                Mail::Solution(_) | Mail::Nothing => {}
                Mail::Path(path) => {
                    self.searching = true;
                    engine.take_over(&path);
                }
                Mail::End(stop) => {
                    self.ended = true;
                    self.helpers.drain(..).for_each(|helper| {
                        helper.join().unwrap_or_else(|panic| resume_unwind(panic));
                    });
                    return stop.map_or(Ok(false), Err);
                }
            }
        }
    }

    /// Counts a solution, and tells whether the caller should see it.
    fn delivers(&mut self, solution: &Domains, required: Option<Decision>) -> bool {
        let value = |&variable: &Var| match variable {
            Var::Int(x) => solution.domain(x),
            Var::Set(set) => solution.value(set),
        };
        let wanted = required.is_none_or(|decision| decision.truth(solution) != Some(false))
            && self.objective.as_mut().is_none_or(|best| best.record(best.cost(solution)))
            && self
                .seen
                .as_mut()
                .is_none_or(|(all, seen)| seen.insert(all.iter().map(value).collect()));
        *(if wanted { &mut self.delivered } else { &mut self.overtaken }) += 1;
        wanted
    }

    /// What shows the latest solution, if a helper found that.
    pub fn guest(&mut self) -> Option<&mut Guest> {
        self.shows_guest.then_some(&mut self.guest)
    }

    pub fn has_ended(&self) -> bool {
        self.ended
    }

    pub fn statistics(&self, own: Statistics) -> Statistics {
        let all = self.exchange.statistics(own);
        Statistics { solutions: self.delivered, failures: all.failures + self.overtaken, ..all }
    }
}

impl Drop for Team {
    fn drop(&mut self) {
        self.exchange.halt(Stop::Interrupted);
        // A helper's panic has been printed, and nobody wants its solutions any more.
        self.helpers.drain(..).for_each(|helper| drop(helper.join()));
    }
}

/// Visits a node, and trades work and bounds with the other threads.
#[inline]
fn step(engine: &mut Engine, exchange: &Exchange) -> Result<Option<NodeKind>, Stop> {
    if exchange.needs_attention() {
        exchange.attend(|| engine.give_away())?;
    }
    if engine.objective.as_mut().is_some_and(|objective| objective.record(exchange.best_cost()))
        && let Some(learner) = &mut engine.learner
        && let Some(best) = exchange.best_solution()
    {
        learner.adopt(&best);
    }
    let kind = engine.step()?;
    if let (Some(NodeKind::Solution), Some(objective)) = (kind, engine.objective) {
        match engine.learner {
            Some(_) => exchange.share_solution(&engine.space, objective.cost(&engine.space)),
            None => exchange.share_cost(objective.cost(&engine.space)),
        }
    }
    if kind.is_none() && engine.learner.is_some() {
        exchange.conclude();
    }
    Ok(kind)
}

/// The life of a helper thread.
fn help(mut engine: Engine, exchange: &Exchange, index: usize) {
    /// Keeps the others from waiting for a helper whose propagator has panicked.
    struct Shift<'a>(&'a Exchange, Option<Stop>);

    impl Drop for Shift<'_> {
        fn drop(&mut self) {
            self.0.finish(self.1);
        }
    }

    while let Some(path) = exchange.wait_for_path() {
        let mut shift = Shift(exchange, Some(Stop::Interrupted));
        engine.take_over(&path);
        shift.1 = loop {
            match step(&mut engine, exchange) {
                Ok(Some(NodeKind::Solution)) => exchange.post(Domains::clone(&engine.space)),
                Ok(Some(_)) => {}
                ending => break ending.err(),
            }
            if engine.counts.nodes().is_multiple_of(NODES_BETWEEN_REPORTS) {
                exchange.report(index, engine.statistics());
            }
        };
        exchange.report(index, engine.statistics());
    }
}
