//! How a command ends: its exit status, or the error that stopped it.

use std::io;

use crate::terminal;

pub const STATUS_HELP: &str = "Exit status: 0 when every input has a solution, 1 when some input \
has none,\n2 for bad input or usage, 3 when a time or node limit cut a search short.";

/// What a command's `run` returns.
pub type Outcome = Result<Status, Error>;

/// How an input fared. That of a batch is the greatest of its inputs'.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Solved,
    NoSolution,
    /// A time or node limit ended the search.
    CutShort,
    BadInput,
}

impl Status {
    /// The status of a search that has ended.
    pub fn of_search(found: bool, cut_short: bool) -> Self {
        match (found, cut_short) {
            (_, true) => Self::CutShort,
            (true, false) => Self::Solved,
            (false, false) => Self::NoSolution,
        }
    }
}

/// Why a command cannot go on.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// A mistake in a file or in the arguments.
    #[error(transparent)]
    Input(#[from] valenz_text::Error),
    /// Failures to read are [`Error::Input`], which names the file.
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
}

impl Error {
    /// A mistake that lies in no file.
    pub fn usage(message: impl ToString) -> Self {
        Self::Input(valenz_text::Error::new(message.to_string()))
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::Output(error.into())
    }
}

/// Ends the process. An error is reported, unless it is only that the output's reader has gone.
pub fn exit(outcome: Outcome) -> ! {
    let status = match outcome {
        Ok(status) => status,
        Err(Error::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => Status::Solved,
        Err(error) => {
            terminal::report(&error);
            Status::BadInput
        }
    };
    std::process::exit(match status {
        Status::Solved => 0,
        Status::NoSolution => 1,
        Status::BadInput => 2,
        Status::CutShort => 3,
    })
}
