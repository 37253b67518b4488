//! Names and labels, in quotes where they would otherwise be misread.

use std::fmt::{self, Write};

/// Text as an Oz atom.
pub(crate) struct Oz<'a>(pub &'a str);

impl fmt::Display for Oz<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plain = self.0.starts_with(|c: char| c.is_ascii_lowercase())
            && self.0.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if plain { f.write_str(self.0) } else { write_quoted(f, self.0) }
    }
}

/// Text as the head of a term, where only the term's own punctuation needs quotes.
pub(crate) struct Functor<'a>(pub &'a str);

impl fmt::Display for Functor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let special = |c: char| c.is_whitespace() || c.is_control() || "(),'".contains(c);
        let plain = !self.0.is_empty() && !self.0.contains(special);
        if plain { f.write_str(self.0) } else { write_quoted(f, self.0) }
    }
}

/// Utool escapes the single quote and nothing else, so it has no way to end an atom in a backslash.
/// Such an atom gets double quotes.
fn write_quoted(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    let (quote, escaped) = if text.ends_with('\\') { ('"', "\"\\") } else { ('\'', "'") };
    f.write_char(quote)?;
    for c in text.chars() {
        match c {
            _ if escaped.contains(c) => write!(f, "\\{c}")?,
            _ if c.is_control() => f.write_char(char::REPLACEMENT_CHARACTER)?,
            _ => f.write_char(c)?,
        }
    }
    f.write_char(quote)
}
