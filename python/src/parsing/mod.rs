//! From a [`Grammar`] and a [`Query`] to a lazy [`Listing`], or to the [`Outcome`] of each sentence.

mod explanation;
mod grammar;
mod held;
mod listing;
mod outcome;
mod query;
mod reading;
mod scope;
mod sentence;

pub use grammar::Grammar;
pub use listing::Listing;
pub use outcome::Outcome;
pub use query::Query;
pub use reading::Reading;
pub use sentence::Sentence;
