//! The options that ask why a reading is missing, and their answers.

use valenz_report::{Analysis, Answer};
use valenz_solver::Limits;
use valenz_text::Error;

use super::format::Format;
use super::{Args, Job};

#[derive(clap::Args)]
#[command(next_help_heading = "Explaining")]
pub struct ExplainingArgs {
    /// Say why a sentence has no reading, and correct it
    #[arg(long)]
    pub explain: bool,

    /// Say why no reading has such an edge
    #[arg(long, value_name = "EDGE")]
    pub why_not: Option<String>,
}

impl Args {
    pub(super) fn explains(&self) -> bool {
        let ExplainingArgs { explain, why_not } = &self.explaining;
        *explain || why_not.is_some() || self.format == Format::Findings
    }
}

impl Job<'_> {
    /// The limits are those of the sentence's own search, so the two share its time.
    pub(super) fn explain<'s>(
        &'s self,
        analysis: &mut Analysis<'s>,
        limits: Limits,
    ) -> Result<Option<Answer<'s>>, Error> {
        if !self.args.explains() {
            return Ok(None);
        }
        analysis.look_ahead(1);
        let mut restriction = self.restriction.clone();
        restriction.required.extend(self.why_not.clone());
        let explanation = self.parser().restrict(restriction).check(analysis.sentence, limits)?;
        Ok(explanation.map(Answer::Explained).or(self.why_not.as_ref().map(Answer::Unfounded)))
    }
}
