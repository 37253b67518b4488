//! `rest = whole ∖ taken`

use std::marker::PhantomData;

use super::on_sets;
use crate::cpu::accelerated_for;
use crate::{
    Bits, Constraint, Event, Propagation, Propagator, Reason, SetVar, Status, Store, Watch,
};

/// `rest = whole ∖ taken`
pub fn difference(whole: SetVar, taken: SetVar, rest: SetVar) -> impl Constraint {
    on_sets!([whole, taken, rest], B => Difference::<B> { whole, taken, rest, bits: PhantomData })
}

#[derive(Clone)]
struct Difference<B> {
    whole: SetVar,
    taken: SetVar,
    rest: SetVar,
    bits: PhantomData<B>,
}

impl<B: Bits> Difference<B> {
    #[inline(always)]
    fn prune(&mut self, store: &mut Store) -> Propagation {
        let Self { whole, taken, rest, .. } = *self;
        let fixed = store.is_fixed(whole) && store.is_fixed(taken);
        store.include_all(rest, &store.lower::<B>(whole).minus(&store.upper(taken)))?;
        store.keep_only(rest, &store.upper::<B>(whole).minus(&store.lower(taken)))?;
        if fixed {
            return Ok(Status::Entailed);
        }
        store.include_all(whole, &store.lower::<B>(rest))?;
        store.exclude_all(taken, &store.lower::<B>(rest))?;
        store.keep_only(whole, &store.upper::<B>(rest).or(&store.upper(taken)))?;
        store.include_all(taken, &store.lower::<B>(whole).minus(&store.upper(rest)))?;

        // |whole| = |rest| + |whole ∩ taken|
        let least = store.lower::<B>(whole).and(&store.lower(taken)).len();
        let most =
            store.upper::<B>(whole).and(&store.upper(taken)).len().min(store.card_max(taken));
        store.card_at_least(whole, store.card_min(rest) + least)?;
        store.card_at_most(whole, store.card_max(rest) + most)?;
        store.card_at_least(rest, store.card_min(whole).saturating_sub(most))?;
        store.card_at_most(rest, store.card_max(whole) - least)?;
        store.card_at_least(taken, store.card_min(whole).saturating_sub(store.card_max(rest)))?;
        Ok(Status::Active)
    }
}

impl<B: Bits> Propagator for Difference<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.whole, self.taken, self.rest], Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        accelerated_for::<B, _>(
            #[inline(always)]
            || self.prune(store),
        )
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Self { whole, taken, rest, .. } = *self;
        why.has_element(&[whole], &[taken, rest])
            || why.has_element(&[rest], &[whole])
            || why.has_element(&[rest, taken], &[])
            || why.outnumber(&[rest], &[whole])
            || why.outnumber(&[whole], &[taken, rest])
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values};
    let size = |v: &Values, k: usize| v.sets[k].len();
    Harness::new()
        .prunes(Pruning::SetBounds)
        .prunes_part(Pruning::Cardinalities, |v| size(v, 2) <= size(v, 0))
        .prunes_part(Pruning::Cardinalities, |v| size(v, 0) <= size(v, 1) + size(v, 2))
        .sets(3, 0..=3)
        .check(
            |v| &v.sets[0] - &v.sets[1] == v.sets[2],
            |v| difference(v.sets[0], v.sets[1], v.sets[2]),
        );
}
