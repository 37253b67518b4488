//! A growable bit set of small natural numbers.

use std::fmt;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Sub, SubAssign};

use smallvec::SmallVec;

use super::Width;

/// A constant set of small natural numbers, such as indices into a table.
///
/// Sets within `0..128` need no allocation. Memory grows with the largest member.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct Mask {
    /// The last word is never zero, so equal sets have equal words.
    words: SmallVec<[u64; 2]>,
}

impl Mask {
    /// The empty set.
    pub const fn new() -> Self {
        Self { words: SmallVec::new_const() }
    }

    /// The set `{member}`.
    #[inline]
    pub fn only(member: usize) -> Self {
        let mut mask = Self::new();
        mask.insert(member);
        mask
    }

    /// The set `0..end`.
    #[inline]
    pub fn below(end: usize) -> Self {
        Self::from_words(end.div_ceil(64), |k| u64::MAX >> (64 * (k + 1)).saturating_sub(end))
    }

    #[inline]
    pub(crate) fn from_words(count: usize, mut word: impl FnMut(usize) -> u64) -> Self {
        if count <= 2 {
            let low = if count > 0 { word(0) } else { 0 };
            let high = if count > 1 { word(1) } else { 0 };
            let used = if high != 0 { 2 } else { usize::from(low != 0) };
            return Self { words: SmallVec::from_buf_and_len([low, high], used) };
        }
        let mut words: SmallVec<_> = (0..count).map(word).collect();
        while words.last() == Some(&0) {
            words.pop();
        }
        Self { words }
    }

    /// The members from `64 * index` on, one bit each.
    #[inline]
    pub(crate) fn word(&self, index: usize) -> u64 {
        self.words.get(index).copied().unwrap_or(0)
    }

    #[inline]
    pub(crate) fn word_count(&self) -> usize {
        self.words.len()
    }

    pub(crate) fn width(&self) -> Width {
        Width::of_count(64 * self.words.len())
    }

    /// The least and the greatest member.
    #[inline]
    pub fn bounds(&self) -> Option<(usize, usize)> {
        let last = self.words.last()?;
        Some((self.iter().next()?, 64 * (self.words.len() - 1) + last.ilog2() as usize))
    }

    /// Adds a member.
    #[inline]
    pub fn insert(&mut self, member: usize) {
        while self.words.len() <= member / 64 {
            self.words.push(0);
        }
        self.words[member / 64] |= 1 << (member % 64);
    }

    /// Whether `member` is in the set.
    #[inline]
    pub fn contains(&self, member: usize) -> bool {
        self.word(member / 64) >> (member % 64) & 1 == 1
    }

    /// Whether the set has no member.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether the sets share a member.
    #[inline]
    pub fn intersects(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).any(|(a, b)| a & b != 0)
    }

    /// Whether every member is in `other`.
    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.words.len() <= other.words.len()
            && self.words.iter().zip(&other.words).all(|(a, b)| a & !b == 0)
    }

    /// The members, ascending.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        let (mut index, mut rest) = (0, self.word(0));
        std::iter::from_fn(move || {
            while rest == 0 {
                index += 1;
                rest = *self.words.get(index)?;
            }
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(64 * index + bit)
        })
    }
}

impl Clone for Mask {
    #[inline]
    fn clone(&self) -> Self {
        Self::from_words(self.words.len(), |k| self.words[k])
    }
}

impl FromIterator<usize> for Mask {
    fn from_iter<I: IntoIterator<Item = usize>>(members: I) -> Self {
        let mut mask = Self::new();
        members.into_iter().for_each(|member| mask.insert(member));
        mask
    }
}

impl fmt::Debug for Mask {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

macro_rules! operator {
    ($Op:ident $op:ident, $Assign:ident $assign:ident, $combine:expr) => {
        impl $Op for &Mask {
            type Output = Mask;

            #[inline]
            fn $op(self, other: &Mask) -> Mask {
                let combine: fn(u64, u64) -> u64 = $combine;
                let count = self.words.len().max(other.words.len());
                Mask::from_words(count, |k| combine(self.word(k), other.word(k)))
            }
        }

        impl $Assign<&Mask> for Mask {
            #[inline]
            fn $assign(&mut self, other: &Mask) {
                *self = (&*self).$op(other);
            }
        }
    };
}

operator!(BitAnd bitand, BitAndAssign bitand_assign, |a, b| a & b);
operator!(BitOr bitor, BitOrAssign bitor_assign, |a, b| a | b);
operator!(Sub sub, SubAssign sub_assign, |a, b| a & !b);
