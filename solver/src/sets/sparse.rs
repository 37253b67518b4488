//! Sets over large or sparse universes, as roaring bitmaps.

use std::sync::Arc;

use roaring::RoaringBitmap;

use super::sealed::Convert;
use super::{Bits, IntSet, MAX_ELEMENT};

/// A set of any elements up to [`MAX_ELEMENT`] in size. Cloning it copies nothing.
#[derive(Clone, Debug, Default)]
pub struct Sparse(Arc<RoaringBitmap>);

/// The bitmap's keys for the elements within `low..=high`.
fn keys(low: i64, high: i64) -> Option<std::ops::RangeInclusive<u32>> {
    let (low, high) = (low.max(-MAX_ELEMENT), high.min(MAX_ELEMENT));
    (low <= high).then(|| (low + MAX_ELEMENT) as u32..=(high + MAX_ELEMENT) as u32)
}

fn element(key: u32) -> i64 {
    i64::from(key) - MAX_ELEMENT
}

impl PartialEq for Sparse {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.is_subset(other)
    }
}

impl Bits for Sparse {
    fn and(&self, other: &Self) -> Self {
        Self(Arc::new(&*self.0 & &*other.0))
    }

    fn or(&self, other: &Self) -> Self {
        Self(Arc::new(&*self.0 | &*other.0))
    }

    fn minus(&self, other: &Self) -> Self {
        Self(Arc::new(&*self.0 - &*other.0))
    }

    fn range(low: i64, high: i64) -> Self {
        Self::from_ranges(&IntSet::range(low, high))
    }

    fn between(&self, low: i64, high: i64) -> Self {
        let Some(kept) = keys(low, high) else { return Self::default() };
        let mut bitmap = RoaringBitmap::clone(&self.0);
        bitmap.remove_range(..*kept.start());
        bitmap.remove_range(kept.end() + 1..);
        Self(Arc::new(bitmap))
    }

    fn contains(&self, element: i64) -> bool {
        keys(element, element).is_some_and(|key| self.0.contains(*key.start()))
    }

    fn len(&self) -> u64 {
        self.0.len()
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn is_subset(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0.intersection_len(&other.0) == self.len()
    }

    fn intersects(&self, other: &Self) -> bool {
        self.0.intersection_len(&other.0) > 0
    }

    fn first(&self) -> Option<i64> {
        self.0.min().map(element)
    }

    fn last(&self) -> Option<i64> {
        self.0.max().map(element)
    }

    fn iter(&self) -> impl Iterator<Item = i64> {
        self.0.iter().map(element)
    }
}

impl Convert for Sparse {
    fn from_ranges(ranges: &IntSet) -> Self {
        let mut bitmap = RoaringBitmap::new();
        for run in ranges.ranges().filter_map(|(low, high)| keys(low, high)) {
            bitmap.insert_range(run);
        }
        Self(Arc::new(bitmap))
    }

    fn to_ranges(&self) -> IntSet {
        let (mut ranges, mut keys) = (IntSet::default(), self.0.iter());
        while let Some(run) = keys.next_range() {
            ranges.push(element(*run.start()), element(*run.end()));
        }
        ranges
    }

    fn word(&self, index: i64) -> u64 {
        let Some(run) = keys(64 * index, 64 * index + 63) else { return 0 };
        self.0.range(run).fold(0, |word, key| word | 1 << (element(key) & 63))
    }

    fn from_sparse(sparse: &Sparse) -> Self {
        sparse.clone()
    }

    fn to_sparse(&self) -> Sparse {
        self.clone()
    }
}
