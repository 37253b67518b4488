//! The answer to the question why a reading is missing.

use valenz_dg::{EdgePattern, Explanation};

/// Why a sentence has no reading, or none with some edge.
#[expect(clippy::large_enum_variant, reason = "there is one for each sentence")]
pub enum Answer<'a> {
    /// What rules such a reading out.
    Explained(Explanation<'a>),
    /// Nothing is missing: some reading has the edge, unless a limit hides the answer.
    Unfounded(&'a EdgePattern),
}

impl<'a> Answer<'a> {
    /// The faults and the near miss, unless nothing is missing.
    pub fn explanation(&self) -> Option<&Explanation<'a>> {
        if let Self::Explained(explanation) = self { Some(explanation) } else { None }
    }

    /// The answer on one line.
    pub fn message(&self) -> String {
        match self {
            Self::Explained(explanation) => explanation.message(),
            Self::Unfounded(edge) => format!("nothing was found to rule out `{edge}`"),
        }
    }
}
