//! `b ⇔ element ∈ set` for many elements of one set, in time proportional to what has changed.

use std::marker::PhantomData;

use crate::constraint::posting;
use crate::sets::sealed::Convert;
use crate::{
    Bits, BoolVar, Constraint, Event, IntSet, Propagation, Propagator, Reason, Rows, SetCell,
    SetVar, Status, Store, Watch, with_bits,
};

/// Each Boolean tells whether its element is in the set. Other elements are free.
pub fn link(set: SetVar, flags: impl IntoIterator<Item = (i64, BoolVar)>) -> impl Constraint {
    let mut flags: Vec<_> = flags.into_iter().collect();
    flags.sort_by_key(|flag| flag.0);
    posting(move |space| {
        let elements: IntSet = flags.iter().map(|flag| flag.0).collect();
        with_bits!(space.width([set]), B => {
            let open = space.set_cell(&B::from_ranges(&elements).and(&space.upper(set)));
            for &(element, b) in &flags {
                if !space.may_contain(set, element) {
                    space.post(crate::logic::any_of([!b]));
                }
            }
            space.post(Link::<B> { set, flags, open, bits: PhantomData });
        });
    })
}

#[derive(Clone)]
struct Link<B> {
    set: SetVar,
    /// Sorted by element.
    flags: Vec<(i64, BoolVar)>,
    /// The elements whose flags have not been told.
    open: SetCell,
    bits: PhantomData<B>,
}

impl<B: Bits> Propagator for Link<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.set, Event::BOUNDS);
        self.flags.iter().enumerate().for_each(|(tag, &(_, b))| watch.tag(tag).on(b, Event::FIXED));
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        while let Some(tag) = store.next_change() {
            let (element, b) = self.flags[tag];
            match store.truth(b) {
                Some(true) => store.include(self.set, element)?,
                Some(false) => store.exclude(self.set, element)?,
                None => {}
            }
        }
        let (lower, former) = (store.lower::<B>(self.set), store.recall::<B>(self.open));
        let open = former.and(&store.upper(self.set)).minus(&lower);
        store.remember(self.open, &open);
        for element in former.minus(&open).iter() {
            let rest = &self.flags[self.flags.partition_point(|flag| flag.0 < element)..];
            for &(_, b) in rest.iter().take_while(|flag| flag.0 == element) {
                store.decide(b, lower.contains(element))?;
            }
        }
        Ok(Status::Fixpoint.unless_entailed(open.is_empty()))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        self.flags.iter().any(|&(element, b)| {
            (why.suspects(b) || why.may_blame_element(self.set, element))
                && why.disagree(b, self.set.contains(element))
        })
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        self.flags.iter().all(|&(element, b)| rows.stands_for(b, self.set.contains(element)))
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    let elements = [2, 0, 2, 1 << 40, 3];
    Harness::new().prunes(Pruning::Domains).sets(1, 0..=3).bools(5).check(
        |v| elements.iter().zip(&v.bools).all(|(element, &b)| v.sets[0].contains(element) == b),
        |v| link(v.sets[0], elements.into_iter().zip(v.bools.clone())),
    );
}
