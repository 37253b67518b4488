//! The options that ask why a reading is missing, and their answers.

use valenz_dg::{EdgePattern, Explanation};
use valenz_solver::Limits;

use super::Job;
use super::analysis::Analysis;

#[derive(clap::Args)]
#[command(next_help_heading = "Explaining")]
pub struct ExplainingArgs {
    /// Say why a sentence has no reading
    #[arg(long)]
    pub explain: bool,

    /// Say why no reading has such an edge
    #[arg(long, value_name = "EDGE")]
    pub why_not: Option<String>,
}

/// The answer to `--explain` or `--why-not`.
#[expect(clippy::large_enum_variant, reason = "there is one for each sentence")]
pub enum Answer<'a> {
    Explained(Explanation<'a>),
    /// Nothing is missing: some reading has the edge, unless a limit hides the answer.
    Unfounded(&'a EdgePattern),
}

impl<'a> Answer<'a> {
    pub fn explanation(&self) -> Option<&Explanation<'a>> {
        if let Self::Explained(explanation) = self { Some(explanation) } else { None }
    }

    pub fn message(&self) -> String {
        match self {
            Self::Explained(explanation) => explanation.message(),
            Self::Unfounded(edge) => format!("nothing was found to rule out `{edge}`"),
        }
    }
}

impl Job<'_> {
    /// The limits are those of the sentence's own search, so the two share its time.
    pub(super) fn explain<'s>(
        &'s self,
        analysis: &mut Analysis<'s>,
        limits: Limits,
    ) -> Option<Answer<'s>> {
        if !self.args.explaining.explain && self.why_not.is_none() {
            return None;
        }
        analysis.begin();
        let mut restriction = self.restriction.clone();
        restriction.required.extend(self.why_not.clone());
        let explanation = self.parser().restrict(restriction).explain(analysis.sentence, limits);
        explanation.map(Answer::Explained).or(self.why_not.as_ref().map(Answer::Unfounded))
    }
}
