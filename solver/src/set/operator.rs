//! The binary operations on sets.

use crate::Bits;

/// A way to make one set of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// `a ∪ b`
    Union,
    /// `a ∩ b`
    Intersection,
    /// `a ∖ b`
    Difference,
    /// `a △ b`: the elements that are in exactly one of them.
    SymmetricDifference,
}

impl Operator {
    /// Whether the result has an element, given whether the operands do.
    pub(super) fn has(self, a: bool, b: bool) -> bool {
        match self {
            Self::Union => a | b,
            Self::Intersection => a & b,
            Self::Difference => a & !b,
            Self::SymmetricDifference => a ^ b,
        }
    }

    /// The elements that the result may have, given those that its operands may have.
    pub fn upper<B: Bits>(self, a: &B, b: &B) -> B {
        match self {
            Self::Union | Self::SymmetricDifference => a.or(b),
            Self::Intersection => a.and(b),
            Self::Difference => a.clone(),
        }
    }
}

#[cfg(test)]
impl Operator {
    pub(super) const ALL: [Self; 4] =
        [Self::Union, Self::Intersection, Self::Difference, Self::SymmetricDifference];

    pub(super) fn apply(
        self,
        a: &std::collections::BTreeSet<i64>,
        b: &std::collections::BTreeSet<i64>,
    ) -> std::collections::BTreeSet<i64> {
        match self {
            Self::Union => a | b,
            Self::Intersection => a & b,
            Self::Difference => a - b,
            Self::SymmetricDifference => a ^ b,
        }
    }
}
