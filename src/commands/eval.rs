//! `valenz eval`

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::{Map, Value, json};
use valenz_dg::conllu::{Metric, Reader, evaluate};

use crate::outcome::{Error, Outcome, Status};
use crate::terminal;

/// Score a CoNLL-U file against gold annotation, as the CoNLL 2018 shared task does
#[derive(clap::Args)]
#[command(after_help = "Example:
  valenz parse -g de.toml --input conllu --format conllu -f test.conllu | valenz eval test.conllu -")]
pub struct Args {
    /// The right annotation
    gold: PathBuf,

    /// A parser's output for the same text; - for standard input
    predicted: PathBuf,

    /// How to print the scores
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(clap::ValueEnum, Clone, Copy, Default)]
enum Format {
    #[default]
    Text,
    Json,
}

pub fn run(args: &Args) -> Outcome {
    if [&args.gold, &args.predicted].iter().all(|path| path.as_os_str() == "-") {
        return Err(Error::usage("only one of the two files can be standard input"));
    }
    let metrics = evaluate(Reader::open(&args.gold)?, Reader::open(&args.predicted)?)?;
    let mut out = terminal::stdout();
    match args.format {
        Format::Text => table(&mut out, &metrics)?,
        Format::Json => writeln!(out, "{}", object(&metrics))?,
    }
    out.flush()?;
    Ok(Status::Solved)
}

fn table(out: &mut impl Write, metrics: &[Metric]) -> io::Result<()> {
    writeln!(out, "Metric     Precision  Recall      F1")?;
    metrics.iter().try_for_each(|m| {
        writeln!(out, "{:10} {:9.2} {:7.2} {:7.2}", m.name, m.precision(), m.recall(), m.f1())
    })
}

/// Each metric's F1 in percent, and under `counts` what it is made of.
fn object(metrics: &[Metric]) -> Value {
    let (mut scores, mut counts) = (Map::new(), Map::new());
    for metric @ Metric { name, correct, gold, predicted, .. } in metrics {
        scores.insert(name.to_lowercase(), json!(metric.f1()));
        let count = json!({ "correct": correct, "gold": gold, "predicted": predicted });
        counts.insert(name.to_lowercase(), count);
    }
    scores.insert("counts".into(), counts.into());
    scores.into()
}
