//! Sets within `0..64 * N` as `N` machine words.

use std::array::from_fn;

use super::sealed::Convert;
use super::{Bits, IntSet, range_word};

/// A set within `0..64 * N`, one bit per element.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Words<const N: usize>([u64; N]);

impl<const N: usize> Default for Words<N> {
    #[inline]
    fn default() -> Self {
        Self([0; N])
    }
}

impl<const N: usize> PartialEq for Words<N> {
    /// Without early exit, so that it vectorises.
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (0..N).fold(0, |differences, k| differences | (self.0[k] ^ other.0[k])) == 0
    }
}

impl<const N: usize> Bits for Words<N> {
    #[inline]
    fn and(&self, other: &Self) -> Self {
        Self(from_fn(|k| self.0[k] & other.0[k]))
    }

    #[inline]
    fn or(&self, other: &Self) -> Self {
        Self(from_fn(|k| self.0[k] | other.0[k]))
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        Self(from_fn(|k| self.0[k] & !other.0[k]))
    }

    #[inline]
    fn range(low: i64, high: i64) -> Self {
        Self(from_fn(|k| range_word(low, high, k as i64)))
    }

    #[inline]
    fn only(element: i64) -> Self {
        Self(from_fn(|k| u64::from(element >> 6 == k as i64) << (element & 63)))
    }

    #[inline]
    fn contains(&self, element: i64) -> bool {
        self.word(element >> 6) >> (element & 63) & 1 == 1
    }

    #[inline]
    fn len(&self) -> u64 {
        self.0.iter().map(|word| u64::from(word.count_ones())).sum()
    }

    #[inline]
    fn first(&self) -> Option<i64> {
        let k = self.0.iter().position(|&word| word != 0)?;
        Some(64 * k as i64 + i64::from(self.0[k].trailing_zeros()))
    }

    #[inline]
    fn last(&self) -> Option<i64> {
        let k = self.0.iter().rposition(|&word| word != 0)?;
        Some(64 * k as i64 + i64::from(self.0[k].ilog2()))
    }

    #[inline]
    fn iter(&self) -> impl Iterator<Item = i64> {
        let (mut k, mut rest) = (0, self.0[0]);
        std::iter::from_fn(move || {
            while rest == 0 {
                if k + 1 >= N {
                    return None;
                }
                k += 1;
                rest = self.0[k];
            }
            let bit = rest.trailing_zeros();
            rest &= rest - 1;
            Some(64 * k as i64 + i64::from(bit))
        })
    }
}

impl<const N: usize> Convert for Words<N> {
    const WORDS: usize = N;

    fn from_ranges(ranges: &IntSet) -> Self {
        ranges.ranges().fold(Self::default(), |set, (low, high)| set.or(&Self::range(low, high)))
    }

    fn to_ranges(&self) -> IntSet {
        IntSet::of_words(0, N, |k| self.0[k])
    }

    #[inline]
    fn from_words(count: usize, word: impl Fn(usize) -> u64) -> Self {
        Self(from_fn(|k| if k < count { word(k) } else { 0 }))
    }

    #[inline]
    fn word(&self, index: i64) -> u64 {
        self.0.get(index as usize).copied().unwrap_or(0)
    }
}
