//! Distribution, counting, limits and projection.

use std::time::Duration;

use valenz_solver::prelude::*;
use valenz_solver::{Decision, Search, Stop};

pub fn queens(n: i64) -> (Space, Vec<IntVar>) {
    let mut space = Space::new();
    let rows = space.ints(n as usize, 0..n);
    for (i, &a) in (0..).zip(&rows) {
        for (j, &b) in (0..i).zip(&rows) {
            [0, i - j, j - i].into_iter().for_each(|slope| space.post(a.differs_from(b + slope)));
        }
    }
    (space, rows)
}

pub fn list(search: Search, variables: &[IntVar]) -> Vec<Vec<i64>> {
    search.map(|found| variables.iter().map(|&x| found.value(x)).collect()).collect()
}

#[test]
fn every_distributor_finds_the_same_solutions() {
    let (space, rows) = queens(7);
    let expected = list(space.clone().solutions(), &rows);
    assert_eq!(expected.len(), 40);
    let random = |rows| Branching::random(rows, 3);
    for branching in [Branching::naive, Branching::first_fail, Branching::split, random] {
        let mut found = list(space.clone().solutions().distribute(branching(rows.clone())), &rows);
        found.sort();
        assert_eq!(found, expected);
    }
}

#[test]
fn a_seed_fixes_the_order() {
    let (space, rows) = queens(7);
    let order = |seed| {
        list(space.clone().solutions().distribute(Branching::random(rows.clone(), seed)), &rows)
    };
    assert_eq!(order(1), order(1));
    assert_ne!(order(1), order(2));
}

#[test]
fn a_closure_is_a_distributor() {
    let mut space = Space::new();
    let x = space.int(1..=3);
    let largest = move |s: &Space| (!s.is_fixed(x)).then(|| Decision::Equal(x, s.max(x)));
    assert_eq!(list(space.solutions().distribute(largest), &[x]), [[3], [2], [1]]);
}

#[test]
fn k_solutions_without_failure_take_one_choice_point_less() {
    let mut space = Space::new();
    space.set(0..3);
    let mut search = space.solutions();
    assert_eq!(search.by_ref().count(), 8);
    let counts = search.statistics();
    assert_eq!((counts.choice_points, counts.failures, counts.depth), (7, 0, 3));
}

#[test]
fn depth_needs_no_stack() {
    let mut space = Space::new();
    space.ints(300_000, 0..=1);
    let mut search = space.solutions();
    assert!(search.next().is_some());
    assert_eq!(search.statistics().depth, 300_000);
}

#[test]
fn a_node_limit_is_exact() {
    let mut search = queens(9).0.solutions().limits(Limits::default().nodes(100));
    search.by_ref().for_each(drop);
    assert_eq!((search.stopped(), search.statistics().nodes()), (Some(Stop::NodeLimit), 100));
}

#[test]
fn a_time_limit_interrupts_propagation() {
    let mut space = Space::new();
    let (x, y) = (space.int(0..1 << 60), space.int(0..1 << 60));
    space.post(x.less_than(y).and(y.less_than(x)));
    let mut search = space.solutions().limits(Limits::default().time(Duration::from_millis(20)));
    assert!(search.next().is_none());
    assert_eq!(search.stopped(), Some(Stop::TimeLimit));
}

#[test]
fn a_projected_solution_comes_once_and_needs_a_witness() {
    let mut space = Space::new();
    let (size, hidden) = (space.int(1..=4), space.ints(3, 1..=4));
    space.post(int::all_different(hidden.clone()));
    hidden.iter().for_each(|x| space.post(x.at_most(size)));
    let mut search = space.solutions().distribute(Branching::naive([size])).project();
    assert_eq!(search.advance().map(|found| found.value(size)), Some(3));
    assert!(search.witness(Some(Decision::Equal(hidden[0], 4))).is_none());
    let witness = search.witness(Some(Decision::Equal(hidden[0], 3))).expect("3, 1, 2 will do");
    assert_eq!(witness.value(hidden[1]), 1);
    assert_eq!(search.advance().map(|found| found.value(size)), Some(4));
    assert!(search.is_exhausted());
    let counts = search.statistics();
    assert_eq!((counts.choice_points, counts.failures), (3, 2));
    assert!(counts.witness_nodes > 0);
}

#[test]
fn branch_and_bound_improves_to_the_optimum() {
    let (mut space, rows) = queens(6);
    let cost = space.int(0..=100);
    space.post(cost.equals(rows[0] + 10 * rows[1]));
    let costs = list(space.clone().solutions().minimize(cost), &[cost]);
    assert_eq!(costs.last(), Some(&vec![3]));
    assert_eq!(
        list(space.solutions().distribute(Branching::naive(rows)).maximize(cost), &[cost]),
        [[31], [52]]
    );
}
