//! No element is in two of the sets.

use std::marker::PhantomData;

use super::on_sets;
use crate::cpu::accelerated_for;
use crate::{
    Bits, Conflict, Constraint, Cost, Event, Propagation, Propagator, Reason, Rows, SetVar, Status,
    Store, Watch,
};

/// No element is in two of the sets.
pub fn all_disjoint(sets: &[SetVar]) -> impl Constraint + use<> {
    let sets = sets.to_vec();
    on_sets!(sets.iter().copied(), B => AllDisjoint::<B> { sets, bits: PhantomData })
}

#[derive(Clone)]
struct AllDisjoint<B> {
    sets: Vec<SetVar>,
    bits: PhantomData<B>,
}

impl<B: Bits> AllDisjoint<B> {
    #[inline(always)]
    fn prune(&mut self, store: &mut Store) -> Propagation {
        let (mut taken, mut offered, mut shared) = (B::default(), B::default(), B::default());
        let mut needed = 0;
        for &set in &self.sets {
            let (lower, upper) = (store.lower::<B>(set), store.upper::<B>(set));
            if taken.intersects(&lower) {
                return Err(Conflict);
            }
            shared = shared.or(&offered.and(&upper));
            (taken, offered) = (taken.or(&lower), offered.or(&upper));
            needed += store.card_min(set);
        }
        if shared.is_empty() {
            return Ok(Status::Entailed);
        }
        let spare = offered.len().checked_sub(needed).ok_or(Conflict)?;
        for &set in &self.sets {
            if store.is_fixed(set) {
                continue;
            }
            store.card_at_most(set, store.card_min(set) + spare)?;
            if spare == 0 {
                store.include_all(set, &store.upper::<B>(set).minus(&shared))?;
            }
            store.exclude_all(set, &taken.minus(&store.lower(set)))?;
        }
        Ok(Status::Active)
    }
}

impl<B: Bits> Propagator for AllDisjoint<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&self.sets, Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        accelerated_for::<B, _>(
            #[inline(always)]
            || self.prune(store),
        )
    }

    fn explain(&self, why: &mut Reason) -> bool {
        why.overlap(&self.sets) || why.crowd(&self.sets)
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        rows.each_element(&self.sets, |rows, e| {
            rows.within(self.sets.iter().map(|set| (1, set.contains(e))), (0, 1))
        })
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values};
    let fit = |v: &Values| v.sets.iter().flatten().count() <= 3;
    Harness::new()
        .prunes(Pruning::SetBounds)
        .prunes_part(Pruning::Cardinalities, fit)
        .sets(3, 0..=2)
        .check(
            |v| (0..3).all(|i| (0..i).all(|j| v.sets[i].is_disjoint(&v.sets[j]))),
            |v| all_disjoint(&v.sets),
        );
}
