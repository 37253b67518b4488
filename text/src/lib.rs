//! Reads files as people save them, and points at mistakes in them.
//!
//! [`Source`] holds a whole file and [`Lines`] streams one. Both take UTF-8, UTF-16 and
//! Windows-1252, with any line ending, and give [`tidy`] text. [`tables`] reads what spreadsheets
//! save. An [`Error`] shows the file, the line and the cause, and [`unknown`] words the commonest
//! cause. [`Tokens`] cuts up the formulas in a file.
//!
//! ```
//! use valenz_text::{Source, unknown};
//!
//! let source = Source::from_bytes("pets.txt", b"cat\r\ndgo\r\n".to_vec())?;
//! let error = source.error_at(4, unknown("pet", "dgo", ["cat", "dog"]));
//! assert_eq!(error.line(), Some(2));
//! assert_eq!(error.message(), "unknown pet `dgo`; did you mean `dog`?");
//! # Ok::<(), valenz_text::Error>(())
//! ```

mod encoding;
mod error;
mod lines;
mod nearest;
mod source;
mod table;
mod tidy;
mod tokens;
mod versioned;

pub use error::Error;
pub use lines::{Line, Lines, MAX_LINE_BYTES};
pub use nearest::{nearest, unknown};
pub use source::{MAX_FILE_BYTES, Source};
pub use table::{Row, Table, tables};
pub use tidy::{plain_quotes, printable, tidy, untidy};
pub use tokens::{Tokens, unquoted};
pub use versioned::read_toml;
