//! What the search needs of scores.
//!
//! They rate a labelled tree over the words, the **scored tree**, and a tag for each word. That may
//! be the grammar's own tree, or another that constraints tie to it.

use valenz_solver::formula::Formula;
use valenz_solver::graph::WeightedEdge;
use valenz_solver::{IntVar, Mask, Space};

use super::candidates::Candidates;
use crate::axioms::Model;
use crate::syntax::Sieve;

/// Scores are whole numbers. This is one unit of a learned score.
pub(crate) const UNIT: i64 = 1_000_000;

/// The label of an **arc**: an edge whose label is still open. Choosing one can only lower its weight.
pub(crate) const ANY_LABEL: usize = usize::MAX;

pub(crate) trait Scorer {
    fn table(&self) -> &Table;

    /// Shows `visit` each edge of some arcs, with the index of its arc.
    fn edges(&self, arcs: &[usize], visit: &mut dyn FnMut(usize, WeightedEdge));

    /// The edges of the grammar that a tree of these candidates may come from.
    fn sources(&self, candidates: &Candidates) -> Vec<Source>;

    /// The entries of a word in the graded syntax that can have a candidate tag of their own.
    /// `None` stands for all.
    fn tagged(&self, _: &Sieve, _word: usize, _: &Candidates) -> Option<Mask> {
        None
    }

    /// Posts how the scored tree and the tags depend on the model.
    fn tie(&self, model: &Model, space: &mut Space, candidates: &Candidates) -> Tie;

    /// The role that stands for an edge if the grammar has no say.
    fn role(&self, edge: &WeightedEdge) -> usize;
}

pub(crate) struct Table {
    /// In the order of the words.
    pub arcs: Vec<WeightedEdge>,
    /// By word: its tags with their scores, if tags are scored.
    pub tags: Vec<Vec<(usize, i32)>>,
    /// From a score to a whole number.
    pub scale: f64,
}

/// Edges of the grammar between two words. The root's head is the number of words.
pub(crate) struct Source {
    pub dependent: usize,
    pub head: usize,
    pub roles: Mask,
    pub regret: i64,
    /// Whether the dependent may have a lapse.
    pub may_lapse: bool,
}

/// The variables that the score depends on.
pub(crate) struct Tie {
    /// By word, as in a graph of the model.
    pub heads: Vec<IntVar>,
    pub labels: Vec<IntVar>,
    /// By word, if tags are scored.
    pub tags: Vec<Pick>,
    pub preferences: Vec<Pick>,
}

/// A variable that picks one of some options, each with its score.
pub(crate) struct Pick {
    pub variable: IntVar,
    pub options: Vec<(usize, i32)>,
}

impl Pick {
    /// The first option whose formula holds, or else the one after them. If search could pay without
    /// need, it would meet each later clash once more for each such choice.
    pub fn first(space: &mut Space, options: Vec<(usize, i32)>, formulas: Vec<Formula>) -> Self {
        let pick = Self { variable: space.int_in(&Mask::below(options.len())), options };
        for (option, holds) in formulas.into_iter().enumerate() {
            let so_far = Formula::within(pick.variable, Mask::below(option + 1));
            space.post(Formula::any([so_far, !holds.clone()]));
            space.post(Formula::any([!pick.is(option), holds]));
        }
        pick
    }

    /// The cost is paid unless the formula holds.
    pub fn preferring(space: &mut Space, formula: Formula, cost: i32) -> Self {
        Self::first(space, vec![(0, 0), (1, -cost)], vec![formula])
    }

    pub fn is(&self, option: usize) -> Formula {
        Formula::within(self.variable, Mask::only(option))
    }
}

pub(crate) fn whole(score: f32, scale: f64) -> i32 {
    (score.max(-500.0) * scale as f32) as i32
}

/// Given the score of a dependent and a head. The root is its own head.
pub(crate) fn all_arcs(count: usize, score: impl Fn(usize, usize) -> f32) -> Vec<WeightedEdge> {
    let arc = |node, head| WeightedEdge {
        node,
        parent: Some(head).filter(|&head| head != node),
        label: ANY_LABEL,
        weight: whole(score(node, head), UNIT as f64),
    };
    (0..count).flat_map(|node| (0..count).map(move |head| arc(node, head))).collect()
}
