//! The ways to print an analysis, one in each file.

mod conllu;
mod json;
mod text;
mod tree;

use std::io;

use valenz_text::Error;

use super::Job;
use super::analysis::Analysis;
use crate::batch::Sink;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Each reading as a tree
    Text,
    /// One object for each sentence, on one line
    Json,
    /// Each reading as a sentence of CoNLL-U
    Conllu,
}

impl Format {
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
            Self::Json => json::write(job, analysis, out),
        }
    }

    /// Accounts for a line that is no sentence. Standard error gets the cause as well.
    pub(super) fn write_refusal(
        self,
        line: usize,
        error: &Error,
        out: &mut Sink,
    ) -> io::Result<()> {
        match self {
            Self::Text => text::write_refusal(line, error, out),
            Self::Conllu => Ok(()),
            Self::Json => json::write_refusal(line, error, out),
        }
    }
}
