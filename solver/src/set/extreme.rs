//! `x = min(set)` and `x = max(set)`

use std::marker::PhantomData;

use super::membership::has_each_value;
use super::on_sets;
use crate::Decision::{Above, AtMost, SizeAtMost};
use crate::formula::End;
use crate::{
    Bits, Constraint, Event, IntVar, Propagation, Propagator, Reason, SetVar, Status, Store, Watch,
};

/// `x = min(set)`, which is false for the empty set.
pub fn min(set: SetVar, x: IntVar) -> impl Constraint {
    extreme(End::Min, set, x)
}

/// `x = max(set)`, which is false for the empty set.
pub fn max(set: SetVar, x: IntVar) -> impl Constraint {
    extreme(End::Max, set, x)
}

fn extreme(end: End, set: SetVar, x: IntVar) -> impl Constraint {
    on_sets!([set], B => Extreme::<B> { end, set, x, bits: PhantomData })
}

#[derive(Clone)]
struct Extreme<B> {
    end: End,
    set: SetVar,
    x: IntVar,
    bits: PhantomData<B>,
}

impl<B: Bits> Propagator for Extreme<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.set, Event::BOUNDS);
        watch.on(self.x, Event::BOUNDS);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { end, set, x, .. } = *self;
        let upper = store.upper::<B>(set);
        store.keep_values(x, &end.candidates(&store.lower(set), &upper))?;
        let outermost = if end == End::Min { store.min(x) } else { store.max(x) };
        store.keep_only(set, &end.inward_from(outermost, &upper))?;
        store.card_at_least(set, 1)?;
        if let Some(element) = store.fixed(x) {
            store.include(set, element)?;
        }
        Ok(Status::Fixpoint.unless_entailed(store.is_fixed(x)))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Self { end, set, x, .. } = *self;
        let within =
            |element| if end == End::Min { AtMost(x, element) } else { Above(x, element - 1) };
        let lower = why.bounds::<B>(set).0;
        // An element lies beyond `x`, or the set has none of its values.
        let outermost = if end == End::Min { lower.first() } else { lower.last() };
        why.suspect_element()
            .into_iter()
            .chain(outermost)
            .any(|e| why.cite([set.contains(e), !within(e)]))
            || why.cite([SizeAtMost(set, 0)])
            || has_each_value(why, x, |value| set.lacks(value))
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    let harness = Harness::new().prunes(Pruning::Domains).sets(1, 0..=3).ints(1, -1..=4);
    harness.check(|v| v.sets[0].first() == Some(&v.ints[0]), |v| min(v.sets[0], v.ints[0]));
    harness.check(|v| v.sets[0].last() == Some(&v.ints[0]), |v| max(v.sets[0], v.ints[0]));
}
