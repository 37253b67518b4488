//! Counts the ways to place `n` queens that do not attack each other.
//!
//! `cargo run --example queens -- 8 tree.html` also writes the search tree as a page.

use std::error::Error;

use valenz_solver::prelude::*;
use valenz_solver::{Explorer, Search};

/// The search, and the column of the queen in each row.
fn queens(n: usize) -> (Search, Vec<IntVar>) {
    let mut space = Space::new();
    let columns = space.ints(n, 1..=n as i64);
    for (i, &a) in (0..).zip(&columns) {
        for (j, &b) in (0..i).zip(&columns) {
            for slope in [-1, 0, 1] {
                space.post(a.differs_from(b + slope * (i - j)));
            }
        }
    }
    (space.solutions().distribute(Branching::first_fail(columns.clone())), columns)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let n = arguments.next().map_or(Ok(8), |text| text.parse())?;
    println!("{} solutions", queens(n).0.threads(2).count());

    if let Some(file) = arguments.next() {
        let (search, columns) = queens(n);
        let mut explorer = Explorer::new();
        for (row, column) in (1..).zip(columns) {
            explorer = explorer.variable(format!("queen {row}"), column);
        }
        std::fs::write(file, explorer.explore(search).page(&format!("{n} queens")))?;
    }
    Ok(())
}

#[test]
fn eight_queens_have_92_solutions() {
    assert_eq!(queens(8).0.count(), 92);
}
