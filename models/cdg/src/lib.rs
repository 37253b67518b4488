//! Constraint Dependency Grammar (Maruyama 1990).
//!
//! Each word has some roles, and each role takes a label and a modifiee. A [`Grammar`] is a list of
//! formulas about one or two roles. A [`Network`] holds all the parses of a sentence in packed
//! form, and more constraints can be added to it at any time.
//!
//! ```
//! use valenz_cdg::{Grammar, Network};
//! use valenz_solver::Limits;
//! use valenz_text::Source;
//!
//! let grammar = Grammar::from_source(Source::new("chain.toml", r#"
//!     format = 1
//!     roles = ["governor"]
//!     labels = ["DEP"]
//!     lexicon = { a = "A" }
//!     constraints.leftwards = "mod(x) < pos(x) | pos(x) = 1 & mod(x) = nil"
//! "#))?;
//! let mut network = Network::new(&grammar, &grammar.sentence("a a a a")?, &Limits::default())?;
//! assert_eq!(network.readings(Limits::default()).count(), 6);
//!
//! network.add(&[grammar.constraint("mod(x) = mod(y) -> x = y")?], &Limits::default());
//! assert!(network.roles().all(|role| role.values.len() == 1));
//! # Ok::<(), valenz_text::Error>(())
//! ```

mod file;
mod formula;
mod grammar;
mod greibach;
mod network;
mod readings;
mod sentence;

pub use file::BuiltIn;
pub use grammar::{Constraint, Grammar};
pub use greibach::from_greibach;
pub use network::{Network, Role, Value};
pub use readings::Readings;
pub use sentence::Sentence;
