//! The best tree whatever the grammar says, and the edges and tags within a margin of it.

use std::cmp::Reverse;

use valenz_solver::graph::{WeightedEdge, heaviest_tree};

use super::scorer::{ANY_LABEL, Scorer, UNIT};

/// The most edges in one model. A sentence of 70 words can have them all, with 50 roles.
const MAX_EDGES: usize = 250_000;

/// A margin this wide leaves out so little that it may as well take in everything.
const WIDEST_MARGIN: i64 = 60 * UNIT;

/// The best labelled and tagged tree, which bounds the score of every reading.
pub(super) struct Ceiling<'a> {
    scorer: &'a dyn Scorer,
    pub score: i64,
    pub edges: Vec<WeightedEdge>,
    /// By word, if tags are scored.
    pub tags: Vec<(usize, i32)>,
    /// The scorer's arcs. Those that came into question have their best role, and its weight.
    arcs: Vec<WeightedEdge>,
    slacks: Vec<i64>,
}

pub(crate) struct Candidates {
    /// No regret among them is greater.
    pub margin: i64,
    /// With their regrets: by word, and then the least first.
    pub edges: Vec<(WeightedEdge, i64)>,
    /// By word, and then best first: a tag and its score.
    pub tags: Vec<Vec<(usize, i32)>>,
    /// Edges within the margin were dropped.
    pub is_cut: bool,
}

impl<'a> Ceiling<'a> {
    /// `None` if the arcs form no tree. Scoring roles is dear, so it is done only for the arcs that
    /// would be in the tree or close to it if their best role cost nothing.
    pub fn new(scorer: &'a dyn Scorer) -> Option<Self> {
        let (mut arcs, words) = (scorer.table().arcs.clone(), scorer.table().tags.len());
        for pass in 0.. {
            let tree = heaviest_tree(words, &arcs)?;
            let is_open = |&index: &usize| arcs[index].label == ANY_LABEL;
            if !tree.edges.iter().any(is_open) {
                let edges: Vec<_> = tree.edges.iter().map(|&index| arcs[index]).collect();
                let tags = scorer
                    .table()
                    .tags
                    .iter()
                    .filter_map(|tags| tags.iter().min_by_key(|tag| Reverse(tag.1)));
                let tags: Vec<_> = tags.copied().collect();
                let weights =
                    edges.iter().map(|edge| edge.weight).chain(tags.iter().map(|tag| tag.1));
                let score = weights.map(i64::from).sum();
                return Some(Self { scorer, score, edges, tags, arcs, slacks: tree.slacks });
            }
            let close = (0..arcs.len()).filter(|&index| tree.slacks[index] <= (1 + pass) * UNIT);
            scorer.edges(&close.filter(is_open).collect::<Vec<_>>(), &mut |index, edge| {
                if arcs[index].label == ANY_LABEL || edge.weight > arcs[index].weight {
                    arcs[index] = edge;
                }
            });
        }
        None
    }

    pub fn candidates(&self, margin: i64) -> Candidates {
        let margin = if margin >= WIDEST_MARGIN { i64::MAX } else { margin };
        let room = MAX_EDGES / self.edges.len();
        let close: Vec<_> =
            (0..self.arcs.len()).filter(|&index| self.slacks[index] <= margin).collect();
        let (mut edges, mut is_cut) = (Vec::new(), false);
        for rivals in close.chunk_by(|&a, &b| self.arcs[a].node == self.arcs[b].node) {
            let start = edges.len();
            self.scorer.edges(rivals, &mut |index, edge| {
                let regret = self.slacks[index] + i64::from(self.arcs[index].weight)
                    - i64::from(edge.weight);
                edges.extend((regret <= margin).then_some((edge, regret)));
            });
            edges[start..].sort_by_key(|&(_, regret)| regret);
            is_cut |= edges.len() > start + room;
            edges.truncate(start + room);
        }
        let tags = self.scorer.table().tags.iter().zip(&self.tags).map(|(tags, best)| {
            let is_close = |tag: &(usize, i32)| i64::from(best.1 - tag.1) <= margin;
            let mut tags: Vec<_> = tags.iter().copied().filter(is_close).collect();
            tags.sort_by_key(|tag| Reverse(tag.1));
            tags
        });
        Candidates { margin, edges, tags: tags.collect(), is_cut }
    }
}

impl Candidates {
    /// The edges of each word in turn.
    pub fn by_word(&self) -> impl Iterator<Item = &[(WeightedEdge, i64)]> {
        self.edges.chunk_by(|a, b| a.0.node == b.0.node)
    }
}
