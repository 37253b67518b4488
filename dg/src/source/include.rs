//! Gathers a grammar's files into one document.

use std::path::{Component, Path, PathBuf};

use valenz_text::{Error, Source};

use super::document::{At, Mistake, Node, Text, Value};
use super::limits;

/// What the paths of built-in files start with.
pub const BUILT_IN: &str = "builtin:";

pub(crate) const KEYS: &[&str] = &[
    "format",
    "include",
    "categories",
    "agreement",
    "shown",
    "features",
    "conditions",
    "complements",
    "modifiers",
    "principles",
    "root",
    "fragment",
    "topology",
    "word",
    "classes",
    "letters",
    "rewrites",
    "paradigms",
    "guess",
    "spelling",
    "tokens",
    "costs",
    "repair",
    "ud",
    "scope",
    "treebank",
];

/// Where files come from.
pub(crate) type Read = dyn Fn(&Path) -> Result<Source, Error> + Send + Sync;

/// All the files of a grammar.
pub(crate) struct Files {
    pub sources: Vec<Source>,
    /// What identifies each source, however it was named.
    pub paths: Vec<PathBuf>,
    /// The TOML files, merged.
    pub document: Node,
    /// The numbers of the sources that are lemma tables.
    pub tables: Vec<usize>,
    /// The chain of files that are being read.
    open: Vec<PathBuf>,
}

impl Files {
    /// Starts with a grammar's main file.
    pub fn new(path: &Path, source: Source, read: &Read) -> Result<Self, Error> {
        let document = Node { at: At::default(), value: Value::Table(Vec::new()) };
        let mut files =
            Self { sources: vec![], paths: vec![], document, tables: vec![], open: vec![] };
        files.add(path, source, read)?;
        Ok(files)
    }

    /// Adds a file unless it is there already. `at` is where another file names it.
    pub fn include(&mut self, path: &Path, at: Option<At>, read: &Read) -> Result<(), Error> {
        let identity = identity(path);
        if let Some(at) = at {
            if self.open.contains(&identity) {
                return Err(self.show(at.mistake(format!("`{}` includes itself", path.display()))));
            }
            let bytes = self.sources.iter().map(|source| source.text().len()).sum();
            (limits::INCLUDE_DEPTH.check(self.open.len(), at))
                .and(limits::FILES.check(self.sources.len() + 1, at))
                .and(limits::BYTES.check(bytes, at))
                .map_err(|mistake| self.show(mistake))?;
        }
        if self.paths.contains(&identity) {
            return Ok(());
        }
        let source = read(path).map_err(|error| match at {
            Some(at) if error.line().is_none() => self.show(at.mistake(error.to_string())),
            _ => error,
        })?;
        self.add(path, source, read)
    }

    /// The path of a file that one of these names.
    pub fn locate(&self, name: Text) -> PathBuf {
        locate(self.paths[name.at.file].parent().unwrap_or(Path::new("")), name.text)
    }

    pub fn show(&self, mistake: Mistake) -> Error {
        mistake.show(&self.sources)
    }

    fn add(&mut self, path: &Path, source: Source, read: &Read) -> Result<(), Error> {
        let file = self.sources.len();
        self.sources.push(source);
        self.paths.push(identity(path));
        if file > 0 && !path.extension().is_some_and(|end| end.eq_ignore_ascii_case("toml")) {
            self.tables.push(file);
            return Ok(());
        }
        let node = Node::parse(&mut self.sources[file], file)?;
        let includes = self.absorb(node, path).map_err(|mistake| self.show(mistake))?;
        self.open.push(self.paths[file].clone());
        for (included, at) in includes {
            self.include(&included, Some(at), read)?;
        }
        self.open.pop();
        Ok(())
    }

    /// Merges a file into the document, and returns what it includes.
    fn absorb(&mut self, mut node: Node, path: &Path) -> Result<Vec<(PathBuf, At)>, Mistake> {
        // The version comes first: a later format may have keys that this one lacks.
        let format = node.remove("format");
        if let Some(format) = &format
            && format.number()? != 1.0
        {
            return Err(format.at.mistake("this version of valenz reads only `format = 1`"));
        }
        node.allow(KEYS)?;
        if format.is_none() && node.at.file == 0 {
            return Err(node.at.mistake("a grammar starts with `format = 1`"));
        }
        let folder = path.parent().unwrap_or(Path::new(""));
        let names = node.or_empty("include").texts()?;
        let includes = names.iter().map(|name| (locate(folder, name.text), name.at)).collect();
        node.remove("include");
        self.document.merge(node)?;
        Ok(includes)
    }
}

/// The path of the file that `name` means in `folder`.
pub(crate) fn locate(folder: &Path, name: &str) -> PathBuf {
    if name.starts_with(BUILT_IN) {
        let path = Path::new(name);
        return if path.extension().is_some() { path.into() } else { path.join("grammar.toml") };
    }
    let Some(inside) = folder.to_str().and_then(|folder| folder.strip_prefix(BUILT_IN)) else {
        return folder.join(name);
    };
    let joined = Path::new(inside).join(name);
    let mut parts = Vec::new();
    for part in joined.components() {
        match part {
            Component::Normal(part) => parts.push(part.to_string_lossy()),
            Component::ParentDir => drop(parts.pop()),
            _ => {}
        }
    }
    format!("{BUILT_IN}{}", parts.join("/")).into()
}

/// A file that is not on disk is known by its path, with each `..` resolved.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| {
        path.components().fold(PathBuf::new(), |mut resolved, part| {
            match part {
                Component::ParentDir if resolved.file_name().is_some() => drop(resolved.pop()),
                _ => resolved.push(part),
            }
            resolved
        })
    })
}
