//! From a reading to a dominance constraint, by the grammar's table `[scope]`.
//!
//! The table turns the tree into [phrases](phrase), and [`compose`] turns those into the
//! [fragments](fragment) of a constraint.

mod compose;
mod fragment;
mod phrase;
#[cfg(test)]
mod tests;

use valenz_dominance::{Graph, Labels};
use valenz_text::Error;

use crate::grammar::Grammar;
use crate::search::Reading;
use phrase::Phrase;

impl Grammar {
    /// Whether it has a table `[scope]`.
    pub fn has_scope(&self) -> bool {
        self.semantics.is_some()
    }
}

impl Reading<'_> {
    /// The dominance constraint whose readings are the scopes of this one.
    ///
    /// It fails, and names the construction, if the grammar's table `[scope]` lacks one. It
    /// fails on a [relaxed](Self::is_relaxed) tree too.
    pub fn scope(&self, labels: Labels) -> Result<Graph, Error> {
        let semantics = self.grammar.semantics.as_ref();
        let semantics = semantics.ok_or_else(|| Error::new("the grammar has no table [scope]"))?;
        if self.is_relaxed() {
            return Err(Error::new("a relaxed tree has no scopes"));
        }
        let root = (0..self.sentence.words.len()).find(|&word| self.head(word).is_none());
        compose::sentence(&Phrase::of(self, semantics, root.expect("a tree has a root"))?, labels)
    }
}
