//! A labelled tree and its weight.
//!
//! The heaviest tree among the remaining edges bounds the weight from above. An edge goes when its
//! slack shows that every tree with it is too light.

use std::sync::Arc;

use super::arborescence::{Arborescence, WeightedEdge};
use crate::constraint::posting;
use crate::{
    Conflict, Constraint, Cost, Event, IntVar, Mask, Propagation, Propagator, Status, Store, Watch,
};

/// The nodes `0..n` form one tree of `edges`, whose weights add up to `total`.
///
/// As in [`tree`](super::tree), `n` is the number of `mothers`, and the root's mother is `n`.
/// Of edges that differ only in their weight, the heaviest counts.
///
/// # Panics
///
/// Unless there are `n` labels, and the edges are between these nodes.
pub fn weighted_tree(
    mothers: &[IntVar],
    labels: &[IntVar],
    edges: &[WeightedEdge],
    total: IntVar,
) -> impl Constraint + use<> {
    let count = mothers.len();
    assert!(labels.len() == count);
    assert!(edges.iter().all(|edge| edge.node.max(edge.parent.unwrap_or(0)) < count));
    let mut edges = edges.to_vec();
    edges.sort_unstable_by_key(|e| (e.node, e.parent, e.label, std::cmp::Reverse(e.weight)));
    edges.dedup_by_key(|edge| (edge.node, edge.parent, edge.label));
    let propagator = WeightedTree {
        nodes: mothers.iter().copied().zip(labels.iter().copied()).collect(),
        edges: edges.into(),
        total,
        remaining: Vec::new(),
        arborescence: Arborescence::default(),
    };
    posting(move |space| space.post(propagator))
}

#[derive(Clone)]
struct WeightedTree {
    /// Each node's mother and label.
    nodes: Arc<[(IntVar, IntVar)]>,
    /// In the order of their nodes.
    edges: Arc<[WeightedEdge]>,
    total: IntVar,
    remaining: Vec<WeightedEdge>,
    arborescence: Arborescence,
}

impl Propagator for WeightedTree {
    fn subscribe(&self, watch: &mut Watch) {
        for &(mother, label) in self.nodes.iter() {
            watch.on_each(&[mother, label], Event::ANY);
        }
        watch.on(self.total, Event::MIN);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { nodes, edges, total, remaining, arborescence } = self;
        let mother_of = |edge: &WeightedEdge| edge.parent.unwrap_or(nodes.len());
        remaining.clear();
        remaining.extend(edges.iter().filter(|edge| {
            let (mother, label) = nodes[edge.node];
            store.allows(mother, mother_of(edge) as i64) && store.allows(label, edge.label as i64)
        }));
        let heaviest = arborescence.solve(nodes.len(), remaining).ok_or(Conflict)?;
        store.at_most(*total, heaviest)?;

        let allowance = heaviest - store.min(*total);
        let mut slacks = arborescence.slack.iter();
        let mut lightest = 0;
        for rivals in remaining.chunk_by(|a, b| a.node == b.node) {
            let (mut mothers, mut labels, mut least) = (Mask::new(), Mask::new(), i32::MAX);
            for (edge, _) in
                rivals.iter().zip(&mut slacks).filter(|(_, slack)| **slack <= allowance)
            {
                mothers.insert(mother_of(edge));
                labels.insert(edge.label);
                least = least.min(edge.weight);
            }
            let (mother, label) = nodes[rivals[0].node];
            store.keep_mask(mother, &mothers)?;
            store.keep_mask(label, &labels)?;
            lightest += i64::from(least);
        }
        store.at_least(*total, lightest)?;
        Ok(Status::Active.unless_entailed(remaining.len() == nodes.len()))
    }

    fn cost(&self) -> Cost {
        Cost::Heavy
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::Harness;
    use rand::{Rng, SeedableRng};
    const N: usize = 3;
    for seed in 0..4 {
        let mut random = rand::rngs::SmallRng::seed_from_u64(seed);
        let edge = |index| WeightedEdge {
            node: index % N,
            parent: Some(random.random_range(0..=N)).filter(|&parent| parent < N),
            label: random.random_range(0..2),
            weight: random.random_range(-1..=1),
        };
        let edges: Vec<_> = (0..30).map(edge).collect();
        let weight = |v: &[i64]| {
            let parent = |node: usize| Some(v[node] as usize).filter(|&parent| parent < N);
            let is_tree = v[..N].iter().filter(|&&mother| mother == N as i64).count() == 1
                && (0..N).all(|node| (0..N).try_fold(node, |at, _| parent(at)).is_none());
            let weights = (0..N).map(|node| {
                let key = (node, parent(node), v[N + node] as usize);
                let fitting = edges.iter().filter(|e| (e.node, e.parent, e.label) == key);
                fitting.map(|edge| i64::from(edge.weight)).max()
            });
            weights.sum::<Option<i64>>().filter(|_| is_tree)
        };
        Harness::new()
            .seed(seed)
            .leaves(|domains, v| {
                let trees = (0..8_i64.pow(N as u32)).map(|code| -> Vec<_> {
                    (0..N)
                        .map(|k| code >> (3 * k) & 3)
                        .chain((0..N).map(|k| code >> (3 * k + 2) & 1))
                        .collect()
                });
                let left = trees.filter(|tree| {
                    tree.iter().zip(&v.ints).all(|(&value, &x)| domains.allows(x, value))
                });
                left.filter_map(|tree| weight(&tree)).max() >= Some(domains.max(v.ints[2 * N]))
            })
            .ints(N, 0..=3)
            .ints(N, 0..=1)
            .ints(1, -1..=3)
            .check(
                |v| weight(&v.ints) == Some(v.ints[2 * N]),
                |v| weighted_tree(&v.ints[..N], &v.ints[N..2 * N], &edges, v.ints[2 * N]),
            );
    }
}
