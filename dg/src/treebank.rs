//! Learning from treebanks, and scores from other parsers.

pub use crate::search::best::EdgeScores;
pub use crate::train::{Progress, Training, Treebank};
