//! Dependency parsing as set constraints, after Duchier (1999).

mod analysis;
mod axioms;
mod compile;
pub mod conllu;
mod explain;
mod grammar;
mod inspect;
mod lexicon;
mod parser;
mod reading;
mod restriction;
mod sentence;
mod sheet;
pub mod treebank;

pub use explain::{Explanation, Fault, FaultKind};
pub use grammar::{BUILT_IN, Grammar, Loader, MAX_WORDS};
pub use inspect::Candidate;
pub use parser::{Parse, Parser, Strategy};
pub use reading::Reading;
pub use restriction::{EdgePattern, Restriction};
pub use sentence::Sentence;
pub use sheet::{Annotations, Obstacle, Request, Sheet};
pub use valenz_solver::{Limits, Statistics, Stop};
