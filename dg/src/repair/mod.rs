//! From a sentence without a good reading to the corrected sentence, and to the reason.
//!
//! The [`search`] makes [`steps`] on a [`draft`] until it has a reading. That gives the [`edits`],
//! their [`advice`], and the tree of the writer's [`intent`], whose faults explain the sentence.
//! Without a correction, they are those of the best tree under the graded constraints.

mod advice;
mod correction;
mod draft;
mod edits;
mod intent;
mod odds;
mod search;
mod steps;
#[cfg(test)]
mod tests;
mod words;

use valenz_solver::{Limits, Mask};
use valenz_text::Error;

use crate::explain::Explanation;
use crate::lexicon::Sentence;
use crate::search::Parser;
pub(crate) use draft::Draft;

impl<'g> Parser<'g> {
    /// Why a sentence has no reading that this parser's restriction allows. `None` if it has one,
    /// or if the limits end the search before that is known.
    ///
    /// If a file of scores cannot be read, that is the one fault. [`check`](Self::check) fails instead.
    pub fn explain<'s>(&mut self, sentence: &'s Sentence, limits: Limits) -> Option<Explanation<'s>>
    where
        'g: 's,
    {
        Explanation::of_words(sentence).or_else(|| {
            let has_none = self.has_reading(sentence, &limits) == Some(false);
            let explanation = has_none.then(|| self.account_for(sentence, &limits))?;
            Some(explanation.unwrap_or_else(|error| Explanation::of_error(&error)))
        })
    }

    /// Like [`explain`](Self::explain), but it also repairs a sentence that has readings, where
    /// the grammar's language model finds them far-fetched.
    pub fn check<'s>(
        &mut self,
        sentence: &'s Sentence,
        limits: Limits,
    ) -> Result<Option<Explanation<'s>>, Error>
    where
        'g: 's,
    {
        if let Some(explanation) = Explanation::of_words(sentence) {
            return Ok(Some(explanation));
        }
        match self.has_reading(sentence, &limits) {
            Some(false) => self.account_for(sentence, &limits).map(Some),
            Some(true) if self.grammar.usage()?.is_some() => {
                self.repaired(sentence, &Mask::new(), &limits)
            }
            _ => Ok(None),
        }
    }

    fn has_reading(&mut self, sentence: &Sentence, limits: &Limits) -> Option<bool> {
        let mut parse = self.parse(sentence, limits.clone());
        let has_reading = parse.advance();
        (has_reading || parse.is_complete()).then_some(has_reading)
    }

    /// The sentence has no reading. A language model knows where to edit it, and else the near miss must tell.
    fn account_for<'s>(
        &mut self,
        sentence: &'s Sentence,
        limits: &Limits,
    ) -> Result<Explanation<'s>, Error>
    where
        'g: 's,
    {
        let has_model = self.grammar.usage()?.is_some();
        if has_model && let Some(repaired) = self.repaired(sentence, &Mask::new(), limits)? {
            return Ok(repaired);
        }
        let trees = self.near_misses(sentence, limits)?;
        let nearest = Explanation::of_nearest(self, sentence, trees);
        if has_model {
            return Ok(nearest);
        }
        let (draft, words) = (Draft::of(sentence), nearest.words());
        let is_faulty =
            |&id: &usize| draft.words_of(id, sentence).iter().any(|word| words.contains(word));
        let faulty = (0..draft.tokens.len()).filter(is_faulty).collect();
        Ok(self.repaired(sentence, &faulty, limits)?.unwrap_or(nearest))
    }

    /// A restriction names the words as they are, so it allows no repair.
    fn repaired<'s>(
        &mut self,
        sentence: &'s Sentence,
        faulty: &Mask,
        limits: &Limits,
    ) -> Result<Option<Explanation<'s>>, Error>
    where
        'g: 's,
    {
        if !self.restriction.is_empty() {
            return Ok(None);
        }
        let correction = self.correct(sentence, faulty, limits)?;
        Ok(correction.map(|correction| {
            let intent = correction.intent(&self.grammar.syntax, sentence);
            let explanation = Explanation::of_nearest(self, sentence, vec![intent]);
            let repair = correction.repair(self.grammar, sentence, explanation.faults());
            explanation.with_repair(repair)
        }))
    }
}
