//! Arrays whose indices start anywhere, for constraints in which indices are elements of sets.

use crate::{Bits, MAX_ELEMENT, Width};

/// An array with its first index. A slice converts to one that starts at 0.
#[derive(Clone, Debug)]
pub struct Indexed<T> {
    pub(super) first: i64,
    pub(super) items: Vec<T>,
}

impl<T> Indexed<T> {
    /// `None` if an index would exceed [`MAX_ELEMENT`] in size.
    pub fn new(first: i64, items: Vec<T>) -> Option<Self> {
        (-MAX_ELEMENT..=MAX_ELEMENT + 1 - items.len() as i64)
            .contains(&first)
            .then_some(Self { first, items })
    }

    #[inline]
    pub(super) fn last(&self) -> i64 {
        self.first + self.items.len() as i64 - 1
    }

    #[inline]
    pub(super) fn indices<B: Bits>(&self) -> B {
        B::range(self.first, self.last())
    }

    /// The width that holds the indices.
    #[inline]
    pub(super) fn width(&self) -> Width {
        Width::of_range(self.first, self.last())
    }

    #[inline]
    pub(super) fn at(&self, index: i64) -> &T {
        &self.items[(index - self.first) as usize]
    }

    #[inline]
    pub(super) fn map<U>(&self, map: impl FnMut(&T) -> U) -> Indexed<U> {
        Indexed { first: self.first, items: self.items.iter().map(map).collect() }
    }
}

impl<T: Clone> From<&[T]> for Indexed<T> {
    #[inline]
    fn from(items: &[T]) -> Self {
        Self { first: 0, items: items.to_vec() }
    }
}
