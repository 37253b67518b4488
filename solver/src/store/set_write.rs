//! Narrowing the bounds of set variables.

use super::Store;
use super::set_read::Card;
use crate::cpu::accelerated_for;
use crate::{Bits, Conflict, Event, Narrowing, SetVar, Width, with_bits};

/// The members modulo 64, which is how subscriptions name elements.
#[inline]
fn folded<B: Bits>(set: &B) -> u64 {
    match B::WORDS {
        0 => u64::MAX,
        words => (0..words).fold(0, |folded, k| folded | set.word(k as i64)),
    }
}

impl Store {
    #[inline]
    pub(crate) fn add_set<B: Bits>(&mut self, width: Width, lower: &B, upper: &B) -> SetVar {
        let (cell, id) = (self.next_cell(), self.agenda.add_variable());
        let set = SetVar { cell, id, words: width.words() as u32 };
        let (min, max) = (lower.len(), upper.len());
        let card = Card { min, max, fixed: min == max };
        self.domains.cells.push(card.encode());
        self.add_set_cell(width, lower);
        self.add_set_cell(width, upper);
        set
    }

    /// `elements ⊆ set`
    #[inline(always)]
    pub fn include_all<B: Bits>(&mut self, set: SetVar, elements: &B) -> Narrowing {
        if elements.is_subset(&self.lower(set)) { Ok(()) } else { self.grow(set, elements) }
    }

    /// `set ⊆ elements`
    #[inline(always)]
    pub fn keep_only<B: Bits>(&mut self, set: SetVar, elements: &B) -> Narrowing {
        let lost = self.upper::<B>(set).minus(elements);
        if lost.is_empty() { Ok(()) } else { self.shrink(set, &lost) }
    }

    /// `set ∩ elements = ∅`
    #[inline(always)]
    pub fn exclude_all<B: Bits>(&mut self, set: SetVar, elements: &B) -> Narrowing {
        let lost = self.upper::<B>(set).and(elements);
        if lost.is_empty() { Ok(()) } else { self.shrink(set, &lost) }
    }

    /// `element ∈ set`
    #[inline(always)]
    pub fn include(&mut self, set: SetVar, element: i64) -> Narrowing {
        if self.must_contain(set, element) { Ok(()) } else { self.grow_by(set, element) }
    }

    /// `element ∉ set`
    #[inline(always)]
    pub fn exclude(&mut self, set: SetVar, element: i64) -> Narrowing {
        if self.may_contain(set, element) { self.shrink_by(set, element) } else { Ok(()) }
    }

    /// `|set| ≥ size`
    #[inline(always)]
    pub fn card_at_least(&mut self, set: SetVar, size: u64) -> Narrowing {
        if size <= self.card_min(set) { Ok(()) } else { self.resize(set, size, self.card_max(set)) }
    }

    /// `|set| ≤ size`
    #[inline(always)]
    pub fn card_at_most(&mut self, set: SetVar, size: u64) -> Narrowing {
        if size >= self.card_max(set) { Ok(()) } else { self.resize(set, self.card_min(set), size) }
    }

    fn grow_by(&mut self, set: SetVar, element: i64) -> Narrowing {
        if !self.may_contain(set, element) {
            return Err(Conflict);
        }
        with_bits!(self.width([set]), B => self.grow(set, &B::only(element)))
    }

    fn shrink_by(&mut self, set: SetVar, element: i64) -> Narrowing {
        with_bits!(self.width([set]), B => self.shrink(set, &B::only(element)))
    }

    #[inline(never)]
    fn grow<B: Bits>(&mut self, set: SetVar, elements: &B) -> Narrowing {
        accelerated_for::<B, _>(
            #[inline(always)]
            || self.grow_lower(set, elements),
        )
    }

    #[inline(never)]
    fn shrink<B: Bits>(&mut self, set: SetVar, lost: &B) -> Narrowing {
        accelerated_for::<B, _>(
            #[inline(always)]
            || self.shrink_upper(set, lost),
        )
    }

    /// Adds elements, some of them new, to the lower bound.
    #[inline(always)]
    fn grow_lower<B: Bits>(&mut self, set: SetVar, elements: &B) -> Narrowing {
        let (former, upper) = (self.lower::<B>(set), self.upper::<B>(set));
        let (lower, mut card) = (former.or(elements), self.card(set));
        let size = lower.len();
        if size > card.max || !lower.is_subset(&upper) {
            return Err(Conflict);
        }
        self.remember(self.lower_cell(set), &lower);
        let (mut event, mut touched) = (Event::LOWER, lower.minus(&former));
        if size > card.min {
            (card.min, event) = (size, event | Event::CARD_MIN);
        }
        if size == card.max {
            (card.fixed, event) = (true, event | Event::FIXED);
            if lower != upper {
                self.remember(self.upper_cell(set), &lower);
                (self.cascaded, event, touched) =
                    (true, event | Event::UPPER, upper.minus(&former));
            }
        }
        self.announce(set, card, event, folded(&touched));
        Ok(())
    }

    /// Takes elements, all of them present, from the upper bound.
    #[inline(always)]
    fn shrink_upper<B: Bits>(&mut self, set: SetVar, lost: &B) -> Narrowing {
        let (lower, former) = (self.lower::<B>(set), self.upper::<B>(set));
        let (upper, mut card) = (former.minus(lost), self.card(set));
        let size = upper.len();
        if size < card.min || lost.intersects(&lower) {
            return Err(Conflict);
        }
        self.remember(self.upper_cell(set), &upper);
        let (mut event, mut touched) = (Event::UPPER, folded(lost));
        if size < card.max {
            (card.max, event) = (size, event | Event::CARD_MAX);
        }
        if size == card.min {
            (card.fixed, event) = (true, event | Event::FIXED);
            if lower != upper {
                self.remember(self.lower_cell(set), &upper);
                touched = folded(&former.minus(&lower));
                (self.cascaded, event) = (true, event | Event::LOWER);
            }
        }
        self.announce(set, card, event, touched);
        Ok(())
    }

    /// Narrows the cardinality at one end.
    fn resize(&mut self, set: SetVar, min: u64, max: u64) -> Narrowing {
        if min > max {
            return Err(Conflict);
        }
        with_bits!(self.width([set]), B => {
            let (lower, upper) = (self.lower::<B>(set), self.upper::<B>(set));
            if min == max && (lower.len() == max || upper.len() == min) {
                self.cascaded = true;
                let undecided = upper.minus(&lower);
                let full = lower.len() == max;
                return if full { self.shrink(set, &undecided) } else { self.grow(set, &undecided) };
            }
        });
        let event = if min > self.card_min(set) { Event::CARD_MIN } else { Event::CARD_MAX };
        self.announce(set, Card { min, max, fixed: false }, event, u64::MAX);
        Ok(())
    }

    #[inline(always)]
    fn announce(&mut self, set: SetVar, card: Card, event: Event, elements: u64) {
        if self.cells[set.cell as usize] != card.encode() {
            self.write(set.cell as usize, card.encode());
        }
        self.agenda.notify(set.id, event, elements);
    }
}
