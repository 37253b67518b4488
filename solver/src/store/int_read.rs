//! Reading integer domains.
//!
//! An integer's cells are its minimum, its maximum, its [`Holes`] and, if it is narrow, one bit per
//! value. Bits and ranges outside the bounds are stale, so that moving a bound is one write.

use super::Domains;
use crate::{Bits, BoolVar, IntSet, IntVar, Mask, Width};

pub(super) const MIN: usize = 0;
pub(super) const MAX: usize = 1;
pub(super) const HOLES: usize = 2;
pub(super) const BITS: usize = 3;

/// Where a domain keeps its holes.
#[derive(Clone, Copy)]
pub(super) enum Holes {
    /// In its cells, starting with the word that holds `64 * first`.
    Bits { first: i64 },
    /// In the heap of range lists.
    Ranges(usize),
    /// It is wide, and has none so far.
    None,
}

impl Holes {
    #[inline]
    pub fn decode(code: u64) -> Self {
        match code {
            _ if code & 1 == 0 => Self::Bits { first: code as i64 >> 1 },
            u64::MAX => Self::None,
            _ => Self::Ranges((code >> 1) as usize),
        }
    }

    pub fn encode(self) -> u64 {
        match self {
            Self::Bits { first } => (first << 1) as u64,
            Self::Ranges(index) => (index as u64) << 1 | 1,
            Self::None => u64::MAX,
        }
    }
}

impl Domains {
    #[inline]
    pub(super) fn holes(&self, x: IntVar) -> Holes {
        Holes::decode(self.cells[x.cell as usize + HOLES])
    }

    #[inline]
    pub(super) fn bit_cell(x: IntVar, first: i64, index: i64) -> usize {
        x.cell as usize + BITS + (index - first) as usize
    }

    /// The least value of `x`.
    #[inline]
    pub fn min(&self, x: IntVar) -> i64 {
        self.cells[x.cell as usize + MIN] as i64
    }

    /// The greatest value of `x`.
    #[inline]
    pub fn max(&self, x: IntVar) -> i64 {
        self.cells[x.cell as usize + MAX] as i64
    }

    /// The value of `x`, if only one is left.
    #[inline]
    pub fn fixed(&self, x: IntVar) -> Option<i64> {
        Some(self.min(x)).filter(|&min| min == self.max(x))
    }

    /// The value of `b`, if only one is left.
    #[inline]
    pub fn truth(&self, b: BoolVar) -> Option<bool> {
        self.fixed(b.int).map(|value| (value == 1) != b.negated)
    }

    /// Whether `x` may still be `value`.
    #[inline]
    pub fn allows(&self, x: IntVar, value: i64) -> bool {
        (self.min(x)..=self.max(x)).contains(&value)
            && self.raw_word(x, value >> 6) >> (value & 63) & 1 == 1
    }

    /// A word within the bounds' words, with its stale bits.
    #[inline]
    fn raw_word(&self, x: IntVar, index: i64) -> u64 {
        match self.holes(x) {
            Holes::Bits { first } => self.cells[Self::bit_cell(x, first, index)],
            Holes::Ranges(heap) => self.word_of_ranges(heap, index),
            Holes::None => u64::MAX,
        }
    }

    #[cold]
    #[inline(never)]
    fn word_of_ranges(&self, heap: usize, index: i64) -> u64 {
        crate::sets::sealed::Convert::word(&self.ranges[heap], index)
    }

    /// The values of `x` from `64 * index` on, one bit each.
    #[inline]
    pub(crate) fn word(&self, x: IntVar, index: i64) -> u64 {
        let (min, max) = (self.min(x), self.max(x));
        if index < min >> 6 || index > max >> 6 {
            return 0;
        }
        let from = if index == min >> 6 { u64::MAX << (min & 63) } else { u64::MAX };
        let to = if index == max >> 6 { u64::MAX >> (!max & 63) } else { u64::MAX };
        from & to & self.raw_word(x, index)
    }

    /// The whole domain, if it lies within `0..64` and always did.
    #[inline(always)]
    pub(crate) fn small_domain(&self, x: IntVar) -> Option<u64> {
        let &[min, max, holes, bits] = self.cells[x.cell as usize..].first_chunk()?;
        (holes == 0 && max < 64).then(|| bits & (u64::MAX << min) & (u64::MAX >> (63 - max)))
    }

    /// The number of values of `x`.
    #[inline]
    pub fn size(&self, x: IntVar) -> u64 {
        if let Some(word) = self.small_domain(x) {
            return word.count_ones().into();
        }
        match self.holes(x) {
            Holes::Bits { .. } => {
                let indices = self.min(x) >> 6..=self.max(x) >> 6;
                indices.map(|index| u64::from(self.word(x, index).count_ones())).sum()
            }
            Holes::Ranges(_) | Holes::None => self.domain(x).len(),
        }
    }

    /// The least value of `x` that is at least `value`.
    #[inline]
    pub fn next_value(&self, x: IntVar, value: i64) -> Option<i64> {
        let value = Some(value.max(self.min(x))).filter(|&value| value <= self.max(x))?;
        match self.holes(x) {
            Holes::Bits { first } => {
                let (mut index, mut wanted) = (value >> 6, u64::MAX << (value & 63));
                loop {
                    match self.cells[Self::bit_cell(x, first, index)] & wanted {
                        0 => (index, wanted) = (index + 1, u64::MAX),
                        word => return Some(64 * index + i64::from(word.trailing_zeros())),
                    }
                }
            }
            Holes::Ranges(heap) => self.ranges[heap].ceiling(value),
            Holes::None => Some(value),
        }
    }

    /// The greatest value of `x` that is at most `value`.
    #[inline]
    pub fn previous_value(&self, x: IntVar, value: i64) -> Option<i64> {
        let value = Some(value.min(self.max(x))).filter(|&value| value >= self.min(x))?;
        match self.holes(x) {
            Holes::Bits { first } => {
                let (mut index, mut wanted) = (value >> 6, u64::MAX >> (63 - (value & 63)));
                loop {
                    match self.cells[Self::bit_cell(x, first, index)] & wanted {
                        0 => (index, wanted) = (index - 1, u64::MAX),
                        word => return Some(64 * index + i64::from(word.ilog2())),
                    }
                }
            }
            Holes::Ranges(heap) => self.ranges[heap].floor(value),
            Holes::None => Some(value),
        }
    }

    /// The values of `x`.
    pub fn domain(&self, x: IntVar) -> IntSet {
        let (min, max) = (self.min(x), self.max(x));
        match self.holes(x) {
            Holes::Bits { .. } => {
                let (first, count) = (min >> 6, ((max >> 6) - (min >> 6) + 1) as usize);
                IntSet::of_words(first, count, |k| self.word(x, first + k as i64))
            }
            Holes::Ranges(heap) => self.ranges[heap].between(min, max),
            Holes::None => IntSet::range(min, max),
        }
    }

    /// The values of `x` that `B` can hold.
    #[inline(always)]
    pub fn values<B: Bits>(&self, x: IntVar) -> B {
        match self.small_domain(x) {
            Some(word) => B::from_words(1, |_| word),
            None if B::WORDS == 0 => B::from_ranges(&self.domain(x)),
            None => B::from_words(B::WORDS, |k| self.word(x, k as i64)),
        }
    }

    /// The values of `x` as a mask. They must be small natural numbers.
    #[inline]
    pub fn mask(&self, x: IntVar) -> Mask {
        match self.small_domain(x) {
            Some(word) => Mask::from_words(1, |_| word),
            None => self.wide_mask(x),
        }
    }

    fn wide_mask(&self, x: IntVar) -> Mask {
        Mask::from_words(self.max(x).max(0) as usize / 64 + 1, |k| self.word(x, k as i64))
    }

    /// Whether `x` may be in `mask`, and whether it may be outside.
    #[inline]
    pub(crate) fn overlap(&self, x: IntVar, mask: &Mask) -> (bool, bool) {
        match self.small_domain(x) {
            Some(word) => (word & mask.word(0) != 0, word & !mask.word(0) != 0),
            None => self.wide_overlap(x, mask),
        }
    }

    fn wide_overlap(&self, x: IntVar, mask: &Mask) -> (bool, bool) {
        let end = mask.word_count() as i64;
        let mut found = (false, self.min(x) < 0 || self.max(x) >= 64 * end);
        for index in (self.min(x) >> 6).max(0)..end.min((self.max(x) >> 6) + 1) {
            let (word, inside) = (self.word(x, index), mask.word(index as usize));
            found = (found.0 || word & inside != 0, found.1 || word & !inside != 0);
        }
        found
    }

    /// The width that holds the values of `x`.
    #[inline]
    pub fn int_width(&self, x: IntVar) -> Width {
        Width::of_range(self.min(x), self.max(x))
    }
}
