//! `valenz gb`

use std::io;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use serde_json::json;
use valenz_gb::{Graph, Lexicon, Principle, Principles, Reading, Sentence, Size, Step, violations};
use valenz_text::{Source, printable};

use crate::listing::{ListingArgs, Report};
use crate::outcome::{Outcome, Status};

/// Without a node limit, each search for a violated principle still gives up after so many.
const DIAGNOSIS_NODES: u64 = 100_000;
const ENGLISH: &str = include_str!("../../lexicons/papers/gb/english.toml");

/// Parse English with the principles of Government and Binding
#[derive(clap::Args)]
#[command(after_help = "Examples:
  valenz gb \"Who did John see?\"
  valenz gb \"He_i thinks that John_i slept.\"
  valenz gb --without case \"Him saw Mary.\"
  valenz gb --trace --count \"John saw the man on the hill with the telescope.\"")]
pub struct Args {
    /// Switch principles off
    #[arg(long, value_name = "PRINCIPLE", value_delimiter = ',', value_parser = principle())]
    without: Vec<Principle>,

    /// Show the graph's size before and after filtering at each word
    #[arg(long)]
    trace: bool,

    /// Add the words of a lexicon file; may be repeated
    #[arg(long, value_name = "FILE")]
    lexicon: Vec<PathBuf>,

    #[command(flatten)]
    listing: ListingArgs,
}

fn principle() -> impl TypedValueParser<Value = Principle> {
    let names = Principles::ALL.iter().map(|one| PossibleValue::new(one.name()).help(one.demand()));
    PossibleValuesParser::new(names)
        .try_map(|name| Principles::ALL.iter().find(|one| one.name() == name).ok_or("no principle"))
}

pub fn run(args: &Args) -> Outcome {
    let mut lexicon = Lexicon::from_source(&Source::new("<built-in lexicon>", ENGLISH))?;
    for path in &args.lexicon {
        lexicon.add(&Source::read(path)?)?;
    }
    let principles = Principles::ALL.without(args.without.iter().copied());
    args.listing.run(|text, report| {
        let (sentence, limits) = (lexicon.sentence(text)?, args.listing.limits.start());
        let graph = Graph::new(&sentence, principles, &limits)?;
        report.start(text, sentence.words(), sentence.unknown())?;
        if args.trace {
            trace(&sentence, graph.steps(), report)?;
        }
        let as_text = |tree: Reading| printable(&tree.to_string()).into_owned();
        let status =
            report.readings(graph.readings(limits.clone()), as_text, |tree| tree.to_string())?;
        if status == Status::NoSolution && sentence.unknown().next().is_none() {
            let nodes = args.listing.limits.node_limit.unwrap_or(DIAGNOSIS_NODES);
            explain(violations(&sentence, principles, &limits.nodes(nodes)), report)?;
        }
        Ok(status)
    })
}

fn trace(sentence: &Sentence, steps: &[Step], report: &mut Report) -> io::Result<()> {
    let columns = |size: Size| format!("{:6}{:6}{:7}", size.nodes, size.arcs, size.labels);
    let names = " nodes  arcs labels";
    report.say(format_args!("{:16}{:>19}  {:>19}", "", "before filtering", "after filtering"))?;
    report.say(format_args!("{:16}{names}  {names}", ""))?;
    let steps = sentence.words().iter().zip(steps);
    for (word, step) in steps.clone() {
        report.say(format_args!(
            "{:16}{}  {}",
            printable(word),
            columns(step.before),
            columns(step.after)
        ))?;
    }
    let size = |size: Size| json!({"nodes": size.nodes, "arcs": size.arcs, "labels": size.labels});
    let steps = steps.map(|(word, step)| json!({"word": word, "before": size(step.before), "after": size(step.after)}));
    report.field("trace", steps.collect::<Vec<_>>())
}

/// Each set of principles is one way in which the sentence may have gone wrong.
fn explain(violations: Option<Vec<Principles>>, report: &mut Report) -> io::Result<()> {
    let Some(sets) = violations else {
        return report.say("A limit was reached before the violated principle was found.");
    };
    let names: Vec<Vec<_>> =
        sets.iter().map(|set| set.iter().map(Principle::name).collect()).collect();
    let named: Principles = sets.iter().flat_map(|set| set.iter()).collect();
    let message = if sets.is_empty() {
        "X-bar theory builds no sentence from these words".to_owned()
    } else {
        let sets: Vec<_> = names.iter().map(|set| set.join(" and ")).collect();
        let demands: Vec<_> = named.iter().map(Principle::demand).collect();
        format!("violates {}: {}", sets.join(", or "), demands.join("; "))
    };
    report.field("violations", names)?;
    report.field("explanation", json!({"message": message}))?;
    report.say(format_args!("  {message}"))
}
