//! `either = a △ b`

use std::marker::PhantomData;

use super::on_sets;
use crate::{
    Bits, Constraint, Event, Propagation, Propagator, Reason, SetVar, Status, Store, Watch,
};

/// `either = a △ b`: the elements that are in exactly one of `a` and `b`.
pub fn symmetric_difference(a: SetVar, b: SetVar, either: SetVar) -> impl Constraint {
    on_sets!([a, b, either], B => Parity::<B> { sets: [a, b, either], bits: PhantomData })
}

/// Each element is in none or two of the sets, so each is the symmetric difference of the others.
#[derive(Clone)]
struct Parity<B> {
    sets: [SetVar; 3],
    bits: PhantomData<B>,
}

impl<B: Bits> Propagator for Parity<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&self.sets, Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let [x, y, z] = self.sets;
        for (this, a, b) in [(z, x, y), (x, y, z), (y, z, x)] {
            let fixed = store.is_fixed(a) && store.is_fixed(b);
            let (in_a, may_a) = (store.lower::<B>(a), store.upper::<B>(a));
            let (in_b, may_b) = (store.lower::<B>(b), store.upper::<B>(b));
            store.include_all(this, &in_a.minus(&may_b).or(&in_b.minus(&may_a)))?;
            store.keep_only(this, &may_a.or(&may_b).minus(&in_a.and(&in_b)))?;
            if fixed {
                return Ok(Status::Entailed);
            }
            store.card_at_most(this, store.card_max(a) + store.card_max(b))?;
            store.card_at_least(this, store.card_min(a).saturating_sub(store.card_max(b)))?;
            store.card_at_least(this, store.card_min(b).saturating_sub(store.card_max(a)))?;
        }
        Ok(Status::Active)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let [x, y, z] = self.sets;
        why.has_element(&self.sets, &[])
            || [(x, [y, z]), (y, [x, z]), (z, [x, y])].iter().any(|&(this, others)| {
                why.has_element(&[this], &others) || why.outnumber(&[this], &others)
            })
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values};
    let triangle = |k: usize, v: &Values| 2 * v.sets[k].len() <= v.sets.iter().flatten().count();
    Harness::new()
        .prunes(Pruning::SetBounds)
        .prunes_each(Pruning::Cardinalities, 0..3, triangle)
        .sets(3, 0..=2)
        .check(
            |v| &v.sets[0] ^ &v.sets[1] == v.sets[2],
            |v| symmetric_difference(v.sets[0], v.sets[1], v.sets[2]),
        );
}
