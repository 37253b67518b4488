//! `size = |set|`

use crate::{Constraint, Event, IntVar, Propagation, Propagator, SetVar, Status, Store, Watch};

/// `size = |set|`
pub fn card(set: SetVar, size: IntVar) -> impl Constraint {
    Card { set, size }
}

#[derive(Clone)]
struct Card {
    set: SetVar,
    size: IntVar,
}

impl Propagator for Card {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.set, Event::CARD);
        watch.on(self.size, Event::BOUNDS);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { set, size } = *self;
        store.at_least(size, store.card_min(set) as i64)?;
        store.at_most(size, store.card_max(set) as i64)?;
        store.card_at_least(set, store.min(size) as u64)?;
        store.card_at_most(set, store.max(size) as u64)?;
        Ok(Status::Fixpoint.unless_entailed(store.is_fixed(size)))
    }
}

#[test]
fn agrees_with_enumeration() {
    crate::harness::Harness::new()
        .sets(1, 0..=3)
        .ints(1, -1..=5)
        .check(|v| v.sets[0].len() as i64 == v.ints[0], |v| card(v.sets[0], v.ints[0]));
}
