//! A growable bit set of small natural numbers.

use std::fmt;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Sub, SubAssign};

use super::Width;

/// The words that need no allocation.
const INLINE: usize = 2;

/// A constant set of small natural numbers, such as indices into a table.
///
/// Sets within `0..128` need no allocation. Memory grows with the largest member.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Mask {
    low: [u64; INLINE],
    high: Option<Box<High>>,
}

/// The words after the inline ones. The last is not zero, so equal sets have equal words.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct High(Vec<u64>);

impl Mask {
    /// The empty set.
    #[inline]
    pub const fn new() -> Self {
        Self { low: [0; INLINE], high: None }
    }

    /// The set `{member}`.
    #[inline]
    pub fn only(member: usize) -> Self {
        Self::from_words(member / 64 + 1, |k| u64::from(k == member / 64) << (member % 64))
    }

    /// The set `0..end`.
    #[inline]
    pub fn below(end: usize) -> Self {
        Self::from_words(end.div_ceil(64), |k| u64::MAX >> (64 * (k + 1)).saturating_sub(end))
    }

    #[inline]
    pub(crate) fn from_words(count: usize, word: impl Fn(usize) -> u64) -> Self {
        let low = [if count > 0 { word(0) } else { 0 }, if count > 1 { word(1) } else { 0 }];
        Self { low, high: if count > INLINE { High::new(count, &word) } else { None } }
    }

    /// The members from `64 * index` on, one bit each.
    #[inline]
    pub(crate) fn word(&self, index: usize) -> u64 {
        let high = || self.high.as_ref()?.0.get(index - INLINE);
        self.low.get(index).or_else(high).copied().unwrap_or(0)
    }

    /// The members below 128, one bit each.
    #[inline]
    pub fn low_bits(&self) -> u128 {
        u128::from(self.low[0]) | u128::from(self.low[1]) << 64
    }

    /// The number of words up to the greatest member.
    #[inline]
    pub(crate) fn word_count(&self) -> usize {
        match (&self.high, self.low) {
            (Some(high), _) => INLINE + high.0.len(),
            (None, [first, 0]) => usize::from(first != 0),
            (None, _) => INLINE,
        }
    }

    #[inline]
    pub(crate) fn width(&self) -> Width {
        Width::of_count(64 * self.word_count())
    }

    /// The least and the greatest member.
    #[inline]
    pub fn bounds(&self) -> Option<(usize, usize)> {
        let last = self.word_count().checked_sub(1)?;
        Some((self.iter().next()?, 64 * last + self.word(last).ilog2() as usize))
    }

    /// Adds a member.
    #[inline]
    pub fn insert(&mut self, member: usize) {
        let word = match self.low.get_mut(member / 64) {
            Some(word) => word,
            None => self.high.get_or_insert_default().word_mut(member / 64 - INLINE),
        };
        *word |= 1 << (member % 64);
    }

    /// Whether `member` is in the set.
    #[inline]
    pub fn contains(&self, member: usize) -> bool {
        self.word(member / 64) >> (member % 64) & 1 == 1
    }

    /// Whether the set has no member.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.low[0] | self.low[1] == 0 && self.high.is_none()
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> usize {
        (0..self.word_count()).map(|k| self.word(k).count_ones() as usize).sum()
    }

    /// Whether the sets share a member.
    #[inline]
    pub fn intersects(&self, other: &Self) -> bool {
        self.any_with(other, |a, b| a & b)
    }

    /// Whether every member is in `other`.
    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        !self.any_with(other, |a, b| a & !b)
    }

    /// Whether `combine` keeps any member of this set.
    #[inline]
    fn any_with(&self, other: &Self, combine: fn(u64, u64) -> u64) -> bool {
        combine(self.low[0], other.low[0]) | combine(self.low[1], other.low[1]) != 0
            || self.high.is_some() && self.any_high_with(other, combine)
    }

    #[cold]
    fn any_high_with(&self, other: &Self, combine: fn(u64, u64) -> u64) -> bool {
        (INLINE..self.word_count()).any(|k| combine(self.word(k), other.word(k)) != 0)
    }

    #[inline]
    fn combined(&self, other: &Self, combine: fn(u64, u64) -> u64) -> Self {
        let low = [combine(self.low[0], other.low[0]), combine(self.low[1], other.low[1])];
        let narrow = self.high.is_none() && other.high.is_none();
        Self { low, high: if narrow { None } else { self.combined_high(other, combine) } }
    }

    #[cold]
    fn combined_high(&self, other: &Self, combine: fn(u64, u64) -> u64) -> Option<Box<High>> {
        let count = self.word_count().max(other.word_count());
        High::new(count, &|k| combine(self.word(k), other.word(k)))
    }

    /// The members, ascending.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        let (mut index, mut rest, count) = (0, self.low[0], self.word_count());
        std::iter::from_fn(move || {
            while rest == 0 {
                index += 1;
                if index >= count {
                    return None;
                }
                rest = self.word(index);
            }
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(64 * index + bit)
        })
    }
}

impl High {
    #[cold]
    fn new(count: usize, word: &dyn Fn(usize) -> u64) -> Option<Box<Self>> {
        let last = (INLINE..count).rfind(|&k| word(k) != 0)?;
        Some(Box::new(Self((INLINE..=last).map(word).collect())))
    }

    #[cold]
    fn word_mut(&mut self, index: usize) -> &mut u64 {
        self.0.resize(self.0.len().max(index + 1), 0);
        &mut self.0[index]
    }
}

/// One member for each bit.
impl From<u128> for Mask {
    #[inline]
    fn from(bits: u128) -> Self {
        Self { low: [bits as u64, (bits >> 64) as u64], high: None }
    }
}

impl FromIterator<usize> for Mask {
    #[inline]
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
                self.combined(other, $combine)
            }
        }

        impl $Assign<&Mask> for Mask {
            #[inline]
            fn $assign(&mut self, other: &Mask) {
                *self = self.combined(other, $combine);
            }
        }
    };
}

operator!(BitAnd bitand, BitAndAssign bitand_assign, |a, b| a & b);
operator!(BitOr bitor, BitOrAssign bitor_assign, |a, b| a | b);
operator!(Sub sub, SubAssign sub_assign, |a, b| a & !b);

#[test]
fn behaves_like_a_set() {
    use std::collections::BTreeSet;
    let samples: [&[usize]; 6] = [&[], &[0, 63], &[64], &[0, 127, 128], &[63, 300], &[128, 300]];
    for (a, b) in samples.iter().flat_map(|a| samples.map(|b| (a, b))) {
        let [x, y] = [a, b].map(|members| members.iter().copied().collect::<Mask>());
        let [a, b] = [a, b].map(|members| members.iter().copied().collect::<BTreeSet<_>>());
        for (mask, set) in [(&x & &y, &a & &b), (&x | &y, &a | &b), (&x - &y, &a - &b)] {
            assert!(mask.iter().eq(set.iter().copied()) && mask == set.into_iter().collect());
        }
        assert_eq!((x.is_subset(&y), x.intersects(&y)), (a.is_subset(&b), !a.is_disjoint(&b)));
        assert_eq!((x.len(), x.bounds()), (a.len(), a.first().copied().zip(a.last().copied())));
    }
    assert_eq!(&Mask::below(201) - &Mask::below(200), Mask::only(200));
}
