//! One value occurs before another, on whole domains (after Law and Lee, 2004).

use crate::Decision::{Equal, NotEqual};
use crate::{
    Constraint, Cost, Event, IntVar, Propagation, Propagator, Reason, Status, Store, Watch,
};

/// If a variable takes the value `later`, then one before it takes the value `earlier`.
pub fn value_precede(earlier: i64, later: i64, variables: &[IntVar]) -> impl Constraint + use<> {
    Precede { earlier, later, variables: variables.to_vec() }
}

#[derive(Clone)]
struct Precede {
    earlier: i64,
    later: i64,
    variables: Vec<IntVar>,
}

impl Propagator for Precede {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&self.variables, Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let mut rest = self.variables.iter().copied();
        let first = loop {
            let Some(x) = rest.next() else { return Ok(Status::Entailed) };
            store.remove(x, self.later)?;
            if store.allows(x, self.earlier) {
                break x;
            }
        };
        // If `later` comes before a second chance, the first must be taken.
        let decisive =
            |&x: &IntVar| store.allows(x, self.earlier) || store.fixed(x) == Some(self.later);
        if rest.find(decisive).is_some_and(|x| store.fixed(x) == Some(self.later)) {
            store.fix(first, self.earlier)?;
        }
        Ok(Status::Fixpoint.unless_entailed(store.is_fixed(first)))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        for &x in &self.variables {
            if why.cite([Equal(x, self.later)]) {
                return true;
            } else if !why.cite([NotEqual(x, self.earlier)]) {
                return false;
            }
        }
        false
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    for (earlier, later, count) in [(1, 2, 0), (1, 2, 5), (2, 0, 4), (1, 1, 2)] {
        Harness::new().prunes(Pruning::Domains).ints(count, 0..=2).check(
            |v| (0..count).all(|i| v.ints[i] != later || v.ints[..i].contains(&earlier)),
            |v| value_precede(earlier, later, &v.ints),
        );
    }
}
