//! Lexical selection (section 4.2): `attribute(w) ∈ ⟨attribute(e₁), …, attribute(eₙ)⟩[entry(w)]`.
//!
//! Improvements: an entry that a rule refutes on its own is never offered, and an attribute gets
//! its variable only when a constraint needs it.

use std::cell::OnceCell;
use std::ops::Deref;

use valenz_solver::{IntVar, Limits, Mask, Space, int};

use crate::lexicon::{Sentence, Word};
use crate::syntax::{Plan, Profile, Syntax};

/// The lexical variables of a sentence, by word.
pub(crate) struct Words<'a> {
    pub(super) syntax: &'a Syntax,
    pub(super) sentence: &'a Sentence,
    pub(super) plan: &'a Plan,
    limits: Limits,
    words: Vec<WordVars<'a>>,
    /// By word and attribute.
    attributes: Vec<OnceCell<IntVar>>,
}

#[derive(Clone, Copy)]
pub(crate) struct WordVars<'a> {
    pub entry: IntVar,
    pub profile: &'a Profile,
}

pub(super) fn post(space: &mut Space, words: &mut Words) {
    for word in &words.sentence.words {
        words.push(word, &[], |profile| space.int_in(&profile.viable));
    }
    if words.is_empty() {
        space.int_in(&Mask::new());
    }
}

impl<'a> Words<'a> {
    /// It has no variables yet.
    pub(super) fn new(
        syntax: &'a Syntax,
        plan: &'a Plan,
        sentence: &'a Sentence,
        limits: &Limits,
    ) -> Self {
        let words = Vec::with_capacity(sentence.words.len());
        let attributes = vec![OnceCell::new(); sentence.words.len() * syntax.attributes.len()];
        Self { syntax, sentence, plan, limits: limits.clone(), words, attributes }
    }

    /// Adds the next word, with those of its first attributes that have variables.
    #[inline]
    pub(super) fn push(
        &mut self,
        word: &'a Word,
        attributes: &[IntVar],
        entry: impl FnOnce(&Profile) -> IntVar,
    ) {
        let compute = || Profile::new(self.syntax, self.plan, &word.form.entries);
        let profile = word.form.profile.get(self.plan.fragments, compute);
        let cells = &mut self.attributes[self.words.len() * self.syntax.attributes.len()..];
        cells.iter_mut().zip(attributes).for_each(|(cell, &value)| *cell = value.into());
        self.words.push(WordVars { entry: entry(profile), profile });
    }

    /// The variable of an attribute. Most tests can be put to the entry instead.
    pub fn attribute(&self, space: &mut Space, word: usize, attribute: usize) -> IntVar {
        let WordVars { entry, profile } = self.words[word];
        *self.attributes[word * self.syntax.attributes.len() + attribute].get_or_init(|| {
            let column = &profile.columns[attribute];
            let value = space.int_in(&column.values(&space.mask(entry)));
            if column.groups.len() > 1 && !space.is_fixed(entry) {
                let options = column.by_entry(&self.sentence.words[word].form.entries, attribute);
                space.post(int::select_constants(options, entry, value));
            }
            value
        })
    }

    /// The variable of an attribute, if a constraint has needed one.
    #[inline]
    pub fn existing_attribute(&self, word: usize, attribute: usize) -> Option<IntVar> {
        self.attributes[word * self.syntax.attributes.len() + attribute].get().copied()
    }

    pub(super) fn existing_attributes(&self) -> impl Iterator<Item = IntVar> {
        self.attributes.iter().filter_map(|cell| cell.get().copied())
    }

    /// Once this is true, loops that may be long skip their work.
    #[inline]
    pub(super) fn is_late(&self) -> bool {
        self.limits.expired().is_some()
    }
}

impl<'a> Deref for Words<'a> {
    type Target = [WordVars<'a>];

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.words
    }
}
