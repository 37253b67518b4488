//! `size = |set|`

use super::Amount;
use super::span::Span;
use crate::Decision::{SizeAbove, SizeAtMost};
use crate::{
    Bits, Constraint, Event, Propagation, Propagator, Reason, Rows, SetVar, Status, Store, Watch,
};

/// `size = |set|`
pub fn card(set: SetVar, size: impl Into<Amount>) -> impl Constraint {
    Card { set, size: size.into() }
}

#[derive(Clone)]
struct Card {
    set: SetVar,
    size: Amount,
}

impl Propagator for Card {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.set, Event::CARD);
        self.size.watch(watch);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { set, size } = *self;
        size.narrow(store, Span::card(store, set))?;
        let allowed = size.span(store).at_least(0);
        store.card_at_least(set, allowed.low as u64)?;
        store.card_at_most(set, allowed.high as u64)?;
        size.narrow(store, Span::card(store, set))?;
        Ok(Status::Fixpoint.unless_entailed(size.accepts(Span::card(store, set))))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let (set, min, max) = (self.set, why.card_min(self.set), why.card_max(self.set));
        self.size.is_below(why, 1, min) && why.cite([SizeAbove(set, min - 1)])
            || self.size.is_below(why, -1, -max) && why.cite([SizeAtMost(set, max)])
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let all = rows.is_relaxing.then(|| rows.elements(&[self.set])).flatten();
        all.is_some_and(|all| self.size.is_sum(rows, all.iter().map(|e| (1, self.set.contains(e)))))
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    Harness::new()
        .prunes(Pruning::Cardinalities)
        .sets(1, 0..=3)
        .ints(1, -1..=5)
        .check(|v| v.sets[0].len() as i64 == v.ints[0], |v| card(v.sets[0], v.ints[0]));
}
