//! What a grammar's lexicon tells of text.

use valenz_text::Error;

use super::Grammar;
use crate::lexicon::Sentence;
use crate::signature::{AGR, CAT};
use crate::syntax::Entry;

impl Grammar {
    /// Cuts a paragraph into sentences, minding the grammar's abbreviations and ordinals.
    pub fn split<'t>(&self, paragraph: &'t str) -> Vec<&'t str> {
        self.lexicon.split(paragraph)
    }

    /// Cuts a sentence into words and looks them up. It fails if there are too many.
    pub fn sentence(&self, text: &str) -> Result<Sentence, Error> {
        self.lexicon.read_text(text)
    }

    /// Looks up tokens that are already cut. Each is one word, unless it is all punctuation and has
    /// no entry.
    pub fn sentence_of(&self, tokens: &[impl AsRef<str>]) -> Result<Sentence, Error> {
        self.lexicon.look_up(tokens, false)
    }

    /// Every form in the lexicon.
    pub fn forms(&self) -> impl ExactSizeIterator<Item = &str> {
        self.lexicon.forms()
    }

    /// The lemma and the description of each entry of a word, counted from 0.
    pub fn entries<'s>(
        &self,
        sentence: &'s Sentence,
        word: usize,
    ) -> impl ExactSizeIterator<Item = (&'s str, String)> {
        sentence.words[word]
            .form
            .entries
            .iter()
            .map(|entry| (&*entry.lemma, self.show_entry(entry)))
    }

    fn show_entry(&self, entry: &Entry) -> String {
        let mut items = vec![self.syntax.show_values(CAT, &entry.values[CAT])];
        for (attribute, values) in entry.values.iter().enumerate().skip(AGR) {
            if *values != self.lexicon.defaults[attribute] {
                let shown = self.syntax.show_values(attribute, values);
                items.push(match attribute {
                    AGR => format!("[{shown}]"),
                    _ => format!("{}={shown}", self.syntax.attributes[attribute].name),
                });
            }
        }
        for role in entry.permitted.iter() {
            let sign = if entry.required.contains(role) { '+' } else { '?' };
            items.push(format!("{sign}{}", self.syntax.roles[role].rule.name));
        }
        items.join(" ")
    }
}
