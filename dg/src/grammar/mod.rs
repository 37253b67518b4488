//! A loaded grammar: its syntax, its lexicon, its link to treebanks, and the files it came from.

pub(crate) mod advice;
mod check;
mod core;
mod graded;
pub(crate) mod link;
mod load;
mod lookup;
pub(crate) mod mapping;
pub(crate) mod names;
pub(crate) mod scores;
pub(crate) mod semantics;
mod shown;
pub(crate) mod slips;
mod stored;
#[cfg(test)]
mod tests;
pub(crate) mod usage;
pub(crate) mod weighted;
pub(crate) mod weights;

use std::path::PathBuf;

use crate::conditions::Rule;
use crate::lexicon::Lexicon;
use crate::syntax::Syntax;
pub use load::{Loader, MAX_WORDS};
use mapping::Mapping;
use scores::{Trained, WeightsFile};
use slips::Slips;
use weighted::Weighted;

/// A dependency grammar with its lexicon.
pub struct Grammar {
    pub(crate) syntax: Syntax,
    pub(crate) lexicon: Lexicon,
    pub(crate) ud: Option<Mapping>,
    pub(crate) weighted: Option<Weighted>,
    /// Some dimensions, each with the condition under which a word shows it.
    pub(crate) shown: Vec<(usize, Rule)>,
    pub(crate) scores: Option<WeightsFile<Trained>>,
    pub(crate) slips: Slips,
    files: Vec<PathBuf>,
    /// Why the paper's model cannot serve it.
    pub(crate) beyond_core: Option<valenz_text::Error>,
    pub(crate) semantics: Option<semantics::Semantics>,
}
