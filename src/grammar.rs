//! The options that choose a dependency grammar.

use std::path::{Path, PathBuf};

use valenz_dg::{Grammar, Loader, MAX_WORDS};
use valenz_text::Error;

/// For `#[command(flatten)]` in each command that needs a dependency grammar.
#[derive(clap::Args, Clone)]
pub struct GrammarArgs {
    /// `de`, `en`, `papers/german` or `papers/english` (built in), or a grammar file
    #[arg(short, long, value_name = "G")]
    pub grammar: PathBuf,

    /// Add the words of a TOML file or of a table saved from a spreadsheet
    #[arg(long, value_name = "FILE")]
    pub lexicon: Vec<PathBuf>,

    /// Do not guess entries for unknown words
    #[arg(long)]
    pub no_guess: bool,

    /// Refuse sentences with more words
    #[arg(long, value_name = "N", default_value_t = MAX_WORDS)]
    pub max_words: usize,
}

impl GrammarArgs {
    pub fn load(&self) -> Result<Grammar, Error> {
        self.loader().load(self.path()?)
    }

    /// Loads the grammar for the rest of the process, which saves freeing it at the end. It may get
    /// other trained scores than its own.
    pub fn load_for_good(&self, scores: Option<&Path>) -> Result<&'static Grammar, Error> {
        let loader = scores.into_iter().fold(self.loader(), Loader::scores);
        Ok(Box::leak(Box::new(loader.load(self.path()?)?)))
    }

    pub fn loader(&self) -> Loader {
        let loader = valenz_lexicons::loader().guess(!self.no_guess).max_words(self.max_words);
        self.lexicon.iter().fold(loader, Loader::lexicon)
    }

    /// The grammar's main file.
    pub fn path(&self) -> Result<PathBuf, Error> {
        valenz_lexicons::locate(&self.grammar)
    }
}
