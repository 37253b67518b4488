//! `x = y + offset` and `x ≠ y + offset` on whole domains, and `x ≤ y + offset` on bounds.
//!
//! Offsets are no larger than values, so no sum of two overflows.

use std::marker::PhantomData;

use crate::logic::Decidable;
use crate::{
    Bits, Decision, Domains, Event, IntVar, Propagation, Propagator, Reason, Rows, Status, Store,
    Watch,
};

#[derive(Clone)]
pub(super) struct AtMost {
    pub x: IntVar,
    pub y: IntVar,
    pub offset: i64,
}

impl Propagator for AtMost {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.x, Event::MIN);
        watch.on(self.y, Event::MAX);
    }

    #[inline]
    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { x, y, offset } = *self;
        store.at_most(x, store.max(y) + offset)?;
        store.at_least(y, store.min(x) - offset)?;
        Ok(Status::Fixpoint.unless_entailed(store.max(x) <= store.min(y) + offset))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        why.exceeds(self.x, self.y, self.offset)
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        rows.within([(1, self.x), (-1, self.y)], (i128::MIN, self.offset.into()))
    }
}

impl Decidable for AtMost {
    #[inline]
    fn truth(&self, domains: &Domains) -> Option<bool> {
        let Self { x, y, offset } = *self;
        let entailed = domains.max(x) <= domains.min(y) + offset;
        (entailed || domains.min(x) > domains.max(y) + offset).then_some(entailed)
    }

    fn watch_truth(&self, watch: &mut Watch) {
        watch.on_each(&[self.x, self.y], Event::BOUNDS);
    }
}

#[derive(Clone)]
pub(super) struct Equal<B> {
    x: IntVar,
    y: IntVar,
    offset: i64,
    bits: PhantomData<B>,
}

impl<B: Bits> Equal<B> {
    pub fn new(x: IntVar, y: IntVar, offset: i64) -> Self {
        Self { x, y, offset, bits: PhantomData }
    }

    /// The values of `y + offset` that `B` can hold.
    #[inline]
    fn shifted(domains: &Domains, y: IntVar, offset: i64) -> B {
        if B::WORDS == 0 {
            return B::from_ranges(&domains.domain(y).shifted(offset));
        }
        let (values, words, bits) = (domains.values::<B>(y), offset >> 6, (offset & 63) as u32);
        B::from_words(B::WORDS, |k| {
            let index = k as i64 - words;
            values.word(index) << bits | values.word(index - 1).unbounded_shr(64 - bits)
        })
    }
}

impl<B: Bits> Propagator for Equal<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.x, self.y], Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { x, y, offset, .. } = *self;
        store.keep_values(x, &Self::shifted(store, y, offset))?;
        store.keep_values(y, &Self::shifted(store, x, -offset))?;
        Ok(Status::Fixpoint.unless_entailed(store.is_fixed(x)))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        why.differ(self.x, self.y, self.offset)
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        rows.within([(1, self.x), (-1, self.y)], (self.offset.into(), self.offset.into()))
    }
}

impl<B: Bits> Decidable for Equal<B> {
    fn truth(&self, domains: &Domains) -> Option<bool> {
        let Self { x, y, offset, .. } = *self;
        if !Self::shifted(domains, y, offset).intersects(&domains.values(x)) {
            return Some(false);
        }
        (domains.is_fixed(x) && domains.is_fixed(y)).then_some(true)
    }
}

#[derive(Clone)]
pub(super) struct NotEqual {
    pub x: IntVar,
    pub y: IntVar,
    pub offset: i64,
}

impl Propagator for NotEqual {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.x, self.y], Event::FIXED);
    }

    #[inline]
    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { x, y, offset } = *self;
        match (store.fixed(x), store.fixed(y)) {
            (Some(value), _) => store.remove(y, value - offset)?,
            (_, Some(value)) => store.remove(x, value + offset)?,
            _ => return Ok(Status::Fixpoint),
        }
        Ok(Status::Entailed)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let (&Self { x, y, offset }, value) = (self, why.min(self.y));
        why.cite([Decision::Equal(y, value), Decision::Equal(x, value + offset)])
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let Self { x, y, offset } = *self;
        let differ = |value| [Decision::NotEqual(y, value), Decision::NotEqual(x, value + offset)];
        rows.root.size(x).max(rows.root.size(y)) <= 2
            && rows.root.domain(y).iter().all(|value| rows.any_of(differ(value)))
    }
}

impl Decidable for NotEqual {
    fn truth(&self, domains: &Domains) -> Option<bool> {
        Some(domains.fixed(self.x)? != domains.fixed(self.y)? + self.offset)
    }
}
