//! Several threads find what one finds.

use std::time::Duration;

use valenz_solver::prelude::*;
use valenz_solver::{Decision, Search, Stop};

use crate::search::{list, queens};

#[test]
fn threads_visit_the_same_tree() {
    let (space, rows) = queens(9);
    let run = |threads| {
        let mut search = space.clone().solutions().threads(threads);
        let found = search.by_ref().map(|s| rows.iter().map(|&x| s.value(x)).collect());
        let mut found: Vec<Vec<i64>> = found.collect();
        found.sort();
        assert!(search.is_exhausted() && search.next().is_none());
        (found, search.statistics().choice_points, search.statistics().nodes())
    };
    let alone = run(1);
    [2, 3, 8].into_iter().for_each(|threads| assert_eq!(run(threads), alone));
}

#[test]
fn dense_solutions_over_wide_domains_come_once_each() {
    let mut space = Space::new();
    let (set, x) = (space.set([-9, -1, 0, 5, 70, 3000, 4000, 1 << 20]), space.int(-9..=1 << 20));
    space.post(set::member(x, set));
    let found: Vec<_> = space.solutions().threads(4).map(|s| (s.value(set), s.value(x))).collect();
    let distinct: std::collections::HashSet<_> = found.iter().collect();
    assert_eq!((found.len(), distinct.len()), (1024, 1024));
}

#[test]
fn projected_solutions_and_their_witnesses_are_the_same() {
    // These propagators reorder lists of their own, so one thread's state is of no use to another.
    let mut space = Space::new();
    let rows = space.ints(9, 0..9);
    for slope in [-1, 0, 1] {
        let diagonals = space.ints(9, -9..18);
        (0..9).for_each(|i| space.post(diagonals[i].equals(rows[i] + slope * i as i64)));
        space.post(int::all_different(diagonals).strength(int::Strength::Value));
    }
    let run = |threads| {
        let search = space.clone().solutions().distribute(Branching::naive(rows[..3].to_vec()));
        let (mut search, mut found) = (search.project().threads(threads), Vec::new());
        while search.advance().is_some() {
            let witness = search.witness(None).expect("a solution has a witness");
            let other = search.witness(Some(Decision::NotEqual(rows[3], witness.value(rows[3]))));
            found.push((
                rows.iter().map(|&x| witness.value(x)).collect::<Vec<_>>(),
                other.is_some(),
            ));
        }
        found.sort();
        found
    };
    let alone = run(1);
    (0..5).for_each(|_| assert_eq!(run(3), alone));
}

#[test]
fn solutions_improve_to_the_same_optimum() {
    let (mut space, rows) = queens(9);
    let cost = space.int(0..=1000);
    space.post(cost.equals((1..).zip(&rows).map(|(k, &x)| k * k * x).sum::<int::Sum>() - 500));
    for optimize in [Search::minimize, Search::maximize] {
        let search =
            || optimize(space.clone().solutions().distribute(Branching::naive(rows.clone())), cost);
        let costs = list(search().threads(4), &[cost]);
        assert!(costs.is_sorted_by(|a, b| a < b) || costs.is_sorted_by(|a, b| a > b));
        assert_eq!(costs.last(), list(search(), &[cost]).last());
    }
}

#[test]
fn limits_hold() {
    let (space, rows) = queens(9);
    let limited = || space.clone().solutions().limits(Limits::default().nodes(500));
    assert_eq!(list(limited().threads(4), &rows), list(limited(), &rows));

    let limits = Limits::default().time(Duration::from_millis(30));
    let mut search = queens(20).0.solutions().threads(3).limits(limits);
    search.by_ref().for_each(drop);
    assert_eq!((search.stopped(), search.is_exhausted()), (Some(Stop::TimeLimit), false));
}

#[test]
fn dropping_a_search_ends_its_threads() {
    let mut space = Space::new();
    space.set(0..60);
    assert_eq!(space.solutions().threads(4).take(1000).count(), 1000);
}

#[test]
#[should_panic = "on a helper"]
fn a_panic_reaches_the_caller() {
    let caller = std::thread::current().id();
    let fussy = move |_: &Space| {
        assert!(std::thread::current().id() == caller, "on a helper");
        None
    };
    let mut space = Space::new();
    space.set(0..60);
    space.solutions().distribute(fussy).threads(2).count();
}
