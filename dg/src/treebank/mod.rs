//! Weighted grammars: inducing them from treebanks, and finding their best readings.

mod best;
mod induce;
mod names;
mod weighted;
mod weights;

pub use best::EdgeScores;
pub(crate) use best::{Rank, Ranking, rank};
pub use induce::{Progress, Training, Treebank};
pub(crate) use weighted::Weighted;
