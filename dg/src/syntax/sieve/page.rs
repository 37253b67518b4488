//! The entries of neighbouring words as the bits of one number.

use std::cell::{Cell, OnceCell};
use std::ops::Range;

use valenz_solver::Mask;

use crate::conditions::Tree;
use crate::syntax::{Plan, Profile};

/// A set of the **items** on a page. An item is a word with one of its entries.
pub(crate) type Items = u128;

/// The bit above the items tells that a property has been evaluated.
pub(super) const CAPACITY: usize = 127;
pub(super) const KNOWN: Items = 1 << CAPACITY;

/// Where a word's items are. If it has more entries than a page holds, its last item stands for
/// all the rest: it may do whatever one of them may.
#[derive(Clone, Copy)]
pub(super) struct Slot<'a> {
    pub profile: &'a Profile,
    pub page: usize,
    pub start: usize,
    pub all: Items,
}

impl Slot<'_> {
    #[inline]
    pub fn items(&self, entries: &Mask) -> Items {
        let has_more = self.profile.count > CAPACITY
            && entries.bounds().is_some_and(|(_, last)| last >= CAPACITY);
        (entries.low_bits() << self.start | Items::from(has_more) << (CAPACITY - 1)) & self.all
    }

    #[inline]
    pub fn entries(&self, items: Items) -> Mask {
        let entries = Mask::from((items & self.all) >> self.start);
        match entries.contains(CAPACITY - 1) {
            true => &entries | &(&Mask::below(self.profile.count) - &Mask::below(CAPACITY)),
            false => entries,
        }
    }
}

/// What is known of the items. A table may still have items that are no longer alive.
pub(super) struct Page {
    pub words: Range<usize>,
    pub alive: Items,
    /// Those that were alive when the properties were last forgotten.
    pub considered: Items,
    /// By tree and label: those that such an edge may leave.
    pub heads: [Vec<Items>; 2],
    /// By tree and label: those that such an edge may enter.
    pub dependents: [Vec<Items>; 2],
    /// By role: those that require it.
    pub required: Vec<Items>,
    pub places: Vec<Items>,
    /// By property and truth value: those that may give it that value, once that is [`KNOWN`].
    pub properties: Vec<[Cell<Items>; 2]>,
    /// By attribute: each distinct set of values, with the items that have it.
    columns: Vec<OnceCell<Vec<(Mask, Items)>>>,
    /// By item: its word, counted from the page's first.
    owners: [u8; CAPACITY],
    /// The last item of each word.
    lasts: Items,
}

impl Page {
    pub fn new(plan: &Plan, words: Range<usize>, slots: &[Slot]) -> Self {
        let slots = &slots[words.clone()];
        let alive = slots.iter().fold(0, |all, slot| all | slot.items(&slot.profile.valid));
        let anything = || plan.labels.each_ref().map(|labels| vec![alive; labels.len()]);
        let (mut heads, roles) = (anything(), plan.labels(Tree::Syntax));
        heads[0].iter_mut().zip(roles).for_each(|(items, role)| *items *= role.repeats as Items);
        let (mut required, mut owners) = (vec![0; roles.len()], [0; CAPACITY]);
        for (word, slot) in slots.iter().enumerate() {
            owners[slot.start..][..slot.all.count_ones() as usize].fill(word as u8);
            for complement in &slot.profile.complements {
                heads[0][complement.role] |= slot.items(&complement.permitted);
                let others = &slot.profile.valid - &complement.required;
                required[complement.role] |= slot.all & !slot.items(&others);
            }
        }
        Self {
            words,
            alive,
            considered: alive,
            heads,
            dependents: anything(),
            required,
            places: vec![alive; plan.places.len()],
            properties: vec![Default::default(); plan.properties.len()],
            columns: vec![OnceCell::new(); slots[0].profile.columns.len()],
            owners,
            lasts: slots.iter().fold(0, |lasts, slot| lasts | slot.all & !(slot.all >> 1)),
        }
    }

    #[inline]
    pub fn owner(&self, item: u32) -> usize {
        self.words.start + usize::from(self.owners[item as usize])
    }

    /// How many words have one of the items. The sum carries any other item of a word to its last.
    #[inline]
    pub fn count_owners(&self, items: Items) -> usize {
        let carried = (items & !self.lasts).wrapping_add(!self.lasts);
        ((items | carried) & self.lasts).count_ones() as usize
    }

    /// In a graded syntax, the items that may have no lapse.
    pub fn flawless(&self, slots: &[Slot]) -> Items {
        self.having(slots, self.columns.len() - 1, &Mask::only(0), true)
    }

    /// The items that may have one of the values or, if `truth` is false, another.
    pub fn having(&self, slots: &[Slot], attribute: usize, values: &Mask, truth: bool) -> Items {
        let column = self.columns[attribute].get_or_init(|| {
            let mut column: Vec<(Mask, Items)> = Vec::with_capacity(8);
            for slot in &slots[self.words.clone()] {
                for (values, entries) in &slot.profile.columns[attribute].groups {
                    match column.iter_mut().find(|group| group.0 == *values) {
                        Some(group) => group.1 |= slot.items(entries),
                        None => column.push((values.clone(), slot.items(entries))),
                    }
                }
            }
            column
        });
        let fits = |own: &Mask| if truth { own.intersects(values) } else { !own.is_subset(values) };
        column.iter().filter(|group| fits(&group.0)).fold(0, |all, group| all | group.1)
    }
}
