//! The options for ranked readings and for CoNLL-U.

use std::path::PathBuf;

use valenz_dg::{Grammar, Request};
use valenz_solver::Limits;

use super::Args;
use super::format::Format;
use crate::outcome::Error;

/// Without limits of the user's, a ranking may take so many nodes, and more for each reading.
const NODES: u64 = 10_000;
const NODES_FOR_A_READING: u64 = 500;
/// Beyond this many words, nodes are dearer, and there are fewer of them.
const USUAL_WORDS: u64 = 40;

#[derive(clap::Args)]
#[command(next_help_heading = "Treebanks and weighted grammars")]
pub struct AnnotationArgs {
    /// The N highest-scoring readings, best first [default for a weighted grammar: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    best: Option<u32>,

    /// Rank by these edge scores: one JSON object for each sentence
    #[arg(long, value_name = "FILE")]
    pub scores: Option<PathBuf>,

    /// The highest-scoring tree, whatever the grammar says of it
    #[arg(long, conflicts_with = "best")]
    no_constraints: bool,

    /// What the input is
    #[arg(long, value_name = "KIND", default_value = "text")]
    pub input: InputKind,

    /// With --input conllu: keep HEAD, DEPREL, UPOS and FEATS where they are filled in
    #[arg(long)]
    keep: bool,

    /// Export to Universal Dependencies, by the grammar's table [ud]
    #[allow(rustdoc::broken_intra_doc_links, reason = "this is the text of --help")]
    #[arg(long)]
    pub ud: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum InputKind {
    /// One sentence a line
    Text,
    /// The words in the FORM column; plain or compressed with gzip
    Conllu,
}

impl Args {
    /// What to find for each sentence, unless that is just the readings of plain text.
    pub(super) fn request(&self, grammar: &Grammar) -> Result<Option<Request>, Error> {
        let AnnotationArgs { best, ref scores, no_constraints, input, keep, ud } = self.annotation;
        let has_scores = grammar.is_weighted() || scores.is_some();
        let is_conllu = input == InputKind::Conllu;
        let mistakes = [
            (keep && !is_conllu, "--keep needs --input conllu"),
            (is_conllu && self.split, "--split does not go with --input conllu"),
            (
                is_conllu && !self.sentence.is_empty(),
                "--input conllu reads -f FILE or standard input",
            ),
            (
                !has_scores && (best.is_some() || no_constraints),
                "ranking needs a weighted grammar, which `valenz induce` writes, or --scores",
            ),
            (ud && !grammar.has_ud(), "--ud needs a grammar with a table [ud]"),
            (
                ud && ![Format::Conllu, Format::Json].contains(&self.format),
                "--ud needs --format conllu or json",
            ),
            (
                ud && keep && !grammar.is_weighted() && has_scores,
                "--ud --keep does not go with --scores",
            ),
            (
                self.count && ![Format::Text, Format::Json].contains(&self.format),
                "--count needs --format text or json",
            ),
        ];
        if let Some((_, message)) = mistakes.iter().find(|mistake| mistake.0) {
            return Err(Error::usage(message));
        }
        let mut request = Request::default();
        (request.keep, request.ud, request.unconstrained) = (keep, ud, no_constraints);
        // `--count` alone counts all that the constraints admit.
        let is_ranked = has_scores && (!self.count || scores.is_some() || no_constraints);
        let wanted = best.map(u64::from).or(is_ranked.then(|| self.max.map_or(1, u64::from)));
        request.best = wanted.map(|wanted| usize::try_from(wanted).unwrap_or(usize::MAX));
        Ok((has_scores || is_conllu || ud || self.format == Format::Conllu).then_some(request))
    }

    /// The limits for one sentence, whose time starts now.
    pub(super) fn limits_for(&self, request: &Request, words: usize) -> Limits {
        match request.best {
            Some(best) if self.limits.node_limit.is_none() && self.limits.time_limit.is_none() => {
                let nodes = NODES_FOR_A_READING.saturating_mul(best as u64).saturating_add(NODES);
                let words = words as u64;
                Limits::default().nodes(nodes / USUAL_WORDS.max(words) * USUAL_WORDS + 2 * words)
            }
            _ => self.limits.start(),
        }
    }
}
