//! The rows of an export, where one word of the grammar may be several.

use super::{Sheet, cut};
use crate::conllu::Record;
use crate::grammar::mapping::{Contraction, Mapping};

pub(super) struct Parts<'m> {
    pub record: Record,
    /// By row.
    pub kinds: Vec<Part<'m>>,
}

#[derive(Clone, Copy)]
pub(super) enum Part<'m> {
    /// Punctuation, which is no word to the grammar.
    Mark,
    /// A word, a part of it between hyphens, or the first of a contraction.
    Of(usize),
    /// The second of the contraction in the row above.
    Second(&'m Contraction),
}

impl Sheet {
    /// Each word in one row.
    pub(super) fn whole(&self) -> Parts<'static> {
        let mut kinds = vec![Part::Mark; self.record.words.len()];
        self.rows.iter().enumerate().for_each(|(word, &row)| kinds[row] = Part::Of(word));
        Parts { record: self.record.clone(), kinds }
    }

    /// Splits words at hyphens, and the contractions that `applies` accepts, if the rows are ours to cut.
    pub(super) fn parts<'m>(
        &self,
        mapping: &'m Mapping,
        applies: impl Fn(usize, &Contraction) -> bool,
    ) -> Parts<'m> {
        let Some(whole) = &self.pieces else { return self.whole() };
        let (mut pieces, mut kinds, mut word) = (Vec::new(), Vec::new(), 0);
        for piece in whole {
            let form = piece.text.to_lowercase();
            let fits = |rule: &&Contraction| rule.forms.contains(&form) && applies(word, rule);
            if !piece.is_word {
                pieces.push(piece.clone());
                kinds.push(Part::Mark);
                continue;
            } else if let Some(rule) = mapping.contractions.iter().find(fits) {
                let mut piece = piece.clone();
                piece.parts = cut::cased_like(&piece.text, &rule.words);
                pieces.push(piece);
                kinds.extend([Part::Of(word), Part::Second(rule)]);
            } else {
                let parts = piece.hyphenated(&mapping.between_hyphens(&piece.text));
                kinds.extend(
                    parts.iter().map(|p| if p.is_word { Part::Of(word) } else { Part::Mark }),
                );
                pieces.extend(parts);
            }
            word += 1;
        }
        Parts {
            record: Record { others: self.record.others.clone(), ..cut::record(&pieces) },
            kinds,
        }
    }
}

impl Parts<'_> {
    /// By word, ascending. A contraction's second is not among them.
    pub fn rows(&self) -> Vec<Vec<usize>> {
        let mut rows = Vec::new();
        for (row, kind) in self.kinds.iter().enumerate() {
            if let &Part::Of(word) = kind {
                rows.resize(word + 1, Vec::new());
                rows[word].push(row);
            }
        }
        rows
    }

    /// The lemma of a word's part, given the word's rows and its lemma.
    pub fn lemma(&self, row: usize, rows: &[usize], lemma: &str) -> String {
        let form = &self.record.words[row].form;
        match self.kinds.get(row + 1) {
            Some(Part::Second(rule)) if rule.forms.contains(&lemma.to_lowercase()) => {
                &rule.words[0]
            }
            _ if lemma.is_empty() => form,
            _ if rows.len() == 1 => lemma,
            _ if rows.last() == Some(&row) && lemma.contains('-') && !form.contains('-') => {
                lemma.rsplit('-').next().unwrap_or(form)
            }
            _ => form,
        }
        .to_owned()
    }
}

impl Mapping {
    /// Numbers, addresses and names of files stay whole.
    fn between_hyphens<'t>(&self, word: &'t str) -> Vec<&'t str> {
        let is_word = |part: &str| {
            let letters = |c: char| c.is_alphanumeric() || c == '.' && part.ends_with('.');
            part.starts_with(char::is_alphanumeric) && part.chars().all(letters)
        };
        if !self.split_hyphens
            || !word.contains(char::is_alphabetic)
            || !word.split('-').all(is_word)
        {
            return vec![word];
        }
        let (mut parts, mut start) = (Vec::new(), 0);
        for (hyphen, _) in word.match_indices('-') {
            if !self.prefixes.contains(&word[start..hyphen].to_lowercase()) {
                parts.push(&word[std::mem::replace(&mut start, hyphen + 1)..hyphen]);
            }
        }
        parts.push(&word[start..]);
        parts
    }
}
