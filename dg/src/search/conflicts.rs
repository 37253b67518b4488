//! Conflict ordering (Gay et al. 2015).
//!
//! Propagation may see a clash only long after the choice that is to blame, and a clash in one
//! clause would be found again for each analysis of the others. So the choices that have failed
//! come first from then on, and lead back to it.

use valenz_solver::{Decision, Distributor, IntVar, Space};

/// A variable, and the value to try first.
pub(super) type Guess = (IntVar, i64);

/// The order of choices until one fails.
pub(super) trait Order: Send + Sync + 'static {
    type Choice: Copy + PartialEq + Send + Sync;

    /// An open choice. Backtracking restores the cursor.
    fn next(&self, space: &Space, cursor: &mut usize) -> Option<Self::Choice>;

    /// `None` if the choice is settled.
    fn guess(&self, choice: Self::Choice, space: &Space) -> Option<Guess>;
}

#[derive(Clone)]
pub(super) struct ConflictOrdering<O: Order> {
    order: O,
    /// So many more failures leave the order as it is.
    patience: usize,
    latest: Option<(O::Choice, Guess)>,
    /// The most recent comes last.
    conflicts: Vec<O::Choice>,
}

impl<O: Order> ConflictOrdering<O> {
    pub fn new(order: O, patience: usize) -> Self {
        Self { order, patience: patience + 1, latest: None, conflicts: Vec::new() }
    }
}

impl<O: Order> Distributor for ConflictOrdering<O> {
    fn decide(&mut self, space: &Space, cursor: &mut usize) -> Option<Decision> {
        if let Some((failed, (x, value))) = self.latest
            && space.fixed(x) != Some(value)
        {
            self.patience = self.patience.saturating_sub(1);
            self.conflicts.retain(|&choice| choice != failed);
            self.conflicts.push(failed);
        }
        let guess = |choice| Some((choice, self.order.guess(choice, space)?));
        let conflicts = if self.patience == 0 { &self.conflicts[..] } else { &[] };
        let recent = conflicts.iter().rev().copied().find_map(guess);
        self.latest = recent.or_else(|| guess(self.order.next(space, cursor)?));
        self.latest.map(|(_, (x, value))| Decision::Equal(x, value))
    }
}
