//! Streaming a file line by line.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use crate::encoding::Encoding;
use crate::{Error, tidy};

/// The longest line that [`Lines`] accepts by default.
pub const MAX_LINE_BYTES: usize = 1 << 20;

const BUFFER_BYTES: usize = 1 << 16;
const LF: u16 = b'\n' as u16;
const CR: u16 = b'\r' as u16;

/// A line without its ending.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// Counted from 1.
    pub number: usize,
    /// How many code points precede it in the file, as far as that could be decoded.
    pub offset: usize,
    /// What it says.
    pub text: String,
}

/// The lines of a file, read in constant memory.
///
/// A line that is too long or cannot be decoded gives an error with its number, and the next line
/// follows. An error without a line number concerns the whole file and is the last item.
pub struct Lines<R = Box<dyn Read + Send>> {
    name: String,
    reader: BufReader<R>,
    encoding: Option<Encoding>,
    max_bytes: usize,
    verbatim: bool,
    number: usize,
    /// The code points so far, line endings among them.
    offset: usize,
    /// The last line ended in CR, so an LF that comes next belongs to it.
    after_cr: bool,
    /// The last line was too long, and its rest is still to be skipped.
    overlong: bool,
    bytes_read: u64,
    broken: bool,
}

impl Lines {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Ok(Self::new("<stdin>", Box::new(io::stdin())));
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|cause| Error::io(&name, &cause))?;
        Ok(Self::new(name, Box::new(file)))
    }
}

impl<R: Read> Lines<R> {
    /// Reads from anywhere; messages call it `name`.
    pub fn new(name: impl Into<String>, reader: R) -> Self {
        Self {
            name: name.into(),
            reader: BufReader::with_capacity(BUFFER_BYTES, reader),
            encoding: None,
            max_bytes: MAX_LINE_BYTES,
            verbatim: false,
            number: 0,
            offset: 0,
            after_cr: false,
            overlong: false,
            bytes_read: 0,
            broken: false,
        }
    }

    /// Only decodes, and does not [`tidy`].
    #[must_use]
    pub fn verbatim(mut self) -> Self {
        self.verbatim = true;
        self
    }

    /// Sets the length of the longest line.
    #[must_use]
    pub fn max_bytes(mut self, bytes: usize) -> Self {
        self.max_bytes = bytes;
        self
    }

    /// What messages call the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How far reading has come.
    pub fn bytes_read(&self) -> u64 {
        self.bytes_read
    }

    /// Whether a line that is not blank can be had without waiting for input.
    pub fn is_ready(&self) -> bool {
        let mut rest = self.reader.buffer().iter().skip_while(|&&byte| byte <= b' ');
        rest.any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    fn consume(&mut self, bytes: usize) {
        self.reader.consume(bytes);
        self.bytes_read += bytes as u64;
    }

    fn encoding(&mut self) -> Result<Encoding, Error> {
        if let Some(encoding) = self.encoding {
            return Ok(encoding);
        }
        let start = self.reader.fill_buf().map_err(|cause| Error::io(&self.name, &cause))?;
        let (encoding, mark) =
            Encoding::detect(start).map_err(|cause| Error::new(cause).in_file(&self.name))?;
        self.consume(mark);
        Ok(*self.encoding.insert(encoding))
    }

    /// Moves input to `line` up to and including a line ending, which it returns, or until the line
    /// is too long or the input ends.
    fn read_line(&mut self, encoding: Encoding, line: &mut Vec<u8>) -> io::Result<Option<u16>> {
        let width = encoding.width();
        while line.len() <= self.max_bytes || !line.len().is_multiple_of(width) {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                break;
            }
            // The byte that ends a line may be either half of a UTF-16 unit, or of another one.
            let taken = match buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r')) {
                _ if !line.len().is_multiple_of(width) => 1,
                Some(at) => at + 1,
                None => buffer.len(),
            };
            line.extend_from_slice(&buffer[..taken]);
            self.consume(taken);
            if line.len().is_multiple_of(width) {
                let start = line.len() - width;
                if let ending @ (LF | CR) = encoding.unit(&line[start..]) {
                    line.truncate(start);
                    return Ok(Some(ending));
                }
            }
        }
        Ok(None)
    }

    fn next_line(&mut self) -> Result<Option<Line>, Error> {
        let encoding = self.encoding()?;
        let bytes = loop {
            let mut bytes = Vec::new();
            let ending = self.read_line(encoding, &mut bytes);
            let ending = ending.map_err(|cause| Error::io(&self.name, &cause))?;
            if ending.is_none() && bytes.is_empty() {
                return Ok(None);
            }
            let ends_crlf = self.after_cr && ending == Some(LF) && bytes.is_empty();
            let skipped = ends_crlf || self.overlong;
            self.after_cr = ending == Some(CR);
            self.overlong = ending.is_none();
            if !skipped {
                break bytes;
            }
            self.offset += bytes.len() / encoding.width() + usize::from(ending.is_some());
        };
        self.number += 1;
        // A line that is refused counts by its code units.
        let offset = self.offset;
        self.offset += bytes.len() / encoding.width() + usize::from(!self.overlong);
        let error = |cause: &str| Error::new(cause).in_file(&self.name).on_line(self.number);
        if bytes.len() > self.max_bytes {
            return Err(error(&format!("the line is longer than {} bytes", self.max_bytes)));
        }
        let mut text = encoding.decode(bytes).map_err(error)?;
        self.offset = offset + text.chars().count() + 1;
        if !self.verbatim
            && let Cow::Owned(tidied) = tidy(&text)
        {
            text = tidied;
        }
        Ok(Some(Line { number: self.number, offset, text }))
    }
}

impl<R: Read> Iterator for Lines<R> {
    type Item = Result<Line, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.broken {
            return None;
        }
        let line = self.next_line();
        self.broken = line.as_ref().is_err_and(|error| error.line().is_none());
        line.transpose()
    }
}
