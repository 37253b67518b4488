//! `valenz parse`: from [`input`] through an [`analysis`] to a [`format`].

pub mod analysis;
mod format;
mod input;

use std::io::{self, IsTerminal};
use std::num::NonZero;
use std::path::{Path, PathBuf};

use valenz_dg::{Grammar, Parser};

use crate::batch::{self, BatchArgs, Sink};
use crate::grammar::GrammarArgs;
use crate::limits::LimitArgs;
use crate::outcome::{Outcome, Status};
use crate::parser::ParserArgs;
use crate::terminal::{self, Colours};
use analysis::Analysis;
use format::Format;
use input::{Input, Sentences};

/// Find the readings of sentences
#[derive(clap::Args)]
#[command(after_help = "Examples:
  valenz parse -g de \"Das Buch hat mir Peter versprochen zu lesen.\"
  valenz parse -g en --count \"John saw the man with the telescope.\"
  valenz parse -g en -f corpus.txt --split --max 10 --time-limit 2 --format json
  valenz parse -g my-grammar.toml --lexicon my-words.csv < sentences.txt")]
pub struct Args {
    /// Without it, each line of the file or of standard input is a sentence
    sentence: Vec<String>,

    #[command(flatten)]
    grammar: GrammarArgs,

    /// Read the sentences from a file
    #[arg(short, long, conflicts_with = "sentence")]
    file: Option<PathBuf>,

    /// The input is running text: cut it into sentences
    #[arg(long)]
    split: bool,

    /// How to print the results
    #[arg(long, value_name = "F", default_value = "text")]
    format: Format,

    /// Count the readings and do not print them
    #[arg(long)]
    count: bool,

    /// Stop after so many readings
    #[arg(long, value_name = "N")]
    max: Option<NonZero<u64>>,

    #[command(flatten)]
    parser: ParserArgs,

    #[command(flatten)]
    limits: LimitArgs,

    #[command(flatten)]
    batch: BatchArgs,
}

/// What all sentences of a run share.
struct Job<'a> {
    args: &'a Args,
    grammar: &'a Grammar,
    /// What messages call the input.
    file: String,
    colours: Colours,
}

pub fn run(args: &Args) -> Outcome {
    let grammar = &args.grammar.load()?;
    let splitter = args.split.then_some(grammar);
    let mut batch = args.batch;
    let sentences = if args.sentence.is_empty() {
        if args.file.is_none() && io::stdin().is_terminal() {
            terminal::note(&"Type one sentence a line; Ctrl-D ends.");
        }
        Sentences::of_file(args.file.as_deref().unwrap_or(Path::new("-")), splitter)?
    } else {
        batch.jobs = batch.jobs.or(Some(NonZero::<usize>::MIN));
        Sentences::of_text(args.sentence.join(" "), splitter)
    };
    let (file, colours) = (sentences.name().to_owned(), Colours::of(&io::stdout()));
    let job = &Job { args, grammar, file, colours };
    batch::run(sentences, batch, || {
        let mut parser = args.parser.parser(grammar);
        move |input, out: &mut Sink| job.answer(&mut parser, input, out)
    })
}

impl Job<'_> {
    fn answer(&self, parser: &mut Parser, input: Input, out: &mut Sink) -> io::Result<Status> {
        let Input { line, text } = input;
        let sentence = text.and_then(|text| Ok((self.grammar.sentence(&text)?, text)));
        match sentence {
            Ok((sentence, text)) => {
                let readings = parser.parse(&sentence, self.args.limits.start());
                let max = self.args.max.map(NonZero::get);
                let mut analysis = Analysis::new(line, &text, &sentence, readings, max);
                self.args.format.write(self, &mut analysis, out)?;
                Ok(analysis.status())
            }
            Err(error) => {
                let error = error.in_file(&self.file).on_line(line);
                self.args.format.write_refusal(line, &error, out)?;
                terminal::report(&error);
                Ok(Status::BadInput)
            }
        }
    }
}
