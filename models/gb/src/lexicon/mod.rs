//! Lexicon files: classes of words that behave alike.

mod features;
mod frame;
mod inflect;

use std::collections::HashMap;
use std::ops::BitOr;

pub(crate) use features::{Agreement, Cases, Category, Forms, Traits};
pub(crate) use frame::{Complement, Frame};
use serde::Deserialize;
use toml::Spanned;
use valenz_text::{Error, Source, plain_quotes, read_toml, unknown};

/// The most entries of one spelling, and frames of one entry.
const MAX_ALTERNATIVES: usize = 32;
const MAX_PREPOSITIONS: usize = 1_000;

/// Words with their categories, features and theta grids.
#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    /// By spelling, in lower case.
    entries: HashMap<String, Vec<Entry>>,
    /// Frames refer to these by number.
    prepositions: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    pub category: Category,
    pub agreement: Agreement,
    pub cases: Cases,
    pub forms: Forms,
    pub traits: Traits,
    pub frames: Vec<Frame>,
    /// A preposition's number.
    pub preposition: Option<usize>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Contents {
    #[serde(rename = "format")]
    _format: u32,
    class: Vec<Class>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Class {
    category: Category,
    words: Spanned<String>,
    frames: Option<Spanned<String>>,
    agreement: Option<Spanned<String>>,
    cases: Option<Spanned<String>>,
    forms: Option<Spanned<String>>,
    traits: Option<Spanned<String>>,
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split(',').map(str::trim).filter(|item| !item.is_empty())
}

impl Class {
    fn words(&self) -> Vec<String> {
        items(self.words.get_ref()).map(|word| plain_quotes(word).to_lowercase()).collect()
    }

    fn entry(&self, source: &Source, prepositions: &[&str]) -> Result<Entry, Error> {
        let frames = self.frames.iter().flat_map(|list| {
            let mistake = |cause| source.error_at(list.span().start, cause);
            items(list.get_ref()).map(move |text| Frame::parse(text, prepositions).map_err(mistake))
        });
        let mut frames = frames.collect::<Result<Vec<_>, _>>()?;
        frames.extend(frames.is_empty().then(Frame::default));
        let agreement = match self.category {
            Category::Noun | Category::Complementizer => Agreement::NEUTER,
            Category::Name => Agreement::MASCULINE | Agreement::FEMININE,
            _ => Agreement::ANY,
        };
        let cases = Cases::NOMINATIVE | Cases::ACCUSATIVE;
        Ok(Entry {
            category: self.category,
            agreement: union(source, &self.agreement, Agreement::NAMES)?.unwrap_or(agreement),
            cases: union(source, &self.cases, Cases::NAMES)?.unwrap_or(cases),
            forms: union(source, &self.forms, Forms::NAMES)?.unwrap_or(Forms::FINITE),
            traits: union(source, &self.traits, Traits::NAMES)?.unwrap_or_default(),
            frames,
            preposition: None,
        })
    }
}

/// The features that a list names, if it names any.
fn union<T: Copy + BitOr<Output = T>>(
    source: &Source,
    list: &Option<Spanned<String>>,
    names: &[(&str, T)],
) -> Result<Option<T>, Error> {
    let Some(list) = list else { return Ok(None) };
    items(list.get_ref()).flat_map(str::split_whitespace).try_fold(None, |all: Option<T>, name| {
        let Some(&(_, feature)) = names.iter().find(|(known, _)| *known == name) else {
            let cause = unknown("feature", name, names.iter().map(|(known, _)| *known));
            return Err(source.error_at(list.span().start, cause));
        };
        Ok(Some(all.map_or(feature, |all| all | feature)))
    })
}

impl Lexicon {
    /// Reads a lexicon file.
    pub fn from_source(source: &Source) -> Result<Self, Error> {
        let mut lexicon = Self::default();
        lexicon.add(source)?;
        Ok(lexicon)
    }

    /// Adds the words of another file. After an error, some of them may have been added.
    pub fn add(&mut self, source: &Source) -> Result<(), Error> {
        let Contents { class: classes, .. } = read_toml(source, 1)?;
        let prepositions = classes.iter().filter(|class| class.category == Category::Preposition);
        self.prepositions.extend(prepositions.flat_map(Class::words));
        if self.prepositions.len() > MAX_PREPOSITIONS {
            let cause = format!("more than {MAX_PREPOSITIONS} prepositions, which is the limit");
            return Err(source.error(cause));
        }
        let prepositions: Vec<_> = self.prepositions.iter().map(String::as_str).collect();
        for class in &classes {
            let mistake = |cause| source.error_at(class.words.span().start, cause);
            let mut entry = class.entry(source, &prepositions)?;
            for word in class.words() {
                if entry.category == Category::Preposition {
                    entry.preposition = prepositions.iter().position(|&known| known == word);
                }
                for (spelling, entry) in inflect::spellings(&word, &entry).map_err(mistake)? {
                    if merge(self.entries.entry(spelling).or_default(), entry) > MAX_ALTERNATIVES {
                        let what = format!("{MAX_ALTERNATIVES} entries or frames");
                        return Err(mistake(format!(
                            "`{word}` has more than {what}, which is the limit"
                        )));
                    }
                }
            }
        }
        Ok(())
    }

    pub(crate) fn entries(&self, spelling: &str) -> &[Entry] {
        self.entries.get(spelling).map_or(&[], Vec::as_slice)
    }
}

/// Makes one of entries that differ only in their frames. Returns how many entries or frames there
/// now are, whichever is more.
fn merge(entries: &mut Vec<Entry>, mut entry: Entry) -> usize {
    let alike = |old: &Entry| Entry { frames: entry.frames.clone(), ..old.clone() } == entry;
    if let Some(index) = entries.iter().position(alike) {
        entry.frames.extend(entries.remove(index).frames);
    }
    entry.frames.sort_unstable();
    entry.frames.dedup();
    let frames = entry.frames.len();
    entries.push(entry);
    frames.max(entries.len())
}
