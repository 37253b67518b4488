//! The options of the commands that parse sentences.

use valenz_dg::{Grammar, Parser, Strategy};
use valenz_text::Error;

/// For `#[command(flatten)]`.
#[derive(clap::Args, Clone, Copy)]
pub struct ParserArgs {
    /// Let a bare phrase be a reading
    #[arg(long)]
    pub fragments: bool,

    /// The order of the search; both give the same readings
    #[arg(long, value_name = "S", default_value = "first-fail")]
    strategy: StrategyName,

    /// How the axioms are posted; both give the same readings
    #[arg(long, value_name = "M", default_value = "fast")]
    model: ModelName,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum ModelName {
    /// With a propagator for trees, and only the edges that the lexicon leaves possible
    Fast,
    /// As Duchier (1999) writes them in section 4, for grammars in the core format
    Paper,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum StrategyName {
    /// The word with the fewest possible heads first
    FirstFail,
    /// As in Duchier (1999), section 4.8
    Paper,
}

impl ParserArgs {
    /// Fails if the model cannot serve the grammar, or cannot rank though that is wanted.
    pub fn check(self, grammar: &Grammar, ranks: bool) -> Result<(), Error> {
        self.try_parser(grammar)?;
        if ranks && self.model == ModelName::Paper {
            return Err(Error::new("--model paper lists readings, and does not rank them"));
        }
        Ok(())
    }

    /// The grammar must have passed [`Self::check`].
    pub fn parser(self, grammar: &Grammar) -> Parser<'_> {
        self.try_parser(grammar).expect("the grammar was checked")
    }

    fn try_parser(self, grammar: &Grammar) -> Result<Parser<'_>, Error> {
        let strategy = match self.strategy {
            StrategyName::FirstFail => Strategy::FirstFail,
            StrategyName::Paper => Strategy::Paper,
        };
        let parser = Parser::new(grammar).strategy(strategy).fragments(self.fragments);
        if self.model == ModelName::Paper { parser.paper_model() } else { Ok(parser) }
    }
}
