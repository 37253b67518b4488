//! When to restart.

/// How many dead ends each run of a restarting search may meet.
///
/// The allowance of every schedule grows without bound, so search stays complete.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Restarts {
    growth: Growth,
    scale: u64,
    /// The dead ends of the current run.
    spent: u64,
    allowance: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Growth {
    Luby,
    Geometric(f64),
    Linear,
    Constant,
}

impl Restarts {
    fn new(growth: Growth, scale: u64) -> Self {
        Self { growth, scale: scale.max(1), spent: 0, allowance: scale }
    }

    /// `scale` times 1, 1, 2, 1, 1, 2, 4, 1, …
    pub fn luby(scale: u64) -> Self {
        Self::new(Growth::Luby, scale)
    }

    /// `scale` times 1, `base`, `base²`, …, and never less than [`constant`](Self::constant).
    pub fn geometric(base: f64, scale: u64) -> Self {
        Self::new(Growth::Geometric(base), scale)
    }

    /// `scale` times 1, 2, 3, …
    pub fn linear(scale: u64) -> Self {
        Self::new(Growth::Linear, scale)
    }

    /// `scale`, plus one for each earlier run so that search ends.
    pub fn constant(scale: u64) -> Self {
        Self::new(Growth::Constant, scale)
    }

    /// The allowance of a run, counting from 0.
    fn allowance(&self, run: u64) -> u64 {
        let constant = self.scale.saturating_add(run);
        match self.growth {
            Growth::Luby => self.scale.saturating_mul(luby(run + 1)),
            Growth::Geometric(base) => {
                constant.max((self.scale as f64 * base.powf(run as f64)) as u64)
            }
            Growth::Linear => self.scale.saturating_mul(run + 1),
            Growth::Constant => constant,
        }
    }

    /// Counts a dead end of `run`, and tells whether it ends the run.
    #[inline]
    pub(super) fn is_due(&mut self, run: u64) -> bool {
        self.spent += 1;
        let due = self.spent >= self.allowance;
        if due {
            (self.spent, self.allowance) = (0, self.allowance(run + 1));
        }
        due
    }
}

/// A term of Luby's sequence, counting from 1. Each stretch of `2ᵏ − 1` terms is the one before
/// it twice, followed by `2ᵏ⁻¹`.
fn luby(mut position: u64) -> u64 {
    while !(position + 1).is_power_of_two() {
        position -= (1 << position.ilog2()) - 1;
    }
    position.div_ceil(2)
}

#[test]
fn schedules_grow_as_stated() {
    let first = |restarts: Restarts| (0..8).map(|run| restarts.allowance(run)).collect::<Vec<_>>();
    assert_eq!(first(Restarts::luby(3)), [3, 3, 6, 3, 3, 6, 12, 3]);
    assert_eq!(first(Restarts::geometric(2.0, 5)), [5, 10, 20, 40, 80, 160, 320, 640]);
    assert_eq!(first(Restarts::linear(2)), [2, 4, 6, 8, 10, 12, 14, 16]);
    assert_eq!(first(Restarts::constant(9)), [9, 10, 11, 12, 13, 14, 15, 16]);
    assert_eq!(first(Restarts::geometric(f64::NAN, 9)), first(Restarts::constant(9)));
}
