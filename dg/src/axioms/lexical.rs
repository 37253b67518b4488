//! Lexical selection (section 4.2): `attribute(w) ∈ ⟨attribute(e₁), …, attribute(eₙ)⟩[entry(w)]`.
//!
//! Improvements: an entry that a rule refutes on its own is never offered, and an attribute gets
//! its variable only when a constraint needs it.

use std::cell::OnceCell;
use std::ops::Deref;

use valenz_solver::{IntVar, Limits, Mask, Space, int};

use crate::lexicon::Sentence;
use crate::syntax::{Bound, Plan, Profile, Sieve, Syntax};

/// The lexical variables of a sentence, by word.
pub(crate) struct Words<'a> {
    pub(super) syntax: &'a Syntax,
    pub(super) sentence: &'a Sentence,
    pub(super) plan: &'a Plan,
    pub(super) sieve: Sieve<'a>,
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
    for word in 0..words.sentence.words.len() {
        let entries = words.sieve.entries(words.sieve.word(word));
        words.push(space.int_in(&(&entries & &words.sieve.profile(word).valid)), &[]);
    }
    if words.is_empty() {
        space.int_in(&Mask::new());
    }
}

/// A word's entry allows its choice, given the entries that allow each of the options.
pub(super) fn post_choice(
    space: &mut Space,
    words: &Words,
    (word, choice): (usize, IntVar),
    allowing: impl Fn(usize) -> Bound,
) {
    let (options, all) = (space.mask(choice), words.sieve.word(word));
    if options.iter().all(|option| allowing(option) == all) {
        return;
    }
    let entry = words[word].entry;
    let mut by_entry = vec![Mask::new(); space.max(entry) as usize + 1];
    for option in options.iter() {
        let entries = &words.sieve.entries(allowing(option)) & &space.mask(entry);
        entries.iter().for_each(|entry| by_entry[entry].insert(option));
    }
    space.post(int::select_constants(by_entry.into(), entry, choice));
}

impl<'a> Words<'a> {
    /// It has no variables yet.
    pub(super) fn new(
        syntax: &'a Syntax,
        plan: &'a Plan,
        sentence: &'a Sentence,
        limits: &Limits,
    ) -> Self {
        let forms = sentence.words.iter().map(|word| &word.form);
        let profiles = forms.map(|f| f.profile.get_or_init(|| Profile::new(syntax, &f.entries)));
        let sieve = Sieve::new(plan, profiles, Some(&sentence.marks), limits);
        let words = Vec::with_capacity(sentence.words.len());
        let attributes = vec![OnceCell::new(); sentence.words.len() * syntax.attributes.len()];
        Self { syntax, sentence, plan, sieve, words, attributes }
    }

    /// Adds the next word, with those of its first attributes that have variables.
    #[inline]
    pub(super) fn push(&mut self, entry: IntVar, attributes: &[IntVar]) {
        let cells = &mut self.attributes[self.words.len() * self.syntax.attributes.len()..];
        cells.iter_mut().zip(attributes).for_each(|(cell, &value)| *cell = value.into());
        self.words.push(WordVars { entry, profile: self.sieve.profile(self.words.len()) });
    }

    /// Leaves the sieve and the variables only the entries that both still have.
    pub(super) fn share_entries(&mut self, space: &mut Space) {
        for (word, &WordVars { entry, .. }) in self.words.iter().enumerate() {
            self.sieve.keep_entries(word, &space.mask(entry));
            space
                .narrow(|store| store.keep_mask(entry, &self.sieve.entries(self.sieve.word(word))));
        }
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
}

impl<'a> Deref for Words<'a> {
    type Target = [WordVars<'a>];

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.words
    }
}
