//! Representation (section 4.1): a node is its position, and every value is an integer or a set.

use valenz_solver::{IntVar, Mask, SetVar, Space};

use crate::lexicon::Sentence;
use crate::signature::{AGR, CAT};
use crate::syntax::Syntax;

/// The variables of a sentence.
pub(super) struct Nodes {
    /// `V`, counting from 0.
    pub words: Vec<Node>,
    /// `{ROOT}`
    pub root: SetVar,
}

/// The variables of a word `w`.
pub(super) struct Node {
    /// `entryIndex(w)`
    pub entry: IntVar,
    pub cat: IntVar,
    pub agr: IntVar,
    /// The complement roles that it fills.
    pub roles: SetVar,
    /// `ρ(w)`, by role.
    pub daughter_sets: Vec<SetVar>,
    pub daughters: SetVar,
    pub mother: SetVar,
    pub r#yield: SetVar,
}

impl Nodes {
    pub fn new(space: &mut Space, syntax: &Syntax, sentence: &Sentence) -> Self {
        let n = sentence.words.len();
        let values = |attribute: usize| Mask::below(syntax.attributes[attribute].values.len());
        let words = sentence.words.iter().map(|word| Node {
            entry: space.int_in(&Mask::below(word.form.entries.len())),
            cat: space.int_in(&values(CAT)),
            agr: space.int_in(&values(AGR)),
            roles: subset_below(space, syntax.roles.len()),
            daughter_sets: syntax.roles.iter().map(|_| subset_below(space, n)).collect(),
            daughters: subset_below(space, n),
            mother: subset_below(space, n),
            r#yield: subset_below(space, n),
        });
        Self { words: words.collect(), root: subset_below(space, n) }
    }

    /// One set of each word.
    pub fn each(&self, set: impl Fn(&Node) -> SetVar) -> Vec<SetVar> {
        self.words.iter().map(set).collect()
    }
}

/// A variable for a subset of `0..count`.
pub(super) fn subset_below(space: &mut Space, count: usize) -> SetVar {
    space.set_within(&Mask::below(count), count + 1)
}

/// A constant subset of `0..count`.
pub(super) fn constant(space: &mut Space, elements: &Mask, count: usize) -> SetVar {
    let set = space.set_within(elements, count + 1);
    space.narrow(|store| store.card_at_least(set, elements.len() as u64));
    set
}
