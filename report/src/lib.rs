//! What the command line and the Python package both say about a sentence: its [`Analysis`], and
//! that as a [`picture`], an [`outline`] or [`conllu`].
//!
//! The crate serves those two, and changes with them. Other programs should build on `valenz-dg`.

mod analysis;
mod answer;
mod captions;
pub mod conllu;
mod correction;
mod outline;
pub mod picture;
pub mod wording;

pub use analysis::Analysis;
pub use answer::Answer;
pub use outline::{OutlineRow, outline};
