//! `part ⊆ whole`

use std::marker::PhantomData;

use super::on_sets;
use crate::constraint::negatable;
use crate::{
    Bits, Conflict, Constraint, Event, Propagation, Propagator, Reason, Rows, SetVar, Status,
    Store, Watch,
};

/// `part ⊆ whole`
pub fn subset(part: SetVar, whole: SetVar) -> impl Constraint {
    negatable(
        on_sets!([part, whole], B => Subset::<B> { part, whole, bits: PhantomData }),
        on_sets!([part, whole], B => NotSubset::<B> { part, whole, bits: PhantomData }),
    )
}

#[derive(Clone)]
struct Subset<B> {
    part: SetVar,
    whole: SetVar,
    bits: PhantomData<B>,
}

impl<B: Bits> Propagator for Subset<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.part, Event::LOWER | Event::CARD_MIN);
        watch.on(self.whole, Event::UPPER | Event::CARD_MAX);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { part, whole, .. } = *self;
        store.include_all(whole, &store.lower::<B>(part))?;
        store.keep_only(part, &store.upper::<B>(whole))?;
        store.card_at_least(whole, store.card_min(part))?;
        store.card_at_most(part, store.card_max(whole))?;
        Ok(Status::Fixpoint.unless_entailed(store.upper::<B>(part).is_subset(&store.lower(whole))))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let (part, whole) = ([self.part], [self.whole]);
        why.has_element(&part, &whole) || why.outnumber(&part, &whole)
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let Self { part, whole, .. } = *self;
        rows.each_element(&[part, whole], |rows, e| rows.any_of([part.lacks(e), whole.contains(e)]))
    }
}

#[derive(Clone)]
struct NotSubset<B> {
    part: SetVar,
    whole: SetVar,
    bits: PhantomData<B>,
}

impl<B: Bits> Propagator for NotSubset<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.part, self.whole], Event::BOUNDS);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { part, whole, .. } = *self;
        // Some element is in the part and not in the whole.
        let outside = store.upper::<B>(part).minus(&store.lower(whole));
        if outside.is_empty() {
            return Err(Conflict);
        }
        if let Some(element) = outside.single() {
            store.include(part, element)?;
            store.exclude(whole, element)?;
        }
        Ok(Status::Fixpoint.unless_entailed(!store.lower::<B>(part).is_subset(&store.upper(whole))))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        why.is_subset(self.part, self.whole)
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        rows.not(|rows| {
            Subset::<B> { part: self.part, whole: self.whole, bits: PhantomData }.restate(rows)
        })
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    let harness = Harness::new().sets(2, 0..=3).prunes(Pruning::SetBounds);
    harness
        .check(|v| !v.sets[0].is_subset(&v.sets[1]), |v| subset(v.sets[0], v.sets[1]).negation());
    harness.clone().bools(1).check(
        |v| v.sets[0].is_subset(&v.sets[1]) == v.bools[0],
        |v| subset(v.sets[0], v.sets[1]).iff(v.bools[0]),
    );
    harness
        .prunes_part(Pruning::Cardinalities, |v| v.sets[0].len() <= v.sets[1].len())
        .check(|v| v.sets[0].is_subset(&v.sets[1]), |v| subset(v.sets[0], v.sets[1]));
}
