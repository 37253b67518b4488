//! The integer types in which sums are computed.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

/// An integer type that holds every partial sum several times over.
pub(super) trait Number:
    Copy
    + Ord
    + Default
    + From<i64>
    + Into<i128>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Rem<Output = Self>
    + Neg<Output = Self>
    + Send
    + Sync
    + 'static
{
    /// Whether a [`Cell`](crate::Cell) holds it.
    const FITS_CELL: bool = size_of::<Self>() <= size_of::<i64>();

    fn from_wide(number: i128) -> Self;
    fn saturated(self) -> i64;
}

impl Number for i64 {
    fn from_wide(number: i128) -> Self {
        number as i64
    }

    #[inline]
    fn saturated(self) -> i64 {
        self
    }
}

impl Number for i128 {
    fn from_wide(number: i128) -> Self {
        number
    }

    fn saturated(self) -> i64 {
        self.clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }
}
