//! `common = a ∩ b` and `a ∩ b = ∅`

use std::marker::PhantomData;

use super::on_sets;
use crate::cpu::accelerated_for;
use crate::{
    Bits, Constraint, Event, Propagation, Propagator, Reason, Rows, SetVar, Status, Store, Watch,
};

/// `common = a ∩ b`
pub fn intersection(a: SetVar, b: SetVar, common: SetVar) -> impl Constraint {
    on_sets!([a, b, common], B => Intersection::<B> { a, b, common, bits: PhantomData })
}

/// `a ∩ b = ∅`
pub fn disjoint(a: SetVar, b: SetVar) -> impl Constraint {
    on_sets!([a, b], B => Disjoint::<B> { a, b, bits: PhantomData })
}

#[derive(Clone)]
struct Intersection<B> {
    a: SetVar,
    b: SetVar,
    common: SetVar,
    bits: PhantomData<B>,
}

impl<B: Bits> Intersection<B> {
    #[inline(always)]
    fn prune(&mut self, store: &mut Store) -> Propagation {
        let Self { a, b, common, .. } = *self;
        let fixed = store.is_fixed(a) && store.is_fixed(b);
        store.include_all(common, &store.lower::<B>(a).and(&store.lower(b)))?;
        store.keep_only(common, &store.upper::<B>(a).and(&store.upper(b)))?;
        if fixed {
            return Ok(Status::Entailed);
        }
        // |a| + |b| = |a ∪ b| + |a ∩ b|
        let room = store.upper::<B>(a).or(&store.upper(b)).len();
        store
            .card_at_least(common, (store.card_min(a) + store.card_min(b)).saturating_sub(room))?;
        for (this, other) in [(a, b), (b, a)] {
            store.include_all(this, &store.lower::<B>(common))?;
            let apart = store.lower::<B>(this).minus(&store.upper(common));
            store.exclude_all(other, &apart)?;
            store.card_at_least(this, store.card_min(common) + apart.len())?;
            store.card_at_most(common, store.card_max(this) - apart.len())?;
        }
        Ok(Status::Active)
    }
}

impl<B: Bits> Propagator for Intersection<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.a, self.b, self.common], Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        accelerated_for::<B, _>(
            #[inline(always)]
            || self.prune(store),
        )
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Self { a, b, common, .. } = *self;
        why.has_element(&[a, b], &[common])
            || [a, b]
                .into_iter()
                .any(|set| why.has_element(&[common], &[set]) || why.outnumber(&[common], &[set]))
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let Self { a, b, common, .. } = *self;
        rows.each_element(&[a, b, common], |rows, e| {
            rows.any_of([a.lacks(e), b.lacks(e), common.contains(e)])
                && [a, b].iter().all(|set| rows.any_of([common.lacks(e), set.contains(e)]))
        })
    }
}

#[derive(Clone)]
struct Disjoint<B> {
    a: SetVar,
    b: SetVar,
    bits: PhantomData<B>,
}

impl<B: Bits> Propagator for Disjoint<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.a, self.b], Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { a, b, .. } = *self;
        store.exclude_all(a, &store.lower::<B>(b))?;
        store.exclude_all(b, &store.lower::<B>(a))?;
        if !store.upper::<B>(a).intersects(&store.upper(b)) {
            return Ok(Status::Entailed);
        }
        let room = store.upper::<B>(a).or(&store.upper(b)).len();
        store.card_at_most(a, room - store.card_min(b))?;
        store.card_at_most(b, room - store.card_min(a))?;
        Ok(Status::Fixpoint)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        why.has_element(&[self.a, self.b], &[]) || why.crowd(&[self.a, self.b])
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let Self { a, b, .. } = *self;
        rows.each_element(&[a, b], |rows, e| rows.any_of([a.lacks(e), b.lacks(e)]))
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values};
    let size = |v: &Values, k: usize| v.sets[k].len();
    Harness::new()
        .prunes(Pruning::SetBounds)
        .prunes_each(Pruning::Cardinalities, 0..2, |k, v| size(v, 2) <= size(v, k))
        .sets(3, 0..=3)
        .check(
            |v| &v.sets[0] & &v.sets[1] == v.sets[2],
            |v| intersection(v.sets[0], v.sets[1], v.sets[2]),
        );
    Harness::new()
        .prunes(Pruning::SetBounds)
        .prunes_part(Pruning::Cardinalities, |v| size(v, 0) + size(v, 1) <= 4)
        .sets(2, 0..=3)
        .check(|v| v.sets[0].is_disjoint(&v.sets[1]), |v| disjoint(v.sets[0], v.sets[1]));
}
