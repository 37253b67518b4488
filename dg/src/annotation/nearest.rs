//! The trees that come nearest to a sentence, for those who explain and repair it.

use valenz_solver::{Limits, Stop};
use valenz_text::Error;

use super::{Request, Sheet, cut};
use crate::axioms::Analysis;
use crate::lexicon::Sentence;
use crate::search::Parser;
use crate::search::best::{Constraints, Ranking};

/// Without scores, so many near misses are compared, if they cost little more than the best.
const NEAR_MISSES: usize = 6;
const CLOSE: f64 = 1.5;
/// A sentence of so many words can be taken in halves. Any other gets more nodes than a ranking.
const DIVISIBLE: usize = 16;
const PATIENCE: u64 = 5_000;

impl Parser<'_> {
    /// The best trees if any lapse is allowed: one by the grammar's scores, or else a few that
    /// cost about the same.
    pub(crate) fn near_misses(
        &mut self,
        sentence: &Sentence,
        limits: &Limits,
    ) -> Result<Vec<Analysis>, Error> {
        let is_scored = self.grammar.scores()?.is_some() || self.grammar.is_weighted();
        let (sheet, wanted) = (self.sheet_of(sentence), if is_scored { 1 } else { NEAR_MISSES });
        let request = Request { best: Some(wanted), ..Request::default() };
        // A restriction counts the words of the whole.
        let is_divisible = sentence.words.len() >= DIVISIBLE && self.restriction.is_empty();
        let nodes =
            request.budget(self.grammar, &sheet).max(if is_divisible { 0 } else { PATIENCE });
        let Ranking { readings: trees, stopped, .. } = self.best(
            &sheet,
            (&request, Constraints::Lenient),
            &[],
            &limits.clone().at_most(nodes),
        )?;
        if trees.is_empty() && stopped == Some(Stop::NodeLimit) && is_divisible {
            let outline =
                self.best(&sheet, (&request, Constraints::None), &[], limits)?.readings.pop();
            return outline
                .map_or(Ok(Vec::new()), |tree| self.in_halves(sentence, &tree.analysis, limits));
        }
        let best = trees.last().and_then(|best| best.score()).unwrap_or(0.0);
        let close = trees.into_iter().rev().filter(|tree| tree.score() > Some(best - CLOSE));
        Ok(close.map(|tree| tree.analysis).collect())
    }

    /// The best reading that is found, and by how much it falls short of the ceiling.
    pub(crate) fn least_regret(
        &mut self,
        sentence: &Sentence,
        limits: &Limits,
    ) -> Result<Option<(Analysis, f64)>, Error> {
        let (sheet, request) = (self.sheet_of(sentence), Request::default());
        let Ranking { mut readings, ceiling, .. } =
            self.best(&sheet, (&request, Constraints::Strict), &[], limits)?;
        Ok(readings
            .pop()
            .and_then(|best| best.score().map(|score| (best.analysis, ceiling - score))))
    }

    fn sheet_of(&self, sentence: &Sentence) -> Sheet {
        let pieces = cut::of_words(sentence, !self.grammar.is_weighted());
        let sheet = Sheet::of_pieces(sentence.clone(), &pieces);
        Sheet { pieces: Some(pieces), ..sheet }
    }
}
