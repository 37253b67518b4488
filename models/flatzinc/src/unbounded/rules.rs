//! What constraints imply for the bounds of their operands, over all integers.

use super::interval::{INFINITY, Interval};

/// An index into the bounds: a variable's own, or that of a constant.
pub type Slot = usize;

#[derive(Clone, Debug)]
pub enum Rule {
    /// `Σ factor · x ≤ 0`
    AtMost(Vec<(i128, Slot)>),
    /// It lies between the least and the greatest of the others.
    Among(Slot, Vec<Slot>),
    /// The first is no larger in size than the second.
    Smaller(Slot, Slot),
    Times([Slot; 3]),
    Quotient([Slot; 3]),
    Power([Slot; 3]),
}

impl Rule {
    /// Narrows the bounds, and tells whether any changed.
    pub fn apply(&self, bounds: &mut [Interval]) -> bool {
        let mut changed = false;
        for (slot, implied) in self.consequences(bounds) {
            let narrowed = bounds[slot].meet(implied);
            changed |= std::mem::replace(&mut bounds[slot], narrowed) != narrowed;
        }
        changed
    }

    fn consequences(&self, bounds: &[Interval]) -> Vec<(Slot, Interval)> {
        let within = |slot: Slot, size: i128| (slot, Interval::around_zero(size));
        match *self {
            Self::AtMost(ref terms) => at_most(terms, bounds),
            Self::Among(x, ref others) => {
                let hull = others.iter().map(|&other| bounds[other]).reduce(Interval::hull);
                vec![(x, hull.unwrap_or(Interval::new(1, 0)))]
            }
            Self::Smaller(x, y) => vec![within(x, bounds[y].size())],
            Self::Times([x, y, z]) if x == y => {
                let (size, square) = (bounds[z].size(), bounds[x].times(bounds[x]));
                let root = if size == INFINITY { size } else { size.isqrt() };
                vec![(z, Interval::new(0, square.high)), within(x, root)]
            }
            Self::Times([x, y, z]) => {
                let factor = |x, other: Slot| {
                    let divides = !bounds[other].has_zero() || !bounds[z].has_zero();
                    within(x, if divides { bounds[z].size() } else { INFINITY })
                };
                vec![(z, bounds[x].times(bounds[y])), factor(x, y), factor(y, x)]
            }
            Self::Quotient([x, y, z]) => {
                let divisor = if bounds[z].has_zero() { INFINITY } else { bounds[x].size() };
                let dividend = (bounds[z].size() + 1).saturating_mul(bounds[y].size());
                vec![within(z, bounds[x].size()), within(y, divisor), within(x, dividend)]
            }
            Self::Power([x, y, z]) => {
                let power =
                    bounds[x].size().max(1).saturating_pow(bounds[y].high.clamp(0, 128) as u32);
                // Only a base beyond ±1 with a positive exponent gives a power beyond ±1.
                let is_large = |slot: Slot| bounds[slot].low > 1 || bounds[slot].high < -1;
                let base =
                    if bounds[y].low > 0 || is_large(z) { bounds[z].size() } else { INFINITY };
                let grows =
                    is_large(z) || is_large(x) && (bounds[y].low >= 0 || !bounds[z].has_zero());
                vec![
                    within(z, power),
                    within(x, base),
                    within(y, if grows { bounds[z].size() } else { INFINITY }),
                ]
            }
        }
    }
}

fn at_most(terms: &[(i128, Slot)], bounds: &[Interval]) -> Vec<(Slot, Interval)> {
    let least = |&(factor, x): &(i128, Slot)| Interval::point(factor).times(bounds[x]).low;
    let total: i128 = terms.iter().map(least).filter(|&low| low != -INFINITY).sum();
    let unbounded = terms.iter().filter(|term| least(term) == -INFINITY).count();
    let limit = |term @ &(factor, x): &(i128, Slot)| {
        let room = match (least(term), unbounded) {
            (own, 1) if own == -INFINITY => -total,
            (own, 0) => own - total,
            _ => return None,
        };
        let end = room.checked_div_euclid(factor.abs())?;
        Some((
            x,
            if factor > 0 { Interval::new(-INFINITY, end) } else { Interval::new(-end, INFINITY) },
        ))
    };
    terms.iter().filter_map(limit).collect()
}
