//! Grammar files as they are written, and the chain of files that one extends.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use toml::Spanned;
use valenz_text::{Error, Source, read_toml, unknown};

/// The most files in a chain of `extends`. A cycle runs into it too.
const MAX_CHAIN: usize = 32;

/// Grammars that need no file: each one's name and text.
pub type BuiltIn = &'static [(&'static str, &'static str)];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Contents {
    #[serde(rename = "format")]
    _format: u32,
    extends: Option<Spanned<String>>,
    #[serde(default)]
    pub roles: Vec<String>,
    #[serde(default)]
    pub labels: Vec<String>,
    #[serde(default)]
    pub lexicon: BTreeMap<String, Entry>,
    #[serde(default)]
    pub constraints: BTreeMap<String, Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(untagged, deny_unknown_fields)]
#[serde(expecting = "expected a terminal symbol in quotes, or a table with `word` and `features`")]
pub(crate) enum Entry {
    Plain(String),
    Featured {
        word: String,
        #[serde(default)]
        features: Vec<String>,
    },
}

pub(crate) struct File {
    pub source: Source,
    pub contents: Contents,
}

/// A built-in grammar, or else a file.
pub(crate) fn open(name: &Path, built_in: BuiltIn) -> Result<Source, Error> {
    if let Some(&(name, text)) = built_in.iter().find(|(known, _)| name == Path::new(known)) {
        return Ok(Source::new(name, text));
    }
    let is_bare = name.extension().is_none() && name.components().count() == 1;
    if is_bare && !built_in.is_empty() && !name.exists() {
        let known = built_in.iter().map(|&(known, _)| known);
        return Err(Error::new(unknown("grammar", &name.to_string_lossy(), known)));
    }
    Source::read(name)
}

/// What `extends` names: a file beside `source`, where `.toml` is optional, or a built-in grammar.
fn open_base(name: &str, source: &Source, built_in: BuiltIn) -> Result<Source, Error> {
    let is_built_in = |name: &str| built_in.iter().any(|&(known, _)| known == name);
    let beside = |name: &str| Path::new(source.name()).parent().unwrap_or(Path::new("")).join(name);
    let paths = [beside(name), beside(&format!("{name}.toml"))];
    match paths.iter().find(|path| path.is_file() && !is_built_in(source.name())) {
        Some(path) => Source::read(path),
        None if is_built_in(name) => open(name.as_ref(), built_in),
        None => Err(Error::new(format!("there is no grammar `{name}` to extend"))),
    }
}

/// A file and those that it extends, the most basic first.
pub(crate) fn chain(source: Source, built_in: BuiltIn) -> Result<Vec<File>, Error> {
    let (mut files, mut next) = (Vec::new(), Some(source));
    while let Some(source) = next.take() {
        let contents: Contents = read_toml(&source, 1)?;
        if let Some(base) = &contents.extends {
            let mistake = |message| source.error_at(base.span().start, message);
            if files.len() + 1 == MAX_CHAIN {
                let cause =
                    format!("`extends` goes in a circle, or through over {MAX_CHAIN} files");
                return Err(mistake(cause));
            }
            let base = open_base(base.get_ref(), &source, built_in);
            next = Some(base.map_err(|error| mistake(error.to_string()))?);
        }
        files.push(File { source, contents });
    }
    files.reverse();
    Ok(files)
}
