//! The scores of a written grammar: a network that rates trees in Universal Dependencies, and
//! sees what the lexicon knows of each word. They are read when a ranking first needs them.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use valenz_network::Word;
use valenz_solver::Mask;
use valenz_text::{Error, tidy};

use super::Grammar;
use super::link::Link;
use super::usage::Usage;
use super::weights::Weights;
use crate::signature::{AGR, CAT};
use crate::syntax::Entry;

/// Where files of weights come from.
pub(crate) type Bytes = Arc<dyn Fn(&Path) -> Result<Cow<'static, [u8]>, Error> + Send + Sync>;

pub(crate) struct WeightsFile<T> {
    path: PathBuf,
    bytes: Bytes,
    contents: OnceLock<Result<T, Error>>,
}

pub(crate) struct Trained {
    pub weights: Weights,
    pub link: Link,
}

impl<T> WeightsFile<T> {
    pub fn new(path: PathBuf, bytes: &Bytes) -> Self {
        Self { path, bytes: bytes.clone(), contents: OnceLock::new() }
    }

    fn error(&self, cause: impl Into<String>) -> Error {
        Error::new(cause).in_file(self.path.display().to_string())
    }

    /// Weights for a written grammar, or else for an induced one.
    pub fn read(&self, written: bool) -> Result<Weights, Error> {
        let weights = Weights::from_bytes(&(self.bytes)(&self.path)?).map_err(|e| self.error(e))?;
        match weights.fitting {
            None if written => Err(self.error("these weights belong to an induced grammar")),
            Some(_) if !written => Err(self.error("these scores belong to a written grammar")),
            _ => Ok(weights),
        }
    }
}

impl Grammar {
    /// Whether it has scores or costs of its own to rank analyses by.
    pub fn can_rank(&self) -> bool {
        self.weighted.is_some() || self.scores.is_some() || self.syntax.costs.are_given()
    }

    /// Reads the scores that `[ud]` names, which a ranking otherwise does when it first needs them.
    /// Returns their credit, if there are any.
    pub fn load_scores(&self) -> Result<Option<&str>, Error> {
        Ok(self.scores()?.and_then(|trained| Some(&*trained.weights.fitting.as_ref()?.credit)))
    }

    pub(crate) fn scores(&self) -> Result<Option<&Trained>, Error> {
        let (Some(file), Some(mapping)) = (&self.scores, &self.ud) else { return Ok(None) };
        let read = || {
            let weights = file.read(true)?;
            let mut categories = weights.fitting.iter().flat_map(|fitting| &fitting.categories);
            match categories.find(|name| !self.syntax.attributes[CAT].values.contains(name)) {
                Some(name) => Err(file.error(format!(
                    "these scores were trained for another grammar, with the category `{name}`"
                ))),
                None => Ok(Trained { link: Link::new(&self.syntax, mapping, &weights), weights }),
            }
        };
        file.contents.get_or_init(read).as_ref().map(Some).map_err(Error::clone)
    }

    /// Reads the language model that `[repair]` names, which a repair otherwise does when it first
    /// needs it. Returns its credit, if there is one.
    pub fn load_language_model(&self) -> Result<Option<&str>, Error> {
        Ok(self.usage()?.map(|usage| &*usage.credit))
    }

    pub(crate) fn usage(&self) -> Result<Option<&Usage>, Error> {
        let Some(file) = &self.slips.model else { return Ok(None) };
        let read = || Usage::from_bytes(&(file.bytes)(&file.path)?).map_err(|e| file.error(e));
        file.contents.get_or_init(read).as_ref().map(Some).map_err(Error::clone)
    }

    /// The words of a treebank's sentence, with what the lexicon knows of them. Clues go by name,
    /// so the scores outlast changes to the grammar.
    pub(crate) fn with_clues(&self, forms: &[&str]) -> Vec<Word> {
        let with_clues = |(form, found): (&&str, crate::lexicon::Word)| {
            let (mut word, entries) = (Word::new(&tidy(form)), &found.form.entries);
            let source = if found.guessed { "guessed" } else { "listed" };
            let names = &self.syntax.attributes[CAT].values;
            let categories = union(entries.iter().map(|entry| &entry.values[CAT]));
            word.add_clue(categories.iter().map(|category| &*names[category]).chain([source]));
            for category in categories.iter() {
                let own: Vec<_> =
                    entries.iter().filter(|entry| entry.values[CAT].contains(category)).collect();
                word.add_clue([source, &names[category]]);
                self.add_clues(&mut word, &names[category], &own);
            }
            word
        };
        forms.iter().zip(self.lexicon.words(forms)).map(with_clues).collect()
    }

    /// What the entries of one category say.
    fn add_clues(&self, word: &mut Word, category: &str, entries: &[&Entry]) {
        let values = |attribute: usize| union(entries.iter().map(|entry| &entry.values[attribute]));
        let tuples = values(AGR);
        for dimension in &self.syntax.dimensions {
            let possible = dimension.values.iter().zip(&dimension.tuples);
            let possible = possible.filter(|(_, some)| some.intersects(&tuples));
            word.add_clue([category].into_iter().chain(possible.map(|(name, _)| &**name)));
        }
        for (index, attribute) in self.syntax.attributes.iter().enumerate().skip(AGR + 1) {
            let unusual = &values(index) - &self.lexicon.defaults[index];
            for value in unusual.iter().filter(|_| unusual.len() <= TELLING_VALUES) {
                word.add_clue([category, &attribute.name, &attribute.values[value]]);
            }
        }
        for role in union(entries.iter().map(|entry| &entry.permitted)).iter() {
            let always = entries.iter().all(|entry| entry.required.contains(role));
            word.add_clue([
                category,
                if always { "+" } else { "?" },
                &self.syntax.roles[role].rule.name,
            ]);
        }
        word.add_clue([category, "lemma", &entries[0].lemma]);
    }
}

/// A feature that may have more values than this says little.
const TELLING_VALUES: usize = 6;

fn union<'a>(masks: impl Iterator<Item = &'a Mask>) -> Mask {
    masks.fold(Mask::new(), |all, one| &all | one)
}
