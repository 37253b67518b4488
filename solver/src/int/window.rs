//! Integer domains as bits, counted from any value.

use crate::{Bits, Conflict, Domains, IntSet, IntVar, Narrowing, Store};

/// The positions of the set bits, ascending.
#[inline]
pub(super) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// The least and the greatest value of any of the variables; `(0, 0)` if there are none.
pub(super) fn hull(domains: &Domains, variables: impl IntoIterator<Item = IntVar>) -> (i64, i64) {
    let bounds = variables.into_iter().map(|x| (domains.min(x), domains.max(x)));
    bounds.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default()
}

/// Evaluates an expression with a type name bound to a [`Bits`] that holds `0..=$last`.
macro_rules! with_span {
    ($last:expr, $B:ident => $body:expr) => {
        match $last {
            ..64 => {
                type $B = $crate::Words<1>;
                $body
            }
            64..128 => {
                type $B = $crate::Words<2>;
                $body
            }
            128..512 => {
                type $B = $crate::Words<8>;
                $body
            }
            _ => {
                type $B = $crate::IntSet;
                $body
            }
        }
    };
}
pub(super) use with_span;

impl Domains {
    /// The values of `x` from `base` to `base + 63`, one bit each.
    #[inline(always)]
    pub(super) fn window(&self, x: IntVar, base: i64) -> u64 {
        match self.small_domain(x) {
            Some(word) if (0..64).contains(&base) => word >> base,
            Some(word) if (-63..0).contains(&base) => word << -base,
            _ => self.straddling_window(x, base),
        }
    }

    fn straddling_window(&self, x: IntVar, base: i64) -> u64 {
        match (base >> 6, base & 63) {
            (index, 0) => self.word(x, index),
            (index, shift) => {
                self.word(x, index) >> shift | self.word(x, index + 1) << (64 - shift)
            }
        }
    }

    /// The values of `x - base` that `B` can hold.
    #[inline]
    pub(super) fn values_from<B: Bits>(&self, x: IntVar, base: i64) -> B {
        if B::WORDS == 0 {
            return B::from_ranges(&self.domain(x).shifted(-base));
        }
        B::from_words(B::WORDS, |k| self.window(x, base + 64 * k as i64))
    }

    /// Visits the values of `x`, ascending.
    #[inline]
    pub(super) fn each_value(&self, x: IntVar, mut visit: impl FnMut(i64)) {
        if let Some(word) = self.small_domain(x) {
            return ones(word).for_each(|bit| visit(bit as i64));
        }
        let mut next = Some(self.min(x));
        while let Some(index) = next.map(|value| value >> 6) {
            ones(self.word(x, index)).for_each(|bit| visit(64 * index + bit as i64));
            next = self.next_value(x, 64 * index + 64);
        }
    }
}

impl Store {
    /// `x - base ∉ bits`
    #[inline]
    pub(super) fn remove_window(&mut self, x: IntVar, base: i64, bits: u64) -> Narrowing {
        let (index, shift) = (base >> 6, (base & 63) as u32);
        self.remove_word(x, index, bits << shift)?;
        self.remove_word(x, index + 1, bits.unbounded_shr(64 - shift))
    }

    /// `x - base ∉ values`
    #[inline]
    pub(super) fn remove_from<B: Bits>(&mut self, x: IntVar, base: i64, values: &B) -> Narrowing {
        if B::WORDS == 0 {
            return self.remove_values(x, &values.to_ranges().shifted(base));
        }
        (0..B::WORDS as i64).try_for_each(|k| self.remove_window(x, base + 64 * k, values.word(k)))
    }

    /// `x - base ∈ values`
    #[inline]
    pub(super) fn keep_from<B: Bits>(&mut self, x: IntVar, base: i64, values: &B) -> Narrowing {
        match (base, B::WORDS) {
            (0, _) => self.keep_values(x, values),
            (_, 0) => self.keep_values(x, &values.to_ranges().shifted(base)),
            _ => {
                let (first, last) = values.first().zip(values.last()).ok_or(Conflict)?;
                self.at_least(x, base + first)?;
                self.at_most(x, base + last)?;
                self.remove_from(x, base, &self.values_from::<B>(x, base).minus(values))
            }
        }
    }

    /// Keeps the values of `x` that pass a test, which sees each of them, ascending.
    #[inline(always)]
    pub(super) fn retain(
        &mut self,
        x: IntVar,
        mut keep: impl FnMut(&Domains, i64) -> bool,
    ) -> Narrowing {
        /// The span beyond which a domain is walked by its ranges.
        const WIDE: i64 = 1 << 11;
        let (min, max) = (self.min(x), self.max(x));
        if max - min > WIDE {
            return self.retain_ranges(x, &mut keep);
        }
        for index in min >> 6..(max >> 6) + 1 {
            let mut lost = 0;
            for bit in ones(self.window(x, 64 * index)) {
                lost |= u64::from(!keep(self, 64 * index + bit as i64)) << bit;
            }
            self.remove_word(x, index, lost)?;
        }
        Ok(())
    }

    #[cold]
    fn retain_ranges(
        &mut self,
        x: IntVar,
        keep: &mut dyn FnMut(&Domains, i64) -> bool,
    ) -> Narrowing {
        let kept: IntSet = self.domain(x).iter().filter(|&value| keep(self, value)).collect();
        self.keep_values(x, &kept)
    }
}
