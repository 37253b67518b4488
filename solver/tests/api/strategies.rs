//! Variable and value selection, restarts and free search.

use valenz_solver::prelude::*;
use valenz_solver::{Decision, Distributor, Pick, Restarts, Try, Var};

use crate::search::{list, queens};

const PICKS: [Pick; 10] = {
    use Pick::*;
    [
        InOrder,
        FirstFail,
        Random,
        AntiFirstFail,
        Smallest,
        Largest,
        Occurrence,
        MostConstrained,
        MaxRegret,
        DomWDeg,
    ]
};

const TRIES: [Try; 13] = {
    use Try::*;
    [
        Min, Max, LowerHalf, Random, Middle, Median, UpperHalf, RandomHalf, Interval, NotMin,
        NotMax, NotMedian, NotRandom,
    ]
};

fn first_decision(
    space: &Space,
    variables: &[impl Into<Var> + Copy],
    pick: Pick,
    value: Try,
) -> Decision {
    Branching::new(variables.iter().copied(), pick, value)
        .decide(space, &mut 0)
        .expect("all are open")
}

#[test]
fn every_strategy_finds_each_solution_once() {
    let mut space = Space::new();
    let (x, y, set) = (space.int([-7, -6, 0, 3]), space.int(-6..=3), space.set([-6, 0, 1, 3]));
    space.post(x.less_than(y).and(set::member(y, set)));
    let variables = [Var::from(x), y.into(), set.into()];
    for (pick, value) in PICKS.into_iter().flat_map(|pick| TRIES.map(|value| (pick, value))) {
        let search = space.clone().solutions().distribute(Branching::new(variables, pick, value));
        let found: Vec<_> = search.map(|s| (s.value(x), s.value(y), s.value(set))).collect();
        let distinct: std::collections::HashSet<_> = found.iter().collect();
        assert_eq!((found.len(), distinct.len()), (72, 72), "{pick:?} {value:?}");
    }
}

#[test]
fn values_are_tried_as_named() {
    use Decision::*;
    let mut space = Space::new();
    let (x, set) = (space.int([1, 2, 3, 4, 12, 20]), space.set([1, 2, 3, 4, 12, 20]));
    for (value, on_int, on_set) in [
        (Try::Middle, Equal(x, 12), Include(set, 12)),
        (Try::Median, Equal(x, 3), Include(set, 3)),
        (Try::UpperHalf, Above(x, 10), Include(set, 20)),
        (Try::Interval, AtMost(x, 4), Include(set, 1)),
        (Try::NotMin, NotEqual(x, 1), Exclude(set, 1)),
        (Try::NotMax, NotEqual(x, 20), Exclude(set, 20)),
        (Try::NotMedian, NotEqual(x, 3), Exclude(set, 3)),
    ] {
        assert_eq!(first_decision(&space, &[x], Pick::InOrder, value), on_int);
        assert_eq!(first_decision(&space, &[set], Pick::InOrder, value), on_set);
    }
}

#[test]
fn variables_are_picked_as_named() {
    let mut space = Space::new();
    let domains: [IntSet; 6] = [
        (3..=4).into(),
        (1..=9).into(),
        (0..=2).into(),
        (20..=22).into(),
        [2, 8, 9].into(),
        (5..=6).into(),
    ];
    let x = domains.map(|domain| space.int(domain));
    [(5, 1), (5, 4), (1, 0), (1, 2)].iter().for_each(|&(a, b)| space.post(x[a].differs_from(x[b])));
    for (pick, expected) in [
        (Pick::FirstFail, 0),
        (Pick::AntiFirstFail, 1),
        (Pick::Smallest, 2),
        (Pick::Largest, 3),
        (Pick::MaxRegret, 4),
        (Pick::Occurrence, 1),
        (Pick::MostConstrained, 5),
        (Pick::DomWDeg, 5),
    ] {
        let decision = Decision::Equal(x[expected], space.min(x[expected]));
        assert_eq!(first_decision(&space, &x, pick, Try::Min), decision, "{pick:?}");
    }
}

#[test]
fn restarts_neither_lose_nor_repeat_a_solution() {
    let (mut space, rows) = queens(8);
    let mut expected = list(space.clone().solutions(), &rows);
    expected.sort();
    let cost = space.int(0..=1000);
    space.post(cost.equals(rows[3] + 10 * rows[5] + 100 * rows[7]));
    let optimum = expected.iter().map(|r| r[3] + 10 * r[5] + 100 * r[7]).max();
    for restarts in
        [Restarts::luby(1), Restarts::geometric(1.1, 1), Restarts::linear(1), Restarts::constant(0)]
    {
        for (threads, branching) in
            [(1, Branching::naive(rows.clone())), (3, Branching::random(rows.clone(), 5))]
        {
            let search = || {
                space
                    .clone()
                    .solutions()
                    .distribute(branching.clone())
                    .restarts(restarts)
                    .threads(threads)
            };
            let mut found = list(search(), &rows);
            found.sort();
            assert_eq!(found, expected);

            let mut search = search().maximize(cost);
            let costs: Vec<_> = search.by_ref().map(|found| found.value(cost)).collect();
            assert!(costs.is_sorted_by(|a, b| a < b) && search.statistics().restarts > 0);
            assert_eq!((costs.last().copied(), search.is_exhausted()), (optimum, true));
        }
    }
}

#[test]
fn free_search_finds_the_hard_core_behind_easy_variables() {
    let mut space = Space::new();
    let (easy, pigeons) = (space.ints(40, 0..3), space.ints(6, 0..5));
    easy.windows(2).for_each(|pair| space.post(pair[0].differs_from(pair[1])));
    for (i, a) in pigeons.iter().enumerate() {
        pigeons[..i].iter().for_each(|&b| space.post(a.differs_from(b)));
    }
    let (all, limits) = ([easy, pigeons].concat(), Limits::default().nodes(20_000));
    let first_fail = space.clone().solutions().distribute(Branching::first_fail(all.clone()));
    for (search, ends) in [(first_fail, false), (space.solutions().free(all, 0), true)] {
        let mut search = search.limits(limits.clone());
        assert!(search.next().is_none());
        assert_eq!(search.is_exhausted(), ends);
    }
}

#[test]
fn free_search_is_complete() {
    let (space, rows) = queens(8);
    (0..3).for_each(|seed| {
        assert_eq!(space.clone().solutions().free(rows.clone(), seed).count(), 92)
    });
}
