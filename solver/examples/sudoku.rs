//! Solves a Sudoku, given as 81 characters with `.` for an empty cell.

use valenz_solver::prelude::*;

const PUZZLE: &str = "\
    .2..5.7..\
    4..1....3\
    ..9..3.5.\
    2..3....7\
    .6..9.2..\
    ..7..4.6.\
    3..6....8\
    .7..1.3..\
    ..2..5.7.";

/// The ways to fill the grid, row after row.
fn solutions(puzzle: &str) -> impl Iterator<Item = Vec<i64>> + use<> {
    let mut space = Space::new();
    let cells = space.ints(81, 1..=9);
    for (cell, given) in cells.iter().zip(puzzle.chars()) {
        if let Some(digit) = given.to_digit(10) {
            space.post(cell.equals(i64::from(digit)));
        }
    }
    for i in 0..9 {
        let cell = |row: usize, column: usize| cells[9 * row + column];
        space.post(int::all_different((0..9).map(|j| cell(i, j)).collect::<Vec<_>>()));
        space.post(int::all_different((0..9).map(|j| cell(j, i)).collect::<Vec<_>>()));
        let block = (0..9).map(|j| cell(i / 3 * 3 + j / 3, i % 3 * 3 + j % 3));
        space.post(int::all_different(block.collect::<Vec<_>>()));
    }
    let search = space.solutions().distribute(Branching::first_fail(cells.clone()));
    search.map(move |found| cells.iter().map(|&cell| found.value(cell)).collect())
}

fn main() {
    let puzzle = std::env::args().nth(1).unwrap_or(PUZZLE.into());
    match solutions(&puzzle).next() {
        Some(grid) => grid.chunks(9).for_each(|row| println!("{row:?}")),
        None => println!("no solution"),
    }
}

#[test]
fn the_grid_keeps_the_givens_and_the_rules() {
    let grid = solutions(PUZZLE).next().expect("the puzzle has a solution");
    for (a, given) in PUZZLE.chars().enumerate() {
        assert!(given == '.' || given.to_string() == grid[a].to_string());
        let peer = |b: &usize| {
            a / 9 == b / 9 || a % 9 == b % 9 || (a / 27, a % 9 / 3) == (b / 27, b % 9 / 3)
        };
        assert!((0..a).filter(peer).all(|b| grid[a] != grid[b]));
    }
    assert!(solutions("11").next().is_none());
}
