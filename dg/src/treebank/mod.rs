//! Weighted grammars: inducing them from treebanks, and finding their best readings.

mod induce;
mod names;
mod weights;

pub use induce::{Progress, Training, Treebank};

/// The longest sentence that is scored as a whole.
const MAX_WORDS: usize = 1000;
