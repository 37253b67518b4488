//! Search that learns from its failures: lazy clause generation (Ohrimenko, Stuckey and Codish,
//! 2009), with facts about sets as literals of their own.
//!
//! The store knows nothing of this. After each run of a propagator, the [`Journal`] reads the
//! trail and notes what has changed. At a conflict, the propagators explain their inferences, and
//! the analysis resolves these into a nogood. Search jumps back to where that first applies.
//!
//! Propagators may also restate themselves as [`Rows`]: clauses, which join the nogoods, and
//! inequalities for the [`Relaxation`].

mod activity;
mod analysis;
mod arguments;
#[cfg(test)]
mod audit;
mod diver;
mod explanation;
mod history;
mod journal;
mod literals;
mod neighbourhood;
mod nogoods;
mod past;
mod propagation;
mod reason;
mod relaxation;
mod restatement;
mod rows;
mod strategy;

use activity::Activity;
#[cfg(test)]
pub(crate) use audit::audit;
use diver::Diver;
use history::Cause;
use journal::Journal;
use literals::Literal;
use nogoods::{Nogoods, PERMANENT};
pub use reason::Reason;
use relaxation::Relaxation;
pub(crate) use rows::{Quantity, Rows};
use strategy::{Mode, Opening, Strategy};

use super::objective::Objective;
use super::plan::Cursor;
use super::{Engine, NodeKind};
use crate::store::Checkpoint;
use crate::{Decision, Domains, Space, Stop, Var};

/// So many atoms may pile up before those that no nogood has are forgotten.
const SPARE_ATOMS: usize = if cfg!(test) { 1 << 4 } else { 1 << 18 };

/// The state before a decision.
#[derive(Clone, Copy)]
struct Level {
    checkpoint: Checkpoint,
    cursor: Cursor,
    opening: Opening,
}

#[derive(Clone)]
pub(super) struct Learner {
    journal: Journal,
    nogoods: Nogoods,
    activity: Activity,
    strategy: Strategy,
    diver: Option<Diver>,
    relaxation: Option<Relaxation>,
    /// What explanations have cost, in runs of a propagator.
    explaining: u64,
    levels: Vec<Level>,
    opening: Opening,
    /// What the caller and the objective ask of later solutions.
    bounds: [Option<Decision>; 2],
    is_at_solution: bool,
    most_atoms: usize,
    scratch: analysis::Scratch,
    facts: Vec<Decision>,
}

impl Learner {
    /// The space must be propagated.
    pub fn new(space: &mut Space, mut variables: Vec<Var>, seed: u64) -> Self {
        space.store.agenda.drop_retired();
        variables.retain(|&variable| !space.is_fixed(variable));
        Self {
            journal: Journal::new(space),
            nogoods: Nogoods::default(),
            activity: Activity::new(),
            strategy: Strategy::new(variables, seed),
            diver: None,
            relaxation: None,
            explaining: 0,
            levels: Vec::new(),
            opening: Opening::default(),
            bounds: [None; 2],
            is_at_solution: false,
            most_atoms: SPARE_ATOMS,
            scratch: analysis::Scratch::default(),
            facts: Vec::new(),
        }
    }

    pub fn with_diver(self, host: &Engine) -> Self {
        Self { diver: Some(Diver::new(host)), ..self }
    }

    /// Gives a copy for another thread a strategy of its own.
    pub fn vary(&mut self, thread: usize) {
        self.diver = None;
        self.strategy.vary(thread);
    }

    /// Searches near a solution of another thread's from now on.
    pub fn adopt(&mut self, best: &Domains) {
        self.strategy.adopt(best);
    }

    /// Visits the next node, and tells whether any is left after it.
    pub fn step(&mut self, engine: &mut Engine) -> Result<(Option<NodeKind>, bool), Stop> {
        if std::mem::take(&mut self.is_at_solution) && !self.leave_solution(engine) {
            return Ok((None, false));
        }
        let effort = self.effort(&engine.space);
        let step = match self.diver.as_mut().and_then(|it| it.has_turn(effort).then_some(it)) {
            Some(diver) => {
                engine.limits.admit(&engine.counts)?;
                diver.step(engine).map(|kind| (kind, kind.is_some()))?
            }
            None => self.visit(engine)?,
        };
        if step.0 == Some(NodeKind::Solution) {
            engine.accept_solution();
            self.is_at_solution = true;
        }
        Ok(step)
    }

    fn visit(&mut self, engine: &mut Engine) -> Result<(Option<NodeKind>, bool), Stop> {
        let bounds = [engine.required, engine.objective.and_then(Objective::bound)];
        let are_known = std::mem::replace(&mut self.bounds, bounds) == bounds;
        if !are_known && !self.impose_bounds(engine) {
            return Ok((None, false));
        }
        engine.limits.admit(&engine.counts)?;
        if let Some(conflict) = self.propagate(&mut engine.space, &engine.limits)? {
            engine.counts.failures += 1;
            return Ok((Some(NodeKind::Failure), self.learn(engine, &conflict)));
        }
        if self.levels.is_empty() {
            self.tidy(&mut engine.space);
        }
        let Some(decision) = self.choose(engine) else {
            return Ok((Some(NodeKind::Solution), true));
        };
        self.decide(&mut engine.space, engine.cursor, decision);
        engine.counts.choice_points += 1;
        engine.counts.depth = engine.counts.depth.max(self.levels.len() as u64);
        Ok((Some(NodeKind::Choice), true))
    }

    /// What all but the relaxation has cost, in runs of a propagator.
    fn effort(&self, space: &Space) -> u64 {
        self.journal.work + space.propagations + self.explaining
    }

    fn work(&self, space: &Space) -> u64 {
        self.effort(space) + self.relaxation.as_ref().map_or(0, Relaxation::work)
    }

    /// Rules out the solution, and tells whether that leaves anything.
    fn leave_solution(&mut self, engine: &mut Engine) -> bool {
        let work = self.work(&engine.space);
        match (self.diver.as_mut().filter(|diver| diver.is_lent()), engine.objective) {
            (Some(diver), Some(_)) => {
                self.strategy.adopt(&engine.space);
                diver.swap_stores(engine);
            }
            (None, Some(objective)) => self.strategy.improved(&engine.space, objective, work),
            // Without a bound the two would repeat each other, so the first to succeed goes on alone.
            (Some(diver), None) => {
                diver.swap_stores(engine);
                diver.take_over();
            }
            (None, None) => {
                self.diver = None;
                let decisions: Vec<_> = self.journal.decisions.iter().rev().copied().collect();
                return self.jump(engine, &decisions, PERMANENT);
            }
        }
        true
    }

    /// Makes the bounds hold at the root, and tells whether they can.
    fn impose_bounds(&mut self, engine: &mut Engine) -> bool {
        self.restart(engine);
        let store = &mut engine.space.store;
        let version = store.version();
        store.keep_heaps();
        let result = self.bounds.into_iter().flatten().try_for_each(|bound| bound.apply(store));
        self.journal.record(store, version, Cause::Unrecorded);
        result.is_ok()
    }

    /// Learns from a conflict, and tells whether anything is left to search.
    fn learn(&mut self, engine: &mut Engine, conflict: &[Literal]) -> bool {
        let nogood = self.analyse(&engine.space, conflict);
        let glue = nogood.chunk_by(|&a, &b| self.journal.level(a) == self.journal.level(b)).count();
        if !self.jump(engine, &nogood, glue as u32) {
            return false;
        }
        engine.counts.nogoods += 1;
        if self.strategy.is_spent() || self.is_cluttered() {
            self.restart(engine);
        }
        true
    }

    /// Adds a nogood, unless it is empty, and goes back to where it refutes its first literal.
    fn jump(&mut self, engine: &mut Engine, nogood: &[Literal], glue: u32) -> bool {
        let Some(&first) = nogood.first() else { return false };
        self.backtrack(engine, nogood.get(1).map_or(0, |&it| self.journal.level(it) as usize));
        let cause = Cause::Nogood(self.nogoods.add(nogood, glue));
        self.journal.assert(&mut engine.space.store, !first, cause);
        true
    }

    fn backtrack(&mut self, engine: &mut Engine, level: usize) {
        let Some(&Level { checkpoint, cursor, opening }) = self.levels.get(level) else { return };
        self.levels.truncate(level);
        self.journal.backtrack(level, |literal| self.activity.reopen(literal));
        self.relaxation.iter_mut().for_each(|relaxation| relaxation.backtrack(level));
        let space = &mut engine.space;
        space.store.agenda.abandon(None);
        space.store.restore(checkpoint);
        space.store.keep_heaps();
        (space.failed, engine.cursor, self.opening) = (false, cursor, opening);
    }

    fn restart(&mut self, engine: &mut Engine) {
        self.backtrack(engine, 0);
        let relaxation = self.relaxation.as_ref().zip(engine.objective);
        let strength =
            relaxation.map(|(relaxation, objective)| relaxation.strength(objective.best));
        self.strategy.restart(self.work(&engine.space), strength);
        self.opening = Opening::default();
        engine.counts.restarts += 1;
    }

    fn is_cluttered(&self) -> bool {
        self.nogoods.is_full() || self.journal.literals.count() > self.most_atoms
    }

    /// At the propagated root, frees what is no longer worth its memory.
    fn tidy(&mut self, space: &mut Space) {
        /// Recording an event costs about as much as copying so many words.
        const WORDS_PER_EVENT: usize = 1 << 10;
        space.store.forget_history();
        let events = self.journal.history.events.len() - 1;
        if self.is_cluttered() || events * WORDS_PER_EVENT > space.footprint() {
            self.journal.start_afresh(space);
        }
        if self.is_cluttered() {
            self.nogoods.reduce(&self.journal.literals);
            self.journal.literals.forget_reasons();
        }
        if self.journal.literals.count() > self.most_atoms {
            self.forget_atoms();
        }
    }

    /// Keeps only the atoms of the nogoods and the relaxation. No event may have settled any.
    fn forget_atoms(&mut self) {
        let literals = &mut self.journal.literals;
        let mut used = vec![false; literals.codes() / 2];
        let columns = self.relaxation.iter().flat_map(Relaxation::literals);
        self.nogoods.all_literals().chain(columns).for_each(|it| used[it.atom()] = true);
        literals.retain(|literal| used[literal.atom()]);
        self.most_atoms = 2 * literals.count() + SPARE_ATOMS;
    }

    fn choose(&mut self, engine: &mut Engine) -> Option<Decision> {
        let objective = engine.objective;
        if let Some(decision) = self.strategy.open(&engine.space, objective, &mut self.opening) {
            return Some(decision);
        }
        if self.strategy.mode == Mode::Plan {
            return engine.next_decision();
        }
        let literals = &self.journal.literals;
        if let (Mode::Relaxation, Some(relaxation)) = (self.strategy.mode, &self.relaxation)
            && let Some(decision) = relaxation.choose(literals, &engine.space, &self.activity)
        {
            return Some(decision);
        }
        let mut active = std::iter::from_fn(|| self.activity.pop());
        let active = active.find(|&it| literals.truth(it).is_none());
        let decision = active.map(|it| literals.fact(literals[it].phase));
        let guided = decision.or_else(|| engine.next_decision())?;
        let guided = self.strategy.guide(&engine.space, objective, guided);
        // The guided decision may leave the atom open.
        active.into_iter().for_each(|literal| self.activity.reopen(literal));
        Some(guided)
    }

    fn decide(&mut self, space: &mut Space, cursor: Cursor, decision: Decision) {
        let checkpoint = space.store.checkpoint();
        self.levels.push(Level { checkpoint, cursor, opening: self.opening });
        space.store.keep_heaps();
        let literal = self.journal.literals.of(decision);
        self.journal.assert(&mut space.store, literal, Cause::Decision);
    }
}
