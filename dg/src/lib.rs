//! Dependency parsing as set constraints, after Duchier (1999).
#![allow(dead_code)]

mod grammar;
mod sentence;

pub use grammar::Grammar;
pub use sentence::Sentence;
