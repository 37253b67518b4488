//! One module for each subcommand, with its `Args` and its `run`.

pub mod cdg;
pub mod check;
pub mod completions;
pub mod eval;
pub mod fzn;
pub mod gb;
pub mod install_minizinc;
pub mod learning;
pub mod lookup;
pub mod parse;
pub mod scope;
pub mod serve;
pub mod test;
