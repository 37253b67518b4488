//! Dominance constraints, seen as graphs: labelling gives solid edges, dominance dotted ones.

use std::fmt;

use hashbrown::{HashMap, HashSet};

use crate::quote::Oz;

/// The most nodes that a graph may have.
pub const MAX_NODES: usize = 20_000;

/// The most dominance, disjointness and inequality atoms that a graph may have.
pub const MAX_ATOMS: usize = 100_000;

/// A variable of a constraint. It denotes a node of the tree described.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(u32);

impl Node {
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A constraint on the relative position of two nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Atom {
    /// The first node is above the second, or equal to it.
    Dominates(Node, Node),
    /// Neither node dominates the other.
    Disjoint(Node, Node),
    /// The nodes are not the same.
    Differ(Node, Node),
}

impl Atom {
    pub(crate) fn nodes(self) -> [Node; 2] {
        let (Self::Dominates(x, y) | Self::Disjoint(x, y) | Self::Differ(x, y)) = self;
        [x, y]
    }
}

/// Why something cannot be added to a graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError {
    /// The named node has another label, or other children, already.
    #[error("{0} is labelled twice")]
    LabelledTwice(String),
    /// The graph has [`MAX_NODES`] nodes already.
    #[error("more than {MAX_NODES} nodes")]
    TooManyNodes,
    /// The graph has [`MAX_ATOMS`] atoms already.
    #[error("more than {MAX_ATOMS} dominance, disjointness and inequality atoms")]
    TooManyAtoms,
}

/// A conjunction of labellings and [`Atom`]s. It displays in the domcon-oz format.
///
/// Labelled nodes are pairwise different without an atom that says so. Methods panic if they are
/// given a node of another graph that this one lacks.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    nodes: Vec<NodeData>,
    by_name: HashMap<String, Node>,
    atoms: Vec<Atom>,
    known_atoms: HashSet<Atom>,
}

#[derive(Clone, Debug)]
struct NodeData {
    name: String,
    label: Option<String>,
    children: Vec<Node>,
}

impl Graph {
    /// A graph without nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// The node of this name, which is added if it is new.
    pub fn add_node(&mut self, name: &str) -> Result<Node, GraphError> {
        if let Some(node) = self.node(name) {
            return Ok(node);
        }
        if self.nodes.len() == MAX_NODES {
            return Err(GraphError::TooManyNodes);
        }
        let node = Node::new(self.nodes.len());
        self.nodes.push(NodeData { name: name.into(), label: None, children: Vec::new() });
        self.by_name.insert(name.into(), node);
        Ok(node)
    }

    /// Adds `node : label(children…)`.
    pub fn add_label(
        &mut self,
        node: Node,
        label: &str,
        children: &[Node],
    ) -> Result<(), GraphError> {
        let data = &mut self.nodes[node.index()];
        if data.label.as_ref().is_some_and(|old| old != label || data.children != children) {
            return Err(GraphError::LabelledTwice(data.name.clone()));
        }
        data.label = Some(label.into());
        data.children = children.into();
        Ok(())
    }

    /// Adds an atom, unless the graph has it.
    pub fn add_atom(&mut self, atom: Atom) -> Result<(), GraphError> {
        if !self.known_atoms.contains(&atom) {
            if self.atoms.len() == MAX_ATOMS {
                return Err(GraphError::TooManyAtoms);
            }
            self.known_atoms.insert(atom);
            self.atoms.push(atom);
        }
        Ok(())
    }

    /// The node of this name.
    pub fn node(&self, name: &str) -> Option<Node> {
        self.by_name.get(name).copied()
    }

    /// All nodes, in the order of their first mention.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node> + Clone + use<> {
        (0..self.nodes.len()).map(Node::new)
    }

    /// A node's name.
    pub fn name(&self, node: Node) -> &str {
        &self.nodes[node.index()].name
    }

    /// A node's label, if it has one.
    pub fn label(&self, node: Node) -> Option<&str> {
        self.nodes[node.index()].label.as_deref()
    }

    /// A node's children, from left to right.
    pub fn children(&self, node: Node) -> &[Node] {
        &self.nodes[node.index()].children
    }

    /// The atoms other than labellings.
    pub fn atoms(&self) -> &[Atom] {
        &self.atoms
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn is_labelled(&self, node: Node) -> bool {
        self.label(node).is_some()
    }

    pub(crate) fn dominance_edges(&self) -> impl Iterator<Item = (Node, Node)> + '_ {
        self.atoms.iter().filter_map(|atom| match *atom {
            Atom::Dominates(upper, lower) => Some((upper, lower)),
            _ => None,
        })
    }

    /// For each node, where its solid and dominance edges lead.
    pub(crate) fn successors(&self) -> Vec<Vec<Node>> {
        let mut successors: Vec<_> = self.nodes.iter().map(|data| data.children.clone()).collect();
        for (upper, lower) in self.dominance_edges() {
            successors[upper.index()].push(lower);
        }
        successors
    }

    /// An atom in the domcon-oz format.
    pub(crate) fn spell(&self, atom: Atom) -> String {
        let functor = match atom {
            Atom::Dominates(..) => "dom",
            Atom::Disjoint(..) => "disj",
            Atom::Differ(..) => "neq",
        };
        let [x, y] = atom.nodes().map(|node| Oz(self.name(node)));
        format!("{functor}({x} {y})")
    }
}

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let labellings = self.nodes.iter().filter_map(|data| {
            let (name, label) = (Oz(&data.name), Oz(data.label.as_ref()?));
            let children: Vec<_> =
                data.children.iter().map(|&child| Oz(self.name(child)).to_string()).collect();
            Some(match children.is_empty() {
                true => format!("label({name} {label})"),
                false => format!("label({name} {label}({}))", children.join(" ")),
            })
        });
        let atoms: Vec<_> = labellings.chain(self.atoms.iter().map(|&a| self.spell(a))).collect();
        write!(f, "[{}]", atoms.join(" "))
    }
}
