//! The options that narrow readings down.

use valenz_dg::{Grammar, Restriction};
use valenz_text::Error;

#[derive(clap::Args)]
#[command(next_help_heading = "Narrowing (an EDGE is 'dependent<role<head'; * is any)")]
pub struct NarrowingArgs {
    /// Only readings with such an edge; a word is its spelling or its position
    #[arg(long, value_name = "EDGE")]
    require: Vec<String>,

    /// Only readings without such an edge
    #[arg(long, value_name = "EDGE")]
    forbid: Vec<String>,
}

impl NarrowingArgs {
    pub fn restriction(&self, grammar: &Grammar) -> Result<Restriction, Error> {
        Restriction::read(grammar, &self.require, &self.forbid)
    }
}
