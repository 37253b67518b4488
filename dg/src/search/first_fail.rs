//! The orders of choices in the search for readings, and for their witnesses.

use std::sync::Arc;

use valenz_solver::{IntVar, Space};

use super::conflicts::{ConflictOrdering, Guess, Order};
use crate::axioms::{DaughterSet, Model};
use crate::conditions::Tree;

/// Up to so many failures, plain first-fail is left alone.
const PATIENCE: usize = 20;
/// The same for a [`Sweep`].
const PATIENCE_OF_SWEEP: usize = 5;
/// Twice as many alternatives count like standing so many words further right.
const WORDS_PER_DOUBLING: usize = 4;

/// The variable with the fewest values comes first, and its least value.
#[derive(Clone)]
pub(super) struct FirstFail(Arc<[IntVar]>);

impl FirstFail {
    /// On heads and roles.
    pub fn of(model: &Model, space: &Space) -> ConflictOrdering<Self> {
        let graph = model.graph(Tree::Syntax);
        let choices = graph.mothers.iter().chain(&graph.labels).copied();
        ConflictOrdering::new(Self(choices.filter(|&x| !space.is_fixed(x)).collect()), PATIENCE)
    }
}

impl Order for FirstFail {
    type Choice = IntVar;

    #[inline]
    fn next(&self, space: &Space, fixed: &mut usize) -> Option<IntVar> {
        *fixed += self.0[*fixed..].iter().position(|&x| !space.is_fixed(x))?;
        let mut best = (u64::MAX, self.0[*fixed]);
        for &x in self.0[*fixed..].iter().filter(|&&x| !space.is_fixed(x)) {
            match space.size(x) {
                2 => return Some(x),
                size if size < best.0 => best = (size, x),
                _ => {}
            }
        }
        Some(best.1)
    }

    #[inline]
    fn guess(&self, x: IntVar, space: &Space) -> Option<Guess> {
        (!space.is_fixed(x)).then(|| (x, space.min(x)))
    }
}

/// First-fail that leans to the left, for long sentences with a topology. Word order then refutes a
/// wrong choice while it is still recent. A word first tries the edge that is most needed.
#[derive(Clone)]
pub(super) struct Sweep {
    /// By word: its head and its role.
    words: Arc<[[IntVar; 2]]>,
    sets: Arc<[DaughterSet]>,
}

impl Sweep {
    pub fn of(model: &Model) -> ConflictOrdering<Self> {
        let graph = model.graph(Tree::Syntax);
        let words = graph.mothers.iter().zip(&graph.labels).map(|(&head, &role)| [head, role]);
        let sweep = Self { words: words.collect(), sets: graph.edges[..].into() };
        ConflictOrdering::new(sweep, PATIENCE_OF_SWEEP)
    }
}

impl Order for Sweep {
    /// A word, and one of its two variables.
    type Choice = (usize, usize);

    fn next(&self, space: &Space, _: &mut usize) -> Option<Self::Choice> {
        let rank = |(word, variables): (usize, &[IntVar; 2])| {
            let [heads, roles] = variables.map(|x| space.size(x));
            let doublings = (heads * roles).ilog2() as usize;
            let is_role = heads == 1 || 1 < roles && roles < heads;
            (doublings > 0).then_some((word + WORDS_PER_DOUBLING * doublings, word, is_role.into()))
        };
        self.words.iter().enumerate().filter_map(rank).min().map(|(_, word, which)| (word, which))
    }

    /// Required complements come before optional ones and modifiers, and near heads before far ones.
    fn guess(&self, (word, which): Self::Choice, space: &Space) -> Option<Guess> {
        let x = Some(self.words[word][which]).filter(|&x| !space.is_fixed(x))?;
        let edges = self.sets.iter().filter(|edges| space.may_contain(edges.set, word as i64));
        let best = edges.min_by_key(|&&DaughterSet { head, set, .. }| {
            (space.card_min(set) == 0, space.card_max(set) > 1, head.abs_diff(word))
        });
        let value = best.map(|edges| [edges.head, edges.label][which] as i64);
        Some((x, value.filter(|&value| space.allows(x, value)).unwrap_or(space.min(x))))
    }
}

/// All that a labelled tree leaves open: first-fail on the topological tree, and then word by word.
#[derive(Clone)]
pub(super) struct Witness(Arc<[Vec<IntVar>]>);

impl Witness {
    /// Those of hosts and fields.
    const FIRST_FAIL_GROUPS: usize = 2;

    pub fn of(model: &Model) -> ConflictOrdering<Self> {
        ConflictOrdering::new(Self(model.decisive_variables().split_off(1).into()), 0)
    }
}

impl Order for Witness {
    type Choice = IntVar;

    fn next(&self, space: &Space, settled: &mut usize) -> Option<IntVar> {
        loop {
            let group = self.0.get(*settled)?.iter().copied();
            let mut open = group.filter(|&x| self.guess(x, space).is_some());
            let is_first_fail = *settled < Self::FIRST_FAIL_GROUPS;
            match if is_first_fail { open.min_by_key(|&x| space.size(x)) } else { open.next() } {
                None => *settled += 1,
                found => return found,
            }
        }
    }

    fn guess(&self, x: IntVar, space: &Space) -> Option<Guess> {
        (!space.is_fixed(x) && space.is_constrained(x)).then(|| (x, space.min(x)))
    }
}
