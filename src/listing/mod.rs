//! What the commands share that list the readings of a packed network: their options, their input
//! and the frame of their output.

mod report;

use std::io::{self, IsTerminal};
use std::num::NonZero;
use std::path::{Path, PathBuf};

pub use report::Report;
use valenz_text::{Error, Line, Lines};

use crate::batch::{self, BatchArgs, Feed, Sink};
use crate::limits::LimitArgs;
use crate::outcome::{self, Outcome, Status};
use crate::terminal::{self, PlainFormat};

/// For `#[command(flatten)]`.
#[derive(clap::Args)]
pub struct ListingArgs {
    /// Without it, each line of the file or of standard input is a sentence
    pub sentence: Vec<String>,

    /// Read the sentences from a file
    #[arg(short, long, conflicts_with = "sentence")]
    file: Option<PathBuf>,

    /// How to print the results
    #[arg(long, value_name = "F", default_value = "text")]
    format: PlainFormat,

    /// Count the readings and do not print them
    #[arg(long)]
    count: bool,

    /// Stop after so many readings
    #[arg(long, value_name = "N")]
    max: Option<NonZero<u64>>,

    #[command(flatten)]
    pub limits: LimitArgs,

    #[command(flatten)]
    batch: BatchArgs,
}

impl ListingArgs {
    /// Answers each sentence. One that `answer` refuses, before it reports anything, is skipped.
    pub fn run(&self, answer: impl Fn(&str, &mut Report) -> Outcome + Sync) -> Outcome {
        let mut batch = self.batch;
        let lines = if self.sentence.is_empty() {
            if self.file.is_none() && io::stdin().is_terminal() {
                terminal::note(&"Type one sentence a line; Ctrl-D ends.");
            }
            Lines::open(self.file.as_deref().unwrap_or(Path::new("-")))?
        } else {
            batch.jobs = batch.jobs.or(Some(NonZero::<usize>::MIN));
            Lines::new("<argument>", Box::new(io::Cursor::new(self.sentence.join(" "))) as Box<_>)
        };
        let file = lines.name().to_owned();
        let worker = |(line, text): Input, out: &mut Sink| {
            let is_first = out.number() == 0;
            let mut report = Report::new(self, line, is_first, out);
            match text.map_err(Into::into).and_then(|text| answer(&text, &mut report)) {
                Ok(status) => report.finish().map(|()| status),
                Err(outcome::Error::Output(error)) => Err(error),
                Err(outcome::Error::Input(error)) => {
                    terminal::report(&error.clone().in_file(&file).on_line(line));
                    report.refuse(&error).map(|()| Status::BadInput)
                }
            }
        };
        batch::run(Sentences(lines), batch, || &worker)
    }
}

/// A line's number, and its text or why it cannot be read.
type Input = (usize, Result<String, Error>);

/// The lines that are not blank.
struct Sentences(Lines);

impl Iterator for Sentences {
    type Item = Result<Input, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let is_blank = |line: &Line| line.text.trim().is_empty();
        Some(match self.0.find(|line| !line.as_ref().is_ok_and(is_blank))? {
            Ok(line) => Ok((line.number, Ok(line.text))),
            Err(error) => match error.line() {
                Some(line) => Ok((line, Err(error))),
                None => Err(error),
            },
        })
    }
}

impl Feed<Input> for Sentences {
    fn is_ready(&self) -> bool {
        self.0.is_ready()
    }
}
