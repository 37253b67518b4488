//! The chart solver, for hypernormally connected normal graphs.
//!
//! A fragment is *free* in a subgraph if no dominance edge enters it and no two of its holes are
//! connected without it. The readings of a connected subgraph are exactly those that have a free
//! fragment on top, and under each of its holes a reading of the part that hangs from that hole.
//! If a graph is solvable, so is every such part, so the solver never meets a dead end.

mod class;
mod count;
mod list;
mod split;

pub use count::{ChartLimit, TooLarge};
pub use list::ChartReadings;
use num_bigint::BigUint;

use crate::fragments::Fragments;
use crate::graph::Graph;
use crate::refusal::Refusal;
use split::Net;

/// A solvable graph of the chart solver's class, ready to be counted or listed.
#[derive(Debug)]
pub struct Chart<'g> {
    graph: &'g Graph,
    fragments: Fragments,
    net: Net,
}

impl<'g> Chart<'g> {
    /// Decides, in polynomial time, whether the graph is in the class and has a reading.
    pub fn new(graph: &'g Graph) -> Result<Self, Refusal> {
        let fragments = Fragments::of(graph).map_err(Refusal::Unsolvable)?;
        let net = class::normal_net(graph, &fragments).map_err(Refusal::Unsupported)?;
        class::check(graph, &fragments, &net)?;
        Ok(Self { graph, fragments, net })
    }

    /// The number of readings, found without listing them.
    pub fn count(&self, limit: ChartLimit) -> Result<BigUint, TooLarge> {
        count::count(&self.net, limit)
    }

    /// The readings. Each takes polynomial time, and memory does not grow with their number.
    pub fn readings(&self) -> ChartReadings<'_, 'g> {
        ChartReadings::new(self)
    }
}
