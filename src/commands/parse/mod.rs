//! `valenz parse`: from [`input`] through an [`Analysis`] to a [`format`](mod@format).

mod annotation;
mod explaining;
mod exploring;
mod format;
mod input;
mod narrowing;
mod scores;

use std::io::{self, IsTerminal};
use std::num::NonZero;
use std::path::{Path, PathBuf};

use valenz_dg::conllu::Reader;
use valenz_dg::{EdgePattern, Grammar, Parser, Request, Restriction};
use valenz_report::Analysis;
use valenz_solver::Limits;
use valenz_text::{Error, Lines, tidy};

use crate::batch::{self, BatchArgs, Feed, Sink};
use crate::grammar::GrammarArgs;
use crate::limits::LimitArgs;
use crate::outcome::{Outcome, Status};
use crate::parser::ParserArgs;
use crate::tally::{COUNTED, SHOWN};
use crate::terminal::{self, Colours};
use annotation::{AnnotationArgs, InputKind};
use explaining::ExplainingArgs;
use format::Format;
use format::pictures::Gallery;
use input::{Content, Input, Layout, Records, Sentences};
use narrowing::NarrowingArgs;
use scores::Scored;

/// Find the readings of sentences
#[derive(clap::Args)]
#[command(after_help = "Examples:
  valenz parse -g de \"Das Buch hat mir Peter versprochen zu lesen.\"
  valenz parse -g de --explain \"Der Mann sehen den Hund.\"
  valenz parse -g de -f essay.txt --split --format findings
  valenz parse -g en --count \"John saw the man with the telescope.\"
  valenz parse -g en -f corpus.txt --split --max 10 --time-limit 2 --format json
  valenz parse -g de --ud --best 1 \"Sie wohnt im Dorf.\"
  valenz parse -g induced.toml --input conllu --keep --format conllu -f partial.conllu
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
    #[arg(
        long,
        value_name = "F",
        default_value = "text",
        default_value_if("ud", "true", "conllu")
    )]
    format: Format,

    /// Count the readings and do not print them
    #[arg(long)]
    count: bool,

    /// Stop after so many readings
    #[arg(long, value_name = "N")]
    max: Option<NonZero<u64>>,

    /// Write the search tree of a single sentence as an HTML page
    #[arg(long, value_name = "FILE")]
    explore: Option<PathBuf>,

    #[command(flatten)]
    parser: ParserArgs,

    #[command(flatten)]
    limits: LimitArgs,

    #[command(flatten)]
    batch: BatchArgs,

    #[command(flatten)]
    narrowing: NarrowingArgs,

    #[command(flatten)]
    explaining: ExplainingArgs,

    #[command(flatten)]
    annotation: AnnotationArgs,
}

/// What all sentences of a run share.
struct Job<'a> {
    args: &'a Args,
    grammar: &'a Grammar,
    request: Option<Request>,
    fragments: bool,
    restriction: Restriction,
    why_not: Option<EdgePattern>,
    /// What messages call the input.
    file: String,
    colours: Colours,
    gallery: Gallery,
}

pub fn run(args: &Args) -> Outcome {
    let trained = args.annotation.trained_scores();
    let grammar = args.grammar.load_for_good(trained)?;
    let request = args.request(grammar, trained.is_some())?;
    let restriction = args.narrowing.restriction(grammar)?;
    args.parser.check(grammar, request.as_ref().is_some_and(|request| request.best.is_some()))?;
    let why_not = args.explaining.why_not.as_ref().map(|edge| grammar.edge(edge)).transpose()?;
    if args.explains() {
        grammar.load_scores()?;
        grammar.load_language_model()?;
    }
    let (file, mut inputs) = inputs(args, grammar)?;
    if let Some(scores) = args.annotation.scores.as_ref().filter(|_| trained.is_none()) {
        inputs = Box::new(Scored::new(inputs, Lines::open(scores)?));
    }
    if args.explore.is_some() {
        inputs = exploring::single(inputs, request.as_ref())?;
    }
    let mut batch = args.batch;
    if !args.sentence.is_empty() {
        batch.jobs = batch.jobs.or(Some(NonZero::<usize>::MIN));
    }
    let title = if args.sentence.is_empty() { file.clone() } else { args.sentence.join(" ") };
    args.format.open(&title)?;
    let (colours, gallery) = (Colours::of(&io::stdout()), Gallery::default());
    let fragments = args.parser.fragments
        || args.format == Format::Findings
        || args.ranks_fragments(grammar, trained.is_some());
    let job =
        Job { args, grammar, request, fragments, restriction, why_not, file, colours, gallery };
    let outcome = batch::run(inputs, batch, || {
        let (job, mut parser) = (&job, job.parser());
        move |input, out: &mut Sink| job.answer(&mut parser, input, out)
    });
    args.format.close(job)?;
    outcome
}

/// What messages call the input, and its sentences.
fn inputs<'g>(
    args: &Args,
    grammar: &'g Grammar,
) -> Result<(String, Box<dyn Feed<Input> + 'g>), Error> {
    let (path, splitter) =
        (args.file.as_deref().unwrap_or(Path::new("-")), args.split.then_some(grammar));
    if args.annotation.input == InputKind::Conllu {
        let reader = Reader::open(path)?;
        return Ok((reader.name().to_owned(), Box::new(Records(reader))));
    }
    let sentences = if args.sentence.is_empty() {
        if args.file.is_none() && io::stdin().is_terminal() {
            terminal::note(&"Type one sentence a line; Ctrl-D ends.");
        }
        Sentences::of_file(path, splitter)?
    } else if args.sentence.iter().all(|part| part.trim().is_empty()) {
        return Err(Error::new("the sentence is empty"));
    } else {
        Sentences::of_text(args.sentence.join(" "), splitter)
    };
    Ok((sentences.name().to_owned(), Box::new(sentences)))
}

impl Job<'_> {
    fn answer(&self, parser: &mut Parser, input: Input, out: &mut Sink) -> io::Result<Status> {
        let line = input.line;
        self.analyse(parser, input, out).unwrap_or_else(|error| {
            let line = error.line().unwrap_or(line);
            let error = error.in_file(&self.file).on_line(line);
            self.args.format.write_refusal(self, line, &error, out)?;
            terminal::report(&error);
            Ok(Status::BadInput)
        })
    }

    /// The outer error is the input's, the inner one the output's.
    fn analyse(
        &self,
        parser: &mut Parser,
        input: Input,
        out: &mut Sink,
    ) -> Result<io::Result<Status>, Error> {
        let Input { line, layout, content, scores } = input;
        let (max, limits) = (self.args.max.map(NonZero::get), self.args.limits.start());
        let sheet = match content? {
            Content::Text(text) if self.request.is_none() && !self.shows_likeliest() => {
                let sentence = self.grammar.sentence(&text)?;
                let readings = parser.parse(&sentence, limits.clone());
                let text = tidy(&text);
                let analysis = Analysis::new(line, &text, &sentence, readings, max);
                return self.finish(analysis, layout, limits, out);
            }
            Content::Text(text) => self.grammar.sheet(&text)?,
            Content::Record(record) => self.grammar.sheet_of(record)?,
        };
        let (mut request, text) = (self.request.clone().unwrap_or_default(), sheet.text());
        request.scores = scores;
        let budget = self.args.budget(self.grammar, &request, &sheet);
        let readings =
            parser.annotate(&sheet, &request, budget.clone().unwrap_or(limits.clone()))?;
        let mut analysis = Analysis::new(line, &text, sheet.sentence(), readings, max);
        analysis.sheet = Some(&sheet);
        analysis.is_on_budget = budget.is_some() && !self.grammar.is_weighted();
        self.finish(analysis, layout, limits, out)
    }

    /// Whether readings are listed for people, who want the likeliest first.
    fn shows_likeliest(&self) -> bool {
        let is_plain = self.request.as_ref().is_none_or(|r| r.best.is_none() && !r.keep);
        is_plain && self.args.format == Format::Text && !self.args.count && self.grammar.can_rank()
    }

    fn finish<'s>(
        &'s self,
        mut analysis: Analysis<'s>,
        Layout { offset, column, breaks, wide_breaks }: Layout,
        limits: Limits,
        out: &mut Sink,
    ) -> Result<io::Result<Status>, Error> {
        (analysis.offset, analysis.column) = (offset, column);
        (analysis.breaks, analysis.wide_breaks) = (breaks, wide_breaks);
        self.restriction.check(analysis.sentence)?;
        self.why_not.iter().try_for_each(|edge| edge.check(analysis.sentence))?;
        analysis.answer = self.explain(&mut analysis, limits.clone())?;
        let is_explained = analysis.answer.is_some() && !analysis.has_reading();
        if self.shows_likeliest() && !is_explained {
            // The listing comes first, so that the ranking gets only the time that it leaves.
            analysis.look_ahead(if self.args.max.is_some() { COUNTED as usize } else { SHOWN });
            if self.args.max.is_none() {
                analysis.default_max(COUNTED);
                analysis.count_rest();
            }
            analysis.put_likeliest_first(&mut self.parser(), limits)?;
        }
        if let Some(path) = &self.args.explore {
            self.save_search_tree(&analysis, path)?;
        }
        Ok(self.write(analysis, out))
    }

    fn write(&self, mut analysis: Analysis, out: &mut Sink) -> io::Result<Status> {
        self.args.format.write(self, &mut analysis, out)?;
        if let Some(obstacle) = analysis.obstacle() {
            terminal::note(
                &Error::new(obstacle.message).in_file(&self.file).on_line(analysis.line),
            );
            if !self.args.annotation.ud && self.grammar.has_ud() && !self.grammar.is_weighted() {
                terminal::note(&"  If the annotation is in Universal Dependencies, add --ud.");
            }
        } else if let Some(answer) = &analysis.answer
            && !self.args.format.shows_answers()
        {
            let repair = analysis
                .repair()
                .map_or(String::new(), |repair| format!("; repair: {}", repair.text.trim()));
            terminal::note(
                &Error::new(answer.message() + &repair).in_file(&self.file).on_line(analysis.line),
            );
        }
        Ok(Status::of_search(analysis.count > 0, analysis.limit().is_some()))
    }
}
