//! A graph's fragments: the trees that its solid edges form.

use crate::graph::{Graph, Node};
use crate::refusal::{Cause, names};

/// A largest tree of solid edges. Its unlabelled leaves are its holes.
#[derive(Clone, Debug)]
pub(crate) struct Fragment {
    pub root: Node,
    /// From left to right.
    pub holes: Vec<Node>,
}

/// All fragments of a graph. A node with neither label nor mother is loose: it is in none.
#[derive(Clone, Debug)]
pub(crate) struct Fragments {
    pub all: Vec<Fragment>,
    index_of: Vec<Option<usize>>,
}

impl Fragments {
    /// Fails if the solid edges form no forest, in which case the graph is unsolvable.
    pub fn of(graph: &Graph) -> Result<Self, Cause> {
        let mothers = mothers(graph)?;
        let mut fragments = Self { all: Vec::new(), index_of: vec![None; graph.len()] };
        for root in graph.nodes() {
            if graph.is_labelled(root) && mothers[root.index()].is_none() {
                fragments.add(graph, root);
            }
        }
        let unreached = |&node: &Node| graph.is_labelled(node) && fragments.index(node).is_none();
        let cyclic: Vec<_> = graph.nodes().filter(unreached).collect();
        if !cyclic.is_empty() {
            let message = format!("the labellings of {} form a cycle", names(graph, &cyclic));
            return Err(Cause::new(message, cyclic));
        }
        if fragments.all.is_empty() {
            return Err(Cause::new("no node is labelled".into(), graph.nodes()));
        }
        Ok(fragments)
    }

    fn add(&mut self, graph: &Graph, root: Node) {
        let (mut holes, mut agenda) = (Vec::new(), vec![root]);
        while let Some(node) = agenda.pop() {
            self.index_of[node.index()] = Some(self.all.len());
            if !graph.is_labelled(node) {
                holes.push(node);
            }
            agenda.extend(graph.children(node).iter().rev());
        }
        self.all.push(Fragment { root, holes });
    }

    /// The position in `all` of the fragment that holds `node`.
    pub fn index(&self, node: Node) -> Option<usize> {
        self.index_of[node.index()]
    }

    /// The root of the fragment that holds `node`.
    pub fn root(&self, node: Node) -> Option<Node> {
        self.index(node).map(|index| self.all[index].root)
    }

    pub fn roots(&self) -> impl Iterator<Item = Node> + '_ {
        self.all.iter().map(|fragment| fragment.root)
    }

    pub fn holes(&self) -> impl Iterator<Item = Node> + '_ {
        self.all.iter().flat_map(|fragment| fragment.holes.iter().copied())
    }
}

fn mothers(graph: &Graph) -> Result<Vec<Option<Node>>, Cause> {
    let mut mothers = vec![None; graph.len()];
    for mother in graph.nodes() {
        for &child in graph.children(mother) {
            let Some(other) = mothers[child.index()].replace(mother) else { continue };
            let [c, o, m] = [child, other, mother].map(|node| graph.name(node));
            return Err(match other == mother {
                true => Cause::new(format!("{c} is twice a child of {m}"), [child, mother]),
                false => Cause::new(
                    format!("{c} is a child of both {o} and {m}"),
                    [child, other, mother],
                ),
            });
        }
    }
    Ok(mothers)
}
