//! Constraints on graphs whose nodes are `0..n`.

mod arborescence;
mod climbing;
mod projective;
mod tree;
mod tree_order;
mod weighted_tree;

pub use arborescence::{HeaviestTree, WeightedEdge, heaviest_tree};
pub use climbing::{Edges, Licence, climbing};
pub use projective::{partly_ordered, projective};
pub use tree::tree;
pub use tree_order::{Regions, tree_order};
pub use weighted_tree::weighted_tree;
