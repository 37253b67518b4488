//! Fast reification, for propagators that can tell their own truth.

use crate::{
    BoolVar, Cost, Domains, Event, Propagation, Propagator, Reason, Reification, Rows, Space,
    Status, Store, Watch,
};

/// A propagator that can tell whether its constraint is entailed or refuted. It must know once
/// its variables are fixed, and its subscriptions must cover the events that refute it.
pub(crate) trait Decidable: Propagator + Clone {
    fn truth(&self, domains: &Domains) -> Option<bool>;

    /// Subscribes to every event that can change [`Self::truth`].
    fn watch_truth(&self, watch: &mut Watch) {
        self.subscribe(watch);
    }
}

/// Ties `b` to a constraint, given the propagators for it and for its negation.
pub(crate) fn post_decidable<P: Decidable, N: Propagator + Clone>(
    space: &mut Space,
    (b, mode): (BoolVar, Reification),
    constraint: P,
    negation: N,
) {
    let negation = (mode == Reification::Equivalence).then_some(negation);
    match (space.truth(b), negation) {
        (Some(true), _) => space.post(constraint),
        (Some(false), Some(negation)) => space.post(negation),
        (Some(false), None) => {}
        (None, negation) => space.post(Reified { b, constraint, negation }),
    }
}

#[derive(Clone)]
struct Reified<P, N> {
    b: BoolVar,
    constraint: P,
    /// `None` for an implication.
    negation: Option<N>,
}

impl<P: Decidable, N: Propagator + Clone> Propagator for Reified<P, N> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.b, Event::FIXED);
        self.constraint.watch_truth(watch);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        match (store.truth(self.b), &mut self.negation) {
            (Some(true), _) => return self.constraint.propagate(store),
            (Some(false), Some(negation)) => return negation.propagate(store),
            (Some(false), None) => {}
            (None, negation) => match self.constraint.truth(store) {
                Some(true) if negation.is_none() => {}
                Some(truth) => store.decide(self.b, truth)?,
                None => return Ok(Status::Active),
            },
        }
        Ok(Status::Entailed)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        match &self.negation {
            Some(negation) if why.cite([!self.b]) => negation.explain(why),
            _ => why.cite([self.b]) && self.constraint.explain(why),
        }
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        rows.when(self.b, |rows| self.constraint.restate(rows))
            & self.negation.as_ref().is_none_or(|it| rows.when(!self.b, |rows| it.restate(rows)))
    }

    fn cost(&self) -> Cost {
        self.constraint.cost()
    }
}
