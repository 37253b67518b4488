//! `valenz train`

use std::path::PathBuf;

use super::LearningArgs;
use super::draft::Draft;
use crate::grammar::GrammarArgs;
use crate::outcome::{Error, Outcome, Status};

/// Learn scores for a grammar that has a table [ud], for `parse --best`
#[allow(rustdoc::broken_intra_doc_links, reason = "this is the text of --help")]
#[derive(clap::Args)]
#[command(after_help = "Example:
  valenz train -g de de_gsd-ud-train.conllu -o mine.scores
  valenz parse -g de --scores mine.scores \"Der Zug kam gestern zu spät.\"")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// The file of scores to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// Who labelled the treebanks, and their licence; the file keeps this
    #[arg(long, value_name = "TEXT", default_value = "")]
    credit: String,

    /// Learn a language model for repairs instead, from correct text with a paragraph on each line
    #[arg(long)]
    language_model: bool,

    #[command(flatten)]
    learning: LearningArgs,
}

pub fn run(Args { grammar, output, credit, language_model, learning }: &Args) -> Outcome {
    let grammar = grammar.load()?;
    if !language_model && (!grammar.has_ud() || grammar.is_weighted()) {
        return Err(Error::usage("train needs a written grammar with a table [ud]"));
    } else if output.canonicalize().is_ok_and(|path| grammar.files().contains(&path)) {
        return Err(Error::usage("--output names one of the grammar's files"));
    }
    let mut training = learning.training();
    training.credit.clone_from(credit);
    let scores = if *language_model {
        let lines = learning.read_lines(output)?;
        let sentences = lines.iter().flat_map(|paragraph| grammar.split(paragraph));
        grammar.language_model(sentences, &training, learning.progress())?
    } else {
        learning.read(output)?.scores(&grammar, &training, learning.progress())?
    };
    Draft::write(output, &scores)?.publish()?;
    learning.note(format!("wrote {}", output.display()));
    Ok(Status::Solved)
}
