//! From text to entries.
//!
//! Loading spells out every word form, but notes only which rows and paradigm slots gave it. The
//! entries of a form are worked out when a sentence first needs them.

mod analogy;
mod build;
mod case;
mod describe;
mod description;
mod guess;
mod index;
mod lookup;
mod merge;
mod morphology;
mod rows;
mod sentence;
mod siblings;
mod spelling;
mod survey;
#[cfg(test)]
mod tests;
mod tokens;

use valenz_solver::Mask;

pub(crate) use build::Tables;
pub(crate) use case::{is_capitalised, is_capitals, recased};
use description::Descriptions;
use guess::Guess;
use index::Index;
use lookup::Cache;
use morphology::Morphology;
pub use sentence::Sentence;
pub(crate) use sentence::{Form, GradedForm, Word};
pub(crate) use siblings::Allowed;
use spelling::Spelling;
use tokens::Tokens;

#[derive(Clone, Copy)]
pub(crate) struct Options {
    pub guess: bool,
    pub max_words: usize,
}

pub(crate) struct Lexicon {
    index: Index,
    descriptions: Descriptions,
    /// For each attribute, the values of an entry that does not mention it.
    pub defaults: Vec<Mask>,
    morphology: Morphology,
    spelling: Spelling,
    tokens: Tokens,
    guesses: Vec<Guess>,
    max_words: usize,
    cache: Cache,
}
