//! The figures of Koller and Niehren.

use valenz_solver::logic::{Clause, or};
use valenz_solver::prelude::*;

#[test]
fn send_more_money_takes_at_most_seven_nodes() {
    let mut space = Space::new();
    let letters = [(); 8].map(|()| space.int(0..=9));
    let [s, e, n, d, m, o, r, y] = letters;
    let number =
        |digits: &[IntVar]| digits.iter().fold(int::Sum::default(), |sum, &x| 10 * sum + x);
    space.post(int::all_different(letters));
    space.post(s.differs_from(0).and(m.differs_from(0)));
    space.post((number(&[s, e, n, d]) + number(&[m, o, r, e])).equals(number(&[m, o, n, e, y])));

    let mut search = space.solutions().distribute(Branching::first_fail(letters));
    let solutions: Vec<_> = search.by_ref().map(|found| letters.map(|x| found.value(x))).collect();
    assert_eq!(solutions, [[9, 5, 6, 7, 1, 0, 8, 2]]);
    assert!(search.statistics().nodes() <= 7, "{:?}", search.statistics());
}

/// The sets S, S1, S2 and S3 under `S ⊆ S1 ∪ S2` and `S1 ⊆ S3`.
fn figure_1_2() -> (Space, [SetVar; 4]) {
    let mut space = Space::new();
    let (s, s1) = (space.set_between([1], 1..=6), space.set([1, 3]));
    let (s2, s3, both) = (space.set([2]), space.set([1, 2]), space.set(1..=6));
    space.post(set::union([s1, s2], both).and(set::subset(s, both)));
    space.post(set::subset(s1, s3));
    (space, [s, s1, s2, s3])
}

#[test]
fn sets_propagate_as_in_figure_1_2() {
    let (mut space, sets) = figure_1_2();
    assert_eq!(space.status(), SpaceStatus::Open);
    let bounds = sets.map(|set| (space.value(set).to_vec(), space.upper::<IntSet>(set).to_vec()));
    let expected =
        [(vec![1], vec![1, 2]), (vec![1], vec![1]), (vec![], vec![2]), (vec![1], vec![1, 2])];
    assert_eq!(bounds, expected);
}

#[test]
fn a_disjunction_commits_to_its_last_clause() {
    let (mut space, [s, _, s2, _]) = figure_1_2();
    space.post(or([Clause::of(s.contains(3)), Clause::of(s2.contains(2))]));
    space.status();
    assert!(space.must_contain(s2, 2));
}
