//! The variables of a labelled tree (section 4.1).

use valenz_solver::{IntVar, Mask, SetVar};

/// A labelled tree over the words.
#[derive(Default)]
pub(crate) struct Graph {
    /// By word. The root's mother is the number of words.
    pub mothers: Vec<IntVar>,
    /// By word: the label of its incoming edge.
    pub labels: Vec<IntVar>,
    /// By word, and then the set of the root.
    pub daughters: Vec<SetVar>,
    pub yields: Vec<SetVar>,
    /// The daughter sets that have candidates, ordered by head and label.
    pub edges: Vec<DaughterSet>,
    /// Where each word's daughter sets start in `edges`, and where the last word's end.
    pub(super) starts: Vec<usize>,
    /// The labels that have a candidate which is also a candidate for another.
    pub(super) contested: Mask,
}

/// `ρ(head)`
#[derive(Clone, Copy)]
pub(crate) struct DaughterSet {
    pub head: usize,
    pub label: usize,
    pub set: SetVar,
}

impl Graph {
    pub(super) fn with_capacity(words: usize) -> Self {
        let mut starts = Vec::with_capacity(words + 1);
        starts.push(0);
        Self {
            mothers: Vec::with_capacity(words),
            labels: Vec::with_capacity(words),
            daughters: Vec::with_capacity(words + 1),
            yields: Vec::with_capacity(words),
            edges: Vec::with_capacity(4 * words),
            starts,
            contested: Mask::new(),
        }
    }

    #[inline]
    pub fn edges_of(&self, head: usize) -> &[DaughterSet] {
        &self.edges[self.starts[head]..self.starts[head + 1]]
    }

    /// `None` stands for the empty set.
    #[inline]
    pub fn daughter_set(&self, head: usize, label: usize) -> Option<SetVar> {
        self.edges_of(head).iter().find(|edges| edges.label == label).map(|edges| edges.set)
    }
}
