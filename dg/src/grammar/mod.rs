//! A compiled grammar: names are numbers, value sets are masks, conditions are trees.

mod check;
pub(crate) mod condition;
pub(crate) mod document;
pub(crate) mod include;
pub(crate) mod limits;
mod load;
pub(crate) mod rules;
pub(crate) mod scanner;
mod show;
pub(crate) mod signature;
#[cfg(test)]
mod tests;
mod topology;

use std::path::PathBuf;

use valenz_solver::Mask;

use crate::compile::{Compiled, Plan};
use crate::lexicon::Lexicon;
use crate::sheet::ud::Mapping;
use crate::treebank::Weighted;
use condition::Condition;
pub use include::BUILT_IN;
pub use load::{Loader, MAX_WORDS};

/// The attribute that holds a word's category.
pub(crate) const CAT: usize = 0;
/// The attribute that holds a word's agreement tuple.
pub(crate) const AGR: usize = 1;

/// A dependency grammar with its lexicon.
pub struct Grammar {
    /// [`CAT`], [`AGR`], then the features.
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) dimensions: Vec<Dimension>,
    /// Complements, then modifiers. The number after the last role labels the root.
    pub(crate) roles: Vec<Label>,
    pub(crate) principles: Vec<Rule>,
    pub(crate) root: Rule,
    /// What else may be the root when fragments are wanted.
    pub(crate) fragment: Rule,
    pub(crate) topology: Option<Topology>,
    pub(crate) lexicon: Lexicon,
    pub(crate) ud: Option<Mapping>,
    pub(crate) weighted: Option<Weighted>,
    pub(crate) plans: Compiled<Plan>,
    files: Vec<PathBuf>,
}

/// Something of which each word takes one value.
pub(crate) struct Attribute {
    pub name: String,
    /// An agreement tuple's name is its values, separated by spaces.
    pub values: Vec<String>,
}

/// One factor of the agreement tuples.
pub(crate) struct Dimension {
    pub name: String,
    pub values: Vec<String>,
    /// For each value, the tuples that have it.
    pub tuples: Vec<Mask>,
}

/// A named condition, as its conjuncts.
#[derive(Clone)]
pub(crate) struct Rule {
    pub name: String,
    pub conjuncts: Vec<Conjunct>,
}

/// An operand of a rule's outermost `and`, with named conditions expanded.
#[derive(Clone)]
pub(crate) struct Conjunct {
    /// As the grammar spells it.
    pub text: String,
    pub condition: Condition,
}

/// A role or a field: what an edge may be labelled with.
#[derive(Clone)]
pub(crate) struct Label {
    pub rule: Rule,
    /// Whether a word may have several such edges. Roles that do not repeat are the complements.
    pub repeats: bool,
}

/// Word order as a second tree, which is projective and ordered.
#[derive(Clone)]
pub(crate) struct Topology {
    /// In their linear order. The number after the last field labels the root.
    pub fields: Vec<Label>,
    /// In their linear order. There is at least one.
    pub places: Vec<Place>,
    pub landings: Vec<Landing>,
}

/// Where a word may stand among its own fields.
#[derive(Clone)]
pub(crate) struct Place {
    pub rule: Rule,
    /// How many of the fields lie to its left.
    pub fields_before: usize,
}

/// A licence for dependents in some roles to land in some fields.
#[derive(Clone)]
pub(crate) struct Landing {
    pub roles: Mask,
    pub fields: Mask,
    /// A dependent may climb past the words that fill these roles.
    pub through: Mask,
    /// It may not climb past a word that satisfies this.
    pub barrier: Option<Rule>,
}
