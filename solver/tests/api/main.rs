//! The solver as its users see it.

mod domains;
mod explorer;
mod expressions;
mod learning;
mod papers;
mod parallel;
mod search;
mod strategies;
