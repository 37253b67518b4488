//! A draft with a reading, and what its slips cost.

use valenz_solver::Mask;

use super::draft::{Change, Draft};
use super::steps::Offer;
use crate::axioms::Analysis;
use crate::grammar::Grammar;
use crate::grammar::slips::Slip;
use crate::lexicon::{Form, Sentence};
use crate::signature::CAT;

/// What it costs more to have one edit follow another.
pub(super) const ANOTHER: f64 = 2.7;
/// How much it counts that the language model is against an edit, and the worst odds that do.
const DISLIKE: f64 = 0.45;
const WORST_ODDS: f64 = -8.0;

pub(super) struct Correction {
    pub draft: Draft,
    pub sentence: Sentence,
    pub analysis: Analysis,
}

impl Correction {
    /// The word that is new or moved, or else the next one.
    pub fn word(&self, change: &Change) -> usize {
        let later = self.draft.tokens.iter().skip_while(|token| token.id != change.focus);
        let word = later.flat_map(|token| self.draft.words_of(token.id, &self.sentence)).next();
        word.unwrap_or(self.sentence.words.len() - 1)
    }

    /// That of the slips, now that the reading tells which words they concern.
    pub fn cost(&self, grammar: &Grammar, offers: &[Offer]) -> f64 {
        let cost = |(change, offer): (&Change, &Offer)| {
            let values = &self.analysis.values[self.word(change)];
            let is_other = change.slip == Slip::Surplus || offer.categories.is_empty();
            let categories = if is_other { &offer.categories } else { &Mask::only(values[CAT]) };
            let apart = apart(grammar, change, &only(values));
            let dislike = -DISLIKE * offer.odds.clamp(WORST_ODDS, 0.0);
            ANOTHER + grammar.slips.cost(change.slip, categories) + apart + offer.extra + dislike
        };
        self.draft.changes.iter().zip(offers).map(cost).sum::<f64>() - ANOTHER
    }

    /// The sentence with only those entries of its new forms that are nearest to the old forms, if
    /// the reading has others.
    pub fn faithful(&self, grammar: &Grammar) -> Option<Sentence> {
        let mut faithful = None;
        for change in &self.draft.changes {
            let word = self.word(change);
            let own = apart(grammar, change, &only(&self.analysis.values[word]));
            let entries = self.sentence.words[word].form.entries.iter().filter(|_| own > 0.0);
            let nearer: Vec<_> = entries
                .filter(|entry| apart(grammar, change, &entry.values) < own)
                .cloned()
                .collect();
            if !nearer.is_empty() {
                faithful.get_or_insert_with(|| self.sentence.clone()).words[word].form =
                    Form::new(nearer);
            }
        }
        faithful
    }
}

fn only(values: &[usize]) -> Vec<Mask> {
    values.iter().copied().map(Mask::only).collect()
}

/// What it costs that a new form has some values.
fn apart(grammar: &Grammar, change: &Change, values: &[Mask]) -> f64 {
    let is_inflected = matches!(change.slip, Slip::Form | Slip::Word);
    if is_inflected { grammar.apart_from(&change.old, values) } else { 0.0 }
}
