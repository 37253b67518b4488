//! Domains at their extremes.

use valenz_solver::prelude::*;
use valenz_solver::{MAX_ELEMENT, Stop};

#[test]
fn huge_universes_are_cheap() {
    let mut space = Space::new();
    let sets = space.sets(1000, [1, 100_000_000]);
    let ints = space.ints(1000, 0..=1_000_000_000);
    for (&x, &set) in ints.iter().zip(&sets) {
        space.post(x.differs_from(1).and(set::member(x, set)).and(set.lacks(1)));
    }
    assert_eq!(space.status(), SpaceStatus::Solved);
    assert_eq!(space.value(ints[999]), 100_000_000);
}

#[test]
fn holes_in_wide_domains_are_restored() {
    let mut space = Space::new();
    let xs = space.ints(3, [-7, 0, 5_000, 1 << 50]);
    space.post(int::all_different(xs.clone()));
    assert_eq!(space.solutions().distribute(Branching::random(xs, 7)).count(), 24);
}

#[test]
fn an_empty_domain_has_no_solution() {
    let mut space = Space::new();
    space.int([]);
    let mut search = space.solutions();
    assert!(search.next().is_none() && search.is_exhausted());
    assert_eq!(search.statistics().failures, 1);
}

#[test]
fn a_universe_out_of_range_is_not_unsatisfiable() {
    let mut space = Space::new();
    space.set([MAX_ELEMENT + 1]);
    let mut search = space.solutions();
    assert!(search.next().is_none() && !search.is_exhausted());
    assert_eq!(search.stopped(), Some(Stop::Overflow));
}
