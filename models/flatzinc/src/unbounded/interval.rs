//! Intervals whose ends may be infinite. Every operation rounds outwards.

use valenz_solver::MAX_INT;

/// Stands for infinity, with room for sums of many finite ends.
pub const INFINITY: i128 = 1 << 126;
/// The greatest size of a finite end.
const LARGEST: i128 = 1 << 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub low: i128,
    pub high: i128,
}

impl Interval {
    pub fn new(low: i128, high: i128) -> Self {
        Self {
            low: if low < -LARGEST { -INFINITY } else { low.min(LARGEST) },
            high: if high > LARGEST { INFINITY } else { high.max(-LARGEST) },
        }
    }

    pub fn point(value: i128) -> Self {
        Self::new(value, value)
    }

    /// `-size..=size`
    pub fn around_zero(size: i128) -> Self {
        Self::new(-size, size)
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn has_zero(self) -> bool {
        self.low <= 0 && 0 <= self.high
    }

    /// Whether a variable of the solver can hold all of it.
    pub fn fits(self) -> bool {
        self.size() <= MAX_INT.into()
    }

    /// The greatest absolute value.
    pub fn size(self) -> i128 {
        self.low.abs().max(self.high.abs())
    }

    pub fn meet(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn times(self, other: Self) -> Self {
        let corner = |a: i128, b: i128| Self::point(a.saturating_mul(b));
        let side = |a| corner(a, other.low).hull(corner(a, other.high));
        side(self.low).hull(side(self.high))
    }
}
