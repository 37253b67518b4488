//! One module for each subcommand, with its `Args` and its `run`.

pub mod completions;
pub mod eval;
pub mod induce;
pub mod lookup;
