//! The solver as its users see it.

mod domains;
mod explorer;
mod papers;
mod parallel;
mod search;
mod strategies;
