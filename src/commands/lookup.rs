//! `valenz lookup`

use std::io::Write;

use serde_json::json;
use valenz_text::printable;

use crate::grammar::GrammarArgs;
use crate::outcome::{Outcome, Status};
use crate::terminal::{self, BAD, BOLD, Colours, DIM, PlainFormat};

/// Show the lexicon entries of words
#[derive(clap::Args)]
#[command(after_help = "Examples:
  valenz lookup -g de ruft Haustüren
  valenz lookup -g en \"She doesn't like Bill.\"")]
pub struct Args {
    /// Words, or sentences to see how they are cut and what their words may be there
    #[arg(required_unless_present = "all")]
    words: Vec<String>,

    /// Show every form in the lexicon
    #[arg(long, conflicts_with = "words")]
    all: bool,

    #[command(flatten)]
    grammar: GrammarArgs,

    /// How to print the entries
    #[arg(long, value_name = "F", default_value = "text")]
    format: PlainFormat,
}

pub fn run(args: &Args) -> Outcome {
    let grammar = args.grammar.load()?;
    let (mut out, colours) = (terminal::stdout(), Colours::of(&std::io::stdout()));
    let mut status = Status::Solved;
    let listed = grammar.forms().filter(|_| args.all);
    for text in args.words.iter().map(String::as_str).chain(listed) {
        let sentence = grammar.sentence(text)?;
        for (index, word) in sentence.words().enumerate() {
            let (entries, guessed) =
                (grammar.entries(&sentence, index), sentence.is_guessed(index));
            status = status.max(Status::of_search(entries.len() > 0, false));
            if args.format == PlainFormat::Json {
                let entries = entries.map(|(lemma, class)| json!({"lemma": lemma, "class": class}));
                let entries: Vec<_> = entries.collect();
                writeln!(out, "{}", json!({"word": word, "guessed": guessed, "entries": entries}))?;
                continue;
            }
            let remark = match entries.len() {
                0 if sentence.unknown().any(|unknown| unknown == word) => {
                    colours.paint(BAD, " (unknown)")
                }
                0 => colours.paint(BAD, " (listed, but its descriptions are contradictory)"),
                _ => colours.paint(DIM, if guessed { " (guessed)" } else { "" }),
            };
            writeln!(out, "{}{remark}", colours.paint(BOLD, printable(word)))?;
            for (lemma, class) in entries {
                writeln!(out, "  {}: {}", printable(lemma), printable(&class))?;
            }
        }
    }
    out.flush()?;
    Ok(status)
}
