//! Linear comparisons: normalising them, and choosing their propagators.

use super::Sum;
use super::binary::{AtMost, Equal, NotEqual};
use super::linear::{Linear, LinearAtMost, LinearEqual, LinearNotEqual};
use super::number::Number;
use super::plus::Plus;
use crate::logic::{Decidable, any_of, post_decidable};
use crate::{
    BoolVar, Constraint, Decision, IntSet, MAX_INT, Propagator, Reification, Space, with_bits,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Equal,
    NotEqual,
    AtMost,
}

/// A comparison of two linear expressions, made by the methods of [`IntExpr`](super::IntExpr).
///
/// Arithmetic is exact. If a sum could exceed 2¹²⁴, search stops with
/// [`Stop::Overflow`](crate::Stop::Overflow).
#[derive(Clone, Debug)]
pub struct Relation {
    /// Compared with 0.
    sum: Sum,
    operator: Operator,
}

/// The Boolean that a constraint is tied to, if any.
type Tie = Option<(BoolVar, Reification)>;

impl Constraint for Relation {
    fn post(self, space: &mut Space) {
        self.post_tied(space, None);
    }

    fn post_negation(self, space: &mut Space) {
        space.post(match self.operator {
            Operator::Equal => Self::new(self.sum, Operator::NotEqual),
            Operator::NotEqual => Self::new(self.sum, Operator::Equal),
            Operator::AtMost => Self::new(1 - self.sum, Operator::AtMost),
        });
    }

    fn post_reified(self, space: &mut Space, b: BoolVar, mode: Reification) {
        self.post_tied(space, Some((b, mode)));
    }
}

impl Relation {
    pub(super) fn new(sum: Sum, operator: Operator) -> Self {
        Self { sum, operator }
    }

    /// Folds fixed variables into the constant, and gives each other variable one term.
    fn collect_terms(&mut self, space: &Space) {
        let sum = &mut self.sum;
        let mut terms = std::mem::take(&mut sum.terms);
        terms.sort_by_key(|&(_, x)| x.id);
        for (factor, x) in terms {
            if let Some(value) = space.fixed(x) {
                let product = sum.checked(factor.checked_mul(value.into()));
                sum.constant = sum.checked(sum.constant.checked_add(product));
            } else {
                let earlier = sum.terms.pop_if(|last| last.1 == x).map_or(0, |last| last.0);
                let factor = sum.checked(factor.checked_add(earlier));
                sum.terms.extend((factor != 0).then_some((factor, x)));
            }
        }
    }

    /// A bound on the size of any partial sum.
    fn magnitude(&self, space: &Space) -> u128 {
        self.sum.terms.iter().fold(self.sum.constant.unsigned_abs(), |total, &(factor, x)| {
            let size = space.min(x).unsigned_abs().max(space.max(x).unsigned_abs());
            total.saturating_add(factor.unsigned_abs().saturating_mul(size.into()))
        })
    }

    /// Divides by the factors' greatest common divisor. Returns the truth if that decides it.
    fn reduce(&mut self) -> Option<bool> {
        let gcd = |mut a: i128, mut b: i128| {
            while b != 0 {
                (a, b) = (b, a % b);
            }
            a.abs()
        };
        let Sum { terms, constant, .. } = &mut self.sum;
        let divisor =
            terms.iter().fold(0, |sofar, term| if sofar == 1 { 1 } else { gcd(term.0, sofar) });
        match self.operator {
            Operator::AtMost if divisor == 0 => return Some(*constant <= 0),
            Operator::AtMost => {}
            operator if divisor == 0 || *constant % divisor != 0 => {
                return Some((*constant == 0) == (operator == Operator::Equal));
            }
            _ => {}
        }
        if divisor != 1 {
            terms.iter_mut().for_each(|term| term.0 /= divisor);
            *constant = -(-*constant).div_euclid(divisor);
        }
        None
    }

    /// The sum that is compared with 0 in its simplest form, if `i64` is ample for it.
    pub(super) fn small_sum(mut self, space: &Space) -> Option<Sum> {
        self.collect_terms(space);
        let small = !self.sum.overflowed && self.magnitude(space) >> 60 == 0;
        (small && self.reduce().is_none()).then_some(self.sum)
    }

    fn post_tied(mut self, space: &mut Space, tie: Tie) {
        self.collect_terms(space);
        let magnitude = self.magnitude(space);
        if self.sum.overflowed || magnitude >> 124 != 0 {
            return space.overflowed = true;
        }
        if let Some(truth) = self.reduce() {
            let constant = any_of([]);
            return if truth {
                post(space, tie, constant.negation())
            } else {
                post(space, tie, constant)
            };
        }
        let offset =
            i64::try_from(-self.sum.constant).ok().filter(|c| (-MAX_INT..MAX_INT).contains(c));
        match (self.sum.terms.as_slice(), offset) {
            (&[(sign, x)], Some(bound)) => {
                let value = bound * sign as i64;
                let decision = match self.operator {
                    Operator::Equal => Decision::Equal(x, value),
                    Operator::NotEqual => Decision::NotEqual(x, value),
                    Operator::AtMost if sign > 0 => Decision::AtMost(x, value),
                    Operator::AtMost => Decision::Above(x, value - 1),
                };
                post(space, tie, decision);
            }
            (&[(1, x), (-1, y)] | &[(-1, y), (1, x)], Some(offset)) => {
                let unequal = NotEqual { x, y, offset };
                if self.operator == Operator::AtMost {
                    let greater = AtMost { x: y, y: x, offset: -offset - 1 };
                    return post_pair(space, tie, AtMost { x, y, offset }, greater);
                }
                with_bits!(space.int_width(x).max(space.int_width(y)), B else IntSet => {
                    self.post_equality(space, tie, Equal::<B>::new(x, y, offset), unequal);
                });
            }
            _ if magnitude >> 60 != 0 => self.post_linear::<i128>(space, tie),
            _ => match (self.operator, tie, Plus::of(&self.sum)) {
                (Operator::Equal, None, Some(plus)) => space.post(plus),
                _ => self.post_linear::<i64>(space, tie),
            },
        }
    }

    fn post_linear<N: Number>(&self, space: &mut Space, tie: Tie) {
        let linear = Linear::<N>::new(space, &self.sum);
        match (self.operator, tie) {
            (Operator::AtMost, None) => space.post(LinearAtMost(linear)),
            (Operator::Equal, None) => space.post(LinearEqual(linear)),
            (Operator::AtMost, Some(tie)) => {
                let greater = LinearAtMost(Linear::<N>::new(space, &(1 - self.sum.clone())));
                post_decidable(space, tie, LinearAtMost(linear), greater);
            }
            _ => {
                let unequal = LinearNotEqual(Linear::<N>::new(space, &self.sum));
                self.post_equality(space, tie, LinearEqual(linear), unequal);
            }
        }
    }

    fn post_equality(&self, space: &mut Space, tie: Tie, eq: impl Decidable, ne: impl Decidable) {
        match (self.operator, tie) {
            (Operator::Equal, _) => post_pair(space, tie, eq, ne),
            (_, Some((b, mode @ Reification::Equivalence))) => {
                post_decidable(space, (!b, mode), eq, ne);
            }
            _ => post_pair(space, tie, ne, eq),
        }
    }
}

fn post(space: &mut Space, tie: Tie, constraint: impl Constraint) {
    match tie {
        Some((b, mode)) => constraint.post_reified(space, b, mode),
        None => constraint.post(space),
    }
}

fn post_pair(space: &mut Space, tie: Tie, it: impl Decidable, negation: impl Propagator + Clone) {
    match tie {
        Some(tie) => post_decidable(space, tie, it, negation),
        None => space.post(it),
    }
}

#[cfg(test)]
mod tests {
    use crate::harness::{Harness, Pruning, Values, Variables};
    use crate::prelude::*;
    use crate::{MAX_INT, Stop};

    fn check(harness: &Harness, factors: &[i64], constant: i64) {
        let value = |v: &Values| -> i128 {
            let products = factors.iter().zip(&v.ints).map(|(&a, &x)| a as i128 * x as i128);
            products.sum::<i128>() - constant as i128
        };
        let sum =
            |v: &Variables| factors.iter().zip(&v.ints).map(|(&a, &x)| a * x).sum::<int::Sum>();
        let equation = match factors {
            [_] | [1, -1] => harness.clone().prunes(Pruning::Domains),
            _ => harness.clone().prunes_both_ways(Pruning::Bounds, |v| Some((value(v), 0))),
        };
        equation.check(|v| value(v) == 0, |v| sum(v).equals(constant));
        let harness = harness.clone().prunes(Pruning::Domains);
        harness
            .clone()
            .bools(1)
            .check(|v| (value(v) <= 0) == v.bools[0], |v| sum(v).at_most(constant).iff(v.bools[0]));
        harness.check(|v| value(v) != 0, |v| sum(v).differs_from(constant));
        harness.check(|v| value(v) <= 0, |v| sum(v).at_most(constant));
        harness.check(|v| value(v) > 0, |v| sum(v).greater_than(constant));
    }

    #[test]
    fn agrees_with_enumeration() {
        let all: [&[i64]; 8] =
            [&[], &[1], &[-3], &[1, -1], &[-2, 2], &[1, 1], &[2, -3, 1], &[4, 6, -2]];
        for factors in all {
            for constant in [-2, 0, 1] {
                check(&Harness::new().ints(factors.len(), -3..=3).rounds(25), factors, constant);
            }
        }
        for factors in [[1, 1, -1], [-1, 1, -1], [1, 1, 1]] {
            check(&Harness::new().ints(3, -2..=3).rounds(25), &factors, 1);
        }
        check(&Harness::new().ints(6, [-1, 0, 2]).rounds(25), &[1, -1, 2, -3, 5, 1], 1);
        check(&Harness::new().ints(2, [0, 1, 2, 63, 64, 65]), &[1, -1], 0);
        check(&Harness::new().ints(2, [0, 1, 2, 63, 64, 65]), &[1, -1], 1);
    }

    #[test]
    fn is_exact_at_the_edge_of_the_range() {
        let harness = Harness::new().ints(2, [-MAX_INT, -1, 0, 1, MAX_INT - 1, MAX_INT]);
        for constant in [i64::MIN, -MAX_INT, 0, MAX_INT - 1, i64::MAX] {
            check(&harness, &[1, -1], constant);
            check(&harness, &[1 << 50, 3], constant);
        }
    }

    #[test]
    fn reports_what_it_cannot_compute() {
        let mut space = Space::new();
        let x = space.int(-MAX_INT..=MAX_INT);
        space.post((x * i64::MAX * i64::MAX).equals(1));
        let mut search = space.solutions();
        assert!(search.next().is_none());
        assert_eq!(search.stopped(), Some(Stop::Overflow));
    }
}
