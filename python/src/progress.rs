//! What Python is told about a search, of the parser or of a space.

use valenz_solver::{SearchTree, Statistics};

/// What `stopped` says after a signal handler has raised an exception.
pub const INTERRUPT: &str = "interrupt";

/// The fields of `valenz.Statistics`, whether the search is complete, and what has stopped it.
pub type Progress = ([u64; 8], bool, Option<&'static str>);

pub fn counts(work: Statistics) -> [u64; 8] {
    [
        work.solutions,
        work.choice_points,
        work.failures,
        work.witness_nodes,
        work.propagations,
        work.depth,
        work.restarts,
        work.nogoods,
    ]
}

/// The fields of `valenz.SearchTree`.
pub type Page = (usize, bool, String);

pub fn page(tree: &SearchTree, title: &str) -> Page {
    (tree.nodes(), tree.is_complete(), tree.page(title))
}
