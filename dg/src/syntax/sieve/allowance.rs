//! The time and the memory that building one model may take.

use std::cell::Cell;

use valenz_solver::Limits;

/// A model of so many parts takes about 350 MB.
const MAX_PARTS: usize = 3_000_000;
/// The clock is read once in so many questions.
const QUESTIONS_BETWEEN_CHECKS: u32 = 256;

pub(crate) struct Allowance {
    limits: Limits,
    /// How many more questions pass without the clock. `None` once the time is up.
    grace: Cell<Option<u32>>,
    parts: Cell<usize>,
}

impl Allowance {
    pub fn new(limits: &Limits) -> Self {
        let grace = Cell::new(Some(QUESTIONS_BETWEEN_CHECKS));
        Self { limits: limits.clone(), grace, parts: Cell::new(0) }
    }

    /// Counts candidate edges, or atoms of formulas.
    #[inline]
    pub fn spend(&self, parts: usize) {
        self.parts.set(self.parts.get() + parts);
    }

    #[inline]
    pub fn is_too_large(&self) -> bool {
        self.parts.get() > MAX_PARTS
    }

    /// Once this is true, loops that may be long skip their work, and the model must be given up.
    #[inline]
    pub fn is_used_up(&self) -> bool {
        self.grace.set(match self.grace.get() {
            Some(0) => self.limits.expired().is_none().then_some(QUESTIONS_BETWEEN_CHECKS),
            grace => grace.map(|grace| grace - 1),
        });
        self.grace.get().is_none() || self.is_too_large()
    }
}
