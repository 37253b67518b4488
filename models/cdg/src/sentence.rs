//! From text to terminal symbols.

use valenz_solver::Mask;
use valenz_text::Error;

use crate::Grammar;
use crate::formula::Word;

/// The most words in a sentence.
const MAX_WORDS: usize = 250;

/// Words that have been looked up.
#[derive(Clone, Debug)]
pub struct Sentence {
    forms: Vec<String>,
    pub(crate) words: Vec<Option<Word>>,
}

impl Sentence {
    /// The words, spelled as in the input.
    pub fn words(&self) -> &[String] {
        &self.forms
    }

    /// The words that the lexicon lacks. A sentence with one has no reading.
    pub fn unknown(&self) -> impl Iterator<Item = &str> {
        let words = self.forms.iter().zip(&self.words);
        words.filter(|(_, word)| word.is_none()).map(|(form, _)| form.as_str())
    }
}

impl Grammar {
    /// Splits a text at spaces and looks the words up. Punctuation without an entry is left out.
    pub fn sentence(&self, text: &str) -> Result<Sentence, Error> {
        let mut sentence = Sentence { forms: Vec::new(), words: Vec::new() };
        for token in text.split_whitespace() {
            for form in self.split(token) {
                if sentence.forms.len() == MAX_WORDS {
                    let cause = format!("more than {MAX_WORDS} words, which is the limit");
                    return Err(Error::new(cause));
                }
                sentence.forms.push(form.to_owned());
                sentence.words.push(self.look_up(form));
            }
        }
        Ok(sentence)
    }

    /// A token, or else its letters and those marks around them that have an entry.
    fn split<'a>(&self, token: &'a str) -> Vec<&'a str> {
        if self.look_up(token).is_some() {
            return vec![token];
        }
        let is_mark = |c: char| !c.is_alphanumeric();
        let (before, rest) = token.split_at(token.len() - token.trim_start_matches(is_mark).len());
        let (core, after) = rest.split_at(rest.trim_end_matches(is_mark).len());
        let known = |marks: &'a str| {
            marks.split_inclusive(is_mark).filter(|mark| self.look_up(mark).is_some())
        };
        known(before)
            .chain(Some(core).filter(|core| !core.is_empty()))
            .chain(known(after))
            .collect()
    }

    /// A form as written, or in lower case, or a terminal symbol that stands for itself.
    fn look_up(&self, form: &str) -> Option<Word> {
        let symbol =
            || Some(Word { symbol: self.signature.words.number(form)?, features: Mask::new() });
        let listed = |form: &str| self.lexicon.get(form).cloned();
        listed(form).or_else(symbol).or_else(|| listed(&form.to_lowercase()))
    }
}
