//! Selection among integers (Duchier, section 3.3), on whole domains.

use std::marker::PhantomData;

use super::element::confine;
use crate::constraint::posting;
use crate::{
    Bits, Constraint, Cost, Event, IntSet, IntVar, Propagation, Propagator, Reason, Status, Store,
    Watch, with_bits,
};

/// `chosen = ⟨options⟩[index]`, counting from 0.
pub fn select(options: &[IntVar], index: IntVar, chosen: IntVar) -> impl Constraint + use<> {
    let options = options.to_vec();
    posting(move |space| {
        let width = options.iter().fold(space.int_width(chosen), |w, &x| w.max(space.int_width(x)));
        with_bits!(width, B else IntSet => {
            space.post(Select::<B>::new(options, 0, index, chosen, 0));
        });
    })
}

#[derive(Clone)]
pub(super) struct Select<B> {
    options: Vec<IntVar>,
    /// The index of the first option.
    first: i64,
    index: IntVar,
    chosen: IntVar,
    /// `B` holds the options' values, less this.
    base: i64,
    bits: PhantomData<B>,
}

impl<B> Select<B> {
    pub fn new(options: Vec<IntVar>, first: i64, index: IntVar, chosen: IntVar, base: i64) -> Self {
        Self { options, first, index, chosen, base, bits: PhantomData }
    }
}

impl<B: Bits> Propagator for Select<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.index, self.chosen], Event::ANY);
        watch.on_each(&self.options, Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { ref options, first, index, chosen, base, .. } = *self;
        confine(store, index, first, options.len())?;
        let (wanted, mut offered) = (store.values_from::<B>(chosen, base), B::default());
        store.retain(index, |domains, i| {
            let common = domains.values_from::<B>(options[(i - first) as usize], base).and(&wanted);
            offered = offered.or(&common);
            !common.is_empty()
        })?;
        store.keep_from(chosen, base, &offered)?;
        let Some(i) = store.fixed(index) else { return Ok(Status::Fixpoint) };
        let option = options[(i - first) as usize];
        store.keep_from(option, base, &offered)?;
        let equal = store.is_fixed(chosen) && store.fixed(option) == store.fixed(chosen);
        Ok(Status::Fixpoint.unless_entailed(equal))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Self { ref options, first, index, chosen, .. } = *self;
        why.refutes_options(index, (first, options.len()), |why, k| {
            why.differ(options[k], chosen, 0)
        })
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    for values in [[0, 1, 2], [-1, 1, 5_000_000_000]] {
        Harness::new().prunes(Pruning::Domains).ints(3, values).ints(1, -1..=2).check(
            |v| v.ints[..2].get(v.ints[3] as usize) == Some(&v.ints[2]),
            |v| select(&v.ints[..2], v.ints[3], v.ints[2]),
        );
    }
}
