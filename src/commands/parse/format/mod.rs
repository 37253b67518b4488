//! The ways to print an analysis, one in each file.

mod conllu;
mod findings;
mod html;
mod json;
pub(super) mod pictures;
mod text;
mod tree;

use std::io::{self, Write};

use valenz_report::Analysis;
use valenz_report::picture::latex;
use valenz_text::Error;

use super::Job;
use crate::batch::Sink;
use crate::terminal;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Each reading as a tree
    Text,
    /// One object for each sentence, on one line
    Json,
    /// Each reading as a sentence of CoNLL-U
    Conllu,
    /// One picture of all readings
    Svg,
    /// A document for the package tikz-dependency
    Latex,
    /// One page with all readings, their differences and the search tree
    Html,
    /// `file:line:column: message` for each error; implies --explain and --fragments
    Findings,
}

impl Format {
    /// Writes what comes before the first sentence.
    pub(super) fn open(self, title: &str) -> io::Result<()> {
        let mut out = terminal::stdout();
        match self {
            Self::Latex => out.write_all(latex::OPENING.as_bytes())?,
            Self::Html => html::open(title, &mut out)?,
            _ => {}
        }
        out.flush()
    }

    /// Writes what comes after the last one.
    pub(super) fn close(self, job: Job) -> io::Result<()> {
        let mut out = terminal::stdout();
        match self {
            Self::Svg => job.gallery.write(&mut out)?,
            Self::Latex => out.write_all(latex::CLOSING.as_bytes())?,
            Self::Html => out.write_all(html::CLOSING.as_bytes())?,
            _ => {}
        }
        out.flush()
    }

    /// Whether it has a place for explanations. If not, they go to standard error.
    pub(super) fn shows_answers(self) -> bool {
        self != Self::Conllu
    }

    /// Writes the result for a sentence, and runs its search as far as that needs.
    pub(super) fn write(
        self,
        job: &Job,
        analysis: &mut Analysis,
        out: &mut Sink,
    ) -> io::Result<()> {
        match self {
            Self::Text => text::write(job, analysis, out),
            Self::Conllu => conllu::write(job, analysis, out),
            Self::Findings => findings::write(job, analysis, out),
            Self::Json => json::write(job, analysis, out),
            Self::Svg => job.gallery.add(pictures::captioned(job, analysis), out),
            Self::Latex => pictures::write_latex(&pictures::captioned(job, analysis), out),
            Self::Html => html::write(job, analysis, out),
        }
    }

    /// Accounts for a line that is no sentence. Standard error gets the cause as well.
    pub(super) fn write_refusal(
        self,
        job: &Job,
        line: usize,
        error: &Error,
        out: &mut Sink,
    ) -> io::Result<()> {
        match self {
            Self::Text => text::write_refusal(line, error, out),
            Self::Conllu | Self::Findings => Ok(()),
            Self::Json => json::write_refusal(line, error, out),
            Self::Svg => job.gallery.add(vec![pictures::refusal(line, error)], out),
            Self::Latex => pictures::write_latex(&[pictures::refusal(line, error)], out),
            Self::Html => html::write_refusal(line, error, out),
        }
    }
}
