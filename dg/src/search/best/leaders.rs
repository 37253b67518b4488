//! The best distinct trees so far.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::Goal;
use crate::axioms::{Analysis, Edge};
use crate::conditions::Tree;
use crate::syntax::Lapse;

/// A tree with its best known witness.
pub(super) struct Found {
    pub score: i64,
    pub analysis: Analysis,
    pub scored_tree: Vec<Edge>,
    pub tags: Vec<usize>,
    /// By word, if it was found under the graded syntax.
    pub lapses: Vec<Lapse>,
}

pub(super) struct Leaders {
    goal: Goal,
    ranked: BTreeMap<(Reverse<i64>, Vec<Edge>), Found>,
    scores: BTreeMap<Vec<Edge>, i64>,
}

impl Leaders {
    pub fn new(goal: Goal) -> Self {
        Self { goal, ranked: BTreeMap::new(), scores: BTreeMap::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.ranked.is_empty()
    }

    /// The score to beat, once there are enough trees.
    pub fn bar(&self) -> Option<i64> {
        let (_, last) = self.ranked.last_key_value()?;
        (self.ranked.len() == self.goal.wanted).then_some(last.score)
    }

    pub fn trees(&self) -> impl Iterator<Item = (&[Edge], i64)> {
        self.scores.iter().map(|(tree, &score)| (&tree[..], score))
    }

    pub fn offer(&mut self, found: Found) {
        let tree = match self.goal.by_scored_tree {
            true => found.scored_tree.clone(),
            false => found.analysis.edges[Tree::Syntax as usize].clone(),
        };
        if let Some(&known) = self.scores.get(&tree) {
            if known >= found.score {
                return;
            }
            self.ranked.remove(&(Reverse(known), tree.clone()));
        }
        self.scores.insert(tree.clone(), found.score);
        self.ranked.insert((Reverse(found.score), tree), found);
        if self.ranked.len() > self.goal.wanted
            && let Some(((_, tree), _)) = self.ranked.pop_last()
        {
            self.scores.remove(&tree);
        }
    }

    pub fn into_worst_first(self) -> impl Iterator<Item = Found> {
        self.ranked.into_values().rev()
    }
}
