//! Dependency parsing as set constraints, after Duchier (1999).
#![allow(dead_code)]

pub mod conllu;
mod grammar;
mod sentence;
pub mod treebank;

pub use grammar::Grammar;
pub use sentence::Sentence;
