//! Distributes on the choice that is clearest first, and tries its best value.
//!
//! Where two choices clash, the less clear one then gives way, so the first tree is a good one.

use std::cmp::Reverse;
use std::sync::Arc;

use valenz_solver::graph::WeightedEdge;
use valenz_solver::{IntVar, Space};

use super::scorer::Pick;
use crate::search::conflicts::{ConflictOrdering, Guess, Order};

#[derive(Clone)]
pub(super) enum Choice {
    /// Two variables, with the pairs of values that they may take and their costs, cheapest first.
    Scored([IntVar; 2], Vec<([i64; 2], i64)>),
    /// Only whether the guess is right, and what it costs if not.
    Whether(Guess, i64),
    /// A variable that does not count for the score. The smaller its domain, the clearer it is.
    Any(IntVar),
}

impl Choice {
    /// One for each word that has several edges. They come with their regrets: by word, and then
    /// the least first.
    pub fn of_edges(
        heads: &[IntVar],
        labels: &[IntVar],
        edges: &[(WeightedEdge, i64)],
    ) -> Vec<Self> {
        let option = |&(edge, regret): &(WeightedEdge, i64)| {
            ([edge.parent.unwrap_or(heads.len()) as i64, edge.label as i64], regret)
        };
        let choice = |rivals: &[(WeightedEdge, i64)]| {
            let word = rivals[0].0.node;
            Self::Scored([heads[word], labels[word]], rivals.iter().map(option).collect())
        };
        let words = edges.chunk_by(|a, b| a.0.node == b.0.node);
        words.filter(|rivals| rivals.len() > 1).map(choice).collect()
    }

    pub fn of_pick(pick: &Pick) -> Self {
        let options =
            pick.options.iter().zip(0..).map(|(option, i)| ([i; 2], -i64::from(option.1)));
        let mut options: Vec<_> = options.collect();
        options.sort_by_key(|option| option.1);
        Self::Scored([pick.variable; 2], options)
    }

    /// How clear the choice is, and the guess that sets its best option apart from the next.
    fn guess(&self, space: &Space) -> Option<(i64, Guess)> {
        match *self {
            Self::Scored([x, y], _) if space.is_fixed(x) && space.is_fixed(y) => None,
            Self::Scored(variables @ [x, y], ref options) => {
                let mut left =
                    options.iter().filter(|([a, b], _)| space.allows(x, *a) && space.allows(y, *b));
                let (best, least) = left.next()?;
                let (next, cost) = left.find(|(values, _)| values != best)?;
                let side = usize::from(next[0] == best[0]);
                Some((cost - least, (variables[side], best[side])))
            }
            Self::Whether((x, _), _) | Self::Any(x) if space.is_fixed(x) => None,
            Self::Whether((x, value), regret) => {
                space.allows(x, value).then_some((regret, (x, value)))
            }
            Self::Any(x) => {
                space.is_constrained(x).then(|| (-(space.size(x) as i64), (x, space.min(x))))
            }
        }
    }
}

/// One stage is settled before the next begins. Equally clear choices go from left to right.
#[derive(Clone)]
pub(super) struct MaxRegret(Arc<[Vec<Choice>]>);

impl MaxRegret {
    pub fn of(stages: Vec<Vec<Choice>>) -> ConflictOrdering<Self> {
        ConflictOrdering::new(Self(stages.into()), 0)
    }
}

impl Order for MaxRegret {
    /// A stage, and an index in it.
    type Choice = [usize; 2];

    fn next(&self, space: &Space, settled: &mut usize) -> Option<[usize; 2]> {
        loop {
            let choices = self.0.get(*settled)?.iter().enumerate();
            let open = choices
                .filter_map(|(index, choice)| Some((choice.guess(space)?.0, Reverse(index))));
            match open.max() {
                Some((_, Reverse(index))) => return Some([*settled, index]),
                None => *settled += 1,
            }
        }
    }

    fn guess(&self, [stage, index]: [usize; 2], space: &Space) -> Option<Guess> {
        Some(self.0[stage][index].guess(space)?.1)
    }
}
