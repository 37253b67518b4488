//! A loaded grammar: its syntax, its lexicon, its link to treebanks, and the files it came from.

mod check;
mod core;
mod load;
mod lookup;
pub(crate) mod mapping;
pub(crate) mod names;
pub(crate) mod semantics;
#[cfg(test)]
mod tests;
pub(crate) mod weighted;
pub(crate) mod weights;

use std::path::PathBuf;

use crate::lexicon::Lexicon;
use crate::syntax::Syntax;
pub use load::{Loader, MAX_WORDS};
use mapping::Mapping;
use weighted::Weighted;

/// A dependency grammar with its lexicon.
pub struct Grammar {
    pub(crate) syntax: Syntax,
    pub(crate) lexicon: Lexicon,
    pub(crate) ud: Option<Mapping>,
    pub(crate) weighted: Option<Weighted>,
    files: Vec<PathBuf>,
    /// Why the paper's model cannot serve it.
    pub(crate) beyond_core: Option<valenz_text::Error>,
    pub(crate) semantics: Option<semantics::Semantics>,
}
