//! Python's expressions arrive as [terms](term), which a [`Model`] flattens into the solver's
//! variables and constraints: [`ints`], [`sets`] and [`truths`]. A [`Search`] solves it.

mod ints;
mod model;
mod search;
mod sets;
mod term;
mod truths;

pub use model::Model;
pub use search::Search;
