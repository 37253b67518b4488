//! Where sentences come from.

use std::collections::VecDeque;
use std::path::Path;

use valenz_dg::Grammar;
use valenz_dg::conllu::{Reader, Record};
use valenz_dg::treebank::EdgeScores;
use valenz_text::{Error, Line, Lines, MAX_FILE_BYTES, MAX_LINE_BYTES, tidy};

use crate::batch::Feed;

/// Running text that is longer, in bytes, is not cut again after each line.
const SHORT_TEXT: usize = 2_000;

/// A sentence that has not been looked up yet.
pub struct Input {
    /// Where it starts.
    pub line: usize,
    pub layout: Layout,
    /// Or why the line cannot be read.
    pub content: Result<Content, Error>,
    pub scores: Option<EdgeScores>,
}

/// Where a sentence lies in running text, in code points.
#[derive(Default)]
pub struct Layout {
    /// So many precede it, and so many of those on its line.
    pub offset: usize,
    pub column: usize,
    /// Those of its own that start a further line.
    pub breaks: Vec<usize>,
    /// Those of the breaks that follow a CRLF.
    pub wide_breaks: Vec<usize>,
}

impl Layout {
    /// Puts one space for each line ending of a sentence, and notes where.
    fn join_lines(&mut self, sentence: &str) -> String {
        let mut next = 0;
        for line in sentence.split_inclusive('\n').filter(|line| line.ends_with('\n')) {
            let is_wide = line.ends_with("\r\n");
            next += line.chars().count() - usize::from(is_wide);
            self.breaks.push(next);
            self.wide_breaks.extend(is_wide.then_some(next));
        }
        sentence.replace("\r\n", " ").replace('\n', " ")
    }
}

pub enum Content {
    /// As it was given, not yet tidy.
    Text(String),
    Record(Record),
}

impl Input {
    fn of_text(line: usize, text: Result<String, Error>) -> Self {
        Self { line, layout: Layout::default(), content: text.map(Content::Text), scores: None }
    }
}

/// The sentences of a CoNLL-U file.
pub struct Records(pub Reader);

impl Iterator for Records {
    type Item = Result<Input, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let record = self.0.next()?;
        Some(match record.as_ref().map_or_else(Error::line, |record| Some(record.line())) {
            Some(line) => Ok(Input {
                line,
                layout: Layout::default(),
                content: record.map(Content::Record),
                scores: None,
            }),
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
    open: Open,
}

/// Running text whose sentences the next line may still change.
#[derive(Default)]
struct Open {
    /// It has as many code points as the input: CRLF is a zero-width space and LF.
    text: String,
    line: usize,
    /// The code points before it, and those up to its end.
    offset: usize,
    end: usize,
    /// Those before it on its line.
    column: usize,
    /// Its length after it was last cut.
    uncut: usize,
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
        Self {
            lines: lines.verbatim(),
            size,
            splitter,
            ready: VecDeque::new(),
            open: Open::default(),
        }
    }

    /// What messages call the file.
    pub fn name(&self) -> &str {
        self.lines.name()
    }

    fn close(&mut self) {
        self.cut(0);
        self.open = Open::default();
    }

    fn add(&mut self, line: Line) {
        let is_blank = tidy(&line.text).trim().is_empty();
        if is_blank || self.open.uncut > MAX_LINE_BYTES {
            self.close();
        }
        match self.splitter {
            _ if is_blank => {}
            None => self.ready.push_back(Input::of_text(line.number, Ok(line.text))),
            Some(_) => self.extend(&line),
        }
    }

    fn extend(&mut self, line: &Line) {
        let open = &mut self.open;
        if open.text.is_empty() {
            (open.line, open.offset, open.column) = (line.number, line.offset, 0);
        } else {
            open.text.push_str(if line.offset - open.end > 1 { "\r\n" } else { "\n" });
        }
        open.text.push_str(&line.text);
        open.end = line.offset + line.text.chars().count();
        // The last sentence may yet turn out to report the one before it.
        if open.text.len() < SHORT_TEXT || open.text.len() > 2 * open.uncut {
            self.cut(2);
        }
    }

    /// Passes on the sentences of the open text, but for the last few.
    fn cut(&mut self, kept: usize) {
        let Some(grammar) = self.splitter else { return };
        let open = &mut self.open;
        let (sentences, mut done) = (grammar.split(&open.text), 0);
        for (index, sentence) in sentences.iter().enumerate() {
            let start = sentence.as_ptr().addr() - open.text.as_ptr().addr();
            let passed = &open.text[std::mem::replace(&mut done, start)..start];
            open.line += passed.matches('\n').count();
            open.offset += passed.chars().count();
            open.column = match passed.rsplit_once('\n') {
                Some((_, last)) => last.chars().count(),
                None => open.column + passed.chars().count(),
            };
            if index + kept >= sentences.len() {
                break;
            }
            let mut layout =
                Layout { offset: open.offset, column: open.column, ..Layout::default() };
            let input = Input::of_text(open.line, Ok(layout.join_lines(sentence)));
            self.ready.push_back(Input { layout, ..input });
        }
        open.text.drain(..done);
        open.uncut = open.text.len();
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
