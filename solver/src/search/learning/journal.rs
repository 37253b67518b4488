//! Keeps the history and the truth of the literals in step with the store.

use std::collections::VecDeque;

use super::history::{Cause, History, Time};
use super::literals::{Literal, Literals};
use crate::store::{Change, Reader};
use crate::{Decision, Domains, Space, Store, Var};

#[derive(Clone)]
pub(super) struct Journal {
    pub history: History,
    pub literals: Literals,
    /// Those on the path from the root.
    pub decisions: Vec<Literal>,
    /// The literals that have come true, and that the nogoods have yet to see.
    pub news: VecDeque<Literal>,
    /// The events so far, those that were taken back included.
    pub work: u64,
    reader: Reader,
    changes: Vec<(Var, Change, i64, i64)>,
    implied: Vec<Literal>,
}

impl Journal {
    pub fn new(root: &Space) -> Self {
        Self {
            history: History::new(Domains::clone(root), root.variables.len()),
            literals: Literals::new(root, &root.variables),
            decisions: Vec::new(),
            news: VecDeque::new(),
            work: 0,
            reader: Reader::new(root, &root.variables),
            changes: Vec::new(),
            implied: Vec::new(),
        }
    }

    /// The number of decisions that came before a true literal.
    #[inline]
    pub fn level(&self, literal: Literal) -> u32 {
        self.history.events[self.literals[literal].time as usize].level
    }

    /// The literal of a fact that some event has made true.
    pub fn literal(&mut self, fact: Decision) -> Literal {
        let literal = self.literals.of(fact);
        if self.literals.truth(literal).is_none() {
            let time = self.history.time_of(self.literals.fact(literal));
            self.settle(literal, time.expect("a cited fact has an event"));
        }
        literal
    }

    /// Makes an open literal true, in the store too.
    pub fn assert(&mut self, store: &mut Store, literal: Literal, cause: Cause) {
        if matches!(cause, Cause::Decision) {
            self.decisions.push(literal);
        }
        self.history.push(None, self.decisions.len() as u32, cause);
        self.settle(literal, self.history.now() - 1);
        self.news.push_back(literal);
        let version = store.version();
        self.literals.fact(literal).apply(store).expect("an open literal can hold");
        self.record(store, version, Cause::Literal(literal));
    }

    /// Notes what has happened since a version of the store.
    pub fn record(&mut self, store: &mut Store, version: usize, cause: Cause) {
        self.changes.clear();
        self.reader.read(store, version, |variable, change, low, high| {
            if change != Change::Taken || !self.literals.is_binary(variable) {
                self.changes.push((variable, change, low, high));
            }
        });
        self.work += self.changes.len() as u64;
        for position in 0..self.changes.len() {
            let what = self.changes[position];
            self.find_implied(what);
            self.history.push(Some(what), self.decisions.len() as u32, cause);
            while let Some(literal) = self.implied.pop() {
                if self.literals.truth(literal).is_none() {
                    self.settle(literal, self.history.now() - 1);
                    self.news.push_back(literal);
                }
            }
        }
    }

    /// Lists the literals that a change makes true.
    #[inline]
    fn find_implied(&mut self, (variable, change, low, high): (Var, Change, i64, i64)) {
        let Self { literals, implied, .. } = self;
        let bounds = |low, high| literals.within(variable, true, (low, high));
        let values = literals.within(variable, false, (low, high));
        match change {
            Change::Min => implied.extend(bounds(low, high).map(|it| !it)),
            Change::Max => implied.extend(bounds(low - 1, high - 1)),
            Change::Gap | Change::Taken => {}
        }
        match (change, variable) {
            (Change::Taken, _) => implied.extend(values),
            (Change::Gap, _) | (_, Var::Int(_)) => implied.extend(values.map(|it| !it)),
            _ => {}
        }
    }

    #[inline]
    fn settle(&mut self, literal: Literal, time: Time) {
        self.literals.set(literal, Some(true));
        let atom = &mut self.literals[literal];
        atom.sibling = self.history.events[time as usize].settled.replace(literal);
        (atom.time, atom.phase, atom.is_explained) = (time, literal, false);
    }

    /// Takes back the events from `time` on, and shows `visit` the literals that they had settled.
    fn unwind(&mut self, time: Time, mut visit: impl FnMut(&mut Literals, Literal)) {
        while let Some(event) = self.history.pop(time) {
            let mut next = event.settled;
            while let Some(literal) = next {
                next = self.literals[literal].sibling;
                visit(&mut self.literals, literal);
            }
        }
    }

    /// Returns to the time before a decision, and tells `reopened` of each literal that is open again.
    pub fn backtrack(&mut self, level: usize, mut reopened: impl FnMut(Literal)) {
        self.unwind(self.literals[self.decisions[level]].time, |literals, literal| {
            literals.set(literal, None);
            reopened(literal);
        });
        self.decisions.truncate(level);
        self.news.clear();
    }

    /// Makes the present, before any decision, the time 0.
    pub fn start_afresh(&mut self, root: &Domains) {
        self.unwind(1, |literals, literal| literals[literal].time = 0);
        self.history.root.clone_from(root);
    }
}
