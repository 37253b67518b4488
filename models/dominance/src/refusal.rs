//! The two answers other than a list of readings.

use crate::graph::{Graph, Node};

/// Why a solver gives no readings for a well-formed graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The graph has no reading.
    #[error("unsolvable: {0}")]
    Unsolvable(Cause),
    /// The graph is outside the class that the solver handles. It may well have readings.
    #[error("unsupported: {0}")]
    Unsupported(Cause),
}

impl Refusal {
    /// The reason for either answer.
    pub fn cause(&self) -> &Cause {
        let (Self::Unsolvable(cause) | Self::Unsupported(cause)) = self;
        cause
    }
}

/// What is wrong, and at which nodes. It displays as a sentence that names them.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Cause {
    message: String,
    nodes: Vec<Node>,
}

impl Cause {
    pub(crate) fn new(message: String, nodes: impl IntoIterator<Item = Node>) -> Self {
        Self { message, nodes: nodes.into_iter().collect() }
    }

    /// The nodes at fault.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }
}

/// "a, b and c", cut off after a dozen.
pub(crate) fn enumerate<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    const SHOWN: usize = 12;
    let mut items: Vec<String> = items.into_iter().map(|item| item.as_ref().into()).collect();
    if items.len() > SHOWN {
        let more = format!("{} more", items.len() - SHOWN + 1);
        items.truncate(SHOWN - 1);
        items.push(more);
    }
    match items.pop() {
        None => "none".into(),
        Some(last) if items.is_empty() => last,
        Some(last) => format!("{} and {last}", items.join(", ")),
    }
}

/// The names of some nodes, for a message.
pub(crate) fn names(graph: &Graph, nodes: &[Node]) -> String {
    enumerate(nodes.iter().map(|&node| graph.name(node)))
}
