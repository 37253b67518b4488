//! The walk over a search tree, one node at a time.

use super::learning::Learner;
use super::objective::Objective;
use super::plan::{self, Cursor, Plan};
use crate::store::Checkpoint;
use crate::{Decision, Limits, Restarts, Space, Statistics, Stop, Var};

/// What a visit found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeKind {
    Choice,
    Failure,
    Solution,
}

/// How to get to the next node.
#[derive(Clone, Copy, PartialEq)]
enum Move {
    Stay,
    Branch(Decision),
    Backtrack,
}

/// A state to return to.
#[derive(Clone, Copy)]
pub(super) struct Place {
    checkpoint: Checkpoint,
    cursor: Cursor,
    depth: usize,
}

#[derive(Clone)]
pub(crate) struct Engine {
    pub space: Space,
    /// Those on the path from the root to the current node.
    pub decisions: Vec<Decision>,
    pub(super) plan: Plan,
    /// Set if solutions are projected: it finds values for the variables that `plan` leaves open.
    pub(super) witness_plan: Option<Plan>,
    pub(super) objective: Option<Objective>,
    /// What the caller wants of every later solution.
    pub(super) required: Option<Decision>,
    pub(super) limits: Limits,
    pub(super) restarts: Option<Restarts>,
    /// If there is one, it walks in this engine's place.
    pub(super) learner: Option<Box<Learner>>,
    pub(super) counts: Statistics,
    pub(super) cursor: Cursor,
    /// The branches that are still to be taken, innermost last.
    pub(super) alternatives: Vec<(Place, Decision)>,
    /// The number of outermost alternatives that were given to other engines.
    given: usize,
    next: Move,
    /// The propagated root, once search has left it.
    root: Option<Place>,
}

impl Engine {
    #[inline]
    pub(super) fn new(space: Space) -> Self {
        Self {
            space,
            decisions: Vec::new(),
            plan: Plan::default(),
            witness_plan: None,
            objective: None,
            required: None,
            limits: Limits::default(),
            restarts: None,
            learner: None,
            counts: Statistics::default(),
            cursor: Cursor::default(),
            alternatives: Vec::new(),
            given: 0,
            next: Move::Stay,
            root: None,
        }
    }

    pub fn statistics(&self) -> Statistics {
        Statistics {
            propagations: self.counts.propagations + self.space.propagations,
            ..self.counts
        }
    }

    /// Whether no node is left of this engine's part of the tree.
    pub fn is_exhausted(&self) -> bool {
        self.next == Move::Backtrack && self.alternatives.len() == self.given
    }

    /// The part of the tree that is still to be taken, if each decision halves it.
    pub(super) fn part_left(&self) -> f64 {
        self.alternatives.iter().map(|(place, _)| 0.5_f64.powi(place.depth as i32 + 1)).sum()
    }

    /// Moves to the next solution, unless there is none or `observe` returns `false` first.
    #[inline]
    pub(super) fn advance(
        &mut self,
        mut observe: impl FnMut(&Self, NodeKind) -> bool,
    ) -> Result<bool, Stop> {
        while let Some(kind) = self.step()? {
            if !observe(self, kind) || kind == NodeKind::Solution {
                return Ok(kind == NodeKind::Solution);
            }
        }
        Ok(false)
    }

    /// Visits the next node, and stays there.
    pub(super) fn step(&mut self) -> Result<Option<NodeKind>, Stop> {
        if self.learner.is_some() {
            return self.learning_step();
        }
        match self.next {
            Move::Stay => {}
            Move::Branch(decision) => {
                self.settle_root();
                self.branch(decision);
            }
            Move::Backtrack => {
                if !self.restart_if_due() && !self.backtrack(self.given) {
                    return Ok(None);
                }
            }
        }
        self.required.into_iter().for_each(|decision| self.impose(decision));
        if let Some(bound) = self.objective.and_then(Objective::bound) {
            self.impose(bound);
        }
        self.next = Move::Backtrack;
        if self.visit()? {
            if let Some(decision) = self.next_decision() {
                self.next = Move::Branch(decision);
                self.counts.choice_points += 1;
                self.counts.depth = self.counts.depth.max(self.decisions.len() as u64 + 1);
                return Ok(Some(NodeKind::Choice));
            }
            if self.has_witness()? {
                self.accept_solution();
                return Ok(Some(NodeKind::Solution));
            }
        }
        self.counts.failures += 1;
        Ok(Some(NodeKind::Failure))
    }

    #[inline(never)]
    fn learning_step(&mut self) -> Result<Option<NodeKind>, Stop> {
        let is_open = self.next == Move::Stay;
        let Some(mut learner) = self.learner.take_if(|_| is_open) else { return Ok(None) };
        let step = learner.step(self);
        self.learner = Some(learner);
        step.map(|(kind, is_open)| {
            self.next = if is_open { Move::Stay } else { Move::Backtrack };
            kind
        })
    }

    /// Hands the walk to a learner, unless it has begun, projects, or fails at the root.
    pub(super) fn start_learning(&mut self, variables: Vec<Var>, seed: u64) -> Result<(), Stop> {
        if self.is_fresh() && self.witness_plan.is_none() && self.visit()? {
            let mut learner = Learner::new(&mut self.space, variables, seed).with_diver(self);
            learner.restate(&mut self.space, self.objective);
            self.learner = Some(Box::new(learner));
        }
        Ok(())
    }

    /// Propagates, and tells whether the node is consistent.
    #[inline]
    pub(super) fn visit(&mut self) -> Result<bool, Stop> {
        self.limits.admit(&self.counts)?;
        let mut stop = None;
        self.space.propagate(|| {
            stop = self.limits.expired();
            stop.is_some()
        });
        stop.map_or(Ok(!self.space.failed), Err)
    }

    #[inline]
    pub(super) fn next_decision(&mut self) -> Option<Decision> {
        let (space, cursor) = (&self.space, &mut self.cursor);
        match self.plan.decide(space, cursor).or_else(|| self.objective?.best_value(space)) {
            None if self.witness_plan.is_none() => plan::complete(space, cursor, |_| true),
            decision => decision,
        }
    }

    pub(super) fn accept_solution(&mut self) {
        self.counts.solutions += 1;
        if let Some(objective) = &mut self.objective {
            objective.record(objective.cost(&self.space));
            self.plan.improved(&self.space);
        } else {
            // Only a bound would keep a restart from finding this solution again.
            self.restarts = None;
        }
    }

    /// Makes the current node, which is propagated, the root, unless there is one.
    #[inline]
    pub(super) fn settle_root(&mut self) {
        if self.root.is_none() {
            self.space.store.agenda.drop_retired();
            self.space.store.forget_history();
            self.root = Some(self.place());
        }
    }

    #[inline]
    pub(super) fn place(&mut self) -> Place {
        let checkpoint = self.space.store.checkpoint();
        Place { checkpoint, cursor: self.cursor, depth: self.decisions.len() }
    }

    #[inline]
    pub(super) fn return_to(&mut self, place: Place) {
        self.space.store.restore(place.checkpoint);
        self.decisions.truncate(place.depth);
        (self.space.failed, self.cursor) = (false, place.cursor);
    }

    #[inline]
    fn impose(&mut self, decision: Decision) {
        self.space.narrow(|store| decision.apply(store));
    }

    #[inline]
    pub(super) fn descend(&mut self, decision: Decision) {
        self.decisions.push(decision);
        self.impose(decision);
    }

    #[inline]
    pub(super) fn branch(&mut self, decision: Decision) {
        let place = self.place();
        self.alternatives.push((place, !decision));
        self.descend(decision);
    }

    /// Takes the innermost alternative, unless only `floor` are left.
    #[inline]
    pub(super) fn backtrack(&mut self, floor: usize) -> bool {
        let open = self.alternatives.len() > floor;
        let Some((place, decision)) = self.alternatives.pop_if(|_| open) else { return false };
        self.return_to(place);
        self.descend(decision);
        true
    }

    /// Goes back to the outermost choice that is still open. What lies above it stays refuted.
    #[inline]
    fn restart_if_due(&mut self) -> bool {
        let Some(restarts) = &mut self.restarts else { return false };
        let Some(&(place, _)) = self.alternatives.get(self.given) else { return false };
        if !restarts.is_due(self.counts.restarts) {
            return false;
        }
        self.counts.restarts += 1;
        self.alternatives.truncate(self.given);
        self.return_to(place);
        true
    }

    /// Gives up the outermost alternative, and returns the path to it.
    pub(super) fn give_away(&mut self) -> Option<Vec<Decision>> {
        let &(place, decision) = self.alternatives.get(self.given)?;
        self.given += 1;
        Some([&self.decisions[..place.depth], &[decision]].concat())
    }

    /// Leaves the rest of this engine's part for the subtree at the end of a path.
    pub(super) fn take_over(&mut self, path: &[Decision]) {
        if let Some(root) = self.root.take() {
            self.return_to(root);
            self.root = Some(self.place());
        }
        self.alternatives.clear();
        (self.given, self.next) = (0, Move::Stay);
        path.iter().for_each(|&decision| self.descend(decision));
    }

    /// Whether no node has been counted.
    pub(super) fn is_fresh(&self) -> bool {
        self.next == Move::Stay
    }

    /// A copy at the root that has nothing to do and has counted nothing.
    pub(super) fn idle_copy(&self) -> Self {
        let mut copy = Self { next: Move::Backtrack, ..self.clone() };
        copy.space.propagations = 0;
        copy
    }
}
