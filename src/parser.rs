//! The options of the commands that parse sentences.

use valenz_dg::{Grammar, Parser, Strategy};

/// For `#[command(flatten)]`.
#[derive(clap::Args, Clone, Copy)]
pub struct ParserArgs {
    /// Let a bare phrase be a reading
    #[arg(long)]
    pub fragments: bool,

    /// The order of the search; both give the same readings
    #[arg(long, value_name = "S", default_value = "first-fail")]
    strategy: StrategyName,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum StrategyName {
    /// The word with the fewest possible heads first
    FirstFail,
    /// As in Duchier (1999), section 4.8
    Paper,
}

impl ParserArgs {
    pub fn parser(self, grammar: &Grammar) -> Parser<'_> {
        let strategy = match self.strategy {
            StrategyName::FirstFail => Strategy::FirstFail,
            StrategyName::Paper => Strategy::Paper,
        };
        Parser::new(grammar).strategy(strategy).fragments(self.fragments)
    }
}
