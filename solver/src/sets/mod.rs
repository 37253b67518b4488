//! Constant sets of integers, in the representations that suit different universes.

mod int_set;
mod mask;
mod sparse;
mod window;
mod words;

pub use int_set::IntSet;
pub use mask::Mask;
pub use sparse::Sparse;
pub use words::Words;

/// The elements of a set variable lie within `-MAX_ELEMENT..=MAX_ELEMENT`.
pub const MAX_ELEMENT: i64 = (1 << 30) - 1;

/// A set of integers as a value to compute with: a bound of a set variable, or a domain.
///
/// A propagator is written once for any `Bits`, and [`with_bits!`](crate::with_bits) picks the
/// narrowest representation that holds its operands.
pub trait Bits: Clone + Default + PartialEq + Send + Sync + sealed::Convert + 'static {
    /// `self ∩ other`
    fn and(&self, other: &Self) -> Self;
    /// `self ∪ other`
    fn or(&self, other: &Self) -> Self;
    /// `self ∖ other`
    fn minus(&self, other: &Self) -> Self;
    /// The part of `low..=high` that this representation can hold.
    fn range(low: i64, high: i64) -> Self;
    /// Whether `element` is a member.
    fn contains(&self, element: i64) -> bool;
    /// The number of members.
    fn len(&self) -> u64;
    /// The least member.
    fn first(&self) -> Option<i64>;
    /// The greatest member.
    fn last(&self) -> Option<i64>;
    /// The members, ascending.
    fn iter(&self) -> impl Iterator<Item = i64>;

    /// `{element}`, or the empty set if this representation cannot hold it.
    #[inline]
    fn only(element: i64) -> Self {
        Self::range(element, element)
    }

    /// Whether there is no member.
    #[inline]
    fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Whether every member is in `other`.
    #[inline]
    fn is_subset(&self, other: &Self) -> bool {
        self.minus(other).is_empty()
    }

    /// Whether the sets share a member.
    #[inline]
    fn intersects(&self, other: &Self) -> bool {
        !self.and(other).is_empty()
    }

    /// `self ∪ {element}`
    #[inline]
    fn with(&self, element: i64) -> Self {
        self.or(&Self::only(element))
    }

    /// `self ∖ {element}`
    #[inline]
    fn without(&self, element: i64) -> Self {
        self.minus(&Self::only(element))
    }

    /// The members within `low..=high`.
    #[inline]
    fn between(&self, low: i64, high: i64) -> Self {
        self.and(&Self::range(low, high))
    }

    /// The only member, if there is exactly one.
    #[inline]
    fn single(&self) -> Option<i64> {
        self.first().filter(|&first| self.last() == Some(first))
    }

    /// The members of a mask that this representation can hold.
    #[inline]
    fn from_mask(mask: &Mask) -> Self {
        Self::from_words(mask.word_count(), |k| mask.word(k))
    }
}

pub(crate) mod sealed {
    use super::{IntSet, Sparse};

    /// The conversions through which the store serves every representation.
    pub trait Convert: Sized {
        /// The length in words, or 0 if it varies.
        const WORDS: usize = 0;

        fn from_ranges(ranges: &IntSet) -> Self;
        fn to_ranges(&self) -> IntSet;

        fn from_words(count: usize, word: impl Fn(usize) -> u64) -> Self {
            Self::from_ranges(&IntSet::of_words(0, count, word))
        }

        /// The members from `64 * index` on, one bit each.
        fn word(&self, index: i64) -> u64;

        fn from_sparse(sparse: &Sparse) -> Self {
            Self::from_ranges(&sparse.to_ranges())
        }

        fn to_sparse(&self) -> Sparse {
            Sparse::from_ranges(&self.to_ranges())
        }
    }
}

/// The bits of word `index` that stand for `low..=high`.
#[inline]
pub(crate) fn range_word(low: i64, high: i64, index: i64) -> u64 {
    let (low, high) = (low.saturating_sub(64 * index), high.saturating_sub(64 * index));
    if low > 63 || high < 0 {
        return 0;
    }
    (u64::MAX << low.max(0)) & (u64::MAX >> (63 - high.min(63)))
}

/// The narrowest representation that holds some sets. The wider of two is their `max`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Width {
    /// `Words<1>`, for `0..64`.
    #[default]
    One,
    /// `Words<4>`, for `0..256`.
    Four,
    /// `Words<16>`, for `0..1024`.
    Sixteen,
    /// [`Sparse`], for any elements.
    Sparse,
}

impl Width {
    /// The width that holds `low..=high`.
    #[inline]
    pub fn of_range(low: i64, high: i64) -> Self {
        match high {
            _ if high < low => Self::One,
            _ if low < 0 => Self::Sparse,
            ..64 => Self::One,
            64..256 => Self::Four,
            256..1024 => Self::Sixteen,
            _ => Self::Sparse,
        }
    }

    /// The width that holds `0..count`.
    #[inline]
    pub fn of_count(count: usize) -> Self {
        Self::of_range(0, count as i64 - 1)
    }

    pub(crate) fn words(self) -> usize {
        match self {
            Self::One => 1,
            Self::Four => 4,
            Self::Sixteen => 16,
            Self::Sparse => 0,
        }
    }
}

/// Evaluates an expression with a type name bound to the [`Bits`] of a [`Width`].
///
/// `with_bits!(width, B => body)` falls back on [`Sparse`]. For integer domains, which can be
/// wider than sets, write `with_bits!(width, B else IntSet => body)`.
#[macro_export]
macro_rules! with_bits {
    ($width:expr, $B:ident => $body:expr) => {
        $crate::with_bits!($width, $B else $crate::Sparse => $body)
    };
    ($width:expr, $B:ident else $Wide:ty => $body:expr) => {
        match $width {
            $crate::Width::One => {
                type $B = $crate::Words<1>;
                $body
            }
            $crate::Width::Four => {
                type $B = $crate::Words<4>;
                $body
            }
            $crate::Width::Sixteen => {
                type $B = $crate::Words<16>;
                $body
            }
            _ => {
                type $B = $Wide;
                $body
            }
        }
    };
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rand::rngs::SmallRng;
    use rand::{Rng, SeedableRng};

    use super::*;

    fn behaves_like_a_set<B: Bits>(low: i64, high: i64) {
        let mut rng = SmallRng::seed_from_u64(1);
        let list = |set: &B| set.iter().collect::<BTreeSet<_>>();
        for _ in 0..300 {
            let [a, b] = [(); 2].map(|()| {
                let most = if rng.random_bool(0.7) { 5 } else { 130 };
                let runs = rng.random_range(0..most);
                let starts: Vec<_> = (0..runs).map(|_| rng.random_range(low..=high)).collect();
                let runs = starts.iter().flat_map(|&v| v..=(v + v.abs() % 9).min(high));
                runs.collect::<BTreeSet<_>>()
            });
            let [x, y] = [&a, &b].map(|set| set.iter().fold(B::default(), |x, &v| x.with(v)));
            assert_eq!(list(&x.and(&y)), &a & &b);
            assert_eq!(list(&x.or(&y)), &a | &b);
            assert_eq!(list(&x.minus(&y)), &a - &b);
            assert_eq!((x.first(), x.last()), (a.first().copied(), a.last().copied()));
            assert_eq!((x.len(), x.is_subset(&y)), (a.len() as u64, a.is_subset(&b)));
            assert_eq!((x.intersects(&y), x == y), (!a.is_disjoint(&b), a == b));
            let both = x.or(&y);
            assert!(x.is_subset(&both) && both.and(&x) == x && both.minus(&y) == x.minus(&y));
            assert_eq!(x.to_ranges(), a.iter().copied().collect());
            assert!(B::from_sparse(&x.to_sparse()) == x);
            let cut = rng.random_range(low - 2..=high + 2);
            assert_eq!(x.contains(cut), a.contains(&cut));
            assert_eq!(list(&x.between(i64::MIN, cut)), a.range(..=cut).copied().collect());
            assert_eq!(list(&x.between(cut, i64::MAX)), a.range(cut..).copied().collect());
        }
    }

    #[test]
    fn every_representation_behaves_like_a_set() {
        behaves_like_a_set::<Words<1>>(0, 63);
        behaves_like_a_set::<Words<4>>(0, 255);
        behaves_like_a_set::<Words<16>>(0, 1023);
        behaves_like_a_set::<Sparse>(-70, 70);
        behaves_like_a_set::<Sparse>(-300, 300);
        behaves_like_a_set::<Sparse>(-12_000, 12_000);
        behaves_like_a_set::<Sparse>(-MAX_ELEMENT, MAX_ELEMENT);
        behaves_like_a_set::<IntSet>(-70, 70);
    }
}
