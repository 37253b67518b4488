//! Linear expressions, written with `+`, `-` and `*`.

use std::ops::{Add, Mul, Neg, Sub};

use super::relation::{Operator, Relation};
use crate::{BoolVar, IntVar};

/// A sum of variables times constants, plus a constant. A Boolean counts as 0 or 1.
#[derive(Clone, Debug, Default)]
pub struct Sum {
    pub(super) terms: Vec<(i128, IntVar)>,
    pub(super) constant: i128,
    /// Whether some number has left the range of `i128`.
    pub(super) overflowed: bool,
}

impl Sum {
    pub(super) fn checked(&mut self, result: Option<i128>) -> i128 {
        self.overflowed |= result.is_none();
        result.unwrap_or(0)
    }

    pub(super) fn scaled(mut self, factor: i128) -> Self {
        for index in 0..self.terms.len() {
            self.terms[index].0 = self.checked(self.terms[index].0.checked_mul(factor));
        }
        self.constant = self.checked(self.constant.checked_mul(factor));
        self
    }
}

/// An integer variable, a Boolean, a constant or a [`Sum`].
///
/// Comparisons prune bounds. `=` and `≠` between two variables, up to a constant offset, prune
/// whole domains.
pub trait IntExpr: Into<Sum> {
    /// `self = other`
    fn equals(self, other: impl Into<Sum>) -> Relation {
        Relation::new(self.into() - other, Operator::Equal)
    }

    /// `self ≠ other`
    fn differs_from(self, other: impl Into<Sum>) -> Relation {
        Relation::new(self.into() - other, Operator::NotEqual)
    }

    /// `self ≤ other`
    fn at_most(self, other: impl Into<Sum>) -> Relation {
        Relation::new(self.into() - other, Operator::AtMost)
    }

    /// `self < other`
    fn less_than(self, other: impl Into<Sum>) -> Relation {
        (self.into() + 1).at_most(other)
    }

    /// `self ≥ other`
    fn at_least(self, other: impl Into<Sum>) -> Relation {
        other.into().at_most(self)
    }

    /// `self > other`
    fn greater_than(self, other: impl Into<Sum>) -> Relation {
        other.into().less_than(self)
    }
}

impl<T: Into<Sum>> IntExpr for T {}

impl From<i64> for Sum {
    fn from(constant: i64) -> Self {
        Self { constant: constant.into(), ..Self::default() }
    }
}

impl From<IntVar> for Sum {
    fn from(x: IntVar) -> Self {
        Self { terms: vec![(1, x)], ..Self::default() }
    }
}

impl From<BoolVar> for Sum {
    fn from(b: BoolVar) -> Self {
        if b.negated { 1 - b.int } else { b.int.into() }
    }
}

impl<T: Into<Sum>> std::iter::Sum<T> for Sum {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

macro_rules! arithmetic {
    ($($Operand:ty),*) => {$(
        impl<T: Into<Sum>> Add<T> for $Operand {
            type Output = Sum;

            fn add(self, other: T) -> Sum {
                let (mut sum, other) = (Sum::from(self), other.into());
                sum.constant = sum.checked(sum.constant.checked_add(other.constant));
                sum.overflowed = sum.overflowed || other.overflowed;
                sum.terms.extend(other.terms);
                sum
            }
        }

        impl<T: Into<Sum>> Sub<T> for $Operand {
            type Output = Sum;

            fn sub(self, other: T) -> Sum {
                self.add(other.into().neg())
            }
        }

        impl Neg for $Operand {
            type Output = Sum;

            fn neg(self) -> Sum {
                Sum::from(self).scaled(-1)
            }
        }

        impl Mul<i64> for $Operand {
            type Output = Sum;

            fn mul(self, factor: i64) -> Sum {
                Sum::from(self).scaled(factor.into())
            }
        }

        impl Mul<$Operand> for i64 {
            type Output = Sum;

            fn mul(self, operand: $Operand) -> Sum {
                operand * self
            }
        }

        impl Add<$Operand> for i64 {
            type Output = Sum;

            fn add(self, operand: $Operand) -> Sum {
                operand + self
            }
        }

        impl Sub<$Operand> for i64 {
            type Output = Sum;

            fn sub(self, operand: $Operand) -> Sum {
                Sum::from(self) - operand
            }
        }
    )*};
}

arithmetic!(IntVar, BoolVar, Sum);
