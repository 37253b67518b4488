//! A whole file, with its words located in its text.

use std::ops::Range;

use valenz_text::{Error, tidy};

use super::{FUNCTIONAL, listed};
use crate::conllu::{Reader, Record, Row, features};

const UNIVERSAL_FEATURES: &str = "Abbr Animacy Aspect Case Definite Degree Evident Foreign Gender \
    Mood NumType Number Person Polarity Polite Poss PronType Reflex Tense VerbForm Voice";

#[derive(Default)]
pub(super) struct Corpus {
    file: String,
    /// All tokens, without spaces.
    text: Vec<char>,
    pub tokens: Vec<Range<usize>>,
    pub sentences: Vec<Range<usize>>,
    pub words: Vec<Word>,
}

pub(super) struct Word {
    /// Without the relation's subtype, and with universal features only.
    pub row: Row,
    /// That of its token.
    pub span: Range<usize>,
    pub in_multiword: bool,
    pub head: Head,
    pub function_words: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Head {
    Missing,
    Root,
    Word(usize),
}

impl Corpus {
    pub fn read(reader: Reader) -> Result<Self, Error> {
        let mut corpus = Self { file: reader.name().to_owned(), ..Self::default() };
        for record in reader {
            corpus.add(record?)?;
        }
        Ok(corpus)
    }

    fn add(&mut self, record: Record) -> Result<(), Error> {
        let (first, start) = (self.words.len(), self.text.len());
        let heads = record.tree()?;
        let mut tokens = record.tokens.iter().peekable();
        for (index, mut row) in record.words.into_iter().enumerate() {
            tokens.next_if(|token| token.words.end == index);
            let token = tokens.peek().filter(|token| token.words.contains(&index));
            row.form = letters(&row.form);
            if token.is_none_or(|token| token.words.start == index) {
                let start = self.text.len();
                let form = token.map_or(&row.form, |token| &token.form);
                self.text.extend(letters(form).chars());
                self.tokens.push(start..self.text.len());
            }
            let head = match heads[index] {
                None => Head::Missing,
                Some(0) => Head::Root,
                Some(head) => Head::Word(first + head - 1),
            };
            let span = self.tokens[self.tokens.len() - 1].clone();
            let (row, in_multiword) = (universal(row), token.is_some());
            self.words.push(Word { row, span, in_multiword, head, function_words: Vec::new() });
        }
        for index in first..self.words.len() {
            let word = &self.words[index];
            if let (Head::Word(head), true) = (word.head, listed(FUNCTIONAL, &word.row.deprel)) {
                self.words[head].function_words.push(index);
            }
        }
        self.sentences.push(start..self.text.len());
        Ok(())
    }

    pub fn check_annotated(&self) -> Result<(), Error> {
        let error = |cause| Error::new(cause).in_file(&self.file);
        match self.words.iter().find(|word| word.head == Head::Missing) {
            Some(word) => Err(error("the gold word has no HEAD").on_line(word.row.line)),
            None if self.words.is_empty() => Err(error("the file has no sentences")),
            None => Ok(()),
        }
    }

    pub fn check_same_text(&self, gold: &Self) -> Result<(), Error> {
        if self.text == gold.text {
            return Ok(());
        }
        let at = self.text.iter().zip(&gold.text).take_while(|(a, b)| a == b).count();
        let row = |words: &[Word]| {
            words.iter().find(|word| word.span.end > at).map(|word| word.row.clone())
        };
        let expected = match row(&gold.words) {
            Some(Row { form, line, .. }) => format!("{}:{line} has `{form}`", gold.file),
            None => format!("{} has ended", gold.file),
        };
        let error = match row(&self.words) {
            Some(Row { form, line, .. }) => {
                Error::new(format!("the texts differ: here is `{form}`, but {expected}"))
                    .on_line(line)
            }
            None => Error::new(format!("the texts differ: this one ends, but {expected}")),
        };
        Err(error.in_file(&self.file))
    }
}

/// A form without spaces, and without what the parser drops from raw text.
fn letters(form: &str) -> String {
    tidy(form).replace(char::is_whitespace, "")
}

fn universal(mut row: Row) -> Row {
    row.deprel.truncate(row.deprel.find(':').unwrap_or(row.deprel.len()));
    let pairs = features(&row.feats).filter(|(name, _)| listed(UNIVERSAL_FEATURES, name));
    let mut pairs: Vec<_> = pairs.map(|(name, value)| format!("{name}={value}")).collect();
    pairs.sort();
    row.feats = pairs.join("|");
    row
}
