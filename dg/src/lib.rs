//! Dependency parsing as set constraints, after Duchier (1999).

// Each module uses only those above it. A blank line keeps rustfmt from sorting them.
pub mod conllu;

mod source;

mod signature;

mod conditions;

mod syntax;

mod lexicon;

mod grammar;

mod axioms;

mod search;

mod scope;

mod explain;

mod annotation;

mod repair;

mod train;

pub mod treebank;

pub use annotation::{Annotations, Obstacle, Request, Sheet};
pub use explain::{Edit, EditKind, Explanation, Fault, FaultKind, Repair};
pub use grammar::{Grammar, Loader, MAX_WORDS};
pub use lexicon::Sentence;
pub use search::{Candidate, EdgePattern, Parse, Parser, Reading, Restriction, Strategy};
pub use source::include::BUILT_IN;
pub use valenz_solver::{Limits, Statistics, Stop};
