//! The grammar, loaded again whenever one of its files has changed.

use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::time::SystemTime;

use serde::Serialize;
use valenz_dg::Grammar;
use valenz_text::Error;

use crate::grammar::GrammarArgs;

/// When a file was changed, and its size. A missing or built-in file has none.
type Stamp = Option<(SystemTime, u64)>;

pub(super) struct Watched {
    args: GrammarArgs,
    path: PathBuf,
    /// All that the last load tried to read, whether or not it succeeded.
    files: Vec<(PathBuf, Stamp)>,
    state: State,
}

#[derive(Clone, Default, Serialize)]
pub(super) struct State {
    name: String,
    /// Counts the loads.
    version: u64,
    /// Why the last load failed.
    error: Option<String>,
    /// The last that loaded.
    #[serde(skip)]
    pub grammar: Option<Arc<Grammar>>,
}

impl Watched {
    /// Fails only if there is no such grammar. Its mistakes are for the page to show.
    pub fn new(args: GrammarArgs) -> Result<Self, Error> {
        let path = args.path()?;
        valenz_lexicons::read(&path)?;
        let state = State { name: args.grammar.display().to_string(), ..State::default() };
        let mut watched = Self { args, path, files: Vec::new(), state };
        watched.load();
        Ok(watched)
    }

    pub fn current(&mut self) -> State {
        if self.files.iter().any(|(path, known)| stamp(path) != *known) {
            self.load();
        }
        self.state.clone()
    }

    fn load(&mut self) {
        let (sender, files) = mpsc::channel();
        let loader = self.args.loader().files(move |path| {
            // The stamp comes first, so that a save during the load is noticed later.
            let _ = sender.send((path.to_owned(), stamp(path)));
            valenz_lexicons::read(path)
        });
        let loaded =
            loader.load(&self.path).map(|grammar| self.state.grammar = Some(grammar.into()));
        self.files = files.try_iter().collect();
        self.state.error = loaded.err().map(|error| error.to_string());
        self.state.version += 1;
    }
}

fn stamp(path: &Path) -> Stamp {
    let file = path.metadata().ok()?;
    Some((file.modified().ok()?, file.len()))
}
