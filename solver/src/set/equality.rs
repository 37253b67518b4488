//! `a = b` and `a ≠ b`

use std::marker::PhantomData;

use super::on_sets;
use crate::constraint::negatable;
use crate::{
    Bits, Conflict, Constraint, Event, Propagation, Propagator, Reason, SetVar, Status, Store,
    Watch,
};

/// `a = b`
pub fn equal(a: SetVar, b: SetVar) -> impl Constraint {
    negatable(
        on_sets!([a, b], B => Equal::<B> { a, b, bits: PhantomData }),
        on_sets!([a, b], B => Differ::<B> { a, b, bits: PhantomData }),
    )
}

/// `a ≠ b`
pub fn differ(a: SetVar, b: SetVar) -> impl Constraint {
    equal(a, b).negation()
}

/// Whether the bounds of `a` and `b` still allow them to be equal.
#[inline]
pub(super) fn may_equal<B: Bits>(store: &Store, a: SetVar, b: SetVar) -> bool {
    store.lower::<B>(a).is_subset(&store.upper(b))
        && store.lower::<B>(b).is_subset(&store.upper(a))
        && store.card_min(a) <= store.card_max(b)
        && store.card_min(b) <= store.card_max(a)
}

/// Gives `a` and `b` the same bounds.
#[inline]
pub(super) fn equate<B: Bits>(store: &mut Store, a: SetVar, b: SetVar) -> Propagation {
    for (to, from) in [(a, b), (b, a)] {
        store.include_all(to, &store.lower::<B>(from))?;
        store.keep_only(to, &store.upper::<B>(from))?;
        store.card_at_least(to, store.card_min(from))?;
        store.card_at_most(to, store.card_max(from))?;
    }
    Ok(Status::Fixpoint.unless_entailed(store.is_fixed(a)))
}

#[derive(Clone)]
struct Equal<B> {
    a: SetVar,
    b: SetVar,
    bits: PhantomData<B>,
}

impl<B: Bits> Propagator for Equal<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.a, self.b], Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        equate::<B>(store, self.a, self.b)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        why.sets_differ(self.a, self.b)
    }
}

#[derive(Clone)]
struct Differ<B> {
    a: SetVar,
    b: SetVar,
    bits: PhantomData<B>,
}

impl<B: Bits> Propagator for Differ<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.a, self.b], Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { a, b, .. } = *self;
        if !may_equal::<B>(store, a, b) {
            return Ok(Status::Entailed);
        }
        let common = store.lower::<B>(a).and(&store.lower(b));
        let contested = store.upper::<B>(a).or(&store.upper(b)).minus(&common);
        if contested.is_empty() {
            return Err(Conflict);
        }
        // The last element on which they can differ is in exactly one of them.
        if let Some(element) = contested.single() {
            for (this, other) in [(a, b), (b, a)] {
                match store.membership(this, element) {
                    Some(true) => store.exclude(other, element)?,
                    Some(false) => store.include(other, element)?,
                    None => {}
                }
            }
        }
        Ok(Status::Active)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        why.is_subset(self.a, self.b) && why.is_subset(self.b, self.a)
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    let harness = Harness::new().sets(2, 0..=3);
    harness
        .clone()
        .prunes(Pruning::Cardinalities)
        .check(|v| v.sets[0] == v.sets[1], |v| equal(v.sets[0], v.sets[1]));
    harness
        .prunes(Pruning::SetBounds)
        .check(|v| v.sets[0] != v.sets[1], |v| differ(v.sets[0], v.sets[1]));
}
