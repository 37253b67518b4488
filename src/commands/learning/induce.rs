//! `valenz induce`

use std::path::PathBuf;

use super::LearningArgs;
use super::draft::Draft;
use crate::outcome::{Error, Outcome, Status};

/// Learn a weighted grammar from treebanks, for `parse -g FILE`
#[derive(clap::Args)]
#[command(after_help = "Example:
  valenz induce de_gsd-ud-train.conllu -o de.toml
  valenz parse -g de.toml \"Der Zug kam gestern zu spät.\"")]
pub struct Args {
    /// The grammar to write; its scores go to FILE.weights
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    #[command(flatten)]
    learning: LearningArgs,
}

pub fn run(Args { output, learning }: &Args) -> Outcome {
    let name = output.file_name().and_then(|name| name.to_str());
    let name = name.ok_or_else(|| Error::usage("--output must name a file"))?;
    let weights_name = format!("{name}.weights");
    let treebank = learning.read(output)?;
    let weights = treebank.weights(&learning.training(), learning.progress())?;
    let (grammar, beside) = (treebank.grammar(&weights_name), output.with_file_name(&weights_name));
    let drafts = [Draft::write(&beside, &weights)?, Draft::write(output, grammar.as_bytes())?];
    drafts.into_iter().try_for_each(Draft::publish)?;
    learning.note(format!("wrote {} and {}", output.display(), beside.display()));
    Ok(Status::Solved)
}
