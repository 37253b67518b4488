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
use search::Standing;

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
            let standing = self.standing(sentence, &limits).filter(|&own| !self.accepts(own))?;
            let explanation = self.account_for(sentence, standing, &limits);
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
        match self.standing(sentence, &limits) {
            Some(own) if self.accepts(own) => self.repaired_by_model(sentence, own, &limits),
            Some(own) => self.account_for(sentence, own, &limits).map(Some),
            None => Ok(None),
        }
    }

    /// Like [`check`](Self::check), but only an explanation with a repair is given. With a language
    /// model, that saves the search for a near miss.
    pub fn repair<'s>(
        &mut self,
        sentence: &'s Sentence,
        limits: Limits,
    ) -> Result<Option<Explanation<'s>>, Error>
    where
        'g: 's,
    {
        if self.grammar.usage()?.is_none() || Explanation::of_words(sentence).is_some() {
            return Ok(self.check(sentence, limits)?.filter(|found| found.repair().is_some()));
        }
        let standing = self.standing(sentence, &limits);
        standing.map_or(Ok(None), |own| self.repaired_by_model(sentence, own, &limits))
    }

    fn accepts(&self, standing: Standing) -> bool {
        standing == Standing::Clause || standing == Standing::Fragment && self.fragments
    }

    /// The sentence has no reading. A language model knows where to edit it, and else the near miss must tell.
    fn account_for<'s>(
        &mut self,
        sentence: &'s Sentence,
        standing: Standing,
        limits: &Limits,
    ) -> Result<Explanation<'s>, Error>
    where
        'g: 's,
    {
        if let Some(repaired) = self.repaired_by_model(sentence, standing, limits)? {
            return Ok(repaired);
        }
        let trees = self.near_misses(sentence, limits)?;
        let nearest = Explanation::of_nearest(self, sentence, trees);
        if self.grammar.usage()?.is_some() {
            return Ok(nearest);
        }
        let (draft, words) = (Draft::of(sentence), nearest.words());
        let is_faulty =
            |&id: &usize| draft.words_of(id, sentence).iter().any(|word| words.contains(word));
        let faulty = (0..draft.tokens.len()).filter(is_faulty).collect();
        Ok(self.repaired(sentence, standing, &faulty, limits)?.unwrap_or(nearest))
    }

    fn repaired_by_model<'s>(
        &mut self,
        sentence: &'s Sentence,
        standing: Standing,
        limits: &Limits,
    ) -> Result<Option<Explanation<'s>>, Error>
    where
        'g: 's,
    {
        match self.grammar.usage()? {
            Some(_) => self.repaired(sentence, standing, &Mask::new(), limits),
            None => Ok(None),
        }
    }

    /// A restriction names the words as they are, so it allows no repair.
    fn repaired<'s>(
        &mut self,
        sentence: &'s Sentence,
        standing: Standing,
        faulty: &Mask,
        limits: &Limits,
    ) -> Result<Option<Explanation<'s>>, Error>
    where
        'g: 's,
    {
        if !self.restriction.is_empty() {
            return Ok(None);
        }
        let correction = self.correct(sentence, standing, faulty, limits)?;
        Ok(correction.map(|correction| {
            let intent = correction.intent(&self.grammar.syntax, sentence);
            let explanation = Explanation::of_nearest(self, sentence, vec![intent]);
            let repair = correction.repair(self.grammar, sentence, explanation.faults());
            explanation.with_repair(repair)
        }))
    }
}
