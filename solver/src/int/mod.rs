//! Constraints on integers. Comparisons are the methods of [`IntExpr`].

mod all_different;
mod binary;
mod expression;
mod linear;
mod membership;
mod relation;
mod select;
mod select_constants;
mod weighted_sum;

pub use all_different::all_different;
pub use expression::{IntExpr, Sum};
pub use membership::member;
pub use relation::Relation;
pub use select::select;
pub use select_constants::select_constants;
pub use weighted_sum::weighted_sum;
