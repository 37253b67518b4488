//! Narrowing integer domains.

use super::int_read::{HOLES, Holes, MAX, MIN};
use super::{Domains, Store, replace_in_heap};
use crate::sets::sealed::Convert;
use crate::{Bits, BoolVar, Conflict, Event, IntSet, IntVar, Mask, Narrowing};

/// A domain that spans more words than this keeps its holes as ranges.
const MAX_WORDS: i64 = 32;

impl Store {
    /// A variable over the values within `min..=max` whose bits are set.
    #[inline]
    pub(crate) fn add_int(&mut self, min: i64, max: i64, word: impl Fn(i64) -> u64) -> IntVar {
        let x = IntVar { cell: self.next_cell(), id: self.agenda.add_variable() };
        let first = min >> 6;
        self.domains.cells.extend([min as u64, max as u64, Holes::Bits { first }.encode()]);
        self.domains.cells.extend((first..(max >> 6) + 1).map(word));
        x
    }

    /// A variable over `domain`, whose ends are `min` and `max`.
    pub(crate) fn add_int_over(&mut self, min: i64, max: i64, domain: IntSet) -> IntVar {
        if (max >> 6) - (min >> 6) < MAX_WORDS {
            return self.add_int(min, max, |index| domain.word(index));
        }
        let x = IntVar { cell: self.next_cell(), id: self.agenda.add_variable() };
        let mut holes = Holes::None;
        if domain.ranges().len() > 1 {
            holes = Holes::Ranges(self.ranges.len());
            self.domains.ranges.push(domain);
        }
        self.domains.cells.extend([min as u64, max as u64, holes.encode()]);
        x
    }

    /// Records new bounds, which are values of `x`, after some value has gone.
    #[inline]
    fn move_bounds(&mut self, x: IntVar, min: i64, max: i64) {
        let mut event = if min == max { Event::FIXED | Event::HOLE } else { Event::HOLE };
        if min != self.min(x) {
            self.write(x.cell as usize + MIN, min as u64);
            event = event | Event::MIN;
        }
        if max != self.max(x) {
            self.write(x.cell as usize + MAX, max as u64);
            event = event | Event::MAX;
        }
        self.agenda.notify(x.id, event, u64::MAX);
    }

    /// `x ≥ value`
    #[inline]
    pub fn at_least(&mut self, x: IntVar, value: i64) -> Narrowing {
        if value <= self.min(x) { Ok(()) } else { self.raise_min(x, value) }
    }

    fn raise_min(&mut self, x: IntVar, value: i64) -> Narrowing {
        let min = self.next_value(x, value).ok_or(Conflict)?;
        self.cascaded |= min != value;
        self.move_bounds(x, min, self.max(x));
        Ok(())
    }

    /// `x ≤ value`
    #[inline]
    pub fn at_most(&mut self, x: IntVar, value: i64) -> Narrowing {
        if value >= self.max(x) { Ok(()) } else { self.lower_max(x, value) }
    }

    fn lower_max(&mut self, x: IntVar, value: i64) -> Narrowing {
        let max = self.previous_value(x, value).ok_or(Conflict)?;
        self.cascaded |= max != value;
        self.move_bounds(x, self.min(x), max);
        Ok(())
    }

    /// `x = value`
    #[inline]
    pub fn fix(&mut self, x: IntVar, value: i64) -> Narrowing {
        if self.fixed(x) == Some(value) { Ok(()) } else { self.assign(x, value) }
    }

    fn assign(&mut self, x: IntVar, value: i64) -> Narrowing {
        if !self.allows(x, value) {
            return Err(Conflict);
        }
        self.move_bounds(x, value, value);
        Ok(())
    }

    /// `b = truth`
    #[inline]
    pub fn decide(&mut self, b: BoolVar, truth: bool) -> Narrowing {
        self.fix(b.int, i64::from(truth != b.negated))
    }

    /// `x ≠ value`
    #[inline]
    pub fn remove(&mut self, x: IntVar, value: i64) -> Narrowing {
        if self.allows(x, value) { self.punch(x, value) } else { Ok(()) }
    }

    fn punch(&mut self, x: IntVar, value: i64) -> Narrowing {
        if value == self.min(x) {
            return self.raise_min(x, value + 1);
        }
        if value == self.max(x) {
            return self.lower_max(x, value - 1);
        }
        let Holes::Bits { first } = self.holes(x) else {
            return self.replace_ranges(x, self.domain(x).without(value));
        };
        let cell = Domains::bit_cell(x, first, value >> 6);
        self.write(cell, self.cells[cell] & !(1 << (value & 63)));
        self.agenda.notify(x.id, Event::HOLE, u64::MAX);
        Ok(())
    }

    /// Removes values from `64 * index` on, one bit each.
    #[inline]
    pub(crate) fn remove_word(&mut self, x: IntVar, index: i64, bits: u64) -> Narrowing {
        if bits == 0 { Ok(()) } else { self.punch_word(x, index, bits) }
    }

    fn punch_word(&mut self, x: IntVar, index: i64, bits: u64) -> Narrowing {
        let word = self.word(x, index);
        if word & bits == 0 {
            return Ok(());
        }
        let Holes::Bits { first } = self.holes(x) else {
            return self.remove_values(x, &IntSet::of_words(index, 1, |_| bits));
        };
        let (mut min, mut max, rest) = (self.min(x), self.max(x), word & !bits);
        if min >> 6 == index {
            min = match rest {
                0 => self.next_value(x, 64 * index + 64).ok_or(Conflict)?,
                _ => 64 * index + i64::from(rest.trailing_zeros()),
            };
        }
        if max >> 6 == index {
            max = match rest {
                0 => self.previous_value(x, 64 * index - 1).ok_or(Conflict)?,
                _ => 64 * index + i64::from(rest.ilog2()),
            };
        }
        self.write(Domains::bit_cell(x, first, index), rest);
        self.move_bounds(x, min, max);
        Ok(())
    }

    /// `x ∈ values`
    #[inline]
    pub fn keep_values<B: Bits>(&mut self, x: IntVar, values: &B) -> Narrowing {
        self.filter(x, |index| values.word(index), |domain| domain.and(&values.to_ranges()))
    }

    /// `x ∉ values`
    #[inline]
    pub fn remove_values<B: Bits>(&mut self, x: IntVar, values: &B) -> Narrowing {
        self.filter(x, |index| !values.word(index), |domain| domain.minus(&values.to_ranges()))
    }

    /// `x ∈ mask`
    #[inline]
    pub fn keep_mask(&mut self, x: IntVar, mask: &Mask) -> Narrowing {
        self.filter(x, |index| mask.word(index as usize), |domain| domain.and(&mask.into()))
    }

    /// `x ∉ mask`
    #[inline]
    pub fn remove_mask(&mut self, x: IntVar, mask: &Mask) -> Narrowing {
        self.filter(x, |index| !mask.word(index as usize), |domain| domain.minus(&mask.into()))
    }

    /// Narrows bits by `kept` or ranges by `narrow`, which must mean the same.
    #[inline]
    fn filter(
        &mut self,
        x: IntVar,
        kept: impl Fn(i64) -> u64,
        narrow: impl FnOnce(&IntSet) -> IntSet,
    ) -> Narrowing {
        match self.small_domain(x) {
            Some(word) if word & !kept(0) == 0 => Ok(()),
            _ => self.filter_fully(x, kept, narrow),
        }
    }

    fn filter_fully(
        &mut self,
        x: IntVar,
        kept: impl Fn(i64) -> u64,
        narrow: impl FnOnce(&IntSet) -> IntSet,
    ) -> Narrowing {
        let Holes::Bits { first } = self.holes(x) else {
            let domain = self.domain(x);
            let rest = narrow(&domain);
            return if rest == domain { Ok(()) } else { self.replace_ranges(x, rest) };
        };
        let (mut min, mut max, version) = (i64::MAX, i64::MIN, self.version());
        for index in self.min(x) >> 6..(self.max(x) >> 6) + 1 {
            let word = self.word(x, index);
            let rest = word & kept(index);
            if rest != word {
                self.write(Domains::bit_cell(x, first, index), rest);
            }
            if rest != 0 {
                min = min.min(64 * index + i64::from(rest.trailing_zeros()));
                max = 64 * index + i64::from(rest.ilog2());
            }
        }
        if min > max {
            // Leave a well-formed domain behind for those who read a failed space.
            for (cell, former) in self.trail.drain(version..) {
                self.domains.cells[cell as usize] = former;
            }
            return Err(Conflict);
        }
        if self.version() != version {
            self.move_bounds(x, min, max);
        }
        Ok(())
    }

    fn replace_ranges(&mut self, x: IntVar, domain: IntSet) -> Narrowing {
        let (min, max) = domain.first().zip(domain.last()).ok_or(Conflict)?;
        let former = if let Holes::Ranges(index) = self.holes(x) { index } else { usize::MAX };
        let index = replace_in_heap(&mut self.domains.ranges, former, self.level.ranges, domain);
        self.write(x.cell as usize + HOLES, Holes::Ranges(index).encode());
        self.move_bounds(x, min, max);
        Ok(())
    }
}
