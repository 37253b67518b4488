//! `size = |x|`: on whole domains if the size is below 64, else on bounds.

use crate::Decision::{Above, AtMost, Equal, NotEqual};
use crate::{Constraint, Event, IntVar, Propagation, Propagator, Reason, Status, Store, Watch};

/// `size = |x|`
pub fn absolute(x: IntVar, size: IntVar) -> impl Constraint {
    Absolute { x, size }
}

#[derive(Clone, Copy)]
struct Absolute {
    x: IntVar,
    size: IntVar,
}

impl Propagator for Absolute {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.x, self.size], Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { x, size } = *self;
        store.at_least(size, store.min(x).max(-store.max(x)).max(0))?;
        store.at_most(size, store.max(x).max(-store.min(x)))?;
        let (least, greatest) = (store.min(size), store.max(size));
        store.at_least(x, if store.min(x) > -least { least } else { -greatest })?;
        store.at_most(x, if store.max(x) < least { -least } else { greatest })?;
        if greatest >= 64 {
            return Ok(Status::Active);
        }
        let (positive, negative) = (store.word(x, 0), store.word(x, -1).reverse_bits() << 1);
        let sizes = store.word(size, 0);
        store.remove_word(size, 0, sizes & !(positive | negative))?;
        store.remove_word(x, 0, positive & !sizes)?;
        store.remove_word(x, -1, ((negative & !sizes) >> 1).reverse_bits())?;
        store.cascaded = false;
        Ok(Status::Fixpoint.unless_entailed(store.is_fixed(size)))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Self { x, size } = *self;
        let is_below =
            |why: &mut Reason, sign| why.is_positive([(sign, x), (-1, size)].into_iter(), 0);
        let least = why.min(size);
        is_below(why, 1)
            || is_below(why, -1)
            || why.cite([Above(size, least - 1), Above(x, -least), AtMost(x, least - 1)])
            || why.fixed(x).is_some_and(|v| why.cite([Equal(x, v), NotEqual(size, v.abs())]))
            || why.cite([Equal(size, least), NotEqual(x, least), NotEqual(x, -least)])
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    for harness in [
        Harness::new().ints(2, -4..=4).prunes(Pruning::Domains),
        Harness::new().ints(2, [-70, -64, -63, -1, 0, 2, 63, 64, 70]).prunes(Pruning::Bounds),
        Harness::new().ints(1, -67..=67).ints(1, 62..=66).prunes(Pruning::Bounds),
    ] {
        let harness = harness.rounds(200);
        harness.check(|v| v.ints[0].abs() == v.ints[1], |v| absolute(v.ints[0], v.ints[1]));
    }
}
