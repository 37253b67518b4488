//! `valenz scope`

mod report;
mod sentence;
mod solve;

use std::io::Write;
use std::path::PathBuf;

use clap::ValueEnum;
use valenz_dominance::{Graph, Labels, items};
use valenz_text::Source;

use crate::grammar::GrammarArgs;
use crate::limits::LimitArgs;
use crate::outcome::{Error, Outcome, Status};
use crate::terminal;
use report::Report;

/// How many readings text output shows unless asked for more.
const SHOWN: u64 = 1000;

/// List or count the readings of dominance constraints, MRS and sentences
#[derive(clap::Args)]
#[command(mut_arg("grammar", |arg| arg.required(false).conflicts_with("files")), after_help = "Examples:
  valenz scope -g en --sentence \"Every child saw a dog.\"
  valenz scope examples/scope/every-man.clls
  valenz scope examples/scope/every-man.clls --add 'dom(a every)'
  valenz scope examples/scope/dog.mrs --arguments
  valenz scope examples/scope/mother-7.clls --count --solver sets
  valenz scope examples/scope/dog.mrs --format svg > dog.svg")]
pub struct Args {
    /// Dominance constraints (.clls) or MRS (.mrs, .mrs.pl); - is standard input
    #[arg(required_unless_present = "sentence", value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Parse this sentence, and take the constraint of its best reading
    #[arg(long, value_name = "TEXT", requires = "grammar", conflicts_with = "files")]
    sentence: Option<String>,

    #[command(flatten)]
    grammar: Option<GrammarArgs>,

    /// Count the readings without listing them
    #[arg(long)]
    count: bool,

    /// Stop after N readings [default: 1000 for text, all for JSON]
    #[arg(long, value_name = "N")]
    max: Option<u64>,

    /// List all readings, however many
    #[arg(long, conflicts_with = "max")]
    all: bool,

    /// The solver [default: chart if it handles the input, else sets]
    #[arg(long)]
    solver: Option<Solver>,

    /// How the set solver states that the nodes form a tree; implies --solver sets
    #[arg(long)]
    disjunctions: Option<Treeness>,

    /// Write the search tree of a single input as an HTML page; implies --solver sets
    #[arg(long, value_name = "FILE")]
    explore: Option<PathBuf>,

    /// Further atoms about the input's nodes, such as 'dom(h4 h12)'
    #[arg(long, value_name = "ATOMS")]
    add: Vec<String>,

    /// Put each node's name before its label, to tell like fragments apart
    #[arg(long)]
    nodes: bool,

    /// Keep the variables of a sentence or an MRS in the labels
    #[arg(long)]
    arguments: bool,

    /// What to print
    #[arg(long, default_value = "text")]
    format: Format,

    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum, serde::Serialize)]
#[serde(rename_all = "lowercase")]
enum Solver {
    /// Finite-set constraints, for any graph
    Sets,
    /// A chart of subgraphs, for hypernormally connected normal graphs
    Chart,
}

#[derive(Clone, Copy, ValueEnum)]
enum Treeness {
    /// The two-way disjunctions in one propagator, helped by a test for free fragments (default)
    Batched,
    /// Four two-way disjunctions per pair of nodes, as in Koller and Niehren's paper
    TwoWay,
    /// One four-way disjunction per pair of nodes, as in the paper
    FourWay,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// One term per line, then a summary
    Text,
    /// One object per input
    Json,
    /// A picture of the graph, which is not solved
    Svg,
    /// The graph in the domcon-oz format, not solved
    Clls,
}

pub fn run(args: &Args) -> Outcome {
    if args.solver == Some(Solver::Chart) && args.needs_sets() {
        return Err(Error::usage("--disjunctions and --explore are options of --solver sets"));
    }
    let labels = if args.arguments { Labels::WithArguments } else { Labels::Predicates };
    let (mut out, mut status) = (terminal::stdout(), Status::Solved);
    if let Some(text) = &args.sentence {
        let grammar = args.grammar.as_ref().ok_or_else(|| Error::usage("--sentence needs -g"))?;
        let report = Report::new(&mut out, args, "sentence", Some(1));
        status = match sentence::graph(&grammar.load()?, text, labels, args.limits.start())? {
            Ok(graph) => args.answer(Ok(graph), report)?,
            Err(summary) => report.finish(&summary)?,
        };
    }
    for path in &args.files {
        let source = match Source::read(path) {
            Ok(source) => source,
            Err(error) => {
                let report = Report::new(&mut out, args, &path.to_string_lossy(), None);
                status = status.max(report.malformed(&error)?);
                continue;
            }
        };
        if args.explore.is_some() && (args.files.len() > 1 || items(&source, labels).count() > 1) {
            return Err(Error::usage("--explore takes a single graph or MRS"));
        }
        let mut items = items(&source, labels).peekable();
        if items.peek().is_none() {
            let report = Report::new(&mut out, args, source.name(), None);
            status = status.max(report.malformed(&source.error("there is no graph or MRS in it"))?);
        }
        for item in items {
            let report = Report::new(&mut out, args, source.name(), Some(item.line));
            status = status.max(args.answer(item.graph, report)?);
            out.flush()?;
        }
    }
    out.flush()?;
    Ok(status)
}

impl Args {
    fn answer(&self, graph: Result<Graph, valenz_text::Error>, report: Report) -> Outcome {
        Ok(match graph.and_then(|graph| self.extend(graph)) {
            Err(error) => report.malformed(&error)?,
            Ok(graph) if self.format == Format::Svg => report.print(graph.svg())?,
            Ok(graph) if self.format == Format::Clls => report.print(graph)?,
            Ok(graph) => solve::solve(&graph, self, report)?,
        })
    }

    fn needs_sets(&self) -> bool {
        self.disjunctions.is_some() || self.explore.is_some()
    }

    fn extend(&self, mut graph: Graph) -> Result<Graph, valenz_text::Error> {
        self.add
            .iter()
            .try_for_each(|atoms| graph.add_text(&Source::new("--add", atoms.clone())))?;
        Ok(graph)
    }

    /// How many readings to go through.
    fn wanted(&self) -> u64 {
        let is_capped = self.format == Format::Text && !self.count && !self.all;
        self.max.unwrap_or(if is_capped { SHOWN } else { u64::MAX })
    }
}
