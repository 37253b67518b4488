//! Where sentences come from.

use std::collections::VecDeque;
use std::path::Path;

use valenz_dg::Grammar;
use valenz_dg::conllu::{Reader, Record};
use valenz_dg::treebank::EdgeScores;
use valenz_text::{Error, Line, Lines, MAX_FILE_BYTES, MAX_LINE_BYTES};

use crate::batch::Feed;

/// A sentence that has not been looked up yet.
pub struct Input {
    /// Where it starts.
    pub line: usize,
    /// Or why the line cannot be read.
    pub content: Result<Content, Error>,
    pub scores: Option<EdgeScores>,
}

pub enum Content {
    Text(String),
    Record(Record),
}

impl Input {
    fn of_text(line: usize, text: Result<String, Error>) -> Self {
        Self { line, content: text.map(Content::Text), scores: None }
    }
}

/// The sentences of a CoNLL-U file.
pub struct Records(pub Reader);

impl Iterator for Records {
    type Item = Result<Input, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let record = self.0.next()?;
        Some(match record.as_ref().map_or_else(Error::line, |record| Some(record.line())) {
            Some(line) => Ok(Input { line, content: record.map(Content::Record), scores: None }),
            None => Err(record.err()?),
        })
    }
}

impl Feed<Input> for Records {
    fn is_ready(&self) -> bool {
        self.0.is_ready()
    }
}

/// The sentences of a file: one a line, or those of its running text.
pub struct Sentences<'g> {
    lines: Lines,
    size: Option<u64>,
    /// The grammar that cuts running text.
    splitter: Option<&'g Grammar>,
    ready: VecDeque<Input>,
    /// A sentence that may go on in the next line, and where it starts.
    open: (usize, String),
}

impl<'g> Sentences<'g> {
    pub fn of_file(path: &Path, splitter: Option<&'g Grammar>) -> Result<Self, Error> {
        let size = path.metadata().ok().map(|file| file.len()).filter(|&size| size > 0);
        Ok(Self::new(Lines::open(path)?, size, splitter))
    }

    pub fn of_text(text: String, splitter: Option<&'g Grammar>) -> Self {
        Self::new(Lines::new("<argument>", Box::new(std::io::Cursor::new(text))), None, splitter)
    }

    fn new(lines: Lines, size: Option<u64>, splitter: Option<&'g Grammar>) -> Self {
        let lines = if splitter.is_some() { lines.max_bytes(MAX_FILE_BYTES) } else { lines };
        Self { lines, size, splitter, ready: VecDeque::new(), open: (0, String::new()) }
    }

    /// What messages call the file.
    pub fn name(&self) -> &str {
        self.lines.name()
    }

    fn close(&mut self) {
        let (line, text) = std::mem::take(&mut self.open);
        self.ready.extend((!text.is_empty()).then_some(Input::of_text(line, Ok(text))));
    }

    fn add(&mut self, line: Line) {
        if line.text.trim().is_empty() || self.open.1.len() > MAX_LINE_BYTES {
            self.close();
        }
        match self.splitter {
            _ if line.text.trim().is_empty() => {}
            None => self.ready.push_back(Input::of_text(line.number, Ok(line.text))),
            Some(grammar) => self.split(grammar, &line),
        }
    }

    fn split(&mut self, grammar: &Grammar, line: &Line) {
        // The last word of the open sentence decides whether it goes on.
        let last_word = self.open.1.rfind(' ').map_or(0, |space| space + 1);
        let text = format!("{} {}", self.open.1.split_off(last_word), line.text);
        if last_word == 0 && text.starts_with(' ') {
            self.open.0 = line.number;
        }
        for (index, sentence) in grammar.split(&text).into_iter().enumerate() {
            if index > 0 {
                self.close();
                self.open.0 = line.number;
            }
            self.open.1.push_str(sentence);
        }
    }
}

impl Iterator for Sentences<'_> {
    type Item = Result<Input, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            match self.lines.next() {
                Some(Ok(line)) => self.add(line),
                Some(Err(error)) => {
                    let Some(line) = error.line() else { return Some(Err(error)) };
                    self.close();
                    self.ready.push_back(Input::of_text(line, Err(error)));
                }
                None => {
                    self.close();
                    break;
                }
            }
        }
        self.ready.pop_front().map(Ok)
    }
}

impl Feed<Input> for Sentences<'_> {
    fn is_ready(&self) -> bool {
        !self.ready.is_empty() || self.splitter.is_none() && self.lines.is_ready()
    }

    fn progress(&self) -> Option<f64> {
        self.size.map(|size| self.lines.bytes_read() as f64 / size as f64)
    }
}
