//! The solver as its users see it.

mod domains;
mod papers;
mod search;
