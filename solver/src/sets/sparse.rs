//! Sets over any universe: a window of machine words if the members lie close together, else a
//! roaring bitmap.

use std::borrow::Cow;
use std::sync::Arc;

use roaring::RoaringBitmap;

use super::sealed::Convert;
use super::window::Window;
use super::{Bits, IntSet, MAX_ELEMENT, range_word};
use crate::cpu::accelerated;

/// A set that spans more words than this is a bitmap, and no other is.
const MOST_WORDS: i64 = 256;

/// A set of any elements up to [`MAX_ELEMENT`] in size. Cloning it allocates nothing.
#[derive(Clone, Debug)]
pub struct Sparse(Form);

#[derive(Clone, Debug)]
enum Form {
    Near(Window),
    Far(Arc<RoaringBitmap>),
}

use Form::{Far, Near};

/// The bitmap's keys for the elements within `low..=high`.
fn keys(low: i64, high: i64) -> Option<std::ops::RangeInclusive<u32>> {
    let (low, high) = (low.max(-MAX_ELEMENT), high.min(MAX_ELEMENT));
    (low <= high).then(|| (low + MAX_ELEMENT) as u32..=(high + MAX_ELEMENT) as u32)
}

fn element(key: u32) -> i64 {
    i64::from(key) - MAX_ELEMENT
}

fn bitmap_of(ranges: &IntSet) -> RoaringBitmap {
    let mut bitmap = RoaringBitmap::new();
    for run in ranges.ranges().filter_map(|(low, high)| keys(low, high)) {
        bitmap.insert_range(run);
    }
    bitmap
}

fn ranges_of(bitmap: &RoaringBitmap) -> IntSet {
    let (mut ranges, mut keys) = (IntSet::default(), bitmap.iter());
    while let Some(run) = keys.next_range() {
        ranges.push(element(*run.start()), element(*run.end()));
    }
    ranges
}

#[inline]
fn are_near(low: i64, high: i64) -> bool {
    (high >> 6) - (low >> 6) < MOST_WORDS
}

impl Sparse {
    /// The set with these words around `low..=high`.
    #[inline]
    fn near(low: i64, high: i64, word: impl Fn(i64) -> u64) -> Self {
        Self(Near(Window::new(low >> 6, (high >> 6) + 1, word)))
    }

    fn from_bitmap(bitmap: RoaringBitmap) -> Self {
        match bitmap.min().zip(bitmap.max()) {
            Some((low, high)) if !are_near(element(low), element(high)) => {
                Self(Far(Arc::new(bitmap)))
            }
            _ => Self::from_ranges(&ranges_of(&bitmap)),
        }
    }

    fn bitmap(&self) -> Cow<'_, RoaringBitmap> {
        match &self.0 {
            Near(_) => Cow::Owned(bitmap_of(&self.to_ranges())),
            Far(bitmap) => Cow::Borrowed(bitmap),
        }
    }
}

impl Default for Sparse {
    #[inline]
    fn default() -> Self {
        Self(Near(Window::default()))
    }
}

impl PartialEq for Sparse {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Near(a), Near(b)) => a == b,
            _ => self.len() == other.len() && self.is_subset(other),
        }
    }
}

impl Bits for Sparse {
    fn and(&self, other: &Self) -> Self {
        let (Near(a), Near(b)) = (&self.0, &other.0) else {
            return Self::from_bitmap(&*self.bitmap() & &*other.bitmap());
        };
        let (x, y) = (a.reader(), b.reader());
        Self(Near(Window::new(a.start().max(b.start()), a.end().min(b.end()), |k| x(k) & y(k))))
    }

    fn or(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            _ if self.is_empty() => other.clone(),
            _ if other.is_empty() => self.clone(),
            (Near(a), Near(b)) if a.end().max(b.end()) - a.start().min(b.start()) <= MOST_WORDS => {
                let (x, y) = (a.reader(), b.reader());
                Self(Near(Window::new(a.start().min(b.start()), a.end().max(b.end()), |k| {
                    x(k) | y(k)
                })))
            }
            _ => Self::from_bitmap(&*self.bitmap() | &*other.bitmap()),
        }
    }

    fn minus(&self, other: &Self) -> Self {
        let (Near(a), Near(b)) = (&self.0, &other.0) else {
            return Self::from_bitmap(&*self.bitmap() - &*other.bitmap());
        };
        let (x, y) = (a.reader(), b.reader());
        Self(Near(Window::new(a.start(), a.end(), |k| x(k) & !y(k))))
    }

    fn range(low: i64, high: i64) -> Self {
        let (low, high) = (low.max(-MAX_ELEMENT), high.min(MAX_ELEMENT));
        if are_near(low, high) {
            return Self::near(low, high, |k| range_word(low, high, k));
        }
        Self::from_ranges(&IntSet::range(low, high))
    }

    fn between(&self, low: i64, high: i64) -> Self {
        match (&self.0, keys(low, high)) {
            (_, None) => Self::default(),
            (Near(window), _) => {
                let word = window.reader();
                Self(Near(Window::new(window.start(), window.end(), |k| {
                    word(k) & range_word(low, high, k)
                })))
            }
            (Far(bitmap), Some(kept)) => {
                let mut bitmap = RoaringBitmap::clone(bitmap);
                bitmap.remove_range(..*kept.start());
                bitmap.remove_range(kept.end() + 1..);
                Self::from_bitmap(bitmap)
            }
        }
    }

    #[inline]
    fn contains(&self, element: i64) -> bool {
        match &self.0 {
            Near(window) => window.reader()(element >> 6) >> (element & 63) & 1 == 1,
            Far(bitmap) => keys(element, element).is_some_and(|key| bitmap.contains(*key.start())),
        }
    }

    fn len(&self) -> u64 {
        match &self.0 {
            Near(window) => accelerated(
                #[inline(always)]
                || window.words().iter().map(|word| u64::from(word.count_ones())).sum(),
            ),
            Far(bitmap) => bitmap.len(),
        }
    }

    #[inline]
    fn is_empty(&self) -> bool {
        matches!(&self.0, Near(window) if window.words().is_empty())
    }

    fn is_subset(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Near(a), Near(b)) => {
                let allowed = b.reader();
                a.indexed().all(|(k, word)| word & !allowed(k) == 0)
            }
            (Far(_), Near(_)) => false,
            (Far(a), Far(b)) if Arc::ptr_eq(a, b) => true,
            (_, Far(b)) => self.bitmap().intersection_len(b) == self.len(),
        }
    }

    fn intersects(&self, other: &Self) -> bool {
        let (Near(a), Near(b)) = (&self.0, &other.0) else {
            return self.bitmap().intersection_len(&other.bitmap()) > 0;
        };
        let theirs = b.reader();
        a.indexed().any(|(k, word)| word & theirs(k) != 0)
    }

    fn first(&self) -> Option<i64> {
        match &self.0 {
            Near(window) => window.first(),
            Far(bitmap) => bitmap.min().map(element),
        }
    }

    fn last(&self) -> Option<i64> {
        match &self.0 {
            Near(window) => window.last(),
            Far(bitmap) => bitmap.max().map(element),
        }
    }

    fn iter(&self) -> impl Iterator<Item = i64> {
        let (near, far) = match &self.0 {
            Near(window) => (Some(window.iter()), None),
            Far(bitmap) => (None, Some(bitmap.iter().map(element))),
        };
        near.into_iter().flatten().chain(far.into_iter().flatten())
    }
}

impl Convert for Sparse {
    fn from_ranges(ranges: &IntSet) -> Self {
        let ranges = ranges.between(-MAX_ELEMENT, MAX_ELEMENT);
        match ranges.first().zip(ranges.last()) {
            None => Self::default(),
            Some((low, high)) if are_near(low, high) => Self::near(low, high, |k| ranges.word(k)),
            Some(_) => Self(Far(Arc::new(bitmap_of(&ranges)))),
        }
    }

    fn to_ranges(&self) -> IntSet {
        match &self.0 {
            Near(window) => {
                IntSet::of_words(window.start(), window.words().len(), |k| window.words()[k])
            }
            Far(bitmap) => ranges_of(bitmap),
        }
    }

    fn from_words(count: usize, word: impl Fn(usize) -> u64) -> Self {
        if count as i64 > MOST_WORDS {
            return Self::from_ranges(&IntSet::of_words(0, count, word));
        }
        Self(Near(Window::new(0, count as i64, |k| word(k as usize))))
    }

    fn word(&self, index: i64) -> u64 {
        match (&self.0, keys(64 * index, 64 * index + 63)) {
            (Near(window), _) => window.reader()(index),
            (Far(bitmap), Some(run)) => {
                bitmap.range(run).fold(0, |word, key| word | 1 << (element(key) & 63))
            }
            (Far(_), None) => 0,
        }
    }

    #[inline]
    fn from_sparse(sparse: &Sparse) -> Self {
        sparse.clone()
    }

    #[inline]
    fn to_sparse(&self) -> Sparse {
        self.clone()
    }
}
