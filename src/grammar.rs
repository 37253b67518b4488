//! The options that choose a dependency grammar, and the grammars that are built in.

use std::path::{Path, PathBuf};

use valenz_dg::{BUILT_IN, Grammar, Loader, MAX_WORDS};
use valenz_text::{Error, Source, unknown};

/// Each file below `lexicons/`, with its path from there.
const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/lexicons.rs"));

/// The trained scores among them, with their full paths.
const SCORES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/scores.rs"));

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
        let loader = Loader::new()
            .files(read)
            .built_in_scores(SCORES)
            .guess(!self.no_guess)
            .max_words(self.max_words);
        self.lexicon.iter().fold(loader, Loader::lexicon)
    }

    /// The grammar's main file.
    pub fn path(&self) -> Result<PathBuf, Error> {
        let name = self.grammar.to_string_lossy();
        if let Some((_, file)) = built_in_grammars().find(|&(built_in, _)| built_in == name) {
            return Ok(format!("{BUILT_IN}{file}").into());
        }
        if name.contains(['.', '/', '\\', ':']) || self.grammar.exists() {
            return Ok(self.grammar.clone());
        }
        Err(Error::new(unknown("grammar", &name, built_in_grammars().map(|(name, _)| name))))
    }
}

/// The name and the main file of each.
fn built_in_grammars() -> impl Iterator<Item = (&'static str, &'static str)> {
    FILES.iter().filter_map(|&(file, _)| {
        // The folders below `papers/` hold other formalisms.
        let is_paper = |name: &&str| Path::new(name).parent() == Some(Path::new("papers"));
        let paper = || file.strip_suffix(".toml").filter(is_paper);
        Some((file.strip_suffix("/grammar.toml").or_else(paper)?, file))
    })
}

/// Reads a built-in file or one on disk.
pub fn read(path: &Path) -> Result<Source, Error> {
    let Some(wanted) = path.to_str().and_then(|path| path.strip_prefix(BUILT_IN)) else {
        return Source::read(path);
    };
    match FILES.iter().find(|&&(file, _)| file == wanted) {
        Some(&(_, text)) => Ok(Source::new(path.to_string_lossy(), text)),
        None => Err(Error::new(unknown("built-in file", wanted, FILES.iter().map(|file| file.0)))),
    }
}
