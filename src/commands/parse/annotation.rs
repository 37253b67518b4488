//! The options for ranked readings and for CoNLL-U.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use valenz_dg::{Grammar, Request, Sheet};
use valenz_solver::Limits;

use super::Args;
use super::format::Format;
use crate::outcome::Error;

/// How a file of trained scores begins.
const TRAINED: &[u8] = b"valenz weights";

#[derive(clap::Args)]
#[command(next_help_heading = "Ranking and treebanks")]
pub struct AnnotationArgs {
    /// The N best analyses, relaxed ones included [default for a weighted grammar: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    best: Option<u32>,

    /// With --best: only readings of the strict grammar
    #[arg(long, conflicts_with = "no_constraints")]
    strict: bool,

    /// Rank by a file from `valenz train`, or by edge scores: one JSON object for each sentence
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
    pub(super) fn request(
        &self,
        grammar: &Grammar,
        has_trained_scores: bool,
    ) -> Result<Option<Request>, Error> {
        let AnnotationArgs { best, strict, ref scores, no_constraints, input, keep, ud } =
            self.annotation;
        let has_scores = grammar.is_weighted() || scores.is_some();
        let has_edge_scores = scores.is_some() && !has_trained_scores;
        let is_conllu = input == InputKind::Conllu;
        let mistakes = [
            (keep && !is_conllu, "--keep needs --input conllu"),
            (is_conllu && self.split, "--split does not go with --input conllu"),
            (
                is_conllu && !self.sentence.is_empty(),
                "--input conllu reads -f FILE or standard input",
            ),
            (
                !has_scores && !grammar.can_rank() && (best.is_some() || no_constraints),
                "ranking needs a grammar with scores or costs, or --scores; see `valenz train`",
            ),
            (strict && !has_scores && best.is_none(), "--strict needs --best"),
            (ud && !grammar.has_ud(), "--ud needs a grammar with a table [ud]"),
            (
                ud && ![Format::Conllu, Format::Json].contains(&self.format),
                "--ud needs --format conllu or json",
            ),
            (
                ud && keep && !grammar.is_weighted() && has_edge_scores,
                "--ud --keep does not go with --scores of single edges",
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
        (request.keep, request.ud) = (keep, ud);
        (request.strict, request.unconstrained) = (strict, no_constraints);
        // `--count` alone counts all that the constraints admit.
        let is_ranked = no_constraints || has_scores && (!self.count || scores.is_some());
        let wanted = best.map(u64::from).or(is_ranked.then(|| self.max.map_or(1, u64::from)));
        request.best = wanted.map(|wanted| usize::try_from(wanted).unwrap_or(usize::MAX));
        if request.best.is_some() && !has_edge_scores {
            grammar.load_scores()?;
        }
        let needs_sheets = request.best.is_some() || has_scores || is_conllu || ud;
        Ok((needs_sheets || self.format == Format::Conllu).then_some(request))
    }

    /// A ranking without limits of the user's has a budget of nodes.
    pub(super) fn budget(
        &self,
        grammar: &Grammar,
        request: &Request,
        sheet: &Sheet,
    ) -> Option<Limits> {
        let is_unlimited = self.limits.node_limit.is_none() && self.limits.time_limit.is_none();
        (request.best.is_some() && is_unlimited)
            .then(|| Limits::default().nodes(request.budget(grammar, sheet)))
    }

    /// A written grammar's own ranking takes fragments.
    pub(super) fn ranks_fragments(&self, grammar: &Grammar, has_trained_scores: bool) -> bool {
        let is_asked = self.annotation.best.is_some() || has_trained_scores;
        is_asked && grammar.can_rank() && !grammar.is_weighted()
    }
}

impl AnnotationArgs {
    /// The file of `--scores`, if `valenz train` wrote it. A pipe can only hold edge scores.
    pub fn trained_scores(&self) -> Option<&Path> {
        let path = self.scores.as_deref().filter(|path| path.is_file())?;
        let mut start = Vec::new();
        File::open(path).ok()?.take(TRAINED.len() as u64).read_to_end(&mut start).ok()?;
        (start == TRAINED).then_some(path)
    }
}
