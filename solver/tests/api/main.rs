//! The solver as its users see it.

mod domains;
mod explorer;
mod expressions;
mod papers;
mod parallel;
mod search;
mod strategies;
