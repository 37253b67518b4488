//! A propagator of one's own: a set has no two consecutive numbers.

use valenz_solver::prelude::*;
use valenz_solver::{Bits, Event, Propagation, Propagator, Status, Store, Watch, with_bits};

#[derive(Clone)]
struct Spread(SetVar);

impl Propagator for Spread {
    fn subscribe(&self, watch: &mut Watch) {
        // Only a new member can rule anything out.
        watch.on(self.0, Event::LOWER);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        // `B` is the narrowest representation that holds the set, often one machine word.
        with_bits!(store.width([self.0]), B => {
            for member in store.lower::<B>(self.0).iter() {
                // Excluding a member is a conflict, which `?` passes on.
                store.exclude(self.0, member - 1)?;
                store.exclude(self.0, member + 1)?;
            }
        });
        Ok(Status::Active)
    }
}

/// How many subsets of `1..=n` are spread, and how many are not. Negation comes for free.
fn count(n: i64) -> [usize; 2] {
    let mut space = Space::new();
    let set = space.set(1..=n);
    let mut opposite = space.clone();
    space.post(Spread(set));
    opposite.post(Spread(set).negation());
    [space, opposite].map(|space| space.solutions().count())
}

fn main() {
    let [spread, others] = count(10);
    println!("{spread} subsets of 1..10 have no two consecutive numbers, and {others} have");
}

#[test]
fn the_counts_are_fibonacci_numbers() {
    assert_eq!([1, 2, 3, 4, 10].map(count), [[2, 0], [3, 1], [5, 3], [8, 8], [144, 880]]);
}
