//! A mistake in an input, and how it is shown.

use std::{fmt, io};

use unicode_width::UnicodeWidthStr;

use crate::printable;

/// How many characters of a long line are shown on either side of the mistake.
const CONTEXT: usize = 60;

/// A mistake in an input: its cause and, as far as known, where it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Details {
    message: String,
    file: Option<String>,
    line: Option<usize>,
    excerpt: Option<String>,
    /// How many characters of the excerpt precede the mistake.
    caret: Option<usize>,
}

impl Error {
    /// A mistake that has no place yet.
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), ..Details::default() }))
    }

    /// A file that cannot be read.
    pub fn io(file: impl Into<String>, cause: &io::Error) -> Self {
        let cause = match cause.kind() {
            io::ErrorKind::NotFound => "no such file".to_owned(),
            io::ErrorKind::IsADirectory => "this is a folder, not a file".to_owned(),
            _ => format!("cannot be read: {cause}"),
        };
        Self::new(cause).in_file(file)
    }

    /// Names the file.
    #[must_use]
    pub fn in_file(mut self, file: impl Into<String>) -> Self {
        self.0.file = Some(file.into());
        self
    }

    /// Names the line, counted from 1.
    #[must_use]
    pub fn on_line(mut self, line: usize) -> Self {
        self.0.line = Some(line);
        self
    }

    /// Quotes the line, and points at a byte offset in it if there is one.
    #[must_use]
    pub fn quoting(mut self, line: &str, offset: Option<usize>) -> Self {
        let column = line.char_indices().take_while(|&(at, _)| at < offset.unwrap_or(0)).count();
        let skipped = column.saturating_sub(CONTEXT);
        let mut rest = line.chars().skip(skipped);
        let mut excerpt = String::from(if skipped > 0 { "…" } else { "" });
        excerpt.extend(rest.by_ref().take(2 * CONTEXT));
        excerpt.extend(rest.next().map(|_| '…'));
        self.0.excerpt = Some(excerpt);
        self.0.caret = offset.map(|_| column - skipped + usize::from(skipped > 0));
        self
    }

    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file's name.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, file, line, excerpt, caret } = &*self.0;
        match (file, line) {
            (Some(file), Some(line)) => write!(f, "{}:{line}: ", printable(file))?,
            (Some(file), None) => write!(f, "{}: ", printable(file))?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        write!(f, "{}", printable(message))?;
        if let Some(excerpt) = excerpt {
            write!(f, "\n  | {}", printable(excerpt))?;
        }
        if let Some((excerpt, caret)) = excerpt.as_ref().zip(*caret) {
            let before: String = excerpt.chars().take(caret).collect();
            write!(f, "\n  | {:1$}^", "", printable(&before).width())?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}
