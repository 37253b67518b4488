//! What has happened on the path to the current node, when, and why.

use super::literals::Literal;
use crate::store::Change;
use crate::{Decision, Domains, Var};

/// The position of an event. Whatever held at the root has the time 0.
pub(super) type Time = u32;

#[derive(Clone, Copy, Debug)]
pub(super) enum Cause {
    Decision,
    Nogood(u32),
    /// The store has taken in this literal.
    Literal(Literal),
    Propagator {
        index: u32,
        /// When its run began.
        start: Time,
    },
    /// One of the inferences from a cut of the relaxation.
    Cut {
        cut: u32,
        inference: u32,
    },
    /// Propagation that was too long to record.
    Unrecorded,
}

/// A [`Change`] to the values `low..=high` of a variable, or else the assertion of a literal.
#[derive(Clone, Copy)]
pub(super) struct Event {
    pub low: i64,
    pub high: i64,
    pub cause: Cause,
    /// The number of decisions so far.
    pub level: u32,
    /// The head of the list of literals that it has made true.
    pub settled: Option<Literal>,
    /// Its list in [`History::latest`], and the event before it there.
    list: u32,
    earlier: Time,
}

#[derive(Clone)]
pub(super) struct History {
    /// The domains at the time 0.
    pub root: Domains,
    pub events: Vec<Event>,
    /// By variable and change. The first list holds the assertions.
    latest: Vec<Time>,
    /// By [`slot`], the latest event of a set that starts at a value. It saves walking a long list.
    hints: Vec<Time>,
}

const SLOTS: usize = 1 << 13;

fn slot(list: usize, value: i64) -> usize {
    list.wrapping_mul(157).wrapping_add(value as usize) % SLOTS
}

fn list(variable: Var, change: Change) -> usize {
    1 + 4 * variable.id() + change as usize
}

impl History {
    pub fn new(root: Domains, variables: usize) -> Self {
        let (latest, hints) = (vec![0; 1 + 4 * variables], vec![0; SLOTS]);
        let mut history = Self { root, events: Vec::new(), latest, hints };
        history.push(None, 0, Cause::Decision);
        history
    }

    /// The time of the next event.
    pub fn now(&self) -> Time {
        self.events.len() as Time
    }

    pub fn push(&mut self, what: Option<(Var, Change, i64, i64)>, level: u32, cause: Cause) {
        let (list, low, high) = what.map_or((0, 0, 0), |it| (list(it.0, it.1), it.2, it.3));
        let earlier = std::mem::replace(&mut self.latest[list], self.events.len() as Time);
        if matches!(what, Some((Var::Set(_), ..))) {
            self.hints[slot(list, low)] = self.now();
        }
        let list = list as u32;
        self.events.push(Event { low, high, cause, level, settled: None, list, earlier });
    }

    /// Takes back the latest event, unless that came before `time`.
    pub fn pop(&mut self, time: Time) -> Option<Event> {
        let is_due = self.now() > time;
        let event = self.events.pop_if(|_| is_due)?;
        self.latest[event.list as usize] = event.earlier;
        Some(event)
    }

    /// A variable's changes of one kind, latest first.
    pub fn changes(
        &self,
        variable: impl Into<Var>,
        change: Change,
    ) -> impl Iterator<Item = (Time, &Event)> {
        let mut next = self.latest[list(variable.into(), change)];
        std::iter::from_fn(move || {
            let (time, event) = (next, &self.events[next as usize]);
            next = event.earlier;
            (time > 0).then_some((time, event))
        })
    }

    /// When a fact came to hold, if an event has made it so.
    pub fn time_of(&self, fact: Decision) -> Option<Time> {
        let (variable, value) = fact.operands();
        let find = |change, value| {
            let (list, mut changes) = (list(variable, change), self.changes(variable, change));
            let covers =
                |it: &Event| it.list as usize == list && it.low <= value && value <= it.high;
            let hint = matches!(variable, Var::Set(_)).then(|| self.hints[slot(list, value)]);
            hint.filter(|&time| self.events.get(time as usize).is_some_and(covers))
                .or_else(|| changes.find(|it| covers(it.1)).map(|it| it.0))
        };
        match fact {
            Decision::Above(..) | Decision::SizeAbove(..) => find(Change::Min, value),
            Decision::AtMost(..) | Decision::SizeAtMost(..) => find(Change::Max, value + 1),
            Decision::Equal(..) | Decision::Include(..) => find(Change::Taken, value),
            Decision::Exclude(..) => find(Change::Gap, value),
            Decision::NotEqual(..) => {
                [Change::Gap, Change::Min, Change::Max].into_iter().find_map(|it| find(it, value))
            }
        }
    }
}
