//! A FlatZinc solver with native sets, and the library through which MiniZinc uses it.
//!
//! ```
//! use valenz_flatzinc::{Model, Options};
//! use valenz_text::Source;
//!
//! let text = "var 1..3: x :: output_var; constraint int_lt(1, x); solve maximize x;";
//! let mut output = Vec::new();
//! Model::new(&Source::new("tiny.fzn", text))?.solve(&Options::default(), &mut output)?;
//! assert_eq!(output, b"x = 3;\n----------\n==========\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The text is read into a program (`syntax`), simplified (`presolve`), posted to a space
//! (`builder`, `constraints`), searched (`strategy`, `solve`) and reported (`output`).

mod builder;
mod constraints;
mod model;
mod orders;
mod output;
mod presolve;
mod program;
mod solve;
mod strategy;
mod syntax;
mod unbounded;
mod wide;

pub use model::Model;
pub use solve::{Ending, Options};

/// The name and the text of each file of the solver's MiniZinc library.
pub const MINIZINC_LIBRARY: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/mznlib.rs"));
