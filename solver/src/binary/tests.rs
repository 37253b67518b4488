use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::{BitMatrix, Network, related};
use crate::harness::{Harness, Pruning, Values};

type Relations = Vec<(usize, usize, BitMatrix)>;

/// Random relations, in either direction and with repeats, and their network.
fn random(seed: u64, variables: usize, size: usize, density: f64) -> (Relations, Network) {
    let mut rng = SmallRng::seed_from_u64(seed);
    let mut network = Network::new();
    (0..variables).for_each(|_| _ = network.add_variable(size));
    let mut relations = Relations::new();
    for _ in 0..2 * variables {
        let (x, y) = (rng.random_range(0..variables), rng.random_range(0..variables));
        let matrix = BitMatrix::from_fn(size, size, |_, _| rng.random_bool(density));
        if rng.random() {
            network.constrain(x, y, |a, b| matrix.contains(a, b));
        } else {
            network
                .constrain_rows(x, y, |a| (0..size).filter(|&b| matrix.contains(a, b)).collect());
        }
        relations.push((x, y, matrix));
    }
    (relations, network)
}

#[test]
fn a_relation_agrees_with_enumeration() {
    for (seed, values) in [[-1, 0, 1, 2, 3, 4], [0, 63, 64, 129, 130, 131]].iter().enumerate() {
        let size = values[5] as usize;
        let holds = |a: i64, b: i64| (a * a + 3 * b) % 5 < 2;
        let matrix = BitMatrix::from_fn(size, size - 1, |a, b| holds(a as i64, b as i64));
        let inside = |a, b| (0..values[5]).contains(&a) && (0..values[5] - 1).contains(&b);
        Harness::new()
            .prunes(Pruning::Domains)
            .ints(2, *values)
            .seed(seed as u64)
            .rounds(200)
            .check(
                |v| inside(v.ints[0], v.ints[1]) && holds(v.ints[0], v.ints[1]),
                |v| related(v.ints[0], v.ints[1], matrix.clone()),
            );
    }
}

#[test]
fn filtering_keeps_exactly_the_solutions() {
    for seed in 0..30 {
        let (relations, mut network) = random(seed, 4, 4, 0.7);
        let _ = match seed % 3 {
            0 => network.make_arc_consistent(),
            1 => network.make_path_consistent(&[3, 0, 1, 0]),
            _ => network.make_path_consistent(&[0, 1, 2, 3]),
        };
        let related = |(x, y, matrix): &(usize, usize, BitMatrix), v: &Values| {
            matrix.contains(v.ints[*x] as usize, v.ints[*y] as usize)
        };
        Harness::new()
            .prunes_each(Pruning::Domains, &relations, related)
            .ints(4, 0..4)
            .seed(seed)
            .rounds(10)
            .check(
                |v| relations.iter().all(|relation| related(relation, v)),
                |v| network.clone().on(&v.ints),
            );
    }
}

/// The pairs of values that are left when the definitions are applied one pair at a time.
fn by_definition(network: &Network, count: usize, within: &[usize]) -> Vec<Vec<bool>> {
    let values = values(network, count);
    let mut allowed: Vec<Vec<_>> =
        values.iter().map(|&a| values.iter().map(|&b| network.allows(a, b)).collect()).collect();
    loop {
        let before = allowed.clone();
        for (i, j) in (0..values.len()).flat_map(|i| (0..values.len()).map(move |j| (i, j))) {
            let has_partner = |y| {
                (0..values.len())
                    .any(|k| values[k].0 == y && allowed[i][k] && allowed[k][j] && allowed[k][k])
            };
            let inside = within.contains(&values[i].0) && within.contains(&values[j].0);
            allowed[i][j] = allowed[i][j]
                && allowed[i][i]
                && allowed[j][j]
                && (i != j || (0..count).all(has_partner))
                && (!inside || within.iter().copied().all(has_partner));
        }
        if allowed == before {
            return allowed;
        }
    }
}

fn values(network: &Network, count: usize) -> Vec<(usize, usize)> {
    (0..count).flat_map(|x| network.domain(x).iter().map(move |a| (x, a))).collect()
}

#[test]
fn filtering_deletes_what_the_definitions_do() {
    let mut survivors = 0;
    for seed in 0..240 {
        let (count, size, density) = if seed < 6 { (3, 70, 0.3) } else { (6, 4, 0.68) };
        let (_, mut network) = random(seed, count, size, density);
        let within: Vec<_> = (0..[0, count - 2, count][seed as usize % 3]).collect();
        let (values, expected) = (values(&network, count), by_definition(&network, count, &within));
        if network.make_path_consistent(&within).is_err() {
            assert!(!expected.concat().contains(&true), "seed {seed}");
            continue;
        }
        survivors += 1;
        for (&a, row) in values.iter().zip(&expected) {
            let found: Vec<_> = values.iter().map(|&b| network.allows(a, b)).collect();
            assert_eq!(&found, row, "seed {seed}, {a:?}");
        }
    }
    assert!(survivors > 50);
}
