//! `valenz check`

use std::io::Write;

use serde_json::json;

use crate::grammar::GrammarArgs;
use crate::outcome::{Outcome, Status};
use crate::terminal::{self, PlainFormat, counted};

/// Find likely mistakes in a grammar
#[derive(clap::Args)]
#[command(
    after_help = "It looks for roles and fields that nothing can fill or take, words that can never be
used, empty agreement sets, duplicates, and unused classes, paradigms and conditions.
The exit status is 1 if it finds any.

Example:
  valenz check -g my-grammar.toml"
)]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// How to print the findings
    #[arg(long, value_name = "F", default_value = "text")]
    format: PlainFormat,
}

pub fn run(args: &Args) -> Outcome {
    let findings = args.grammar.loader().check(args.grammar.path()?)?;
    let mut out = terminal::stdout();
    for finding in &findings {
        let (file, line, message) = (finding.file(), finding.line(), finding.message());
        match args.format {
            PlainFormat::Text => writeln!(out, "{finding}")?,
            PlainFormat::Json => {
                writeln!(out, "{}", json!({"file": file, "line": line, "message": message}))?
            }
        }
    }
    if args.format == PlainFormat::Text {
        writeln!(out, "{}", counted(findings.len() as u64, "likely mistake"))?;
    }
    out.flush()?;
    Ok(if findings.is_empty() { Status::Solved } else { Status::NoSolution })
}
