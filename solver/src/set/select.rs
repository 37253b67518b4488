//! Selection among sets (Duchier, section 3.3), and the weighted set (section 4.6).

use std::marker::PhantomData;

use super::equality::{equate, may_equal};
use super::{Indexed, on_sets};
use crate::constraint::posting;
use crate::cpu::accelerated_for;
use crate::{
    Bits, BoolVar, Conflict, Constraint, Cost, Event, IntVar, Propagation, Propagator, Reason,
    SetVar, Status, Store, Watch,
};

/// `chosen = ⟨options⟩[index]`, counting from 0.
///
/// `chosen` gets what the remaining options have in common, and an option that it cannot equal
/// leaves `index`. Selections that share an index are a dependent disjunction.
pub fn select(options: &[SetVar], index: IntVar, chosen: SetVar) -> impl Constraint + use<> {
    select_indexed(options.into(), index, chosen)
}

/// [`select`] for an array whose indices start anywhere.
pub fn select_indexed(options: Indexed<SetVar>, index: IntVar, chosen: SetVar) -> impl Constraint {
    on_sets!(options.items.iter().copied().chain([chosen]), B => {
        Select::<B> { options, index, chosen, bits: PhantomData }
    })
}

/// `result = weight ⋆ set`: `set` if `weight` is true, else the empty set.
pub fn weighted(weight: BoolVar, set: SetVar, result: SetVar) -> impl Constraint {
    posting(move |space| {
        let empty = space.constant_set([]);
        let options = if weight.negated { [set, empty] } else { [empty, set] };
        space.post(select(&options, weight.int, result));
    })
}

#[derive(Clone)]
struct Select<B> {
    options: Indexed<SetVar>,
    index: IntVar,
    chosen: SetVar,
    bits: PhantomData<B>,
}

impl<B: Bits> Select<B> {
    #[inline(always)]
    fn prune(&mut self, store: &mut Store) -> Propagation {
        let Self { index, chosen, .. } = *self;
        store.at_least(index, self.options.first)?;
        store.at_most(index, self.options.last())?;
        let (mut common, mut offered) = (None::<B>, B::default());
        let (mut least, mut most) = (u64::MAX, 0);
        let mut next = Some(store.min(index));
        while let Some(i) = next {
            let option = *self.options.at(i);
            if may_equal::<B>(store, option, chosen) {
                let lower = store.lower::<B>(option);
                common = Some(common.map_or(lower.clone(), |common| common.and(&lower)));
                offered = offered.or(&store.upper(option));
                (least, most) =
                    (least.min(store.card_min(option)), most.max(store.card_max(option)));
            } else {
                store.remove(index, i)?;
            }
            next = store.next_value(index, i + 1);
        }
        if let Some(i) = store.fixed(index) {
            return equate::<B>(store, chosen, *self.options.at(i));
        }
        store.include_all(chosen, &common.ok_or(Conflict)?)?;
        store.keep_only(chosen, &offered)?;
        store.card_at_least(chosen, least)?;
        store.card_at_most(chosen, most)?;
        Ok(Status::Fixpoint)
    }
}

impl<B: Bits> Propagator for Select<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.index, Event::ANY);
        watch.on(self.chosen, Event::ANY);
        watch.on_each(&self.options.items, Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        accelerated_for::<B, _>(
            #[inline(always)]
            || self.prune(store),
        )
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Self { ref options, index, chosen, .. } = *self;
        why.refutes_options(index, (options.first, options.items.len()), |why, k| {
            why.sets_differ(options.items[k], chosen)
        })
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harness::{Harness, Pruning, Values};
    use crate::{IntSet, Space};

    #[test]
    fn agrees_with_enumeration() {
        let has_size = |v: &Values| {
            v.sets[1..].get(v.ints[0] as usize).is_some_and(|set| set.len() == v.sets[0].len())
        };
        Harness::new()
            .prunes(Pruning::Domains)
            .prunes_part(Pruning::Cardinalities, has_size)
            .sets(4, 0..=1)
            .ints(1, -1..=3)
            .check(
                |v| v.sets[1..].get(v.ints[0] as usize) == Some(&v.sets[0]),
                |v| select(&v.sets[1..], v.ints[0], v.sets[0]),
            );
        Harness::new().prunes(Pruning::Domains).sets(2, 0..=2).bools(1).check(
            |v| if v.bools[0] { v.sets[0] == v.sets[1] } else { v.sets[1].is_empty() },
            |v| weighted(v.bools[0], v.sets[0], v.sets[1]),
        );
    }

    #[test]
    fn a_shared_index_is_a_constructive_dependent_disjunction() {
        let mut space = Space::new();
        let left = [[1, 2], [1, 3], [4, 5]].map(|value| space.constant_set(value));
        let right = [[6, 7], [6, 8], [9, 9]].map(|value| space.constant_set(value));
        let (index, x, y) = (space.int(0..=2), space.set(1..=5), space.set(6..=8));
        space.post(select(&left, index, x));
        space.post(select(&right, index, y));
        space.status();
        assert_eq!(space.domain(index), IntSet::from([0, 1]));
        assert_eq!((space.value(x), space.upper(x)), ([1].into(), IntSet::from(1..=3)));
    }
}
