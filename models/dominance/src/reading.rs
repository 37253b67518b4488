//! Readings, and how they are printed.

use std::fmt::{self, Write};

use crate::graph::{Graph, Node};
use crate::quote::Functor;

/// A tree made of exactly the labelled nodes of a graph, with every hole plugged by a fragment.
///
/// It displays as a term, such as `every(man,a(woman,love))`. Two readings display alike if they
/// only exchange fragments with the same labels; the alternate form `{:#}` tells them apart by
/// putting each node's name before its label.
#[derive(Clone, Debug)]
pub struct Reading<'g> {
    graph: &'g Graph,
    root: Node,
    /// For each hole, the root that plugs it. Other nodes stand for themselves.
    plugs: Vec<Node>,
}

impl<'g> Reading<'g> {
    pub(crate) fn new(
        graph: &'g Graph,
        root: Node,
        plugging: impl IntoIterator<Item = (Node, Node)>,
    ) -> Self {
        let mut plugs: Vec<_> = graph.nodes().collect();
        for (hole, plug) in plugging {
            plugs[hole.index()] = plug;
        }
        Self { graph, root, plugs }
    }

    /// The labelled node at the top of the tree.
    pub fn root(&self) -> Node {
        self.root
    }

    /// The labelled nodes directly below `node` in the tree, from left to right.
    pub fn children(&self, node: Node) -> impl Iterator<Item = Node> + '_ {
        self.graph.children(node).iter().map(|child| self.plugs[child.index()])
    }
}

impl fmt::Display for Reading<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // For each open bracket, the children that are still to be written.
        let mut open = Vec::new();
        let mut node = self.root;
        loop {
            if f.alternate() {
                write!(f, "{}:", Functor(self.graph.name(node)))?;
            }
            Functor(self.graph.label(node).unwrap_or_default()).fmt(f)?;
            let mut children = self.children(node);
            if let Some(first) = children.next() {
                f.write_char('(')?;
                open.push(children);
                node = first;
                continue;
            }
            node = loop {
                let Some(siblings) = open.last_mut() else { return Ok(()) };
                if let Some(sibling) = siblings.next() {
                    f.write_char(',')?;
                    break sibling;
                }
                f.write_char(')')?;
                open.pop();
            };
        }
    }
}
