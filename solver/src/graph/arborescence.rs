//! The heaviest spanning tree of a directed graph, by the algorithm of Chu, Liu and Edmonds.
//!
//! Its dual solution gives each edge a **slack**: a tree that uses the edge is lighter than the
//! heaviest by at least that much.

/// An edge that may be part of a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WeightedEdge {
    /// The node that the edge enters.
    pub node: usize,
    /// The node that it leaves, or `None` if it makes `node` the root.
    pub parent: Option<usize>,
    /// Tells parallel edges apart.
    pub label: usize,
    /// What it adds to the weight of a tree.
    pub weight: i32,
}

/// What [`heaviest_tree`] finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HeaviestTree {
    /// For each node, the index of its edge.
    pub edges: Vec<usize>,
    /// For each edge: any tree that uses it is lighter by at least this much.
    pub slacks: Vec<i64>,
}

/// The heaviest tree over the nodes `0..nodes`, or `None` if no tree spans them.
///
/// # Panics
///
/// If an edge names another node.
pub fn heaviest_tree(nodes: usize, edges: &[WeightedEdge]) -> Option<HeaviestTree> {
    let mut arborescence = Arborescence::default();
    arborescence.solve(nodes, edges)?;
    Some(HeaviestTree { edges: arborescence.tree, slacks: arborescence.slack })
}

const NONE: usize = usize::MAX;

/// A node, or a cycle of groups that has been contracted.
#[derive(Clone, Copy)]
struct Group {
    /// The best edge into it.
    edge: usize,
    /// The cycle that it became part of.
    cycle: usize,
    /// The group from which a walk last reached it.
    visitor: usize,
}

const NEW: Group = Group { edge: NONE, cycle: NONE, visitor: NONE };

/// The algorithm's results and buffers.
#[derive(Clone, Default)]
pub(crate) struct Arborescence {
    /// For each node, the index of its edge.
    pub tree: Vec<usize>,
    /// For each edge.
    pub slack: Vec<i64>,
    groups: Vec<Group>,
    /// For each node, the largest group that holds it.
    outermost: Vec<usize>,
    /// For each group, the slack of its best edge.
    least: Vec<i64>,
}

impl Arborescence {
    /// Returns the weight of the heaviest tree.
    pub fn solve(&mut self, nodes: usize, edges: &[WeightedEdge]) -> Option<i64> {
        // A toll on each root leaves fewer of them. The lower it is, the fewer cycles it causes.
        let mut toll = 0;
        loop {
            self.slack.clear();
            let cost = |e: &WeightedEdge| e.parent.map_or(toll, |_| 0) - i64::from(e.weight);
            self.slack.extend(edges.iter().map(cost));
            self.contract(nodes, edges)?;
            self.expand(nodes, edges);
            let is_root = |node: usize| edges[self.tree[node]].parent.is_none();
            if (0..nodes).filter(|&node| is_root(node)).count() == 1 {
                return Some(self.tree.iter().map(|&edge| i64::from(edges[edge].weight)).sum());
            }
            // No two forests differ by this much, so no tree exists if this toll gives none.
            let highest = (nodes as i64) << 33;
            if toll == highest {
                return None;
            }
            // What it would cost each root to take a parent, going by the slacks.
            self.least.clear();
            self.least.resize(nodes, highest);
            for (edge, &slack) in edges.iter().zip(&self.slack) {
                if edge.parent.is_some() && slack > 0 {
                    self.least[edge.node] = self.least[edge.node].min(slack);
                }
            }
            let step =
                (0..nodes).filter(|&node| is_root(node)).map(|node| self.least[node]).min()?;
            toll = highest.min(4 * toll + 2 * step);
        }
    }

    /// Lets each group choose its best edge, and merges the cycles, until there are none.
    fn contract(&mut self, nodes: usize, edges: &[WeightedEdge]) -> Option<()> {
        self.groups.clear();
        self.groups.resize(nodes, NEW);
        self.outermost.clear();
        self.outermost.extend(0..nodes);
        let mut first = 0;
        while first < self.groups.len() {
            let end = self.groups.len();
            self.choose(first, edges)?;
            (first..end).for_each(|group| self.close_cycle(group, first, edges));
            for group in &mut self.outermost {
                if self.groups[*group].cycle != NONE {
                    *group = self.groups[*group].cycle;
                }
            }
            first = end;
        }
        Some(())
    }

    /// Finds the best edge into each group from `first` on, and lowers its slack to zero.
    fn choose(&mut self, first: usize, edges: &[WeightedEdge]) -> Option<()> {
        let Self { slack, groups, outermost, least, .. } = self;
        let entered = |edge: &WeightedEdge| {
            let group = outermost[edge.node];
            (group >= first && edge.parent.is_none_or(|p| outermost[p] != group)).then_some(group)
        };
        least.clear();
        least.resize(groups.len(), i64::MAX);
        for (index, edge) in edges.iter().enumerate() {
            if let Some(group) = entered(edge).filter(|&group| slack[index] < least[group]) {
                (least[group], groups[group].edge) = (slack[index], index);
            }
        }
        for (slack, edge) in slack.iter_mut().zip(edges) {
            *slack -= entered(edge).map_or(0, |group| least[group]);
        }
        groups[first..].iter().all(|group| group.edge != NONE).then_some(())
    }

    /// Walks up from `start`, and makes a group of the cycle that it runs into, unless an earlier
    /// walk of this round, which began with `first`, has been there.
    fn close_cycle(&mut self, start: usize, first: usize, edges: &[WeightedEdge]) {
        let Self { groups, outermost, .. } = self;
        let above = |group: Group| edges[group.edge].parent.map(|parent| outermost[parent]);
        let mut at = start;
        while !(first..=start).contains(&groups[at].visitor) {
            groups[at].visitor = start;
            let Some(next) = above(groups[at]) else { return };
            at = next;
        }
        if groups[at].visitor == start {
            while groups[at].cycle == NONE {
                groups[at].cycle = groups.len();
                at = above(groups[at]).expect("a cycle has no root");
            }
            groups.push(NEW);
        }
    }

    /// From the outside in, each edge displaces those of the smaller groups that it enters.
    fn expand(&mut self, nodes: usize, edges: &[WeightedEdge]) {
        self.tree.resize(nodes, NONE);
        for group in (0..self.groups.len()).rev() {
            let edge = self.groups[group].edge;
            if edge != NONE {
                let mut inner = edges[edge].node;
                self.tree[inner] = edge;
                while inner != group {
                    self.groups[inner].edge = NONE;
                    inner = self.groups[inner].cycle;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::SmallRng;
    use rand::{Rng, SeedableRng};

    use super::*;

    /// Every tree, as the indices of its edges.
    fn trees(nodes: usize, edges: &[WeightedEdge]) -> Vec<Vec<usize>> {
        let mut choices = vec![Vec::new()];
        for node in 0..nodes {
            let into = (0..edges.len()).filter(|&edge| edges[edge].node == node);
            choices =
                into.flat_map(|e| choices.iter().map(move |c| [&c[..], &[e]].concat())).collect();
        }
        choices.retain(|choice| {
            let parent = |node: usize| edges[choice[node]].parent;
            (0..nodes).filter(|&node| parent(node).is_none()).count() == 1
                && (0..nodes).all(|node| (0..nodes).try_fold(node, |at, _| parent(at)).is_none())
        });
        choices
    }

    #[test]
    fn agrees_with_enumeration() {
        let mut arborescence = Arborescence::default();
        for seed in 0..3000 {
            let mut random = SmallRng::seed_from_u64(seed);
            let nodes = random.random_range(1..=6);
            let edge = |index| WeightedEdge {
                node: index % nodes,
                parent: Some(random.random_range(0..=nodes)).filter(|&parent| parent < nodes),
                label: 0,
                weight: random.random_range(-6..6),
            };
            let edges: Vec<_> = (0..nodes * (1 + seed as usize % 3) + 2).map(edge).collect();
            let weight =
                |tree: &[usize]| tree.iter().map(|&e| i64::from(edges[e].weight)).sum::<i64>();
            let trees = trees(nodes, &edges);
            let best = arborescence.solve(nodes, &edges);
            assert_eq!(best, trees.iter().map(|tree| weight(tree)).max(), "seed {seed}");
            let Some(best) = best else { continue };
            assert!(trees.contains(&arborescence.tree), "seed {seed}");
            for tree in &trees {
                let fits = |&edge: &usize| weight(tree) <= best - arborescence.slack[edge];
                assert!(tree.iter().all(fits), "seed {seed}");
            }
        }
    }
}
