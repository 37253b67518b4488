//! No two operands are equal, at three strengths of propagation.

mod bounds;
mod domain;
mod value;

use bounds::HallIntervals;
use domain::Matching;
use value::Values;

use super::IntExpr;
use super::open::Open;
use super::window::with_span;
use crate::logic::Clause;
use crate::{Constraint, IntVar, MAX_INT, Space};

/// How much [`all_different`] prunes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strength {
    /// As `Bounds`, but it looks at intervals less often while that finds few dead ends.
    #[default]
    Adaptive,
    /// The value of a fixed variable leaves the others.
    Value,
    /// Also, an interval that some variables fill leaves the others.
    Bounds,
    /// Every value that remains is part of a solution.
    Domain,
}

/// No two of the variables are equal.
pub fn all_different(variables: impl IntoIterator<Item = IntVar>) -> AllDifferent {
    all_different_shifted(variables.into_iter().map(|x| (x, 0)))
}

/// No two of the sums `x + offset` are equal.
pub fn all_different_shifted(operands: impl IntoIterator<Item = (IntVar, i64)>) -> AllDifferent {
    AllDifferent { operands: operands.into_iter().collect(), strength: Strength::default() }
}

/// The constraint that [`all_different`] makes.
#[derive(Clone, Debug)]
pub struct AllDifferent {
    operands: Vec<(IntVar, i64)>,
    strength: Strength,
}

impl AllDifferent {
    /// Chooses how much to prune.
    pub fn strength(self, strength: Strength) -> Self {
        Self { strength, ..self }
    }

    /// The same, as one constraint for each pair.
    fn pairwise(&self) -> Clause {
        let operands = self.operands.iter().enumerate();
        let pairs = operands.flat_map(|(i, a)| self.operands[..i].iter().map(move |b| (*a, *b)));
        pairs.map(|((x, a), (y, b))| (x + a).differs_from(y + b)).collect()
    }
}

/// `x - base`, which the bases make a small natural number where they can.
#[derive(Clone, Copy)]
struct Operand {
    x: IntVar,
    base: i64,
}

impl Constraint for AllDifferent {
    fn post(self, space: &mut Space) {
        let ends = |&(x, offset): &(IntVar, i64)| {
            [space.min(x), space.max(x)].map(|end| i128::from(end) + i128::from(offset))
        };
        let ends = self.operands.iter().flat_map(ends);
        let (least, greatest) = ends.clone().min().zip(ends.max()).unwrap_or_default();
        // Domains within one word are read fastest from 0.
        let least = if least >= 0 && greatest < 64 { 0 } else { least };
        if greatest - least > MAX_INT.into() && self.operands.iter().any(|it| it.1 != 0) {
            return space.post(self.pairwise());
        }
        let operand = |&(x, offset)| Operand { x, base: (least - i128::from(offset)) as i64 };
        let operands: Vec<_> = self.operands.iter().map(operand).collect();
        let values = Values(Open::new(space, operands.iter().copied()));
        space.post(values);
        if self.strength == Strength::Value || operands.len() < 3 {
            return;
        }
        with_span!(greatest - least, B => match self.strength {
            Strength::Domain => space.post(Matching::<B>::new(operands)),
            strength => space.post(HallIntervals::<B>::new(operands, strength == Strength::Adaptive)),
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harness::{Harness, Pruning, Values, pairs};

    fn harness(strength: Strength, offsets: &[i64]) -> Harness<'_> {
        let sum = |v: &Values, i: usize| i128::from(v.ints[i]) + i128::from(offsets[i]);
        let differ = move |(i, j), v: &Values| sum(v, i) != sum(v, j);
        let harness = Harness::new().prunes_each(Pruning::Domains, pairs(offsets.len()), differ);
        match strength {
            // Sums beyond the range of variables are compared in pairs.
            _ if offsets.contains(&i64::MAX) => harness,
            Strength::Value => harness,
            Strength::Domain => harness.prunes(Pruning::Domains),
            _ => harness.prunes(Pruning::Bounds),
        }
    }

    #[test]
    fn agrees_with_enumeration() {
        let all = [[-1, 0, 1, 2], [1, 63, 64, 65], [0, 1, 2, 300], [-MAX_INT, 0, 1, MAX_INT]];
        for strength in [Strength::Value, Strength::Bounds, Strength::Domain] {
            for (values, count) in all
                .into_iter()
                .flat_map(|it| [(it, 0), (it, 2), (it, 4)])
                .chain([([0, 1, 2, 3], 3)])
            {
                harness(strength, &vec![0; count]).ints(count, values).rounds(30).check(
                    |v| (0..count).all(|i| !v.ints[..i].contains(&v.ints[i])),
                    |v| all_different(v.ints.clone()).strength(strength),
                );
            }
            harness(strength, &[0; 5]).ints(5, 0..=5).rounds(30).check(
                |v| pairs(5).all(|(i, j)| v.ints[i] != v.ints[j]),
                |v| all_different(v.ints.clone()).strength(strength),
            );
            for offsets in [[0, 1, -2], [70, 71, 69], [i64::MAX, i64::MIN, i64::MAX - 1]] {
                let sum = |v: &[i64], i: usize| i128::from(v[i]) + i128::from(offsets[i]);
                harness(strength, &offsets).ints(3, 0..=3).rounds(30).check(
                    |v| (0..3).all(|i| (0..i).all(|j| sum(&v.ints, i) != sum(&v.ints, j))),
                    |v| {
                        all_different_shifted(v.ints.iter().copied().zip(offsets))
                            .strength(strength)
                    },
                );
            }
        }
    }
}
