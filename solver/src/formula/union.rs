//! The union of set variables and constants, read and narrowed without a variable of its own.

use smallvec::SmallVec;

use crate::sets::sealed::Convert;
use crate::{Bits, Conflict, Domains, Event, Mask, Narrowing, SetVar, Store, Watch, Width};

/// A union of set variables and constant elements, as an operand in a formula.
#[derive(Clone, Debug, Default)]
pub struct Union {
    pub(super) variables: SmallVec<[SetVar; 2]>,
    pub(super) constants: Mask,
}

impl From<SetVar> for Union {
    #[inline]
    fn from(set: SetVar) -> Self {
        let mut union = Self::default();
        union.add(set);
        union
    }
}

impl From<Mask> for Union {
    #[inline]
    fn from(constants: Mask) -> Self {
        Self { variables: SmallVec::new(), constants }
    }
}

impl Union {
    /// Adds a set variable.
    #[inline]
    pub fn add(&mut self, set: SetVar) {
        if !self.variables.contains(&set) {
            self.variables.push(set);
        }
    }

    /// Adds a constant element.
    #[inline]
    pub fn insert(&mut self, element: usize) {
        self.constants.insert(element);
    }

    /// Adds constant elements.
    #[inline]
    pub fn insert_all(&mut self, elements: &Mask) {
        self.constants |= elements;
    }

    /// The elements that it may have. They must be small natural numbers.
    pub fn candidates(&self, domains: &Domains) -> Mask {
        crate::with_bits!(self.width(domains), B => {
            let upper = self.upper::<B>(domains);
            Mask::from_words(upper.last().map_or(0, |last| last as usize / 64 + 1), |k| upper.word(k as i64))
        })
    }

    #[inline]
    pub(super) fn is_nothing(&self) -> bool {
        self.variables.is_empty() && self.constants.is_empty()
    }

    pub(super) fn width(&self, domains: &Domains) -> Width {
        domains.width(self.variables.iter().copied()).max(self.constants.width())
    }

    pub(super) fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&self.variables, Event::ANY);
    }

    #[inline]
    pub(super) fn lower<B: Bits>(&self, domains: &Domains) -> B {
        let constants = B::from_mask(&self.constants);
        self.variables.iter().fold(constants, |all, &set| all.or(&domains.lower(set)))
    }

    #[inline]
    pub(super) fn upper<B: Bits>(&self, domains: &Domains) -> B {
        let constants = B::from_mask(&self.constants);
        self.variables.iter().fold(constants, |all, &set| all.or(&domains.upper(set)))
    }

    #[inline]
    pub(super) fn is_inhabited(&self, domains: &Domains) -> bool {
        !self.constants.is_empty() || self.variables.iter().any(|&set| domains.card_min(set) > 0)
    }

    #[inline]
    pub(super) fn card_max(&self, domains: &Domains) -> u64 {
        let constants = self.constants.len() as u64;
        self.variables.iter().fold(constants, |sum, &set| sum + domains.card_max(set))
    }

    #[inline]
    pub(super) fn keep_only<B: Bits>(&self, store: &mut Store, elements: &B) -> Narrowing {
        if !B::from_mask(&self.constants).is_subset(elements) {
            return Err(Conflict);
        }
        self.variables.iter().try_for_each(|&set| store.keep_only(set, elements))
    }

    /// Puts each of the elements that only one variable can supply into that variable.
    #[inline]
    pub(super) fn include_all<B: Bits>(&self, store: &mut Store, elements: &B) -> Narrowing {
        let mut possible = B::from_mask(&self.constants);
        let mut shared = possible.clone();
        for &set in &self.variables {
            let upper = store.upper::<B>(set);
            shared = shared.or(&possible.and(&upper));
            possible = possible.or(&upper);
        }
        if !elements.is_subset(&possible) {
            return Err(Conflict);
        }
        let needed = elements.minus(&shared);
        let mut sets = self.variables.iter();
        sets.try_for_each(|&set| store.include_all(set, &needed.and(&store.upper(set))))
    }
}
