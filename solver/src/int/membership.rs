//! `x ∈ values` for a constant set.

use crate::logic::{Decidable, post_decidable};
use crate::sets::sealed::Convert;
use crate::{
    Bits, BoolVar, Constraint, Domains, Event, IntSet, IntVar, Propagation, Propagator, Reason,
    Reification, Space, Status, Store, Watch,
};

/// `x ∈ values`
pub fn member(x: IntVar, values: impl Into<IntSet>) -> impl Constraint {
    Member(Within { x, values: values.into() })
}

#[derive(Clone)]
struct Member(Within);

impl Constraint for Member {
    fn post(self, space: &mut Space) {
        space.post_eagerly(self.0);
    }

    fn post_negation(self, space: &mut Space) {
        space.post_eagerly(self.0.complement(space));
    }

    fn post_reified(self, space: &mut Space, b: BoolVar, mode: Reification) {
        let complement = self.0.complement(space);
        post_decidable(space, (b, mode), self.0, complement);
    }
}

#[derive(Clone)]
struct Within {
    x: IntVar,
    values: IntSet,
}

impl Within {
    fn complement(&self, domains: &Domains) -> Self {
        Self { x: self.x, values: domains.domain(self.x).minus(&self.values) }
    }
}

impl Propagator for Within {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.x, Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        store.keep_values(self.x, &self.values)?;
        Ok(Status::Entailed)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        why.cite_outside(self.x, &self.values)
    }
}

impl Decidable for Within {
    fn truth(&self, domains: &Domains) -> Option<bool> {
        if let Some(word) = domains.small_domain(self.x) {
            let inside = word & self.values.word(0);
            return (inside == 0 || inside == word).then_some(inside != 0);
        }
        let domain = domains.domain(self.x);
        if domain.intersects(&self.values) {
            domain.is_subset(&self.values).then_some(true)
        } else {
            Some(false)
        }
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    for values in [IntSet::default(), [-1, 2, 70].into(), (0..=1_000_000).into()] {
        Harness::new()
            .prunes(Pruning::Domains)
            .ints(1, 0..=3)
            .check(|v| values.contains(v.ints[0]), |v| member(v.ints[0], values.clone()));
        Harness::new()
            .prunes(Pruning::Domains)
            .ints(1, [-1, 0, 1, 2, 70, 1_000_000_000])
            .check(|v| values.contains(v.ints[0]), |v| member(v.ints[0], values.clone()));
    }
}
