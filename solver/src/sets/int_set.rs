//! Sets of integers as sorted lists of ranges.

use std::fmt;
use std::ops::{Range, RangeInclusive};

use smallvec::SmallVec;

use super::sealed::Convert;
use super::{Bits, Mask, range_word};

/// A constant set of integers. Its memory grows with the number of holes, not of members.
///
/// It converts from ranges, arrays and iterators, and its set operations are those of [`Bits`].
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct IntSet {
    /// Ascending, with a gap between any two.
    ranges: SmallVec<[(i64, i64); 1]>,
}

impl IntSet {
    /// The union of inclusive ranges, given in any order.
    pub fn union_of(ranges: impl IntoIterator<Item = (i64, i64)>) -> Self {
        let mut ranges: SmallVec<[_; 8]> = ranges.into_iter().collect();
        ranges.sort_unstable();
        let mut set = Self::default();
        ranges.into_iter().for_each(|(low, high)| set.push(low, high));
        set
    }

    /// The maximal runs of members, ascending, as inclusive ranges.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = (i64, i64)> + Clone + '_ {
        self.ranges.iter().copied()
    }

    /// The members, ascending.
    pub fn to_vec(&self) -> Vec<i64> {
        self.iter().collect()
    }

    /// Adds a range that starts no earlier than the last one.
    pub(crate) fn push(&mut self, low: i64, high: i64) {
        match self.ranges.last_mut() {
            _ if low > high => {}
            Some((_, end)) if low <= end.saturating_add(1) => *end = high.max(*end),
            _ => self.ranges.push((low, high)),
        }
    }

    /// The set whose bits from `64 * first` on are these words.
    pub(crate) fn of_words(first: i64, count: usize, word: impl Fn(usize) -> u64) -> Self {
        let mut set = Self::default();
        for k in 0..count {
            let (base, mut rest) = (64 * (first + k as i64), word(k));
            while rest != 0 {
                let start = rest.trailing_zeros();
                let end = start + (rest >> start).trailing_ones();
                set.push(base + i64::from(start), base + i64::from(end) - 1);
                rest &= u64::MAX.unbounded_shl(end);
            }
        }
        set
    }

    fn reaching(&self, value: i64) -> &[(i64, i64)] {
        &self.ranges[self.ranges.partition_point(|&(_, high)| high < value)..]
    }

    /// The least member that is at least `value`.
    pub(crate) fn ceiling(&self, value: i64) -> Option<i64> {
        self.reaching(value).first().map(|&(low, _)| low.max(value))
    }

    /// The greatest member that is at most `value`.
    pub(crate) fn floor(&self, value: i64) -> Option<i64> {
        let count = self.ranges.partition_point(|&(low, _)| low <= value);
        self.ranges[..count].last().map(|&(_, high)| high.min(value))
    }

    /// The set with `offset` added to each member. Members that would overflow are dropped.
    pub fn shifted(&self, offset: i64) -> Self {
        let kept = self.between(i64::MIN.saturating_sub(offset), i64::MAX.saturating_sub(offset));
        Self { ranges: kept.ranges().map(|(low, high)| (low + offset, high + offset)).collect() }
    }
}

impl Bits for IntSet {
    fn and(&self, other: &Self) -> Self {
        let mut common = Self::default();
        for (low, high) in self.ranges() {
            for &(from, to) in other.reaching(low).iter().take_while(|range| range.0 <= high) {
                common.push(from.max(low), to.min(high));
            }
        }
        common
    }

    fn or(&self, other: &Self) -> Self {
        Self::union_of(self.ranges().chain(other.ranges()))
    }

    fn minus(&self, other: &Self) -> Self {
        let mut rest = Self::default();
        'ranges: for (mut low, high) in self.ranges() {
            for &(from, to) in other.reaching(low).iter().take_while(|range| range.0 <= high) {
                if from > low {
                    rest.push(low, from - 1);
                }
                if to >= high {
                    continue 'ranges;
                }
                low = to + 1;
            }
            rest.push(low, high);
        }
        rest
    }

    #[inline]
    fn range(low: i64, high: i64) -> Self {
        Self { ranges: SmallVec::from_buf_and_len([(low, high)], usize::from(low <= high)) }
    }

    fn contains(&self, element: i64) -> bool {
        self.ceiling(element) == Some(element)
    }

    fn len(&self) -> u64 {
        self.ranges().fold(0, |sum, (low, high)| (sum + high.abs_diff(low)).saturating_add(1))
    }

    fn first(&self) -> Option<i64> {
        self.ranges.first().map(|range| range.0)
    }

    fn last(&self) -> Option<i64> {
        self.ranges.last().map(|range| range.1)
    }

    fn iter(&self) -> impl Iterator<Item = i64> {
        self.ranges().flat_map(|(low, high)| low..=high)
    }
}

impl Convert for IntSet {
    fn from_ranges(ranges: &IntSet) -> Self {
        ranges.clone()
    }

    fn to_ranges(&self) -> IntSet {
        self.clone()
    }

    fn word(&self, index: i64) -> u64 {
        let nearby = self.reaching(64 * index).iter().take_while(|range| range.0 >> 6 <= index);
        nearby.fold(0, |word, &(low, high)| word | range_word(low, high, index))
    }
}

impl FromIterator<i64> for IntSet {
    fn from_iter<I: IntoIterator<Item = i64>>(members: I) -> Self {
        Self::union_of(members.into_iter().map(|member| (member, member)))
    }
}

impl From<RangeInclusive<i64>> for IntSet {
    fn from(range: RangeInclusive<i64>) -> Self {
        Self::range(*range.start(), *range.end())
    }
}

impl From<Range<i64>> for IntSet {
    fn from(range: Range<i64>) -> Self {
        if range.is_empty() { Self::default() } else { Self::range(range.start, range.end - 1) }
    }
}

impl<const N: usize> From<[i64; N]> for IntSet {
    fn from(members: [i64; N]) -> Self {
        members.into_iter().collect()
    }
}

impl From<&Mask> for IntSet {
    fn from(mask: &Mask) -> Self {
        Self::from_mask(mask)
    }
}

/// Writes `{1, 3..7}`.
impl fmt::Display for IntSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        for (index, (low, high)) in self.ranges().enumerate() {
            write!(f, "{}{low}", if index > 0 { ", " } else { "" })?;
            match high.abs_diff(low) {
                0 => {}
                1 => write!(f, ", {high}")?,
                _ => write!(f, "..{high}")?,
            }
        }
        f.write_str("}")
    }
}

impl fmt::Debug for IntSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
