//! A whole file in memory.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::{Error, Lines, tidy};

/// The largest file that [`Source::read`] accepts.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// A named, [`tidy`] text whose lines end in LF.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: Cow<'static, str>,
}

impl Source {
    /// A text that is already decoded; messages call it `name`.
    pub fn new(name: impl Into<String>, text: impl Into<Cow<'static, str>>) -> Self {
        let mut text = text.into();
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n").into();
        }
        if let Cow::Owned(tidied) = tidy(&text) {
            text = tidied.into();
        }
        Self { name: name.into(), text }
    }

    /// Reads a file, or standard input for `-`.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Self::from_reader("<stdin>", io::stdin());
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|cause| Error::io(&name, &cause))?;
        Self::from_reader(&name, file)
    }

    fn from_reader(name: &str, reader: impl Read) -> Result<Self, Error> {
        let mut bytes = Vec::new();
        let read = reader.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes);
        if read.map_err(|cause| Error::io(name, &cause))? > MAX_FILE_BYTES {
            let cause = format!("the file is larger than {} MB", MAX_FILE_BYTES >> 20);
            return Err(Error::new(cause).in_file(name));
        }
        Self::from_bytes(name, bytes)
    }

    /// Decodes the contents of a file.
    pub fn from_bytes(name: impl Into<String>, bytes: Vec<u8>) -> Result<Self, Error> {
        let name = name.into();
        let bytes = match String::from_utf8(bytes) {
            Ok(text) if !text.contains('\0') => return Ok(Self::new(name, text)),
            Ok(text) => text.into_bytes(),
            Err(invalid) => invalid.into_bytes(),
        };
        let mut text = String::new();
        for line in Lines::new(&name, bytes.as_slice()).max_bytes(bytes.len()) {
            text.push_str(&line?.text);
            text.push('\n');
        }
        Ok(Self { name, text: text.into() })
    }

    /// What messages call the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The contents.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line, counted from 1, that holds a byte offset.
    pub fn line_of(&self, offset: usize) -> usize {
        1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }

    /// A mistake in the file as a whole.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(message).in_file(&self.name)
    }

    /// A mistake at a byte offset.
    pub fn error_at(&self, offset: usize, message: impl Into<String>) -> Error {
        let offset = offset.min(self.text.trim_end().len());
        let start = self.text.as_bytes()[..offset].iter().rposition(|&byte| byte == b'\n');
        let start = start.map_or(0, |newline| newline + 1);
        let line = self.text[start..].lines().next().unwrap_or_default();
        self.error(message).on_line(self.line_of(offset)).quoting(line, Some(offset - start))
    }

    /// A mistake somewhere on a line, counted from 1.
    pub fn error_on_line(&self, line: usize, message: impl Into<String>) -> Error {
        let text = self.text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
        self.error(message).on_line(line).quoting(text, None)
    }
}
