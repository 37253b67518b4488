//! Dependency parsing as set constraints, after Duchier (1999).
#![allow(dead_code)]

pub mod conllu;
mod grammar;
mod lexicon;
mod sentence;
pub mod treebank;

pub use grammar::{BUILT_IN, Grammar, Loader, MAX_WORDS};
pub use sentence::Sentence;
