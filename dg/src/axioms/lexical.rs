//! Lexical selection (section 4.2): `attribute(w) ∈ ⟨attribute(e₁), …, attribute(eₙ)⟩[entry(w)]`.

use valenz_solver::{IntVar, Mask, Space, int};

use super::{Model, WordVars};
use crate::lexicon::Word;
use crate::syntax::Profile;

impl<'a> Model<'a> {
    pub(super) fn profile(&self, word: &'a Word) -> &'a Profile {
        let compute = || Profile::new(self.syntax, self.plan, &word.form.entries);
        word.form.profile.get(self.plan.fragments, compute)
    }

    pub(super) fn post_lexical_selection(&mut self, space: &mut Space) {
        for word in &self.sentence.words {
            let profile = self.profile(word);
            self.words.push(WordVars { entry: space.int_in(&profile.viable), profile });
        }
        if self.words.is_empty() {
            space.int_in(&Mask::new());
        }
    }

    /// The variable of an attribute, if a constraint has needed one.
    #[inline]
    pub fn existing_attribute(&self, word: usize, attribute: usize) -> Option<IntVar> {
        self.attributes[word * self.syntax.attributes.len() + attribute]
    }

    /// The variable of an attribute. Most tests can be put to the entry instead, so it is made
    /// on demand.
    pub fn attribute(&mut self, space: &mut Space, word: usize, attribute: usize) -> IntVar {
        let WordVars { entry, profile } = self.words[word];
        *self.attributes[word * self.syntax.attributes.len() + attribute].get_or_insert_with(|| {
            let column = &profile.columns[attribute];
            let value = space.int_in(&column.values(&space.mask(entry)));
            if column.groups.len() > 1 && !space.is_fixed(entry) {
                let options = column.by_entry(&self.sentence.words[word].form.entries, attribute);
                space.post(int::select_constants(options, entry, value));
            }
            value
        })
    }
}
