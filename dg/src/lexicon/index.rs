//! All word forms, and where each comes from.

use std::collections::BTreeSet;
use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashSet, HashTable};

use super::Form;
use super::description::Description;
use super::tokens::shape::{is_letter, length};
use crate::source::document::At;

/// The number of a listed form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FormId(u32);

/// A lemma and what its row says.
pub struct Lexeme {
    lemma: Range<u32>,
    pub description: Description,
    pub paradigm: Option<usize>,
    pub at: At,
}

/// One reason for a form to be listed.
#[derive(Clone, Copy)]
struct Origin {
    lexeme: u32,
    form: FormId,
    /// What the paradigm says of the form.
    inflection: Description,
    /// The form's previous origin.
    previous: u32,
}

const NONE: u32 = u32::MAX;

struct Listed {
    spelling: Range<u32>,
    last_origin: u32,
    entries: OnceLock<Arc<Form>>,
}

/// A few flat arrays, so that filling it allocates next to nothing.
#[derive(Default)]
pub struct Index {
    /// All lemmas and forms, end to end.
    letters: String,
    lexemes: Vec<Lexeme>,
    origins: Vec<Origin>,
    forms: Vec<Listed>,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
    longest: usize,
    /// The letters, in lower case, that the forms with a space begin with.
    spaced: HashSet<String>,
}

fn slice<'a>(letters: &'a str, range: &Range<u32>) -> &'a str {
    &letters[range.start as usize..range.end as usize]
}

fn append(letters: &mut String, text: &str) -> Range<u32> {
    letters.push_str(text);
    (letters.len() - text.len()) as u32..letters.len() as u32
}

impl Index {
    /// Makes room for about so many forms, of which many will be spelled alike.
    pub fn with_capacity(forms: usize) -> Self {
        Self {
            letters: String::with_capacity(16 * forms),
            origins: Vec::with_capacity(2 * forms),
            forms: Vec::with_capacity(forms),
            table: HashTable::with_capacity(forms - forms / 4),
            ..Self::default()
        }
    }

    /// Starts a lexeme, to which the forms that follow belong.
    pub fn add_lexeme(
        &mut self,
        lemma: &str,
        description: Description,
        paradigm: Option<usize>,
        at: At,
    ) {
        let lemma = append(&mut self.letters, lemma);
        self.lexemes.push(Lexeme { lemma, description, paradigm, at });
    }

    pub fn add_form(&mut self, form: &str, inflection: Description) {
        let Self { letters, forms, table, hasher, .. } = self;
        let spelling = |&id: &u32| slice(letters, &forms[id as usize].spelling);
        let rehash = |id: &u32| hasher.hash_one(spelling(id));
        let id = match table.entry(hasher.hash_one(form), |id| spelling(id) == form, rehash) {
            Entry::Occupied(listed) => *listed.get() as usize,
            Entry::Vacant(place) => {
                place.insert(forms.len() as u32);
                let spelling = append(letters, form);
                forms.push(Listed { spelling, last_origin: NONE, entries: OnceLock::new() });
                self.longest = self.longest.max(form.len());
                if form.bytes().any(|byte| byte == b' ') {
                    self.spaced.insert(form[..length(form, is_letter)].to_lowercase());
                }
                forms.len() - 1
            }
        };
        let previous = std::mem::replace(&mut forms[id].last_origin, self.origins.len() as u32);
        let (lexeme, form) = (self.lexemes.len() as u32 - 1, FormId(id as u32));
        self.origins.push(Origin { lexeme, form, inflection, previous });
    }

    #[inline]
    pub fn find(&self, form: &str) -> Option<FormId> {
        let is_it = |&id: &u32| self.spelling(FormId(id)) == form;
        self.table.find(self.hasher.hash_one(form), is_it).copied().map(FormId)
    }

    /// Whether a form that starts as `text` does may hold a space.
    #[inline]
    pub fn may_hold_space(&self, text: &str) -> bool {
        !self.spaced.is_empty()
            && self.spaced.contains(&text[..length(text, is_letter)].to_lowercase())
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = FormId> + use<> {
        (0..self.forms.len() as u32).map(FormId)
    }

    pub fn spelling(&self, id: FormId) -> &str {
        slice(&self.letters, &self.forms[id.0 as usize].spelling)
    }

    pub fn lemma(&self, lexeme: &Lexeme) -> &str {
        slice(&self.letters, &lexeme.lemma)
    }

    pub fn lexemes(&self) -> &[Lexeme] {
        &self.lexemes
    }

    /// The numbers of the form's lexemes, with its inflections, in the order of the files.
    pub fn origins(&self, id: FormId) -> Vec<(usize, Description)> {
        let origin = |number: u32| self.origins.get(number as usize);
        let last = origin(self.forms[id.0 as usize].last_origin);
        let chain = std::iter::successors(last, |later| origin(later.previous));
        let mut origins: Vec<_> =
            chain.map(|origin| (origin.lexeme as usize, origin.inflection)).collect();
        origins.reverse();
        origins
    }

    /// The forms of all lexemes with this lemma.
    pub fn forms_of(&self, lemma: &str) -> BTreeSet<FormId> {
        let is_it = |(_, lexeme): &(u32, &Lexeme)| {
            lexeme.lemma.len() == lemma.len() && self.lemma(lexeme) == lemma
        };
        let origins = (0..).zip(&self.lexemes).filter(is_it).flat_map(|(number, _)| {
            let first = self.origins.partition_point(|origin| origin.lexeme < number);
            self.origins[first..].iter().take_while(move |origin| origin.lexeme == number)
        });
        origins.map(|origin| origin.form).collect()
    }

    /// Where the form's entries are kept once they are known.
    pub fn entries(&self, id: FormId) -> &OnceLock<Arc<Form>> {
        &self.forms[id.0 as usize].entries
    }

    /// How often a form has been added.
    pub fn size(&self) -> usize {
        self.origins.len()
    }

    pub fn bytes(&self) -> usize {
        self.letters.len()
    }

    /// The length of the longest form, in bytes.
    pub fn longest(&self) -> usize {
        self.longest
    }
}
