//! The best analyses of a sentence, by branch and bound.
//!
//! The score of an analysis is the sum of those of its edges and tags, less the costs of its lapses.
//! The best tree whatever the grammar says is a **ceiling** for it. Each edge, tag and lapse has a
//! **regret**: any tree with it stays at least that far below the ceiling. So a search among the few
//! candidates whose regret is within a margin is exact if its results come within that margin of the
//! ceiling. If they do not, the margin widens. Readings and trees with a lapse have a search each.

mod candidates;
mod direct;
mod external;
mod leaders;
mod regret;
mod result;
mod round;
pub(crate) mod scorer;
#[cfg(test)]
mod tests;

use valenz_solver::{Limits, Statistics, Stop};

use super::given::Fact;
use super::{Parser, Reading};
use crate::lexicon::Sentence;
use crate::syntax::{Costs, Lapse};
pub(crate) use candidates::Candidates;
use candidates::Ceiling;
pub(crate) use direct::Direct;
pub use external::EdgeScores;
use leaders::Leaders;
pub(crate) use result::Rank;
use round::Round;
use scorer::{Scorer, UNIT};

/// With lapses, a model of 300 words takes minutes and gigabytes.
const MAX_GRADED_WORDS: usize = 80;

/// The margin grows by this and by half.
const STEP: i64 = 2 * UNIT;

/// The first search for readings gets so many nodes for each word and tree, if lapses are allowed.
const PATIENCE: usize = 4;

/// What is to be ranked, and by what.
pub(crate) struct Task<'a> {
    pub sentence: &'a Sentence,
    pub scorer: &'a dyn Scorer,
    pub facts: &'a [Fact],
    pub goal: Goal,
}

#[derive(Clone, Copy)]
pub(crate) struct Goal {
    /// How many trees.
    pub wanted: usize,
    /// Their scored trees must differ, rather than the grammar's own.
    pub by_scored_tree: bool,
    pub constraints: Constraints,
}

/// How much the grammar has to say.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Constraints {
    Strict,
    /// Lapses are paid for. If even so there is no tree, the ceiling stands in.
    Graded,
    /// So are those that the grammar gives no cost, and nothing stands in.
    Lenient,
    None,
}

#[derive(Default)]
pub(crate) struct Ranking<'s> {
    /// The best is last.
    pub readings: Vec<Reading<'s>>,
    /// The score of the best tree whatever the grammar says.
    pub ceiling: f64,
    pub statistics: Statistics,
    pub stopped: Option<Stop>,
    pub is_pruned: bool,
    /// The best is no reading of the strict grammar.
    pub is_relaxed: bool,
    /// It is proven that the grammar admits no analysis.
    pub is_refuted: bool,
}

impl<'g> Parser<'g> {
    /// The sentence is the task's, and outlives the rest of it.
    pub(crate) fn rank<'s>(
        &mut self,
        sentence: &'s Sentence,
        task: &Task,
        limits: &Limits,
    ) -> Ranking<'s>
    where
        'g: 's,
    {
        let Some(ceiling) = Ceiling::new(task.scorer) else {
            return Ranking { is_refuted: true, ..Ranking::default() };
        };
        let mut leaders = Leaders::new(task.goal);
        let mut ranking = match task.goal.constraints {
            Constraints::None => Ranking::default(),
            _ => self.widen(task, &ceiling, &mut leaders, limits),
        };
        if leaders.is_empty()
            && matches!(task.goal.constraints, Constraints::Graded | Constraints::None)
        {
            // It may lack a required edge that any of several words could have.
            let unchecked = result::unchecked(self, sentence, task, &ceiling);
            ranking.readings.extend(Some(unchecked).filter(|tree| self.restriction.allows(tree)));
        }
        let found = leaders.into_worst_first();
        ranking.readings.extend(found.map(|found| self.reading(sentence, task, found, limits)));
        ranking.ceiling = ceiling.score as f64 / task.scorer.table().scale;
        ranking.is_relaxed = ranking.readings.last().is_some_and(Reading::is_relaxed);
        ranking
    }

    /// Searches within ever wider margins, until the leaders are proven or a limit is reached.
    fn widen<'s>(
        &mut self,
        task: &Task,
        ceiling: &Ceiling,
        leaders: &mut Leaders,
        limits: &Limits,
    ) -> Ranking<'s> {
        let (grammar, mut graded) = (self.grammar, None);
        let costs = &grammar.syntax.costs;
        let least = |lapses: usize| task.least_cost(&costs.all[..lapses]);
        // A written grammar seldom has the ceiling itself, and a narrower model is hardly quicker.
        let mut margin = least(costs.allowed).map_or(0, |least| least + STEP);
        // The margin that would settle the matter.
        let needed =
            |leaders: &Leaders| leaders.bar().map_or(i64::MAX, |bar| ceiling.score - bar - 1);
        let mut ranking = Ranking::default();
        let mut search = |round: Round, leaders: &mut Leaders, ranking: &mut Ranking, nodes| {
            let limits = limits.clone().after(&ranking.statistics).at_most(nodes);
            let (work, stopped) = round.search(self, leaders, limits);
            (ranking.statistics, ranking.stopped) = (ranking.statistics.plus(&work), stopped);
        };
        // Refuting all readings may take the whole budget. A relaxed tree sets them a bar.
        let words = task.sentence.words.len();
        let can_lapse = task.allowed(costs).len() > 1 && words <= MAX_GRADED_WORDS;
        let mut patience =
            can_lapse.then(|| (PATIENCE * words).saturating_mul(task.goal.wanted) as u64);
        loop {
            let (candidates, sentence) = (&ceiling.candidates(margin), task.sentence);
            let round = Round { task, candidates, syntax: &grammar.syntax, sentence };
            search(round, leaders, &mut ranking, patience.unwrap_or(u64::MAX));
            let is_put_off = patience.take().is_some()
                && ranking.stopped.take_if(|stop| *stop == Stop::NodeLimit).is_some();
            ranking.is_pruned = candidates.is_cut;
            // A lapse uses up part of the margin, so a tree with one has far fewer candidates.
            let spare = least(task.allowed(costs).len())
                .map(|least| candidates.margin.min(needed(leaders)) - least);
            match spare.filter(|&spare| spare >= 0 && ranking.stopped.is_none()) {
                Some(_) if words > MAX_GRADED_WORDS => ranking.is_pruned = true,
                Some(spare) => {
                    let syntax = grammar.syntax.graded();
                    let sentence = graded.get_or_insert_with(|| grammar.graded_sentence(sentence));
                    let candidates = &ceiling.candidates(spare);
                    let round = Round { task, candidates, syntax, sentence };
                    search(round, leaders, &mut ranking, u64::MAX);
                }
                None => {}
            }
            if ranking.stopped.is_some() || ranking.is_pruned {
                return ranking;
            }
            let covered = if is_put_off { -1 } else { candidates.margin };
            if needed(leaders) <= covered {
                return Ranking { is_refuted: leaders.is_empty(), ..ranking };
            }
            margin = needed(leaders).min(margin + margin / 2 + STEP);
        }
    }
}

impl Task<'_> {
    /// The lapses that a tree may have, and first [`Lapse::None`].
    fn allowed<'c>(&self, costs: &'c Costs) -> &'c [(Lapse, f64)] {
        match self.goal.constraints {
            Constraints::Graded => &costs.all[..costs.allowed],
            Constraints::Lenient => &costs.all,
            Constraints::Strict | Constraints::None => &costs.all[..1],
        }
    }

    fn least_cost(&self, lapses: &[(Lapse, f64)]) -> Option<i64> {
        lapses[1..].iter().map(|&(_, cost)| self.whole(cost)).min()
    }

    /// A cost as a whole number.
    fn whole(&self, cost: f64) -> i64 {
        (cost * self.scorer.table().scale).round() as i64
    }
}
