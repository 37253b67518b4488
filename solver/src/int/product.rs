//! Products, quotients and remainders, on bounds.
//!
//! Each is narrowed on the operands' sizes, once for each combination of signs that remains.

use crate::Decision::{Above, AtMost, Equal};
use crate::constraint::posting;
use crate::{Constraint, Event, IntVar, Propagation, Propagator, Reason, Status, Store, Watch};

/// `z = x · y`
pub fn times(x: IntVar, y: IntVar, z: IntVar) -> impl Constraint {
    posting(move |space| {
        space.post(Binary {
            operands: [x, y, z],
            rule: if x == y { Rule::Square } else { Rule::Times },
        });
    })
}

/// `z = x / y`, rounded towards 0. It is false for `y = 0`.
pub fn quotient(x: IntVar, y: IntVar, z: IntVar) -> impl Constraint {
    Binary { operands: [x, y, z], rule: Rule::Quotient }
}

/// `z = x % y`, which has the sign of `x`. It is false for `y = 0`.
pub fn remainder(x: IntVar, y: IntVar, z: IntVar) -> impl Constraint {
    Binary { operands: [x, y, z], rule: Rule::Remainder }
}

/// The natural numbers from `low` to `high`.
#[derive(Clone, Copy)]
struct Sizes {
    low: u64,
    high: u64,
}

impl Sizes {
    /// The sizes of those values within the bounds that have a sign. 0 has both.
    #[inline]
    fn of((min, max): (i64, i64), sign: i64) -> Option<Self> {
        let (low, high) = if sign > 0 { (min, max) } else { (-max, -min) };
        (high >= 0).then_some(Self { low: low.max(0) as u64, high: high as u64 })
    }

    /// `None` if nothing is left.
    #[inline]
    fn keep(&mut self, low: u64, high: u64) -> Option<()> {
        *self = Self { low: self.low.max(low), high: self.high.min(high) };
        (self.low <= self.high).then_some(())
    }

    /// Keeps the factors that make a `product` with some `other`. It divides only if that prunes.
    #[inline]
    fn keep_factors(&mut self, other: Self, product: Self) -> Option<()> {
        if self.low.saturating_mul(other.high) < product.low {
            self.keep(product.low.div_ceil(other.high.max(1)), u64::MAX)?;
        }
        if self.high.saturating_mul(other.low) > product.high {
            self.keep(0, product.high / other.low)?;
        }
        Some(())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    Times,
    Square,
    Quotient,
    Remainder,
}

impl Rule {
    #[inline]
    fn narrow(self, [mut x, mut y, mut z]: [Sizes; 3]) -> Option<[Sizes; 3]> {
        match self {
            Self::Times => {
                z.keep(x.low.saturating_mul(y.low), x.high.saturating_mul(y.high))?;
                x.keep_factors(y, z)?;
                y.keep_factors(x, z)?;
            }
            Self::Square => {
                x.keep(z.low.checked_sub(1).map_or(0, |below| below.isqrt() + 1), z.high.isqrt())?;
                z.keep(x.low.saturating_pow(2), x.high.saturating_pow(2))?;
                y = x;
            }
            Self::Quotient => {
                y.keep(1, u64::MAX)?;
                z.keep(x.low / y.high, x.high / y.low)?;
                x.keep(z.low.saturating_mul(y.low), (z.high + 1).saturating_mul(y.high) - 1)?;
                y.keep(x.low / (z.high + 1) + 1, x.high.checked_div(z.low).unwrap_or(u64::MAX))?;
            }
            Self::Remainder => Self::narrow_remainder(&mut x, &mut y, &mut z)?,
        }
        Some([x, y, z])
    }

    fn narrow_remainder(x: &mut Sizes, y: &mut Sizes, z: &mut Sizes) -> Option<()> {
        y.keep(z.low + 1, u64::MAX)?;
        z.keep(0, x.high.min(y.high - 1))?;
        x.keep(z.low, u64::MAX)?;
        if x.low > z.high {
            y.keep(0, x.high - z.low)?;
        }
        let (least, most) = (x.low / y.high, x.high / y.low);
        if least == most {
            z.keep(x.low.saturating_sub(most * y.high), x.high - most * y.low)?;
            x.keep(z.low + most * y.low, z.high + most * y.high)?;
        } else if y.low == y.high {
            // Move each end of `x` to the nearest value whose remainder fits.
            let first = least + u64::from(x.low % y.low > z.high);
            let last = most - u64::from(x.high % y.low < z.low);
            x.keep(first * y.low + z.low, last * y.low + z.high)?;
        }
        Some(())
    }
}

#[derive(Clone)]
struct Binary {
    operands: [IntVar; 3],
    rule: Rule,
}

impl Binary {
    /// What is left of the bounds. It is empty if they admit no solution.
    #[inline(always)]
    fn hull(&self, bounds: [(i64, i64); 3]) -> [(i64, i64); 3] {
        let signs = |(min, _): (i64, i64)| &[1, -1][..1 + usize::from(min < 0)];
        let mut hull = [(i64::MAX, i64::MIN); 3];
        for &a in signs(bounds[0]) {
            for &b in signs(bounds[1]).iter().filter(|&&b| self.rule != Rule::Square || a == b) {
                let signs = [a, b, if self.rule == Rule::Remainder { a } else { a * b }];
                let Some(sizes) = self.narrow(bounds, signs) else { continue };
                for ((min, max), (sizes, sign)) in hull.iter_mut().zip(sizes.iter().zip(signs)) {
                    let ends = (sign * sizes.low as i64, sign * sizes.high as i64);
                    (*min, *max) = (ends.0.min(ends.1).min(*min), ends.0.max(ends.1).max(*max));
                }
            }
        }
        hull
    }

    /// Narrows the sizes of the operands, given their signs.
    #[inline]
    fn narrow(&self, [x, y, z]: [(i64, i64); 3], signs: [i64; 3]) -> Option<[Sizes; 3]> {
        self.rule.narrow([
            Sizes::of(x, signs[0])?,
            Sizes::of(y, signs[1])?,
            Sizes::of(z, signs[2])?,
        ])
    }
}

impl Propagator for Binary {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&self.operands, Event::BOUNDS);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let bounds = self.operands.map(|x| (store.min(x), store.max(x)));
        for (&x, (min, max)) in self.operands.iter().zip(self.hull(bounds)) {
            store.at_least(x, min)?;
            store.at_most(x, max)?;
        }
        let fixed = |k: usize| bounds[k].0 == bounds[k].1;
        Ok(Status::Active.unless_entailed(fixed(0) && fixed(1)))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let bounds = self.operands.map(|x| (why.min(x), why.max(x)));
        let is_product = matches!(self.rule, Rule::Times | Rule::Square);
        is_product && misses_natural_product(why, self.operands)
            || self.hull(bounds).iter().any(|(min, max)| min > max)
                && self.operands.iter().all(|&x| why.cite_bounds(x))
    }
}

/// Explains that `z` is too small or too large for the product of two natural numbers.
fn misses_natural_product(why: &mut Reason, [x, y, z]: [IntVar; 3]) -> bool {
    let (least, most) =
        (why.min(x).saturating_mul(why.min(y)), why.max(x).saturating_mul(why.max(y)));
    let at_least = |x| Above(x, why.min(x) - 1);
    let too_small = [at_least(x), at_least(y), AtMost(z, least.saturating_sub(1))];
    let too_large = [Above(z, most), AtMost(x, why.max(x)), AtMost(y, why.max(y))];
    let natural = [Above(x, -1), Above(y, -1)];
    natural.iter().all(|&fact| why.knows(fact))
        && (why.cite(too_small)
            || [x, y].into_iter().any(|factor| why.cite([Equal(factor, 0), Above(z, 0)]))
            || why.cite(too_large.into_iter().chain(natural)))
}

#[test]
fn agrees_with_enumeration() {
    use crate::MAX_INT;
    use crate::harness::{Harness, Pruning, Values};
    let huge = vec![-MAX_INT, -(1 << 31), -1, 0, 1, 2, 1 << 30, 1 << 31, 1 << 61, MAX_INT];
    for values in [(-4..=4).collect(), vec![0, 1, 2, 3, 4, 5, 7, 9, 12, 20], huge] {
        let harness = Harness::new().ints(3, values);
        let means = |operation: fn(i64, i64) -> Option<i64>| {
            move |v: &Values| operation(v.ints[0], v.ints[1]) == Some(v.ints[2])
        };
        let over_reals = |operation: fn(i128, i128) -> Option<i128>| {
            harness.clone().prunes_both_ways(Pruning::Bounds, move |v| {
                Some((operation(v.ints[0].into(), v.ints[1].into())?, v.ints[2].into()))
            })
        };
        let by_a_constant =
            harness.clone().prunes(Pruning::Bounds).once(|it, v| it.is_fixed(v.ints[1]));
        let remainders =
            by_a_constant.prunes_part(Pruning::Bounds, |v| v.ints[2].abs() < v.ints[1].abs());
        harness.clone().prunes(Pruning::Bounds).check(
            |v| v.ints[0].checked_pow(2) == Some(v.ints[2]),
            |v| times(v.ints[0], v.ints[0], v.ints[2]),
        );
        over_reals(i128::checked_mul)
            .check(means(i64::checked_mul), |v| times(v.ints[0], v.ints[1], v.ints[2]));
        over_reals(i128::checked_div)
            .check(means(i64::checked_div), |v| quotient(v.ints[0], v.ints[1], v.ints[2]));
        remainders.check(means(i64::checked_rem), |v| remainder(v.ints[0], v.ints[1], v.ints[2]));
    }
}
