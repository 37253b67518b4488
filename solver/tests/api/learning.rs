//! A search that learns finds what depth-first search finds.

use std::time::Duration;

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use valenz_solver::prelude::*;
use valenz_solver::set::Operator;
use valenz_solver::{
    Decision, Event, Propagation, Propagator, Search, Status, Stop, Store, Var, Watch,
};

/// A user's propagator, which explains nothing: `x + y` is no multiple of 3.
#[derive(Clone)]
struct Indivisible(IntVar, IntVar);

impl Propagator for Indivisible {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.0, self.1], Event::FIXED);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        if let Some(x) = store.fixed(self.0) {
            let values = store.min(self.1)..=store.max(self.1);
            values.filter(|y| (x + y) % 3 == 0).try_for_each(|y| store.remove(self.1, y))?;
        }
        Ok(Status::Active)
    }
}

/// A space, its variables and an objective.
fn random_model(seed: u64) -> (Space, Vec<Var>, IntVar) {
    let (mut space, rng) = (Space::new(), &mut SmallRng::seed_from_u64(seed));
    let (ints, sets) = (space.ints(6, 0..=4), space.sets(3, 0..=3));
    let bools = [(); 3].map(|()| space.bool());
    let (one, two) = (space.constant(1), space.constant(2));
    for _ in 0..rng.random_range(9..14) {
        let xs: Vec<_> = ints.choose_multiple(rng, 4).copied().collect();
        let ss: Vec<_> = sets.choose_multiple(rng, 3).copied().collect();
        let (b, c) = (bools[rng.random_range(0..3)], rng.random_range(0..4));
        let b = if rng.random() { b } else { !b };
        let task = |&x| int::Task::new(x, two, one);
        match rng.random_range(0..18) {
            0 => space.post((2 * xs[0] + xs[1] - xs[2]).equals(xs[3] + c)),
            1 => space.post((xs[0] + xs[1]).at_most(xs[2] + c).iff(b)),
            2 => space.post(int::all_different(xs)),
            3 => space.post(int::element(&xs[..2], c - 1, xs[2], xs[3]).when(b)),
            4 => space.post(int::lookup(&[3, 1, 4, 1, 0], 0, xs[0], xs[1])),
            5 => space.post(int::cumulative(&xs.iter().map(task).collect::<Vec<_>>(), two)),
            6 => space.post(int::disjunctive(&[(xs[0], two), (xs[1], one), (xs[2], xs[3])])),
            7 => space.post(int::count(&xs[..3], two, xs[3])),
            8 => space.post(int::times(xs[0], xs[1], xs[2]).iff(b)),
            9 => space.post(Indivisible(xs[0], xs[1])),
            10 => space.post(set::member(xs[0], ss[0]).iff(b)),
            11 => space.post(set::card(ss[0], xs[0])),
            12 => space.post(set::union([ss[0], ss[1]], ss[2])),
            13 => space.post(set::card_of(ss[0], Operator::Intersection, ss[1], xs[0])),
            14 => space.post(set::less(ss[0], ss[1])),
            15 => space.post(set::at_most_one(&ss)),
            16 => space.post(set::weight(ss[0], [(0, 1), (1, -1), (2, 2), (3, 3)], xs[0])),
            _ => space.post(set::subset(ss[0], ss[1]).iff(b)),
        }
    }
    // It is wide, so that its holes are kept as ranges.
    let (objective, size) = (space.int(-100_000..=100_000), space.size_of(sets[0] | sets[1]));
    let terms = ints.iter().chain([&size]).map(|&x| rng.random_range(-900..900) * x);
    space.post(terms.sum::<int::Sum>().equals(objective));
    let all = ints.into_iter().map(Var::from).chain(sets.into_iter().map(Var::from));
    (space, all.chain(bools.map(Var::from)).collect(), objective)
}

#[test]
fn random_models_have_the_same_solutions_and_optima() {
    let (mut nogoods, mut satisfiable) = (0, 0);
    for seed in 0..100 {
        let (space, all, objective) = random_model(seed);
        let list = |search: &mut Search| {
            let found = search.map(|s| all.iter().map(|&it| s.describe(it)).collect::<Vec<_>>());
            let mut found: Vec<_> = found.collect();
            found.sort();
            found
        };
        let threads = if seed % 5 == 0 { 3 } else { 1 };
        let learning = || space.clone().solutions().learn(all.clone(), seed).threads(threads);
        let plain = || space.clone().solutions().free(all.clone(), 0);
        if plain().take(500).count() < 500 {
            let mut search = learning();
            assert_eq!(list(&mut search), list(&mut plain()), "seed {seed}");
            assert!(search.is_exhausted());
        }
        let sense = [Search::minimize, Search::maximize][seed as usize % 2];
        let optimum = sense(plain(), objective).last();
        let mut search = sense(learning(), objective);
        let values: Vec<_> = search.by_ref().map(|found| found.value(objective)).collect();
        assert_eq!(values.last().copied(), optimum.map(|it| it.value(objective)), "seed {seed}");
        assert!(
            search.is_exhausted()
                && values.is_sorted_by(|a, b| a != b && (a > b) == (seed % 2 == 0))
        );
        nogoods += search.statistics().nogoods;
        satisfiable += values.len().min(1);
    }
    assert!(nogoods > 300 && satisfiable > 30, "{nogoods} nogoods, {satisfiable} with solutions");
}

/// `count` sets of two elements that have no room, after some variables that do not matter.
fn crowded(idle: usize, count: usize) -> Space {
    let mut space = Space::new();
    let (_, sets) = (space.ints(idle, 0..=1), space.sets(count, 1..2 * count as i64));
    for (k, &set) in sets.iter().enumerate() {
        space.post(set::card(set, 2));
        sets[..k].iter().for_each(|&other| space.post(set::disjoint(set, other)));
    }
    space
}

fn learn(space: Space) -> Search {
    space.solutions().learn(Vec::<Var>::new(), 0)
}

#[test]
fn it_jumps_over_decisions_that_have_no_part_in_a_failure() {
    let limits = Limits::default().nodes(20_000);
    let (mut blind, mut learning) =
        (crowded(40, 4).solutions().limits(limits.clone()), learn(crowded(40, 4)).limits(limits));
    assert!(blind.next().is_none() && learning.next().is_none());
    assert!(!blind.is_exhausted() && learning.is_exhausted());
}

#[test]
fn limits_stop_it() {
    let limits = Limits::default().time(Duration::from_millis(20));
    for threads in [1, 2] {
        let mut search = learn(crowded(0, 30)).limits(limits.clone()).threads(threads);
        assert!(search.next().is_none() && !search.is_exhausted());
        assert_eq!(search.stopped(), Some(Stop::TimeLimit));
    }
}

#[test]
fn bounds_may_creep_for_longer_than_it_records() {
    let mut space = Space::new();
    let (b, x, y) = (space.bool(), space.int(0..=200_000), space.int(0..=200_000));
    space.post(x.less_than(y).when(!b));
    space.post(y.less_than(x).when(!b));
    assert!(learn(space).next().unwrap().value(b));
}

#[test]
fn later_solutions_meet_what_is_required() {
    let mut space = Space::new();
    let (x, y) = (space.int(0..=3), space.int(0..=1));
    let mut search = learn(space);
    assert_eq!(search.next().map(|it| (it.value(x), it.value(y))), Some((0, 0)));
    search.require(Decision::Equal(y, 0));
    assert_eq!(search.count(), 3);
}

/// Nogoods about a sum of many variables are long and prune little, so that the depth-first search
/// that takes turns with the learner finds some of the solutions.
#[test]
fn sums_have_the_same_solutions_and_optima() {
    for seed in 0..12 {
        let (mut space, mut rng) = (Space::new(), SmallRng::seed_from_u64(seed));
        let (xs, total) = (space.ints(16, 0..=1), space.int(0..=1 << 20));
        let terms: Vec<_> = xs.iter().map(|&x| (rng.random_range(5000..20_000), x)).collect();
        let goal: i64 = terms.iter().filter(|_| rng.random()).map(|term| term.0).sum();
        space.post(terms.iter().map(|&(factor, x)| factor * x).sum::<int::Sum>().equals(total));
        let learning = |space: &Space| space.clone().solutions().learn(xs.clone(), seed);
        space.post(total.at_most(goal));
        let best = learning(&space).maximize(total).last();
        assert_eq!(best.map(|it| it.value(total)), Some(goal), "seed {seed}");
        space.post(total.at_least(goal - 1));
        assert_eq!(learning(&space).count(), space.solutions().count(), "seed {seed}");
    }
}

/// Rows of every kind on a set, Booleans for some of its elements, and integers that index costs.
fn weighted_model(seed: u64) -> (Space, SetVar, IntVar) {
    let (mut space, rng) = (Space::new(), &mut SmallRng::seed_from_u64(seed));
    let (set, indices) = (space.set(0..=13), space.ints(2, 0..=13));
    let flags: Vec<_> = (0..8).map(|element| (element, space.bool())).collect();
    space.post(set::link(set, flags.clone()));
    let costs = |rng: &mut SmallRng| (0..14).map(|_| rng.random_range(-9..40)).collect::<Vec<_>>();
    let parts = space.ints(3, -200..=600);
    space.post(set::weight(set, (0..).zip(costs(rng)), parts[2]));
    for (&index, &part) in indices.iter().zip(&parts) {
        space.post(set::member(index, set));
        space.post(int::lookup(&costs(rng), 0, index, part));
    }
    for _ in 0..rng.random_range(8..16) {
        let some = set & (0..4).map(|_| rng.random_range(0..14)).collect::<IntSet>();
        let [a, b, c] = [(); 3].map(|()| flags.choose(rng).unwrap().1);
        match rng.random_range(0..7) {
            0 | 1 => space.post(some.has_size(1..=4)),
            2 => space.post(some.has_size(0..=2).iff(a)),
            3 => space.post(logic::any_of([a, !b, !c])),
            4 => space.post(set::weight(set, (0..).zip(costs(rng)), 20..=140)),
            5 => space.post((indices[0] + 3 * a).at_most(indices[1] + 4).when(b)),
            _ => space.post(set.contains(rng.random_range(0..14)).iff(a)),
        }
    }
    let objective = space.int(-1000..=2000);
    space.post(parts.into_iter().sum::<int::Sum>().equals(objective));
    (space, set, objective)
}

#[test]
fn the_relaxation_loses_no_optimum() {
    for seed in 0..150 {
        let (space, set, objective) = weighted_model(seed);
        let sense = [Search::minimize, Search::maximize][seed as usize % 2];
        let best = |search| sense(search, objective).last().map(|it| it.value(objective));
        let learning = space.clone().solutions().learn([set], seed);
        assert_eq!(best(learning), best(space.solutions()), "seed {seed}");
    }
}

/// A set that meets 40 separate pairs has 40 elements. Nogoods alone take very long to show that.
#[test]
fn the_relaxation_proves_what_takes_counting() {
    let mut space = Space::new();
    let (set, size) = (space.set(0..80), space.int(0..=80));
    space.post(set::card(set, size));
    (0..40).for_each(|k| space.post((set & IntSet::from([k, k + 40])).has_size(1..=2)));
    let limits = Limits::default().nodes(20_000);
    let mut search = space.solutions().learn([set], 0).minimize(size).limits(limits);
    assert_eq!(search.by_ref().last().map(|it| it.value(size)), Some(40));
    assert!(search.is_exhausted());
}
