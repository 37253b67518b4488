//! Scores for a written grammar.

use std::collections::BTreeMap;

use valenz_network::default_epochs;
use valenz_text::Error;

use super::{Progress, Training, Treebank};
use crate::conllu::given;
use crate::grammar::Grammar;
use crate::grammar::weights::{Fitting, TRAINED, Weights};
use crate::signature::CAT;

/// The deeper network gains from so many times the passes of an induced grammar's.
const LONGER: usize = 2;

impl Treebank {
    /// Learns scores for a grammar that has a table `[ud]`, and returns the contents of their
    /// file. Reports after each pass.
    pub fn scores(
        &self,
        grammar: &Grammar,
        training: &Training,
        report: impl FnMut(Progress),
    ) -> Result<Vec<u8>, Error> {
        if grammar.ud.is_none() || grammar.weighted.is_some() {
            return Err(Error::new("scores are for a written grammar with a table [ud]"));
        }
        let epochs = LONGER * default_epochs(self.word_count());
        let read = |forms: &[&str]| grammar.with_clues(forms);
        let weights = self.learn(TRAINED, read, (training, epochs), report)?;
        let fitting = Fitting {
            credit: training.credit.clone(),
            categories: grammar.syntax.attributes[CAT].values.clone(),
            lemmas: self.lemmas_beyond(grammar),
        };
        Ok(Weights { fitting: Some(fitting), ..weights }.into_bytes())
    }

    /// By form and UPOS: the commonest lemma, unless it is the only one in the lexicon.
    fn lemmas_beyond(&self, grammar: &Grammar) -> BTreeMap<(String, String), String> {
        let mut counts = BTreeMap::<_, usize>::new();
        for word in self.words().filter(|word| given(&word.lemma).is_some()) {
            *counts.entry((&word.form, &word.tag.upos, &word.lemma)).or_default() += 1;
        }
        let mut counts: Vec<_> = counts.into_iter().collect();
        // The commonest comes last, and wins.
        counts.sort_by_key(|&(_, count)| count);
        let row = |((form, upos, lemma), _): ((&String, &String, &String), _)| {
            ((form.clone(), upos.clone()), lemma.clone())
        };
        let mut lemmas: BTreeMap<_, _> = counts.into_iter().map(row).collect();
        lemmas.retain(|(form, _), lemma| {
            let sentence = grammar.sentence_of(&[form]);
            let words = sentence.iter().flat_map(|sentence| &sentence.words);
            let mut entries = words.flat_map(|word| &word.form.entries).peekable();
            entries.peek().is_none() && lemma != form || entries.any(|e| *e.lemma != **lemma)
        });
        lemmas
    }
}
