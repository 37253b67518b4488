//! Whether a full stop belongs to its word, ends the sentence, or does both.

use hashbrown::HashSet;

use super::shape::{first_run, initials, is_digits, is_dotted, is_letter, is_number, is_roman};
use crate::lexicon::Lexicon;
use crate::lexicon::case::{is_capitalised, is_capitals, recased};
use crate::lexicon::description::{Description, Frame};
use crate::syntax::Entry;

/// Before a full stop, these numbers are years, not ordinals.
const YEARS: std::ops::RangeInclusive<u32> = 1001..=2999;

#[derive(Clone, Copy, PartialEq)]
pub enum Stop {
    /// It is a mark.
    Apart,
    /// It belongs to the word, and the sentence goes on.
    Inner,
    /// It belongs to the word, and ends the sentence too.
    Shared,
}

impl Lexicon {
    /// `word` ends in the full stop. `rest` is the text after it, which still has a letter.
    pub(super) fn stop(&self, word: &str, rest: &str) -> Stop {
        let (tokens, stem) = (&self.tokens, &word[..word.len() - 1]);
        let next = rest.trim_start_matches(|c| !is_letter(c));
        let next = first_run(next).0.trim_end_matches(|c| !is_letter(c) && c != '.');
        let goes_on = rest.starts_with([',', ';', ':']) || next.starts_with(char::is_lowercase);
        let starts = || !goes_on && self.is_starter(next);
        let inner_unless = |ends, otherwise| if ends { otherwise } else { Stop::Inner };

        if is_among(&tokens.titles, word) {
            Stop::Inner
        } else if is_among(&tokens.labels, word) {
            let is_number = next.contains(char::is_numeric)
                || is_roman(next.trim_end_matches('.')) && !starts();
            inner_unless(!(goes_on || is_number || is_among(&tokens.labels, next)), Stop::Apart)
        } else if self.is_abbreviation(word) {
            // After "etc." any word that is listed without its capital starts a sentence.
            let is_common = || !is_capitalised(word) && !goes_on && self.is_common(next);
            inner_unless(starts() || is_common(), Stop::Shared)
        } else if tokens.ordinal_dot && may_be_ordinal(stem) {
            let is_year = stem.parse().is_ok_and(|number| YEARS.contains(&number));
            let ends = !goes_on && (is_year || starts() || !self.may_be_counted(next));
            let is_initial = initials(word) == 1 && !starts();
            inner_unless(ends && !is_initial, Stop::Apart)
        } else if initials(word) == 1 && (is_capitalised(word) || initials(next) > 0) {
            // "I." and "A." are words, unless a name follows.
            let is_word = self.index.find(stem).is_some()
                && (tokens.starters.is_none() || goes_on || stem == "I");
            inner_unless(is_word || starts(), Stop::Apart)
        } else {
            let is_short = stem.len() <= 5 && stem.chars().all(|c| c.is_ascii_alphabetic());
            let lacks_vowel = !is_capitals(stem) && !stem.contains(|c| "aeiouyAEIOUY".contains(c));
            let is_unlisted = is_short
                && (lacks_vowel || rest.starts_with(','))
                && tokens.starters.is_some()
                && self.listed_entries(stem).next().is_none();
            inner_unless(!is_unlisted || starts(), Stop::Apart)
        }
    }

    /// Whether the word keeps its full stop even at the end of a sentence.
    pub(super) fn is_abbreviation(&self, word: &str) -> bool {
        let tokens = &self.tokens;
        let Some(stem) = word.strip_suffix('.') else { return false };
        !is_among(&tokens.labels, word)
            && (self.index.find(word).is_some()
                || is_among(&tokens.abbreviations, word)
                || tokens.titles.contains(word)
                || tokens.has_ending(word)
                || is_dotted(stem))
    }

    /// Whether the word's capital can only be that of a sentence.
    fn is_starter(&self, word: &str) -> bool {
        let Some(starters) = self.tokens.starters else { return false };
        let is_cut_short = initials(word) > 0 || self.is_abbreviation(word);
        let word = word.trim_end_matches('.');
        let word = self.tokens.split_clitic(word).map_or(word, |(host, _)| host);
        let fits = |entry| self.fits(entry, starters);
        let is_acronym = is_capitals(word) && word.len() > 1 && self.index.find(word).is_some();
        is_capitalised(word)
            && !is_cut_short
            && !is_acronym
            && self.listed_entries(word).any(fits)
            && (self.entries_of(word).is_empty() || self.entries_of(word).iter().any(fits))
    }

    /// Whether the word has a capital, and is listed only without.
    fn is_common(&self, word: &str) -> bool {
        let word = word.trim_end_matches('.');
        word.len() > 1
            && self.index.find(word).is_none()
            && self.index.find(&recased(word, false)).is_some()
    }

    /// Whether an ordinal may stand before the word.
    fn may_be_counted(&self, word: &str) -> bool {
        let word = word.trim_end_matches('.');
        let Some(counted) = self.tokens.after_ordinal else { return !self.is_common(word) };
        let mut entries = self.listed_entries(word).peekable();
        entries.peek().is_none() || entries.any(|entry| self.fits(entry, counted))
    }

    /// The entries of exactly this spelling.
    pub(super) fn entries_of(&self, form: &str) -> &[Entry] {
        self.index.find(form).map_or(&[], |id| &self.form(id).entries)
    }

    /// The entries of the word as it stands, and in lower case.
    pub(super) fn listed_entries<'l>(
        &'l self,
        word: &str,
    ) -> impl Iterator<Item = &'l Entry> + use<'l> {
        self.entries_of(word).iter().chain(self.entries_of(&word.to_lowercase()))
    }

    pub(super) fn fits(&self, entry: &Entry, description: Description) -> bool {
        let entry = Frame::of_entry(entry);
        self.descriptions.frames(description).iter().any(|frame| frame.and(&entry).is_some())
    }
}

/// A listed word may also start a sentence, or stand in capitals. A single capital is an initial.
fn is_among(list: &HashSet<String>, word: &str) -> bool {
    let in_capitals = || {
        let lower = word.to_lowercase();
        word.len() > 3 && (list.contains(&recased(&lower, true)) || list.contains(&lower))
    };
    !list.is_empty()
        && (list.contains(word)
            || word.len() > 2 && list.contains(&recased(word, false))
            || is_capitals(word) && in_capitals())
}

/// 3, XIX, or the day 14.07
fn may_be_ordinal(number: &str) -> bool {
    let is_day =
        |(day, month): (&str, &str)| is_number(number) && day.len() <= 2 && month.len() <= 2;
    is_digits(number) || is_roman(number) || number.split_once('.').is_some_and(is_day)
}
