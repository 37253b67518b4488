//! Reading the bounds of set variables.
//!
//! A set's cells are its [`Card`], its lower bound and its upper bound.

use super::{Domains, SetCell};
use crate::{Bits, SetVar, Width};

/// Bounds on a cardinality. `|lower| ≤ min ≤ max ≤ |upper|`, and a set is fixed as soon as
/// `|lower| = max` or `min = |upper|`.
#[derive(Clone, Copy)]
pub(super) struct Card {
    pub min: u64,
    pub max: u64,
    pub fixed: bool,
}

impl Card {
    #[inline]
    pub fn decode(code: u64) -> Self {
        Self { min: code >> 32, max: u64::from(code as u32 >> 1), fixed: code & 1 == 1 }
    }

    #[inline]
    pub fn encode(self) -> u64 {
        self.min << 32 | self.max << 1 | u64::from(self.fixed)
    }
}

impl Domains {
    #[inline]
    pub(super) fn card(&self, set: SetVar) -> Card {
        Card::decode(self.cells[set.cell as usize])
    }

    #[inline]
    pub(super) fn lower_cell(&self, set: SetVar) -> SetCell {
        SetCell { cell: set.cell + 1, words: set.words }
    }

    #[inline]
    pub(super) fn upper_cell(&self, set: SetVar) -> SetCell {
        let SetCell { cell, words } = self.lower_cell(set);
        SetCell { cell: cell + words.max(1), words }
    }

    /// The elements that `set` must have. `B` must be at least as wide as the set.
    #[inline]
    pub fn lower<B: Bits>(&self, set: SetVar) -> B {
        self.recall(self.lower_cell(set))
    }

    /// The elements that `set` may have. `B` must be at least as wide as the set.
    #[inline]
    pub fn upper<B: Bits>(&self, set: SetVar) -> B {
        self.recall(self.upper_cell(set))
    }

    /// The least possible size of `set`.
    #[inline]
    pub fn card_min(&self, set: SetVar) -> u64 {
        self.card(set).min
    }

    /// The greatest possible size of `set`.
    #[inline]
    pub fn card_max(&self, set: SetVar) -> u64 {
        self.card(set).max
    }

    /// Whether `element` is in the lower bound.
    #[inline]
    pub fn must_contain(&self, set: SetVar, element: i64) -> bool {
        self.cell_contains(self.lower_cell(set), element)
    }

    /// Whether `element` is in the upper bound.
    #[inline]
    pub fn may_contain(&self, set: SetVar, element: i64) -> bool {
        self.cell_contains(self.upper_cell(set), element)
    }

    /// Whether `element` is in `set`, if that is known.
    #[inline]
    pub fn membership(&self, set: SetVar, element: i64) -> Option<bool> {
        let member = self.must_contain(set, element);
        (member || !self.may_contain(set, element)).then_some(member)
    }

    /// The width that holds all of these sets.
    #[inline]
    pub fn width(&self, sets: impl IntoIterator<Item = SetVar>) -> Width {
        let width = |set: SetVar| match set.words {
            1 => Width::One,
            4 => Width::Four,
            16 => Width::Sixteen,
            _ => Width::Sparse,
        };
        sets.into_iter().map(width).max().unwrap_or_default()
    }
}
