//! The solvers against each other and against brute force, and the formats.

mod brute;
mod chart;
mod formats;
mod generate;
mod sets;

use valenz_dominance::{Cause, Graph, Reading};

/// Readings in the form that [`brute::readings`] gives.
fn sorted<'g>(readings: impl Iterator<Item = Reading<'g>>) -> Vec<String> {
    let mut terms: Vec<_> = readings.map(|reading| format!("{reading:#}")).collect();
    terms.sort();
    terms
}

fn names<'g>(graph: &'g Graph, cause: &Cause) -> Vec<&'g str> {
    cause.nodes().iter().map(|&node| graph.name(node)).collect()
}
