//! The other ways in which a word may be listed.

use super::case::{is_capitalised, is_capitals, recased};
use super::index::{FormId, Index};
use crate::source::document::{Node, Result};

/// How many combinations of variants are tried for one word.
const MOST_VARIANTS: usize = 256;

/// What surrounds a word, as far as its letter case is concerned.
#[derive(Clone, Copy, Default)]
pub struct Context {
    /// It starts a sentence or a quotation.
    pub initial: bool,
    /// The sentence has no capitals, and the grammar allows for that.
    pub caseless: bool,
}

pub struct Spelling {
    initial_capital: bool,
    lower_case: bool,
    all_capitals: bool,
    other_case: bool,
    /// What is written, and what is listed.
    variants: Vec<(String, String)>,
}

impl Spelling {
    pub fn read(table: &Node) -> Result<Self> {
        table.allow(&[
            "initial_capital",
            "lower_case",
            "all_capitals",
            "other_case",
            "variants",
        ])?;
        let mut variants = Vec::new();
        for pair in table.or_empty("variants").list()? {
            match pair.texts()?[..] {
                [written, listed] if !written.text.is_empty() => {
                    variants.push((written.text.to_owned(), listed.text.to_owned()));
                    variants.push((recased(written.text, true), recased(listed.text, true)));
                    variants.dedup();
                }
                _ => return Err(pair.at.mistake(r#"expected a pair such as ["ae", "ä"]"#)),
            }
        }
        Ok(Self {
            initial_capital: table.flag_of("initial_capital")?,
            lower_case: table.flag_of("lower_case")?,
            all_capitals: table.flag_of("all_capitals")?,
            other_case: table.flag_of("other_case")?,
            variants,
        })
    }

    pub fn is_caseless<'a>(&self, sentence: impl IntoIterator<Item = &'a str>) -> bool {
        self.lower_case && !sentence.into_iter().any(|part| part.contains(char::is_uppercase))
    }

    /// Whether the context may be what gave the word its letter case.
    #[inline]
    pub fn is_doubtful(&self, word: &str, context: Context) -> bool {
        context.caseless || context.initial && self.initial_capital && is_capitalised(word)
    }

    /// The listed forms that a word may be.
    pub fn forms(&self, word: &str, context: Context, index: &Index) -> Vec<FormId> {
        let mut found = Vec::new();
        self.find(word, index, &mut found);
        if self.is_doubtful(word, context) {
            self.find(&recased(word, context.caseless), index, &mut found);
        }
        if !found.is_empty() {
            return found;
        }
        if self.other_case || self.all_capitals && is_capitals(word) {
            let lower = word.to_lowercase();
            self.find(&recased(&lower, true), index, &mut found);
            self.find(&lower, index, &mut found);
            if found.is_empty() {
                self.find(&word.to_uppercase(), index, &mut found);
            }
        } else if context.initial {
            self.find(&recased(word, false), index, &mut found);
        }
        found
    }

    /// The word in each letter case that may be its own.
    pub fn cases(&self, word: &str, context: Context) -> Vec<String> {
        let mut cases = vec![word.to_owned()];
        if self.all_capitals && is_capitals(word) {
            let lower = word.to_lowercase();
            cases.extend([recased(&lower, true), lower]);
        } else if context.caseless || context.initial {
            cases.push(recased(word, context.caseless));
        }
        cases.dedup();
        cases
    }

    /// Whether the word or a variant of it is listed in its own letter case.
    pub fn has_variant(&self, word: &str, index: &Index) -> bool {
        let mut found = Vec::new();
        self.find(word, index, &mut found);
        !found.is_empty()
    }

    /// Adds the form with this spelling, or else those with its variants.
    pub fn find(&self, word: &str, index: &Index, found: &mut Vec<FormId>) {
        let mut add = |spelling: &str| {
            let id = index.find(spelling);
            found.extend(id.filter(|id| !found.contains(id)));
            id.is_some()
        };
        if word.len() > 4 * index.longest() || add(word) {
            return;
        }
        // Each candidate has a front that is settled, and is changed once more after that.
        let mut candidates = vec![(word.to_owned(), 0)];
        let mut tried = 0;
        while let Some((spelling, settled)) = candidates.get(tried).cloned() {
            tried += 1;
            for (written, listed) in &self.variants {
                let places = (settled..spelling.len())
                    .filter(|&at| spelling.as_bytes()[at..].starts_with(written.as_bytes()));
                for at in places.take(MOST_VARIANTS.saturating_sub(candidates.len())) {
                    let changed =
                        [&spelling[..at], listed, &spelling[at + written.len()..]].concat();
                    add(&changed);
                    candidates.push((changed, at + listed.len()));
                }
            }
        }
    }
}
