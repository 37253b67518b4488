//! Constraints on graphs whose nodes are `0..n`.

mod climbing;
mod tree;

pub use climbing::{Edges, Licence, climbing};
pub use tree::tree;
