//! A grammar ⟨Σ, R, L, C⟩, with a lexicon that maps forms to Σ.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use valenz_solver::Mask;
use valenz_text::{Error, Source};

use crate::file::{self, BuiltIn, Entry, File};
use crate::formula::{self, Formula, Names, Signature, Word};

/// The most names of one kind: roles, labels, terminal symbols or features.
const MAX_NAMES: usize = 4_096;

/// A Constraint Dependency Grammar.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub(crate) signature: Signature,
    pub(crate) lexicon: HashMap<String, Word>,
    constraints: Vec<Constraint>,
    built_in: BuiltIn,
}

/// A named formula about one role or two. It belongs to the grammar that made it.
#[derive(Clone, Debug)]
pub struct Constraint {
    name: String,
    pub(crate) formula: Arc<Formula>,
}

impl Constraint {
    /// Its name in the file, or its own text if it has no other.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl Grammar {
    /// Reads a grammar file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::load_among(path, &[])
    }

    /// One of the `built_in` grammars, or a file. Files may extend those grammars by name.
    pub fn load_among(name: impl AsRef<Path>, built_in: BuiltIn) -> Result<Self, Error> {
        Self::new(file::open(name.as_ref(), built_in)?, built_in)
    }

    /// A grammar from the text of a grammar file.
    pub fn from_source(source: Source) -> Result<Self, Error> {
        Self::new(source, &[])
    }

    fn new(source: Source, built_in: BuiltIn) -> Result<Self, Error> {
        let name = source.name().to_owned();
        let files = file::chain(source, built_in)?;
        let mut grammar = Self {
            signature: Signature::default(),
            lexicon: HashMap::new(),
            constraints: Vec::new(),
            built_in,
        };
        for file in &files {
            grammar.declare(file).map_err(|cause| file.source.error(cause))?;
        }
        let Signature { roles, labels, words, .. } = &grammar.signature;
        for (names, key) in [(roles, "roles"), (labels, "labels"), (words, "lexicon")] {
            if names.len() == 0 {
                return Err(Error::new(format!("`{key}` is missing or empty")).in_file(name));
            }
        }
        grammar.constraints = grammar.compile(&files)?;
        Ok(grammar)
    }

    fn declare(&mut self, File { contents, .. }: &File) -> Result<(), String> {
        let add = |names: &mut Names, name: &str| match names.add(name) {
            number if number as usize <= MAX_NAMES => Ok(number),
            _ => Err(format!("more than {MAX_NAMES} names of one kind, which is the limit")),
        };
        let Signature { roles, labels, words, features } = &mut self.signature;
        contents.roles.iter().try_for_each(|name| add(roles, name).map(drop))?;
        contents.labels.iter().try_for_each(|name| add(labels, name).map(drop))?;
        for (form, entry) in &contents.lexicon {
            if form.is_empty() || form.contains(char::is_whitespace) {
                return Err(format!("the form `{form}` is not one token; join words with `_`"));
            }
            let (symbol, own) = match entry {
                Entry::Plain(word) => (word, &[][..]),
                Entry::Featured { word, features } => (word, &features[..]),
            };
            let own = own.iter().map(|name| add(features, name).map(|number| number as usize));
            let features = own.collect::<Result<Mask, _>>()?;
            self.lexicon.insert(form.clone(), Word { symbol: add(words, symbol)?, features });
        }
        Ok(())
    }

    fn compile(&self, files: &[File]) -> Result<Vec<Constraint>, Error> {
        let mut constraints = Vec::new();
        for File { source, contents } in files {
            let mut written: Vec<_> = contents.constraints.iter().collect();
            written.sort_by_key(|(_, text)| text.span().start);
            for (name, text) in written {
                let (span, text) = (text.span(), text.get_ref());
                let formula = formula::parse(text, &self.signature).map_err(|(at, cause)| {
                    // Escapes make the string differ from the file's text.
                    let inside =
                        source.text()[span.clone()].find(text).map_or(0, |start| start + at);
                    source.error_at(span.start + inside, format!("in `{name}`: {cause}"))
                })?;
                constraints.push(Constraint { name: name.clone(), formula: formula.into() });
            }
        }
        Ok(constraints)
    }

    /// The grammar's own constraints, in the order of its files.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// The names of the roles that each word has. Their number is the grammar's degree.
    pub fn roles(&self) -> impl Iterator<Item = &str> {
        self.signature.roles.iter()
    }

    /// A further constraint, written as a formula.
    pub fn constraint(&self, text: &str) -> Result<Constraint, Error> {
        let formula = formula::parse(text, &self.signature)
            .map_err(|(at, cause)| Error::new(cause).quoting(text, Some(at)))?;
        Ok(Constraint { name: text.trim().to_owned(), formula: formula.into() })
    }

    /// The constraints of another grammar, built in or in a file, read with this one's names.
    pub fn constraints_from(&self, name: impl AsRef<Path>) -> Result<Vec<Constraint>, Error> {
        self.compile(&file::chain(file::open(name.as_ref(), self.built_in)?, self.built_in)?)
    }
}
