//! A sentence whose words have been looked up.

use std::sync::{Arc, OnceLock};

use valenz_solver::Mask;

/// The words of a sentence, with their lexicon entries.
#[derive(Clone)]
pub struct Sentence {
    pub(crate) words: Vec<Word>,
    /// Punctuation that is no word, each mark with the number of words to its left.
    pub(crate) marks: Vec<(usize, char)>,
}

#[derive(Clone)]
pub(crate) struct Word {
    /// As spelled in the input.
    pub text: String,
    pub guessed: bool,
    /// Without entries for an unknown word.
    pub form: Arc<Form>,
}

/// The entries of a word form. The lexicon shares it among all the form's occurrences.
pub(crate) struct Form {
    pub entries: Vec<Entry>,
    /// What the grammar's rules make of the entries, worked out on first use.
    pub profile: OnceLock<()>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    pub lemma: Arc<str>,
    /// For each attribute, the values that the entry allows.
    pub values: Vec<Mask>,
    pub required: Mask,
    /// The required and the optional complements.
    pub permitted: Mask,
}
