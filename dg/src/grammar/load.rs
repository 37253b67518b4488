//! From files to a compiled grammar.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use valenz_text::{Error, Source};

use super::mapping::Mapping;
use super::scores::{Bytes, WeightsFile};
use super::semantics::Semantics;
use super::slips::Slips;
use super::weighted::Weighted;
use super::{Grammar, check, shown};
use crate::conditions::rules::Rules;
use crate::lexicon::{self, Lexicon, Tables};
use crate::signature::{Signature, strs};
use crate::source::document::Mistake;
use crate::source::include::{BUILT_IN, Files, Read, locate};
use crate::syntax::{Layout, Syntax};

/// The default for [`Loader::max_words`].
pub const MAX_WORDS: usize = 1_000;

/// Loads grammars, with options.
///
/// ```no_run
/// let grammar = valenz_dg::Loader::new().lexicon("mine.tsv").guess(false).load("german.toml")?;
/// # Ok::<(), valenz_text::Error>(())
/// ```
pub struct Loader {
    read: Box<Read>,
    bytes: Bytes,
    scores: Option<PathBuf>,
    lexicons: Vec<PathBuf>,
    options: lexicon::Options,
}

impl Default for Loader {
    fn default() -> Self {
        Self::new()
    }
}

impl Loader {
    /// A loader that reads from the file system.
    pub fn new() -> Self {
        let options = lexicon::Options { guess: true, max_words: MAX_WORDS };
        let bytes = |path: &Path| match std::fs::read(path) {
            Ok(bytes) => Ok(bytes.into()),
            Err(cause) => Err(Error::io(path.display().to_string(), &cause)),
        };
        Self {
            read: Box::new(|path| Source::read(path)),
            bytes: Arc::new(bytes),
            scores: None,
            lexicons: Vec::new(),
            options,
        }
    }

    /// Gets files from `read` instead. Built-in files have paths like `builtin:de/grammar.toml`.
    #[must_use]
    pub fn files(
        mut self,
        read: impl Fn(&Path) -> Result<Source, Error> + Send + Sync + 'static,
    ) -> Self {
        self.read = Box::new(read);
        self
    }

    /// Gets a file of learned scores or weights from `read` instead.
    #[must_use]
    pub fn score_files(
        mut self,
        read: impl Fn(&Path) -> Result<Vec<u8>, Error> + Send + Sync + 'static,
    ) -> Self {
        self.bytes = Arc::new(move |path| read(path).map(Cow::Owned));
        self
    }

    /// Looks among these first for a file of learned scores: each is a path and its contents.
    #[must_use]
    pub fn built_in_scores(mut self, files: &'static [(&str, &[u8])]) -> Self {
        let otherwise = self.bytes;
        self.bytes =
            Arc::new(move |path| match files.iter().find(|file| Path::new(file.0) == path) {
                Some(&(_, bytes)) => Ok(Cow::Borrowed(bytes)),
                None => otherwise(path),
            });
        self
    }

    /// Ranks by these learned scores, whichever the grammar's table `[ud]` names.
    #[must_use]
    pub fn scores(mut self, path: impl Into<PathBuf>) -> Self {
        self.scores = Some(path.into());
        self
    }

    /// Adds the words of a lemma table or TOML file.
    #[must_use]
    pub fn lexicon(mut self, path: impl Into<PathBuf>) -> Self {
        self.lexicons.push(path.into());
        self
    }

    /// Whether the grammar's rules for guessing apply. By default they do.
    #[must_use]
    pub fn guess(mut self, guess: bool) -> Self {
        self.options.guess = guess;
        self
    }

    /// Sets the length of the longest sentence.
    #[must_use]
    pub fn max_words(mut self, words: usize) -> Self {
        self.options.max_words = words;
        self
    }

    /// Loads a grammar file and what it includes.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Grammar, Error> {
        self.build(&self.gather(path.as_ref())?, &mut Vec::new())
    }

    /// Loads a grammar that is in memory. What it includes is relative to its name.
    pub fn load_source(&self, source: Source) -> Result<Grammar, Error> {
        self.build(&self.gather_source(&PathBuf::from(source.name()), source)?, &mut Vec::new())
    }

    /// Loads a grammar file, and returns its likely mistakes in the order of its files.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<Vec<Error>, Error> {
        let (files, mut findings) = (self.gather(path.as_ref())?, Vec::new());
        let grammar = self.build(&files, &mut findings)?;
        findings.extend(check::findings(&grammar, &files));
        findings.sort_by_key(|finding| finding.at);
        Ok(findings.into_iter().map(|finding| files.show(finding)).collect())
    }

    fn gather(&self, path: &Path) -> Result<Files, Error> {
        let path = match path.to_str() {
            Some(name) if name.starts_with(BUILT_IN) => locate(Path::new(""), name),
            _ => path.into(),
        };
        self.gather_source(&path, (self.read)(&path)?)
    }

    fn gather_source(&self, path: &Path, source: Source) -> Result<Files, Error> {
        let mut files = Files::new(path, source, &self.read)?;
        for lexicon in &self.lexicons {
            files.include(lexicon, None, &self.read)?;
        }
        Ok(files)
    }

    /// `doubts` gets the declarations that serve nothing.
    fn build(&self, files: &Files, doubts: &mut Vec<Mistake>) -> Result<Grammar, Error> {
        self.compile(files, &Lexicon::tables(files)?, doubts).map_err(|mistake| files.show(mistake))
    }

    fn compile(
        &self,
        files: &Files,
        tables: &Tables,
        doubts: &mut Vec<Mistake>,
    ) -> Result<Grammar, Mistake> {
        let document = &files.document;
        let mut signature = Signature::read(document)?;
        let layout = document.get("topology").map(|table| Layout::declare(table, &mut signature));
        let layout = layout.transpose()?;

        let mut rules = Rules::new(&signature, document.or_empty("conditions"))?;
        let syntax = Syntax::read(document, &signature, layout, &mut rules)?;
        let names: Vec<_> = strs(&signature.roles).collect();
        let ud =
            document.get("ud").map(|table| Mapping::read(table, &names, &mut rules)).transpose()?;
        let semantics =
            document.get("scope").map(|table| Semantics::read(table, &names, &mut rules));
        let semantics = semantics.transpose()?;
        let shown = shown::read(document.or_empty("shown"), &signature, &mut rules)?;
        let repair = document.or_empty("repair");
        let model =
            repair.text_of("model")?.map(|name| WeightsFile::new(files.locate(name), &self.bytes));
        let slips = Slips::read(repair, &signature, &mut rules, model)?;
        let lexicon = Lexicon::read(files, tables, &signature, self.options, doubts)?;

        doubts.extend(rules.unused());
        let named = document.or_empty("ud").text_of("scores")?.map(|name| files.locate(name));
        let scores = self.scores.clone().or(named).map(|path| WeightsFile::new(path, &self.bytes));
        if scores.is_some() && (ud.is_none() || document.get("treebank").is_some()) {
            return Err(document
                .at
                .mistake("trained scores need a written grammar with a table [ud]"));
        }
        let beyond_core = super::core::excess(document, &syntax).map(|excess| files.show(excess));
        let grammar = Grammar {
            syntax,
            lexicon,
            ud,
            weighted: None,
            beyond_core,
            semantics,
            shown,
            scores,
            slips,
            files: files.paths.clone(),
        };
        let weighted = document
            .get("treebank")
            .map(|table| Weighted::read(table, files, &self.bytes, &grammar));
        Ok(Grammar { weighted: weighted.transpose()?, ..grammar })
    }
}

impl Grammar {
    /// Loads a grammar file. [`Loader`] has options.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Loader::new().load(path)
    }

    /// Loads a grammar from the text of its file.
    pub fn from_toml(text: &str) -> Result<Self, Error> {
        Loader::new().load_source(Source::new("grammar.toml", text.to_owned()))
    }

    /// The files that the grammar was read from, the main one first.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}
