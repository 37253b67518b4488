//! Reads CoNLL-U sentence by sentence.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;
use valenz_text::{Error, Line, Lines};

use super::{Record, Row, Token};

/// The most lines that a sentence may have.
const MAX_LINES: usize = 100_000;

/// The sentences of a CoNLL-U file, read in constant memory.
///
/// A faulty sentence gives an error with the line at fault, and the next sentence follows.
pub struct Reader {
    lines: Lines,
}

impl Reader {
    /// Opens a file, or standard input for `-`. Either may be compressed with gzip.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if path == Path::new("-") {
            return Self::new("<stdin>", io::stdin());
        }
        let name = path.display().to_string();
        Self::new(&name, File::open(path).map_err(|cause| Error::io(&name, &cause))?)
    }

    /// Reads from anywhere; messages call it `name`.
    pub fn new(name: &str, input: impl Read + Send + 'static) -> Result<Self, Error> {
        let mut input = BufReader::new(input);
        let start = input.fill_buf().map_err(|cause| Error::io(name, &cause))?;
        let input: Box<dyn Read + Send> = match start {
            [0x1f, 0x8b, ..] => Box::new(MultiGzDecoder::new(input)),
            _ => Box::new(input),
        };
        Ok(Self { lines: Lines::new(name, input).verbatim() })
    }

    /// What messages call the file.
    pub fn name(&self) -> &str {
        self.lines.name()
    }

    /// Whether more can be had without waiting for input.
    pub fn is_ready(&self) -> bool {
        self.lines.is_ready()
    }
}

impl Iterator for Reader {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut record = Record { file: self.name().to_owned(), ..Record::default() };
        let mut fault = None;
        let mut token_line = 0;
        for line in &mut self.lines {
            match line {
                // Comments above an empty line belong to the next sentence.
                Ok(line) if line.text.trim().is_empty() => {
                    if fault.is_some() || record.has_rows() {
                        break;
                    }
                }
                _ if fault.is_some() => {}
                Ok(line) => {
                    let tokens = record.tokens.len();
                    fault = record.push(&line).err().map(|cause| {
                        let error = Error::new(cause).in_file(&record.file).on_line(line.number);
                        error.quoting(&line.text, None)
                    });
                    if record.tokens.len() > tokens {
                        token_line = line.number;
                    }
                }
                Err(error) => fault = Some(error),
            }
        }
        let error =
            |line, cause: &str| Some(Err(Error::new(cause).in_file(&record.file).on_line(line)));
        let count = record.words.len();
        match fault {
            Some(fault) => Some(Err(fault)),
            None if record.tokens.last().is_some_and(|token| token.words.end > count) => {
                error(token_line, &format!("the range lacks word {}", count + 1))
            }
            None if count > 0 => Some(Ok(record)),
            None if record.has_rows() => error(record.line, "the sentence has no words"),
            None => None,
        }
    }
}

fn number(text: &str) -> Option<usize> {
    let plain = text.bytes().all(|byte| byte.is_ascii_digit()) && !text.is_empty();
    plain.then(|| text.parse().unwrap_or(usize::MAX))
}

impl Record {
    fn has_rows(&self) -> bool {
        !self.words.is_empty() || self.others.iter().any(|(_, line)| !line.starts_with('#'))
    }

    fn push(&mut self, Line { number: line, text, .. }: &Line) -> Result<(), String> {
        let count = self.words.len();
        match count + self.others.len() {
            0 => self.line = *line,
            MAX_LINES => return Err(format!("the sentence has more than {MAX_LINES} lines")),
            _ => {}
        }
        // Files that were joined have a byte order mark in their middle.
        let text = text.trim_start_matches('\u{feff}');
        if !text.starts_with('#') {
            let cells: Vec<_> = text.split('\t').collect();
            let Ok(columns) = <[&str; 9]>::try_from(&cells[1..]) else {
                return Err(format!(
                    "expected 10 columns with tabs between them, found {}",
                    cells.len()
                ));
            };
            let id = cells[0];
            if number(id) == Some(count + 1) {
                self.words.push(Row::from_columns(*line, columns));
                return Ok(());
            } else if let Some((first, last)) = id.split_once('-') {
                self.push_token(id, number(first).zip(number(last)), columns[0])?;
            } else if id.split_once('.').and_then(|(a, b)| number(b).and(number(a))) != Some(count)
            {
                return Err(format!("expected the ID {}, found `{id}`", count + 1));
            }
        }
        self.others.push((count, text.to_owned()));
        Ok(())
    }

    fn push_token(
        &mut self,
        id: &str,
        range: Option<(usize, usize)>,
        form: &str,
    ) -> Result<(), String> {
        let count = self.words.len();
        let cause = match range {
            None => "is not two numbers".to_owned(),
            Some((first, _)) if first != count + 1 => format!("should begin with {}", count + 1),
            Some((first, last)) if last <= first => "should span at least two words".to_owned(),
            _ if self.tokens.last().is_some_and(|token| token.words.end > count) => {
                "overlaps the one before it".to_owned()
            }
            Some((_, last)) => {
                self.tokens.push(Token { form: form.to_owned(), words: count..last });
                return Ok(());
            }
        };
        Err(format!("the range `{id}` {cause}"))
    }
}
