//! The constraint store: all state that search restores, in one flat array of words.
//!
//! Each write to a cell goes on a trail, and backtracking replays the trail. Values that do not
//! fit cells live in append-only heaps that cells point into. So propagators need no undo code.

mod agenda;
mod changes;
mod int_read;
mod int_write;
mod memory;
mod set_read;
mod set_write;

use std::ops::Deref;

pub(crate) use agenda::{Agenda, Tags};
pub(crate) use changes::{Change, Reader};
pub use memory::{Cell, SetCell};

use crate::{IntSet, Sparse, Var, Variable};

/// What is known about each variable.
#[derive(Clone, Default)]
pub struct Domains {
    cells: Vec<u64>,
    /// The domains of wide integer variables that have holes.
    ranges: Vec<IntSet>,
    /// The bounds of sparse set variables.
    sparse: Vec<Sparse>,
}

impl Domains {
    /// A variable's value once it is fixed; until then its least value or lower bound.
    #[inline]
    pub fn value<V: Variable>(&self, variable: V) -> V::Value {
        variable.value_in(self)
    }

    /// Whether a variable has one value left.
    #[inline]
    pub fn is_fixed(&self, variable: impl Into<Var>) -> bool {
        match variable.into() {
            Var::Int(x) => self.min(x) == self.max(x),
            Var::Set(set) => self.card(set).fixed,
        }
    }

    /// A variable's domain as text, such as `3`, `{1..4}` or `{1} ⊆ · ⊆ {1..4}, size 1..2`.
    pub fn describe(&self, variable: impl Into<Var>) -> String {
        match variable.into() {
            Var::Int(x) => {
                self.fixed(x).map_or_else(|| self.domain(x).to_string(), |v| v.to_string())
            }
            Var::Set(set) if self.is_fixed(set) => self.value(set).to_string(),
            Var::Set(set) => {
                let (lower, upper) = (self.value(set), self.upper::<IntSet>(set));
                format!(
                    "{lower} ⊆ · ⊆ {upper}, size {}..{}",
                    self.card_min(set),
                    self.card_max(set)
                )
            }
        }
    }
}

/// The domains, and the operations with which propagators narrow them.
///
/// An operation that would empty a domain returns [`Conflict`](crate::Conflict).
#[derive(Clone, Default)]
pub struct Store {
    domains: Domains,
    /// Cells with their former contents.
    trail: Vec<(u32, u64)>,
    /// The innermost open mark. Heap entries that are younger may be overwritten.
    level: Mark,
    /// Set when an operation narrows more than it was asked to, over holes or by cardinality.
    pub(crate) cascaded: bool,
    pub(crate) agenda: Agenda,
}

#[derive(Clone, Copy, Default)]
struct Mark {
    trail: usize,
    ranges: usize,
    sparse: usize,
    retired: usize,
}

/// A state to return to. Checkpoints are restored innermost first.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    mark: Mark,
    outer: Mark,
}

impl Deref for Store {
    type Target = Domains;

    #[inline]
    fn deref(&self) -> &Domains {
        &self.domains
    }
}

impl Store {
    #[inline]
    fn write(&mut self, cell: usize, content: u64) {
        let former = std::mem::replace(&mut self.domains.cells[cell], content);
        self.trail.push((cell as u32, former));
    }

    fn next_cell(&self) -> u32 {
        u32::try_from(self.cells.len()).expect("a store has fewer than 2^32 cells")
    }

    /// A number that grows with every change.
    #[inline]
    pub(crate) fn version(&self) -> usize {
        self.trail.len()
    }

    #[inline]
    pub(crate) fn checkpoint(&mut self) -> Checkpoint {
        let mark = Mark {
            trail: self.trail.len(),
            ranges: self.ranges.len(),
            sparse: self.sparse.len(),
            retired: self.agenda.retired_count(),
        };
        Checkpoint { mark, outer: std::mem::replace(&mut self.level, mark) }
    }

    #[inline]
    pub(crate) fn restore(&mut self, Checkpoint { mark, outer }: Checkpoint) {
        for &(cell, content) in self.trail[mark.trail..].iter().rev() {
            self.domains.cells[cell as usize] = content;
        }
        self.trail.truncate(mark.trail);
        self.domains.ranges.truncate(mark.ranges);
        self.domains.sparse.truncate(mark.sparse);
        self.agenda.revive(mark.retired);
        self.level = outer;
    }

    /// Runs `narrow` without waking any propagator, then takes its changes back.
    pub(crate) fn probe<T>(&mut self, narrow: impl FnOnce(&mut Self) -> T) -> T {
        let (checkpoint, cascaded) = (self.checkpoint(), self.cascaded);
        let muted = std::mem::replace(&mut self.agenda.muted, true);
        let result = narrow(self);
        self.restore(checkpoint);
        (self.agenda.muted, self.cascaded) = (muted, cascaded);
        result
    }

    /// Keeps only each cell's oldest entry since the last checkpoint, once there are many. Bounds
    /// that creep towards each other would otherwise fill the memory.
    pub(crate) fn compact_trail(&mut self) {
        if self.trail.len() - self.level.trail > 4 * self.cells.len() + (1 << 16) {
            let mut seen = vec![false; self.cells.len()];
            let mut recent = self.trail.split_off(self.level.trail);
            recent.retain(|&(cell, _)| !std::mem::replace(&mut seen[cell as usize], true));
            self.trail.append(&mut recent);
        }
    }

    /// Makes the current state the oldest one.
    pub(crate) fn forget_history(&mut self) {
        self.trail.clear();
        self.level = Mark::default();
    }

    /// Takes on the domains of a clone, for reading, and returns its own.
    pub(crate) fn replace_domains(&mut self, domains: Domains) -> Domains {
        self.forget_history();
        std::mem::replace(&mut self.domains, domains)
    }

    /// Empties the store and keeps its buffers.
    pub(crate) fn clear(&mut self) {
        self.forget_history();
        self.domains.cells.clear();
        self.domains.ranges.clear();
        self.domains.sparse.clear();
        self.agenda.clear();
    }

    /// The next tag, given to [`Watch::tag`](crate::Watch::tag), whose variables have changed.
    ///
    /// A propagator's first run gets every tag, and later runs may get more than needed. The
    /// changes that it makes while running are reported too. Take tags until there is none.
    #[inline]
    pub fn next_change(&mut self) -> Option<usize> {
        self.agenda.next_change()
    }
}

/// Stores `value` in place of `heap[index]`, which must survive if it is older than `protected`.
fn replace_in_heap<T>(heap: &mut Vec<T>, index: usize, protected: usize, value: T) -> usize {
    if (protected..heap.len()).contains(&index) {
        heap[index] = value;
        index
    } else {
        heap.push(value);
        heap.len() - 1
    }
}
