//! Which variable to branch on.

use rand::Rng;
use rand::rngs::SmallRng;

use super::value::undecided;
use crate::{Bits, Domains, Space, Var, with_bits};

/// Which open variable comes next. Ties go to the earliest. A set's values here are its undecided
/// elements.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pick {
    /// The first.
    #[default]
    InOrder,
    /// The one with the fewest values.
    FirstFail,
    /// Any, at random.
    Random,
    /// The one with the most values.
    AntiFirstFail,
    /// The one with the least value.
    Smallest,
    /// The one with the greatest value.
    Largest,
    /// The one that most propagators watch.
    Occurrence,
    /// The one with the fewest values, and among those the one that most propagators watch.
    MostConstrained,
    /// The one with the widest gap between its two least values.
    MaxRegret,
    /// The one with the fewest values per failure of the propagators that watch it.
    DomWDeg,
}

impl Pick {
    #[inline]
    pub(super) fn among(
        self,
        mut open: impl Iterator<Item = Var> + Clone,
        space: &Space,
        rng: &mut SmallRng,
    ) -> Option<Var> {
        match self {
            Self::InOrder => open.next(),
            Self::FirstFail => {
                let mut best = (u64::MAX, None);
                // No open variable has fewer than two choices.
                while let Some(next) = open.next().filter(|_| best.0 > 2) {
                    let size = choices(space, next);
                    if size < best.0 {
                        best = (size, Some(next));
                    }
                }
                best.1
            }
            Self::Random => {
                let count = open.clone().count();
                open.nth(rng.random_range(0..count))
            }
            Self::AntiFirstFail => open.min_by_key(|&v| !choices(space, v)),
            Self::Smallest => open.min_by_key(|&v| ends(space, v).0),
            Self::Largest => open.min_by_key(|&v| !ends(space, v).1),
            Self::Occurrence => open.min_by_key(|&v| !degree(space, v)),
            Self::MostConstrained => open.min_by_key(|&v| (choices(space, v), !degree(space, v))),
            Self::MaxRegret => open.min_by_key(|&v| !regret(space, v)),
            Self::DomWDeg => open.min_by_key(|&v| choices_per_failure(space, v)),
        }
    }
}

/// The number of an integer's values, or one more than that of a set's undecided elements.
#[inline]
pub(crate) fn choices(domains: &Domains, variable: Var) -> u64 {
    match variable {
        Var::Int(x) => domains.size(x),
        Var::Set(set) => {
            with_bits!(domains.width([set]), B => undecided::<B>(domains, set).len() + 1)
        }
    }
}

/// A key that orders variables by dom/wdeg. Positive floats are ordered as their bits are.
pub(super) fn choices_per_failure(space: &Space, variable: Var) -> u64 {
    let watchers = space.store.agenda.watchers(variable.id());
    let weight: u64 = watchers.map(|p| 1 + space.blame.get(p).copied().unwrap_or(0)).sum();
    (choices(space, variable) as f64 / weight as f64).to_bits()
}

fn degree(space: &Space, variable: Var) -> usize {
    space.store.agenda.watchers(variable.id()).count()
}

fn ends(domains: &Domains, variable: Var) -> (i64, i64) {
    match variable {
        Var::Int(x) => (domains.min(x), domains.max(x)),
        Var::Set(set) => with_bits!(domains.width([set]), B => {
            let open = undecided::<B>(domains, set);
            open.first().zip(open.last()).unwrap_or_default()
        }),
    }
}

fn regret(domains: &Domains, variable: Var) -> u64 {
    let least_two = match variable {
        Var::Int(x) => Some(domains.min(x)).zip(domains.next_value(x, domains.min(x) + 1)),
        Var::Set(set) => with_bits!(domains.width([set]), B => {
            let open = undecided::<B>(domains, set);
            open.first().zip(open.iter().nth(1))
        }),
    };
    least_two.map_or(0, |(first, second)| second.abs_diff(first))
}
