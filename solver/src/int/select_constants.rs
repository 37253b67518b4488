//! `x ∈ ⟨M₀, …, Mₙ⟩[index]` for constant sets: lexical selection (Duchier, section 4.2).
//!
//! It is domain consistent, so it lifts what the remaining alternatives have in common.

use std::sync::Arc;

use crate::constraint::posting;
use crate::{
    Bits, Constraint, Event, IntSet, IntVar, Mask, Propagation, Propagator, Reason, Status, Store,
    Watch,
};

/// `x ∈ ⟨options⟩[index]`, counting from 0.
pub fn select_constants(options: Arc<[Mask]>, index: IntVar, x: IntVar) -> impl Constraint {
    posting(move |space| space.post_eagerly(SelectConstants { options, index, x }))
}

#[derive(Clone)]
struct SelectConstants {
    options: Arc<[Mask]>,
    index: IntVar,
    x: IntVar,
}

impl Propagator for SelectConstants {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.index, self.x], Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { index, x, .. } = *self;
        store.at_least(index, 0)?;
        store.at_most(index, self.options.len() as i64 - 1)?;
        let (mut supported, mut offered) = (Mask::new(), Mask::new());
        let small = store.small_domain(x);
        for i in store.mask(index).iter() {
            let option = &self.options[i];
            if small.map_or_else(|| store.overlap(x, option).0, |word| word & option.word(0) != 0) {
                supported.insert(i);
                offered |= option;
            }
        }
        store.keep_mask(index, &supported)?;
        store.keep_mask(x, &offered)?;
        let entailed = supported.iter().all(|i| !store.overlap(x, &self.options[i]).1);
        Ok(Status::Fixpoint.unless_entailed(entailed))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        why.refutes_options(self.index, (0, self.options.len()), |why, k| {
            why.cite_outside(self.x, &IntSet::from_mask(&self.options[k]))
        })
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    let options: Arc<[Mask]> =
        [&[0, 2][..], &[], &[2, 70], &[1, 2, 200]].map(|m| m.iter().copied().collect()).into();
    Harness::new().prunes(Pruning::Domains).ints(2, [-1, 0, 1, 2, 3, 70, 200]).check(
        |v| options.get(v.ints[0] as usize).is_some_and(|mask| mask.contains(v.ints[1] as usize)),
        |v| select_constants(options.clone(), v.ints[0], v.ints[1]),
    );
}
