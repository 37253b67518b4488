//! Boolean connectives, and the combinators that work on any constraints.

mod boolean;
mod clause;
mod disjunction;
mod local;
mod reified;

pub use boolean::{all_of, any_of, equivalent, odd, xor};
pub use clause::Clause;
pub use disjunction::or;
pub(crate) use local::{post_guarded, post_refutation};
pub(crate) use reified::{Decidable, post_decidable};
