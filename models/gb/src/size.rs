//! How large the graph is as it grows.

use std::collections::BTreeSet;

use crate::label::{Gap, Node};

/// The size of a graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Size {
    /// The different phrases that words project.
    pub nodes: usize,
    /// The different links between words that have been read: branches, chains and indexings.
    pub arcs: usize,
    /// The values of all words' variables: phrases with their arcs and attributes.
    pub labels: usize,
}

/// One cycle of the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// When the operations have added a word.
    pub before: Size,
    /// When node, arc and path consistency have been restored. It is 0 if nothing is left.
    pub after: Size,
}

impl Size {
    pub(crate) fn of(graph: &[Node]) -> Self {
        let end = graph.last().map_or(0, |node| node.at);
        let (mut nodes, mut branches) = (BTreeSet::new(), BTreeSet::new());
        let (mut chains, mut indexings) = (BTreeSet::new(), BTreeSet::new());
        for &node in graph {
            nodes.insert((node.at, node.homonym, node.frame, node.inflection));
            let host = node.site.host.filter(|&host| host <= end);
            branches.extend(host.map(|host| (node.at, host, node.site.position)));
            if node.has_np_trace || node.gap.is_some_and(|gap| !matches!(gap, Gap::Inside(_))) {
                chains.insert((node.at, node.chain, node.gap, node.has_np_trace));
            }
            indexings.extend(node.antecedent.map(|antecedent| (node.at, antecedent)));
        }
        let arcs = branches.len() + chains.len() + indexings.len();
        Self { nodes: nodes.len(), arcs, labels: graph.len() }
    }
}
