//! The built-in grammars and their trained scores: every file in the folders beside this one.

use std::path::{Path, PathBuf};

use valenz_dg::{BUILT_IN, Loader};
use valenz_text::{Error, Source, unknown};

/// Each file of text, with its path from here.
static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/lexicons.rs"));

/// The trained scores, with their full paths.
pub static SCORES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/scores.rs"));

/// A loader that finds the built-in files as well as those on disk.
pub fn loader() -> Loader {
    Loader::new().files(read).built_in_scores(SCORES)
}

/// The main file of a grammar that is given by its built-in name, such as `de`, or by its path.
pub fn locate(grammar: &Path) -> Result<PathBuf, Error> {
    let name = grammar.to_string_lossy();
    if let Some((_, file)) = grammars().find(|&(built_in, _)| built_in == name) {
        return Ok(format!("{BUILT_IN}{file}").into());
    }
    if name.contains(['.', '/', '\\', ':']) || grammar.exists() {
        return Ok(grammar.into());
    }
    Err(Error::new(unknown("grammar", &name, grammars().map(|(name, _)| name))))
}

/// The name and the main file of each.
fn grammars() -> impl Iterator<Item = (&'static str, &'static str)> {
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
