//! Principle-based parsing on one packed graph, after Martin's sketch of a parser for Government
//! and Binding theory.
//!
//! Each word is a variable, whose values are the ways in which it can project and attach. From left
//! to right, four operations generate these values freely, and the [`Principle`]s, which are binary
//! constraints, filter them. Search unpacks the [`Graph`] into [`Reading`]s.
//!
//! ```
//! use valenz_gb::{Graph, Lexicon, Principle, Principles};
//! use valenz_solver::Limits;
//! use valenz_text::Source;
//!
//! let lexicon = Lexicon::from_source(&Source::new("words.toml", r#"
//!     format = 1
//!     class = [
//!         { category = "pronoun", words = "he", agreement = "masc", cases = "nom" },
//!         { category = "pronoun", words = "him", agreement = "masc", cases = "acc" },
//!         { category = "verb", words = "sleep slept slept" },
//!     ]"#))?;
//! let limits = Limits::default();
//!
//! let good = lexicon.sentence("He slept.")?;
//! let graph = Graph::new(&good, Principles::ALL, &limits)?;
//! let trees: Vec<_> = graph.readings(limits.clone()).map(|tree| tree.to_string()).collect();
//! assert_eq!(trees, ["[IP [NP_1 He] [I' [I e] [VP [V slept]]]]"]);
//!
//! let bad = lexicon.sentence("Him slept.")?;
//! let violations = valenz_gb::violations(&bad, Principles::ALL, &limits);
//! assert_eq!(violations, Some(vec![[Principle::Case].into_iter().collect()]));
//! # Ok::<(), valenz_text::Error>(())
//! ```

mod graph;
mod label;
mod lexicon;
mod operations;
mod principles;
mod readings;
mod sentence;
mod size;
mod tree;

pub use graph::Graph;
pub use lexicon::Lexicon;
pub use principles::{Principle, Principles};
pub use readings::{Readings, violations};
pub use sentence::Sentence;
pub use size::{Size, Step};
pub use tree::Reading;
