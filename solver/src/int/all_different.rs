//! All-different by values: a fixed variable's value leaves the others.

use crate::{Constraint, Cost, Event, IntVar, Propagation, Propagator, Status, Store, Watch};

/// No two of the variables are equal.
pub fn all_different(variables: impl IntoIterator<Item = IntVar>) -> impl Constraint {
    AllDifferent(variables.into_iter().collect())
}

#[derive(Clone)]
struct AllDifferent(Vec<IntVar>);

impl Propagator for AllDifferent {
    fn subscribe(&self, watch: &mut Watch) {
        self.0.iter().enumerate().for_each(|(i, &x)| watch.tag(i).on(x, Event::FIXED));
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        while let Some(i) = store.next_change() {
            let Some(value) = store.fixed(self.0[i]) else { continue };
            for &other in self.0[..i].iter().chain(&self.0[i + 1..]) {
                store.remove(other, value)?;
            }
        }
        Ok(Status::Fixpoint)
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    for count in [0, 1, 4] {
        crate::harness::Harness::new().ints(count, -1..=2).check(
            |v| (0..count).all(|i| !v.ints[..i].contains(&v.ints[i])),
            |v| all_different(v.ints.clone()),
        );
    }
}
