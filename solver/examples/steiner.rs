//! Steiner triple systems: triples of `n` points, such that any two points are in exactly one.

use std::num::ParseIntError;

use valenz_solver::prelude::*;

/// Every system once, with its triples in ascending order.
fn systems(n: u8) -> impl Iterator<Item = Vec<IntSet>> {
    let n = i64::from(n);
    let mut space = Space::new();
    let triples = space.sets(((n * (n - 1) + 5) / 6) as usize, 1..=n);
    triples.iter().for_each(|triple| space.post(triple.has_size(3)));
    space.post(set::at_most_one(&triples));
    triples.windows(2).for_each(|pair| space.post(set::less(pair[0], pair[1])));

    // Redundant: each point is in (n − 1) / 2 triples.
    for point in 1..=n {
        let count: int::Sum =
            triples.iter().map(|triple| space.reify(triple.contains(point))).sum();
        space.post((2 * count).equals(n - 1));
    }
    let search = space.solutions().distribute(Branching::naive(triples.clone()));
    search.map(move |found| triples.iter().map(|&triple| found.value(triple)).collect())
}

fn main() -> Result<(), ParseIntError> {
    let n = std::env::args().nth(1).map_or(Ok(9), |text| text.parse())?;
    match systems(n).next() {
        Some(triples) => triples.iter().for_each(|triple| println!("{:?}", triple.to_vec())),
        None => println!("there is no system on {n} points"),
    }
    Ok(())
}

#[test]
fn labelled_systems_are_as_many_as_is_known() {
    assert_eq!([3, 5, 6, 7, 9].map(|n| systems(n).count()), [1, 0, 0, 30, 840]);
}
