//! How to branch on a variable.

use rand::Rng;
use rand::rngs::SmallRng;

use crate::sets::sealed::Convert;
use crate::{Bits, Decision, Domains, IntSet, IntVar, SetVar, Var, with_bits};

/// What is tried first. A set's values here are its undecided elements: it includes the one that
/// is tried, and excludes the one that is avoided.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Try {
    /// The least value.
    #[default]
    Min,
    /// The greatest value.
    Max,
    /// The lower half of an integer's range. A set tries its least element.
    LowerHalf,
    /// Any value, at random.
    Random,
    /// The value nearest to the mean of the least and the greatest; the lesser of two.
    Middle,
    /// The median value; the lesser of two.
    Median,
    /// The upper half of an integer's range. A set tries its greatest element.
    UpperHalf,
    /// Either half, at random.
    RandomHalf,
    /// The values before an integer's first hole, or the lower half if it has none.
    Interval,
    /// All but the least value.
    NotMin,
    /// All but the greatest value.
    NotMax,
    /// All but the median value.
    NotMedian,
    /// All but a random value.
    NotRandom,
}

impl Try {
    /// The decision on a variable that is open.
    #[inline]
    pub(super) fn on(self, variable: Var, domains: &Domains, rng: &mut SmallRng) -> Decision {
        let (wanted, avoids) = match self {
            Self::NotMin => (Self::Min, true),
            Self::NotMax => (Self::Max, true),
            Self::NotMedian => (Self::Median, true),
            Self::NotRandom => (Self::Random, true),
            Self::RandomHalf if rng.random() => (Self::UpperHalf, false),
            Self::RandomHalf => (Self::LowerHalf, false),
            _ => (self, false),
        };
        let decision = match variable {
            Var::Int(x) => wanted.on_int(x, domains, rng),
            Var::Set(set) => with_bits!(domains.width([set]), B => {
                Decision::Include(set, wanted.element(&undecided::<B>(domains, set), rng))
            }),
        };
        if avoids { !decision } else { decision }
    }

    #[inline]
    fn on_int(self, x: IntVar, domains: &Domains, rng: &mut SmallRng) -> Decision {
        let (min, max) = (domains.min(x), domains.max(x));
        let middle = (min + max) >> 1;
        match self {
            Self::Min => Decision::Equal(x, min),
            Self::Max => Decision::Equal(x, max),
            Self::LowerHalf => Decision::AtMost(x, middle),
            Self::UpperHalf => Decision::Above(x, middle),
            Self::Interval => {
                let hole = domains.domain(x).ranges().next().filter(|first| first.1 < max);
                Decision::AtMost(x, hole.map_or(middle, |first| first.1))
            }
            _ => Decision::Equal(x, self.inner_value(&domains.domain(x), rng)),
        }
    }

    #[inline]
    fn element<B: Bits>(self, open: &B, rng: &mut SmallRng) -> i64 {
        let element = match self {
            Self::Min | Self::LowerHalf | Self::Interval => open.first(),
            Self::Max | Self::UpperHalf => open.last(),
            _ => Some(self.inner_value(&Convert::to_ranges(open), rng)),
        };
        element.expect("an open set has an undecided element")
    }

    fn inner_value(self, values: &IntSet, rng: &mut SmallRng) -> i64 {
        let value = match self {
            Self::Middle => nearest_to_mean(values),
            Self::Median => nth(values, (values.len() - 1) / 2),
            _ => nth(values, rng.random_range(0..values.len())),
        };
        value.expect("an open variable has values")
    }
}

#[inline]
pub(super) fn undecided<B: Bits>(domains: &Domains, set: SetVar) -> B {
    domains.upper::<B>(set).minus(&domains.lower(set))
}

/// The decision of a naive distributor on an open variable.
pub(super) fn first_value(domains: &Domains, variable: Var) -> Option<Decision> {
    match variable {
        Var::Int(x) => Some(Decision::Equal(x, domains.min(x))),
        Var::Set(set) => with_bits!(domains.width([set]), B => {
            undecided::<B>(domains, set).first().map(|element| Decision::Include(set, element))
        }),
    }
}

fn nth(values: &IntSet, mut rank: u64) -> Option<i64> {
    values.ranges().find_map(|(low, high)| {
        let inside = (rank <= high.abs_diff(low)).then(|| low.wrapping_add_unsigned(rank));
        rank = rank.wrapping_sub(high.abs_diff(low) + 1);
        inside
    })
}

fn nearest_to_mean(values: &IntSet) -> Option<i64> {
    let sum = values.first()? + values.last()?;
    let neighbours = values.floor(sum >> 1).into_iter().chain(values.ceiling((sum >> 1) + 1));
    neighbours.min_by_key(|value| (2 * value).abs_diff(sum))
}
