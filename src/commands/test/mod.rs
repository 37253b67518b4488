//! `valenz test`: reads a [`suite`], gives each row a [`verdict`] and prints a [`report`].

mod report;
mod suite;
mod verdict;

use std::io::{self, Write};
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use crate::batch::{self, BatchArgs, Sink};
use crate::grammar::GrammarArgs;
use crate::limits::LimitArgs;
use crate::outcome::Outcome;
use crate::parser::ParserArgs;
use crate::terminal::{self, Colours, PlainFormat};
use report::Report;
use suite::Case;
use verdict::Judge;

/// How long a sentence may take if no limit is given.
const TIME_LIMIT: Duration = Duration::from_secs(10);

/// Run a grammar on suites of sentences
#[derive(clap::Args)]
#[command(
    after_help = "A suite is a table with the columns `sentence` and either `judgement` (ok or bad) or
`readings` (a number, or + for some). `id`, `phenomenon`, `some_reading_has` and
`no_reading_has` are optional. Without a limit, each sentence gets 10 seconds.

Examples:
  valenz test -g de my-sentences.tsv
  valenz test -g my-grammar.toml --max 1 --quiet suites/*.tsv"
)]
pub struct Args {
    /// Tables with tabs, commas or semicolons
    #[arg(required = true, value_name = "SUITE")]
    suites: Vec<PathBuf>,

    #[command(flatten)]
    grammar: GrammarArgs,

    /// How to print the results
    #[arg(long, value_name = "F", default_value = "text")]
    format: PlainFormat,

    /// Do not list the rows that fail
    #[arg(short, long)]
    quiet: bool,

    /// Stop after so many readings, unless the row needs more to be decided
    #[arg(long, value_name = "N", default_value = "1000")]
    max: NonZero<u64>,

    #[command(flatten)]
    parser: ParserArgs,

    #[command(flatten)]
    limits: LimitArgs,

    #[command(flatten)]
    batch: BatchArgs,
}

pub fn run(args: &Args) -> Outcome {
    let grammar = &args.grammar.load()?;
    args.parser.check(grammar, false)?;
    let suites = args.suites.iter().map(|path| suite::read(path, grammar));
    let suites = suites.collect::<Result<Vec<_>, _>>()?;
    let cases: Vec<&Case> = suites.iter().flatten().collect();
    let mut limits = args.limits;
    if limits.node_limit.is_none() {
        limits.time_limit.get_or_insert(TIME_LIMIT);
    }

    let colours = Colours::of(&io::stdout());
    let report = Mutex::new(Report::new(&cases));
    let feed: Vec<_> = cases.iter().copied().map(Ok).collect();
    let status = batch::run(feed.into_iter(), args.batch, || {
        let mut judge =
            Judge { grammar, parser: args.parser.parser(grammar), limits, max: args.max.get() };
        let report = &report;
        move |case, out: &mut Sink| {
            let verdict = judge.judge(case);
            report.lock().unwrap_or_else(PoisonError::into_inner).add(case, &verdict);
            match args.format {
                PlainFormat::Json => report::write_json(case, &verdict, out)?,
                PlainFormat::Text if args.quiet => {}
                PlainFormat::Text => report::write_failure(case, &verdict, colours, out)?,
            }
            Ok(verdict.status)
        }
    })?;
    if args.format == PlainFormat::Text {
        let mut out = terminal::stdout();
        report.into_inner().unwrap_or_else(PoisonError::into_inner).write(colours, &mut out)?;
        out.flush()?;
    }
    Ok(status)
}
