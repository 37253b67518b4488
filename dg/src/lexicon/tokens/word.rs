//! Words that are written together, and words that are listed otherwise than they are written.

use std::borrow::Cow;

use super::Cutter;
use super::settings::split_end;
use super::shape::{is_letter, is_number, is_range, length};
use crate::lexicon::Lexicon;
use crate::lexicon::case::{is_capitalised, is_capitals};

/// In bytes.
const LONGEST_UNIT: usize = 8;

impl<'t> Cutter<'_, 't> {
    /// Cuts off clitics, fused words and units.
    pub(super) fn host_and_clitics(&mut self, mut host: &'t str) {
        let Lexicon { tokens, index, spelling, .. } = self.lexicon;
        // "lieb's" is no variant of "liebes".
        let is_variant = |word| index.find(word).is_none() && spelling.has_variant(word, index);
        let mut clitics = Vec::new();
        while let Some((front, clitic)) = tokens.split_clitic(host)
            && (!self.is_known(host) || is_variant(host) && index.find(front).is_some())
        {
            clitics.push(clitic);
            host = front;
        }
        if let Some((front, end)) = self.unfused(host).or_else(|| self.number_and_unit(host))
            && !self.is_known(host)
        {
            clitics.push(end);
            host = front;
        }
        let parts = std::iter::once(host).chain(clitics.into_iter().rev());
        parts.filter(|part| !part.is_empty()).for_each(|part| self.word(part));
    }

    /// gibt|s, wo|nt. Inside a sentence, a capital speaks for a name.
    fn unfused(&self, word: &'t str) -> Option<(&'t str, &'t str)> {
        self.lexicon.tokens.fused.iter().find_map(|fused| {
            let (host, end) = split_end(word, &fused.written)?;
            let is_name = is_capitalised(word) && !self.initial && !is_capitals(word);
            let mut entries = match is_name {
                true => self.lexicon.entries_of(host).iter().collect::<Vec<_>>(),
                false => self.lexicon.listed_entries(host).collect(),
            };
            entries.retain(|entry| self.lexicon.fits(entry, fused.host));
            let is_acronym =
                is_capitals(word) && self.text.contains(char::is_lowercase) && word.len() < 4;
            (!entries.is_empty() && !is_acronym).then_some((host, end))
        })
    }

    /// 10|km, 5-7|pm
    fn number_and_unit(&self, word: &'t str) -> Option<(&'t str, &'t str)> {
        let (number, unit) = word.split_at(word.find(char::is_alphabetic)?);
        ((is_number(number) || is_range(number)) && self.is_unit(unit)).then_some((number, unit))
    }

    fn is_unit(&self, word: &str) -> bool {
        let lexicon = self.lexicon;
        let lower = (is_capitals(word) && word.len() > 1).then(|| word.to_lowercase());
        let mut entries = lexicon
            .entries_of(word)
            .iter()
            .chain(lower.map_or(&[][..], |lower| lexicon.entries_of(&lower)));
        lexicon.tokens.units.is_some_and(|units| entries.any(|entry| lexicon.fits(entry, units)))
    }

    /// Whether `text` starts with a number that runs into a unit with a sign in it.
    pub(super) fn is_measure(&self, text: &str) -> bool {
        let (digits, rest) = text.split_at(length(text, char::is_numeric));
        !digits.is_empty() && self.signed_unit(digits, rest).is_some()
    }

    /// The length of a unit such as °C or km/h, right after a number.
    pub(super) fn signed_unit(&self, before: &str, text: &str) -> Option<usize> {
        let is_it = |&end: &usize| {
            text.split_at_checked(end).is_some_and(|(unit, after)| {
                !unit.chars().all(is_letter)
                    && !after.starts_with(is_letter)
                    && unit.ends_with(is_letter)
                    && self.is_unit(unit)
            })
        };
        before.ends_with(char::is_numeric).then(|| (2..=LONGEST_UNIT).rev().find(is_it)).flatten()
    }

    /// Whether the gender sign that `rest` starts with joins it to `front`. "Lehrer/in" is one word,
    /// and "aus/in" is two.
    pub(super) fn is_inclusive(&self, front: &str, rest: &str) -> bool {
        let Some((sign, ending)) = self.lexicon.tokens.gender_mark(rest) else { return false };
        let is_noun = is_capitalised(front) && ending > 1;
        front.ends_with(char::is_alphabetic)
            && (is_noun || self.is_known(&[front, &rest[sign..sign + ending]].concat()))
    }

    pub(super) fn word(&mut self, text: &'t str) {
        let index = &self.lexicon.index;
        if let listed @ Some(_) = index.find(text).filter(|_| self.fused_key(text).is_none()) {
            return self.push(text, text.into(), listed);
        }
        let key = self.fused_key(text).map_or_else(|| self.key(text), |key| key.to_owned().into());
        let listed = index.find(&key);
        self.push(text, key, listed);
    }

    /// The listed form of a fused word that stands right after its host.
    fn fused_key(&self, text: &str) -> Option<&str> {
        let lexicon = self.lexicon;
        let fused =
            lexicon.tokens.fused.iter().find(|one| one.written.eq_ignore_ascii_case(text))?;
        let host = self.cut.words.last()?.text;
        let is_joined = host.as_bytes().as_ptr_range().end == text.as_ptr();
        // In tokens that were cut before, nothing shows what was joined.
        let is_likely = self.text.is_empty() && lexicon.index.find(text).is_none();
        let fits = || lexicon.listed_entries(host).any(|entry| lexicon.fits(entry, fused.host));
        ((is_joined || is_likely) && fits()).then_some(&fused.listed)
    }

    /// The word without its gender sign, and with apostrophes for backticks.
    fn key(&self, word: &'t str) -> Cow<'t, str> {
        let tokens = &self.lexicon.tokens;
        let gendered = word.char_indices().skip(1).find_map(|(at, _)| {
            let (sign, ending) = tokens.gender_mark(&word[at..])?;
            (at + sign + ending == word.len()).then(|| [&word[..at], &word[at + sign..]].concat())
        });
        match gendered {
            Some(key) if word.starts_with(char::is_alphabetic) && !word.contains('.') => key.into(),
            _ if word.contains('`') && word.contains(is_letter) => word.replace('`', "'").into(),
            _ => word.into(),
        }
    }
}
