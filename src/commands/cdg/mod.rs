//! `valenz cdg`

mod prompt;
mod show;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use serde_json::json;
use valenz_cdg::{BuiltIn, Constraint, Grammar, Network, from_greibach};
use valenz_text::{Error, Source, printable};

use crate::listing::{ListingArgs, Report};
use crate::outcome::{Outcome, Status};
use crate::terminal;

const BUILT_IN: BuiltIn = &[
    ("g1", include_str!("../../../lexicons/papers/cdg/g1.toml")),
    ("g2a", include_str!("../../../lexicons/papers/cdg/g2a.toml")),
    ("g2b", include_str!("../../../lexicons/papers/cdg/g2b.toml")),
    ("g2c", include_str!("../../../lexicons/papers/cdg/g2c.toml")),
    ("ww", include_str!("../../../lexicons/papers/cdg/ww.toml")),
];

/// Parse with a Constraint Dependency Grammar
#[derive(clap::Args)]
#[command(after_help = "Examples:
  valenz cdg -g g1 \"a dog runs\"
  valenz cdg -g g2a --filter-only --add g2b --add g2c \\
      \"put the_block on_the_floor on_the_table in_the_room\"
  valenz cdg -g g2a --interactive V NP PP PP PP
  valenz cdg --from-cfg rules.toml > grammar.toml")]
pub struct Args {
    /// g1, g2a, g2b, g2c or ww (built in), or a grammar file
    #[arg(short, long, value_name = "G", required_unless_present = "from_cfg")]
    grammar: Option<PathBuf>,

    /// Show the filtered network, and do not search it
    #[arg(long, conflicts_with_all = ["count", "max"])]
    filter_only: bool,

    /// Add a formula, or the constraints of a grammar, and filter again; may be repeated
    #[arg(long, value_name = "FORMULA|G")]
    add: Vec<String>,

    /// Show what is ambiguous, and read further constraints at a prompt
    #[arg(short, long, requires = "sentence", conflicts_with_all = ["format", "filter_only"])]
    interactive: bool,

    /// Write the sentence's search tree as an HTML page
    #[arg(long, value_name = "FILE", requires = "sentence")]
    #[arg(conflicts_with_all = ["filter_only", "interactive"])]
    explore: Option<PathBuf>,

    /// Print the CDG of a context-free grammar in Greibach normal form
    #[arg(long, value_name = "FILE", exclusive = true)]
    from_cfg: Option<PathBuf>,

    #[command(flatten)]
    listing: ListingArgs,
}

pub fn run(args: &Args) -> Outcome {
    let Some(name) = &args.grammar else {
        return convert(args.from_cfg.as_deref().expect("one of the two is required"));
    };
    let grammar = &Grammar::load_among(name, BUILT_IN)?;
    let stages = args.add.iter().map(|text| constraints(grammar, text));
    let stages = stages.collect::<Result<Vec<_>, _>>()?;
    if args.interactive {
        return prompt::run(&args.listing, grammar, &stages.concat());
    }
    let tree = OnceLock::new();
    let status = args.listing.run(|text, report| {
        let (sentence, limits) = (grammar.sentence(text)?, args.listing.limits.start());
        let mut network = Network::new(grammar, &sentence, &limits)?;
        report.start(text, sentence.words(), sentence.unknown())?;
        if !stages.is_empty() {
            let mut sizes = vec![stage(&name.to_string_lossy(), &network, report)?];
            for (name, constraints) in args.add.iter().zip(&stages) {
                network.add(constraints, &limits);
                sizes.push(stage(&format!("+ {name}"), &network, report)?);
            }
            report.field("stages", sizes)?;
        }
        let roles =
            network.roles().map(|role| json!({"position": role.position, "role": role.name}));
        report.field("roles", roles.collect::<Vec<_>>())?;
        if args.filter_only {
            return Ok(show::packed(&network, &sentence, report)?);
        }
        if args.explore.is_some() {
            tree.get_or_init(|| network.readings(limits.clone()).explore(sentence.words()));
        }
        Ok(show::parses(&network, &sentence, limits, report)?)
    })?;
    if let (Some(path), Some(tree)) = (&args.explore, tree.get()) {
        std::fs::write(path, tree.page(&args.listing.sentence.join(" ")))
            .map_err(|cause| Error::io(path.display().to_string(), &cause))?;
    }
    Ok(status)
}

/// Every formula has a comparison or a bracket, which few files have in their names.
fn constraints(grammar: &Grammar, text: &str) -> Result<Vec<Constraint>, Error> {
    if text.contains(['(', '=', '<', '>', '≠']) && !Path::new(text).is_file() {
        return Ok(vec![grammar.constraint(text)?]);
    }
    grammar.constraints_from(text)
}

fn stage(name: &str, network: &Network, report: &mut Report) -> std::io::Result<serde_json::Value> {
    report.say(format_args!("{}: {}", printable(name), show::summary(network)))?;
    let (values, ambiguous) = show::size(network);
    Ok(json!({"values": values, "ambiguous": ambiguous}))
}

fn convert(path: &Path) -> Outcome {
    let text = from_greibach(&Source::read(path)?)?;
    let mut out = terminal::stdout();
    out.write_all(text.as_bytes())?;
    out.flush()?;
    Ok(Status::Solved)
}
