//! Selection among integers (Duchier, section 3.3), on whole domains.

use std::marker::PhantomData;

use crate::constraint::posting;
use crate::{
    Bits, Constraint, Cost, Event, IntSet, IntVar, Propagation, Propagator, Status, Store, Watch,
    with_bits,
};

/// `chosen = ⟨options⟩[index]`, counting from 0.
pub fn select(options: &[IntVar], index: IntVar, chosen: IntVar) -> impl Constraint + use<> {
    let options = options.to_vec();
    posting(move |space| {
        let width = options.iter().fold(space.int_width(chosen), |w, &x| w.max(space.int_width(x)));
        with_bits!(width, B else IntSet => {
            space.post(Select::<B> { options, index, chosen, bits: PhantomData });
        });
    })
}

#[derive(Clone)]
struct Select<B> {
    options: Vec<IntVar>,
    index: IntVar,
    chosen: IntVar,
    bits: PhantomData<B>,
}

impl<B: Bits> Propagator for Select<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.index, self.chosen], Event::ANY);
        watch.on_each(&self.options, Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { index, chosen, .. } = *self;
        store.at_least(index, 0)?;
        store.at_most(index, self.options.len() as i64 - 1)?;
        let (wanted, mut offered) = (store.values::<B>(chosen), B::default());
        let mut next = Some(store.min(index));
        while let Some(i) = next {
            let values = store.values::<B>(self.options[i as usize]);
            if values.intersects(&wanted) {
                offered = offered.or(&values);
            } else {
                store.remove(index, i)?;
            }
            next = store.next_value(index, i + 1);
        }
        store.keep_values(chosen, &offered)?;
        let Some(i) = store.fixed(index) else { return Ok(Status::Fixpoint) };
        let option = self.options[i as usize];
        store.keep_values(option, &store.values::<B>(chosen))?;
        let equal = store.is_fixed(chosen) && store.fixed(option) == store.fixed(chosen);
        Ok(Status::Fixpoint.unless_entailed(equal))
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    for values in [[0, 1, 2], [-1, 1, 5_000_000_000]] {
        crate::harness::Harness::new().ints(3, values).ints(1, -1..=2).check(
            |v| v.ints[..2].get(v.ints[3] as usize) == Some(&v.ints[2]),
            |v| select(&v.ints[..2], v.ints[3], v.ints[2]),
        );
    }
}
