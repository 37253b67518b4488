//! Sets over any universe: a window of machine words if the members lie close together, a list of
//! runs if there are few, and else a roaring bitmap.
//!
//! Search keeps a copy of a bound for each decision on it, so a wide range must stay small.

use std::borrow::Cow;
use std::sync::Arc;

use roaring::RoaringBitmap;

use super::sealed::Convert;
use super::window::Window;
use super::{Bits, IntSet, MAX_ELEMENT, range_word};
use crate::cpu::accelerated;

/// A set that spans up to so many words is a window, and no other is.
const MOST_WORDS: i64 = 256;
/// A wider set with up to so many runs is a list of them.
const MOST_RUNS: usize = 64;

/// A set of any elements up to [`MAX_ELEMENT`] in size. Cloning it allocates nothing.
#[derive(Clone, Debug)]
pub struct Sparse(Form);

#[derive(Clone, Debug)]
enum Form {
    Near(Window),
    Runs(Arc<IntSet>),
    Far(Arc<RoaringBitmap>),
}

use Form::{Far, Near, Runs};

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

fn runs_of(bitmap: &RoaringBitmap) -> impl Iterator<Item = (i64, i64)> {
    let mut keys = bitmap.iter();
    std::iter::from_fn(move || keys.next_range())
        .map(|run| (element(*run.start()), element(*run.end())))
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
            Some((low, high))
                if !are_near(element(low), element(high))
                    && runs_of(&bitmap).nth(MOST_RUNS).is_some() =>
            {
                Self(Far(Arc::new(bitmap)))
            }
            _ => Self::from_ranges(&IntSet::union_of(runs_of(&bitmap))),
        }
    }

    /// Applies an operation to two sets that are not both windows.
    fn combine(
        &self,
        other: &Self,
        on_runs: fn(&IntSet, &IntSet) -> IntSet,
        on_bitmaps: fn(&RoaringBitmap, &RoaringBitmap) -> RoaringBitmap,
    ) -> Self {
        match (&self.0, &other.0) {
            (Far(_), _) | (_, Far(_)) => {
                Self::from_bitmap(on_bitmaps(&self.bitmap(), &other.bitmap()))
            }
            _ => Self::from_ranges(&on_runs(&self.runs(), &other.runs())),
        }
    }

    fn runs(&self) -> Cow<'_, IntSet> {
        match &self.0 {
            Runs(runs) => Cow::Borrowed(runs),
            _ => Cow::Owned(self.to_ranges()),
        }
    }

    fn bitmap(&self) -> Cow<'_, RoaringBitmap> {
        match &self.0 {
            Far(bitmap) => Cow::Borrowed(bitmap),
            _ => Cow::Owned(bitmap_of(&self.runs())),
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
            return self.combine(other, IntSet::and, |a, b| a & b);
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
            _ => self.combine(other, IntSet::or, |a, b| a | b),
        }
    }

    fn minus(&self, other: &Self) -> Self {
        let (Near(a), Near(b)) = (&self.0, &other.0) else {
            return self.combine(other, IntSet::minus, |a, b| a - b);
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
            (Runs(runs), _) => Self::from_ranges(&runs.between(low, high)),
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
            Runs(runs) => runs.contains(element),
            Far(bitmap) => keys(element, element).is_some_and(|key| bitmap.contains(*key.start())),
        }
    }

    fn len(&self) -> u64 {
        match &self.0 {
            Near(window) => accelerated(
                #[inline(always)]
                || window.words().iter().map(|word| u64::from(word.count_ones())).sum(),
            ),
            Runs(runs) => runs.len(),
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
            (Runs(_) | Far(_), Near(_)) => false,
            (Near(_) | Runs(_), Runs(b)) => self.runs().is_subset(b),
            (Far(a), Far(b)) if Arc::ptr_eq(a, b) => true,
            _ => self.bitmap().intersection_len(&other.bitmap()) == self.len(),
        }
    }

    fn intersects(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Near(a), Near(b)) => {
                let theirs = b.reader();
                a.indexed().any(|(k, word)| word & theirs(k) != 0)
            }
            (Far(_), _) | (_, Far(_)) => self.bitmap().intersection_len(&other.bitmap()) > 0,
            _ => self.runs().intersects(&other.runs()),
        }
    }

    fn first(&self) -> Option<i64> {
        match &self.0 {
            Near(window) => window.first(),
            Runs(runs) => runs.first(),
            Far(bitmap) => bitmap.min().map(element),
        }
    }

    fn last(&self) -> Option<i64> {
        match &self.0 {
            Near(window) => window.last(),
            Runs(runs) => runs.last(),
            Far(bitmap) => bitmap.max().map(element),
        }
    }

    fn iter(&self) -> impl Iterator<Item = i64> {
        let (near, runs, far) = match &self.0 {
            Near(window) => (Some(window.iter()), None, None),
            Runs(runs) => (None, Some(runs.iter()), None),
            Far(bitmap) => (None, None, Some(bitmap.iter().map(element))),
        };
        let wide = runs.into_iter().flatten().chain(far.into_iter().flatten());
        near.into_iter().flatten().chain(wide)
    }
}

impl Convert for Sparse {
    fn from_ranges(ranges: &IntSet) -> Self {
        let ranges = ranges.between(-MAX_ELEMENT, MAX_ELEMENT);
        match ranges.first().zip(ranges.last()) {
            None => Self::default(),
            Some((low, high)) if are_near(low, high) => Self::near(low, high, |k| ranges.word(k)),
            Some(_) if ranges.ranges().len() <= MOST_RUNS => Self(Runs(Arc::new(ranges))),
            Some(_) => Self(Far(Arc::new(bitmap_of(&ranges)))),
        }
    }

    fn to_ranges(&self) -> IntSet {
        match &self.0 {
            Near(window) => {
                IntSet::of_words(window.start(), window.words().len(), |k| window.words()[k])
            }
            Runs(runs) => IntSet::clone(runs),
            Far(bitmap) => IntSet::union_of(runs_of(bitmap)),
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
            (Runs(runs), _) => runs.word(index),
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

#[test]
fn a_wide_range_stays_a_list_of_runs() {
    let grown = (0..20_000).fold(Sparse::default(), |set, element| set.with(element));
    let scattered = Sparse::from_ranges(&(0..100).map(|k| 1000 * k).collect());
    assert!(matches!(scattered.0, Far(_)));
    for set in
        [grown, Sparse::range(0, 1 << 20).without(7), scattered.or(&Sparse::range(0, 90_000))]
    {
        assert!(matches!(set.0, Runs(_)));
    }
}
