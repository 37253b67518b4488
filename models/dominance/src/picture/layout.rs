//! Where the nodes of a picture go: fragments are drawn as trees, in layers by dominance.

use crate::graph::{Graph, Node};

const CHAR_WIDTH: f64 = 7.9;
const NODE_GAP: f64 = 14.0;
const BLOCK_GAP: f64 = 22.0;
const LEVEL_HEIGHT: f64 = 44.0;
const LAYER_GAP: f64 = 84.0;
const MARGIN: f64 = 28.0;
const SWEEPS: usize = 12;

/// The centre of each node, and the size of the whole.
pub(super) struct Layout {
    pub points: Vec<(f64, f64)>,
    pub width: f64,
    pub height: f64,
}

/// A fragment, or what can be drawn as one in a graph whose solid edges form no forest.
#[derive(Default)]
struct Block {
    left: f64,
    width: f64,
    height: f64,
    /// Edges to other blocks, as (own node, other node).
    outgoing: Vec<(Node, Node)>,
    incoming: Vec<(Node, Node)>,
}

struct Blocks {
    all: Vec<Block>,
    /// For each node, its block and its place in it.
    places: Vec<Option<(usize, f64, f64)>>,
}

pub(super) fn layout(graph: &Graph) -> Layout {
    let mut blocks = Blocks::of(graph);
    let mut layers = blocks.layers();
    let depth = layers.len();
    for _ in 0..SWEEPS {
        (0..depth).chain((0..depth).rev()).for_each(|at| blocks.arrange(&mut layers[at]));
    }
    let left = blocks.all.iter().map(|block| block.left).fold(f64::INFINITY, f64::min) - MARGIN;
    let width = blocks.all.iter().map(|b| b.left + b.width - left).fold(0.0, f64::max) + MARGIN;
    let (mut tops, mut top) = (vec![0.0; blocks.all.len()], MARGIN);
    for layer in &layers {
        layer.iter().for_each(|&block| tops[block] = top);
        top += LAYER_GAP + layer.iter().map(|&block| blocks.all[block].height).fold(0.0, f64::max);
    }
    let point = |node| {
        let (block, _, y) = blocks.place(node);
        (blocks.x(node) - left, tops[block] + y)
    };
    let height = (top - LAYER_GAP).max(0.0) + MARGIN;
    Layout { points: graph.nodes().map(point).collect(), width, height }
}

impl Blocks {
    fn of(graph: &Graph) -> Self {
        let mut blocks = Self { all: Vec::new(), places: vec![None; graph.len()] };
        let mut is_child = vec![false; graph.len()];
        graph.nodes().flat_map(|n| graph.children(n)).for_each(|c| is_child[c.index()] = true);
        for root in graph.nodes().filter(|node| !is_child[node.index()]).chain(graph.nodes()) {
            if blocks.places[root.index()].is_none() {
                blocks.add(graph, root);
            }
        }
        for (upper, lowers) in graph.nodes().zip(graph.successors()) {
            for lower in lowers {
                let (from, to) = (blocks.place(upper).0, blocks.place(lower).0);
                if from != to {
                    blocks.all[from].outgoing.push((upper, lower));
                    blocks.all[to].incoming.push((lower, upper));
                }
            }
        }
        blocks
    }

    /// Adds the tree of unplaced nodes below `root`, each mother centred over her children.
    fn add(&mut self, graph: &Graph, root: Node) {
        let index = self.all.len();
        self.places[root.index()] = Some((index, 0.0, 0.0));
        // Breadth first, each node with the range of its children in this list.
        let (mut nodes, mut children) = (vec![root], Vec::new());
        while let Some(&node) = nodes.get(children.len()) {
            let first = nodes.len();
            for &child in graph.children(node) {
                if self.places[child.index()].is_none() {
                    self.places[child.index()] = Some((index, 0.0, 0.0));
                    nodes.push(child);
                }
            }
            children.push(first..nodes.len());
        }
        let mut widths = vec![0.0; nodes.len()];
        for (at, &node) in nodes.iter().enumerate().rev() {
            let text = graph.label(node).unwrap_or_default().chars().count();
            let own = CHAR_WIDTH * text.max(graph.name(node).chars().count()) as f64 + NODE_GAP;
            widths[at] = widths[children[at].clone()].iter().sum::<f64>().max(own);
        }
        self.places[root.index()] = Some((index, widths[0] / 2.0, 0.0));
        for (&node, below) in nodes.iter().zip(children) {
            let (_, x, y) = self.place(node);
            let mut left = x - widths[below.clone()].iter().sum::<f64>() / 2.0;
            for at in below {
                let place = (index, left + widths[at] / 2.0, y + LEVEL_HEIGHT);
                self.places[nodes[at].index()] = Some(place);
                left += widths[at];
            }
        }
        let height = self.place(nodes[nodes.len() - 1]).2;
        self.all.push(Block { width: widths[0], height, ..Block::default() });
    }

    fn place(&self, node: Node) -> (usize, f64, f64) {
        self.places[node.index()].unwrap_or_default()
    }

    fn x(&self, node: Node) -> f64 {
        let (block, x, _) = self.place(node);
        self.all[block].left + x
    }

    /// Each block goes just below the last that dominates it. Blocks on or below cycles go last.
    fn layers(&self) -> Vec<Vec<usize>> {
        let mut waiting: Vec<_> = self.all.iter().map(|block| block.incoming.len()).collect();
        let mut layers = Vec::new();
        let mut layer: Vec<_> = (0..waiting.len()).filter(|&block| waiting[block] == 0).collect();
        while !layer.is_empty() {
            let edges = layer.iter().flat_map(|&block| &self.all[block].outgoing);
            let next = edges.map(|&(_, lower)| self.place(lower).0).filter(|&block| {
                waiting[block] -= 1;
                waiting[block] == 0
            });
            let next = next.collect();
            layers.push(std::mem::replace(&mut layer, next));
        }
        layer.extend((0..waiting.len()).filter(|&block| waiting[block] > 0));
        layers.extend((!layer.is_empty()).then_some(layer));
        layers
    }

    /// Moves the blocks of a layer as near to their neighbours as they get without overlapping.
    fn arrange(&mut self, layer: &mut [usize]) {
        for &index in layer.iter() {
            let edges = self.all[index].incoming.iter().chain(&self.all[index].outgoing);
            let pull: f64 = edges.clone().map(|&(own, other)| self.x(other) - self.x(own)).sum();
            self.all[index].left += pull / edges.count().max(1) as f64;
        }
        let centre = |index: usize| self.all[index].left + self.all[index].width / 2.0;
        layer.sort_by(|&a, &b| centre(a).total_cmp(&centre(b)));
        let (mut free, mut pushed) = (f64::NEG_INFINITY, 0.0);
        for &index in layer.iter() {
            let block = &mut self.all[index];
            pushed += (free - block.left).max(0.0);
            block.left = block.left.max(free);
            free = block.left + block.width + BLOCK_GAP;
        }
        layer.iter().for_each(|&index| self.all[index].left -= pushed / layer.len() as f64);
    }
}
