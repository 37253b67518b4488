//! The result for one input, as text or JSON. Readings are written as they are found.

use std::fmt::{Display, Write as _};
use std::io::{self, Write};

use serde::Serialize;
use valenz_dominance::{Cause, Graph, Reading};
use valenz_text::printable;

use super::{Args, Format, Solver};
use crate::outcome::Status;
use crate::terminal::{self, counted};

/// What is known about an input in the end. These are the JSON fields after `readings`.
#[derive(Default, Serialize)]
pub struct Summary {
    pub status: Verdict,
    /// The number of readings if `complete`, else of those found.
    pub count: Option<String>,
    pub complete: bool,
    /// Whether the list lacks some of the readings.
    #[serde(skip)]
    pub truncated: bool,
    pub solver: Option<Solver>,
    pub choice_points: u64,
    pub failures: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub nodes: Vec<String>,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    #[default]
    Solved,
    Unsolvable,
    Unsupported,
    Malformed,
    CutShort,
}

impl Summary {
    pub fn cut_short(self, found: u64, why: &str) -> Self {
        let (count, message) = (Some(found.to_string()), Some(why.into()));
        Self { status: Verdict::CutShort, count, message, ..self }
    }

    /// Adds a verdict that some nodes are to blame for.
    pub fn blaming(self, status: Verdict, graph: &Graph, cause: &Cause) -> Self {
        let nodes = cause.nodes().iter().map(|&node| graph.name(node).to_owned()).collect();
        let complete = status == Verdict::Unsolvable;
        let (count, message) = (complete.then(|| "0".into()), Some(cause.to_string()));
        Self { status, count, complete, message, nodes, ..self }
    }
}

pub struct Report<'a> {
    out: &'a mut dyn Write,
    args: &'a Args,
    file: String,
    line: Option<usize>,
    listed: u64,
    term: String,
}

impl<'a> Report<'a> {
    pub fn new(out: &'a mut dyn Write, args: &'a Args, file: &str, line: Option<usize>) -> Self {
        Self { out, args, file: file.into(), line, listed: 0, term: String::new() }
    }

    pub fn print(self, graph: impl Display) -> io::Result<Status> {
        writeln!(self.out, "{graph}").map(|()| Status::Solved)
    }

    pub fn reading(&mut self, reading: &Reading) -> io::Result<()> {
        self.term.clear();
        let spelt = match self.args.nodes {
            true => write!(self.term, "{reading:#}"),
            false => write!(self.term, "{reading}"),
        };
        spelt.map_err(io::Error::other)?;
        self.listed += 1;
        if self.args.format == Format::Text {
            return writeln!(self.out, "{}", self.term);
        }
        if self.listed == 1 {
            self.open_json()?
        } else {
            self.out.write_all(b",")?
        }
        Ok(serde_json::to_writer(&mut self.out, &self.term)?)
    }

    pub fn malformed(self, error: &valenz_text::Error) -> io::Result<Status> {
        terminal::report(error);
        let (status, message) = (Verdict::Malformed, Some(error.message().to_owned()));
        let line = if error.file() == Some(&self.file) { error.line() } else { self.line };
        Self { line, ..self }.finish(&Summary { status, message, ..Summary::default() })
    }

    pub fn finish(mut self, summary: &Summary) -> io::Result<Status> {
        let place = format!("{}:{}", printable(&self.file), self.line.unwrap_or(1));
        let message = printable(summary.message.as_deref().unwrap_or_default());
        if summary.status == Verdict::Unsupported {
            let culprit = match summary.solver {
                Some(Solver::Chart) => " by the chart solver",
                Some(Solver::Sets) => " by the set solver",
                None => "",
            };
            terminal::report(&format_args!("{place}: unsupported{culprit}: {message}"));
        }
        match (self.args.format, summary.status) {
            (Format::Json, _) => self.close_json(summary)?,
            (_, Verdict::Unsupported | Verdict::Malformed) => {}
            (_, Verdict::Unsolvable) => writeln!(self.out, "% {place}: unsolvable: {message}")?,
            _ => writeln!(self.out, "% {place}: {}", self.tally(summary))?,
        }
        Ok(match summary.status {
            Verdict::Solved => Status::Solved,
            Verdict::Unsolvable => Status::NoSolution,
            Verdict::Unsupported | Verdict::Malformed => Status::BadInput,
            Verdict::CutShort => Status::CutShort,
        })
    }

    fn tally(&self, summary: &Summary) -> String {
        // A count may exceed any machine word.
        let readings = |n: &str| format!("{n} reading{}", if n == "1" { "" } else { "s" });
        let mut text = match &summary.count {
            Some(count) if summary.complete => readings(count),
            Some(count) => readings(count) + " found",
            None => "solvable".into(),
        };
        if summary.solver == Some(Solver::Sets) {
            let choices = counted(summary.choice_points, "choice point");
            text += &format!(", {choices}, {}", counted(summary.failures, "failure"));
        }
        if summary.status == Verdict::CutShort {
            text += &format!("; cut short: {}", summary.message.as_deref().unwrap_or_default());
        } else if summary.truncated {
            text +=
                &format!("; stopped after {}, use --max N or --all for more", self.args.wanted());
        }
        text
    }

    fn open_json(&mut self) -> io::Result<()> {
        let (file, line) = (serde_json::to_string(&self.file)?, serde_json::to_string(&self.line)?);
        let readings = if self.args.count { "" } else { r#""readings":["# };
        write!(self.out, r#"{{"file":{file},"line":{line},{readings}"#)
    }

    fn close_json(&mut self, summary: &Summary) -> io::Result<()> {
        if self.listed == 0 {
            self.open_json()?;
        }
        let fields = serde_json::to_string(summary)?;
        let end_of_readings = if self.args.count { "" } else { "]," };
        writeln!(self.out, "{end_of_readings}{}", fields.trim_start_matches('{'))
    }
}
