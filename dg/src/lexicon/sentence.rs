//! A sentence whose words have been looked up.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use valenz_solver::Mask;

use crate::conditions::Term;
use crate::syntax::{Entry, Profile};

/// The words of a sentence, with their lexicon entries.
#[derive(Clone)]
pub struct Sentence {
    pub(crate) words: Vec<Word>,
    /// Punctuation that is no word, each mark with the number of words to its left.
    pub(crate) marks: Vec<(usize, char)>,
    pub(crate) spans: Vec<Range<usize>>,
    /// What the spans count in.
    pub(crate) text: String,
}

impl Sentence {
    /// The words, as spelled in the input.
    pub fn words(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.words.iter().map(|word| word.text.as_str())
    }

    /// Where each word stands, in code points of the text as it was given. Tokens that were cut
    /// before count as a text with a space after each.
    pub fn spans(&self) -> &[Range<usize>] {
        &self.spans
    }

    /// The words for which there is neither an entry nor a guess.
    pub fn unknown(&self) -> impl Iterator<Item = &str> + Clone {
        self.words.iter().filter(|word| !word.known).map(|word| word.text.as_str())
    }

    /// The words whose entries are all guesses.
    pub fn guessed(&self) -> impl Iterator<Item = &str> + Clone {
        self.words.iter().filter(|word| word.guessed).map(|word| word.text.as_str())
    }

    /// Whether all the entries of a word, counted from 0, are guesses.
    pub fn is_guessed(&self, word: usize) -> bool {
        self.words[word].guessed
    }

    /// The punctuation that is no word, each mark with the number of words to its left.
    pub fn marks(&self) -> &[(usize, char)] {
        &self.marks
    }

    /// The words in a term that the sentence alone decides. Any other term has none here.
    pub(crate) fn constant_words(&self, term: &Term) -> Mask {
        term.words(self.words.len(), &self.marks)
    }
}

#[derive(Clone)]
pub(crate) struct Word {
    /// As spelled in the input.
    pub text: String,
    /// All its entries are guesses.
    pub guessed: bool,
    /// It is listed or guessed, although its entries may all be contradictory.
    pub known: bool,
    /// Without entries for an unknown word.
    pub form: Arc<Form>,
}

/// The entries of a word form. The lexicon shares it among all the form's occurrences.
pub(crate) struct Form {
    pub entries: Vec<Entry>,
    /// Worked out on first use.
    pub profile: OnceLock<Profile>,
    /// How it is spelled, if some of the entries are listed.
    pub listed_as: Option<Box<str>>,
    /// Worked out on first use.
    pub graded: OnceLock<GradedForm>,
}

/// A form as the graded syntax sees it.
pub(crate) struct GradedForm {
    pub form: Arc<Form>,
    /// For each of its entries, the number of the one that it comes from.
    pub origins: Vec<usize>,
    /// The entries that it would get if it were not listed. They are numbered after its own.
    pub unlisted: Vec<Entry>,
}

impl Form {
    pub fn new(entries: Vec<Entry>) -> Arc<Self> {
        Self::listed(None, entries)
    }

    pub fn listed(spelling: Option<&str>, entries: Vec<Entry>) -> Arc<Self> {
        let (profile, graded) = Default::default();
        Arc::new(Self { entries, profile, listed_as: spelling.map(Box::from), graded })
    }

    /// One of its own entries, or an unlisted one. An unknown word has neither.
    pub fn entry(&self, number: usize) -> Option<&Entry> {
        let unlisted = || self.graded.get()?.unlisted.get(number - self.entries.len());
        self.entries.get(number).or_else(unlisted)
    }
}
