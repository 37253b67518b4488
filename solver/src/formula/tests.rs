//! Random formulas against their meaning.

use std::collections::BTreeSet;
use std::rc::Rc;

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::*;
use crate::harness::{Harness, Pruning, Values, Variables};

/// How to build something, and what it means.
struct Sample<Built, Meaning> {
    build: Rc<dyn Fn(&Variables) -> Built>,
    mean: Rc<dyn Fn(&Values) -> Meaning>,
}

fn sample<Built, Meaning>(
    build: impl Fn(&Variables) -> Built + 'static,
    mean: impl Fn(&Values) -> Meaning + 'static,
) -> Sample<Built, Meaning> {
    Sample { build: Rc::new(build), mean: Rc::new(mean) }
}

fn mask(rng: &mut SmallRng, density: f64) -> Mask {
    (0..4).filter(|_| rng.random_bool(density)).collect()
}

fn union(rng: &mut SmallRng) -> Sample<Union, BTreeSet<i64>> {
    let sets: Vec<_> = (0..2).filter(|_| rng.random_bool(0.55)).collect();
    let (constants, parts) = (mask(rng, 0.15), sets.clone());
    let elements: Vec<_> = constants.iter().map(|element| element as i64).collect();
    sample(
        move |v| {
            let mut union = Union::from(constants.clone());
            sets.iter().for_each(|&k| union.add(v.sets[k]));
            union
        },
        move |v| parts.iter().flat_map(|&k| &v.sets[k]).chain(&elements).copied().collect(),
    )
}

fn position(rng: &mut SmallRng) -> Sample<Position, Option<i64>> {
    let (Sample { build, mean }, constant) = (union(rng), rng.random_range(0..4));
    match rng.random_range(0..3) {
        0 => sample(move |_| constant.into(), move |_| Some(constant as i64)),
        1 => sample(move |v| Position::min(build(v)), move |v| mean(v).first().copied()),
        _ => sample(move |v| Position::max(build(v)), move |v| mean(v).last().copied()),
    }
}

fn binary<A: 'static, B: 'static, X: 'static, Y: 'static>(
    (a, b): (Sample<A, X>, Sample<B, Y>),
    build: fn(A, B) -> Formula,
    mean: fn(X, Y) -> bool,
) -> Sample<Formula, bool> {
    sample(move |v| build((a.build)(v), (b.build)(v)), move |v| mean((a.mean)(v), (b.mean)(v)))
}

fn formula(rng: &mut SmallRng, depth: u32) -> Sample<Formula, bool> {
    let positions = (position(rng), position(rng));
    let Sample { build, mean } = union(rng);
    match rng.random_range(if depth == 0 { 0..11 } else { 11..14 }) {
        0..3 => {
            let (k, values) = (rng.random_range(0..2), mask(rng, 0.5));
            let copy = values.clone();
            sample(
                move |v| Formula::within(v.ints[k], values.clone()),
                move |v| copy.contains(v.ints[k] as usize),
            )
        }
        3 => sample(|v| Formula::equal(v.ints[0], v.ints[1]), |v| v.ints[0] == v.ints[1]),
        4 => {
            let pairs: Arc<[_]> = (0..3).map(|_| (mask(rng, 0.4), mask(rng, 0.4))).collect();
            let copy = pairs.clone();
            sample(
                move |v| Formula::paired(v.ints[0], v.ints[1], pairs.clone()),
                move |v| {
                    let (x, y) = (v.ints[0] as usize, v.ints[1] as usize);
                    copy.iter().any(|(a, b)| a.contains(x) && b.contains(y))
                },
            )
        }
        5 => sample(move |v| Formula::empty(&build(v)), move |v| mean(v).is_empty()),
        6 => binary(positions, Formula::less, |a, b| a.is_some() && a < b),
        7 => binary(positions, Formula::same, |a, b| a.is_some() && a == b),
        8 => binary((positions.0, union(rng)), Formula::inside, |a, set| {
            a.is_some_and(|a| set.contains(&a))
        }),
        9 => binary(
            (union(rng), union(rng)),
            |a, b| Formula::seq([a, b]),
            |a, b| a.iter().chain(&b).is_sorted_by(|x, y| x < y),
        ),
        10 => sample(
            move |v| Formula::convex(build(v)),
            move |v| mean(v).iter().is_sorted_by(|&a, &b| a + 1 == *b),
        ),
        connective => {
            let depths = [depth - 1, rng.random_range(0..depth)];
            let parts = (formula(rng, depths[0]), formula(rng, depths[1]));
            match connective {
                11 => binary(parts, |a, b| Formula::all([a, b]), |a, b| a && b),
                12 => binary(parts, |a, b| Formula::any([a, b]), |a, b| a || b),
                _ => binary(parts, |a, b| Formula::any([!a, b]), |a, b| !a || b),
            }
        }
    }
}

#[test]
fn random_formulas_agree_with_enumeration() {
    for seed in 0..300 {
        let Sample { build, mean } = formula(&mut SmallRng::seed_from_u64(seed), (seed % 3) as u32);
        let harness = Harness::new().ints(2, 0..=2).sets(2, 0..=3).rounds(10).seed(seed);
        let harness = harness
            .prunes(Pruning::Domains)
            .once(|it, v| v.sets.iter().all(|&s| it.is_fixed(s)) && seed % 3 == 0);
        harness.check(&*mean, &*build);
    }
}
