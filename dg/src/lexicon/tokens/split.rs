//! Cuts running text into sentences.

use valenz_text::plain_quotes;

use super::{initials, is_letter};
use crate::lexicon::Lexicon;
use crate::lexicon::case::{is_capitalised, recased};

/// A number with more digits before a full stop is a year, not an ordinal.
const ORDINAL_DIGITS: usize = 3;

impl Lexicon {
    /// Cuts a paragraph into sentences.
    pub fn split<'t>(&self, paragraph: &'t str) -> Vec<&'t str> {
        let caseless = !paragraph.contains(char::is_uppercase);
        let offset = |run: &str| run.as_ptr().addr() - paragraph.as_ptr().addr();
        let runs = paragraph.split_whitespace();
        let (mut sentences, mut start) = (Vec::new(), 0);
        for (run, next) in runs.clone().zip(runs.skip(1)) {
            if self.divides(&plain_quotes(run), next, caseless) {
                sentences.push(paragraph[start..offset(next)].trim());
                start = offset(next);
            }
        }
        sentences.extend(Some(paragraph[start..].trim()).filter(|rest| !rest.is_empty()));
        sentences
    }

    /// Whether a sentence ends between two runs of non-space characters.
    fn divides(&self, run: &str, next: &str, caseless: bool) -> bool {
        let run = run.trim_end_matches(['"', '\'', ')', ']']);
        let next = next.trim_matches(|c| !is_letter(c));
        let may_start = next.starts_with(|c: char| caseless || !c.is_lowercase());
        if !may_start || !run.ends_with(['.', '!', '?', '…', '。']) {
            return false;
        }
        let is_listed = |word: &str| self.index.find(word).is_some();
        let word = run.trim_start_matches(|c| !is_letter(c));
        let is_year = word.len() > ORDINAL_DIGITS + 1 && word.matches('.').count() == 1;
        let keeps_dot = word.ends_with('.')
            && (is_listed(word)
                || self.tokens.is_abbreviation(word)
                || self.tokens.is_ordinal(word) && !is_year
                || initials(word) == 1 && !is_listed(&word[..word.len() - 1]));
        // After "etc." or "3.", a capital on a word that is listed without one starts a sentence.
        // After "Dr." it is a name.
        let starts_anew = || {
            !is_capitalised(word)
                && next.len() > 1
                && !is_listed(next)
                && is_listed(&recased(next, false))
        };
        !keeps_dot || starts_anew()
    }
}
