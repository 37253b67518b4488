//! The rules that a tree must obey, and what follows from them before a sentence is seen.
//!
//! A [`Plan`] compiles the rules, and a [`Profile`] the entries of a word form. A [`Sieve`] applies
//! the one to the other for all the words of a sentence. So a model posts as little as possible.

mod costs;
mod criterion;
mod graded;
mod plan;
mod profile;
mod read;
mod show;
mod sieve;
mod topology;

use std::sync::{Arc, OnceLock};

use valenz_solver::Mask;

use crate::conditions::Rule;
use crate::signature::{Attribute, Dimension};
pub(crate) use costs::{Costs, Lapse, cost};
pub(crate) use criterion::{Criterion, Quantifier};
pub(crate) use graded::PIECE;
#[cfg(test)]
pub(crate) use graded::on_categories;
pub(crate) use plan::{LabelPlan, Plan};
pub(crate) use profile::Profile;
pub(crate) use sieve::{Admitted, Binding, Bound, Offer, Sieve};
pub(crate) use topology::Layout;

/// All of a grammar that the axioms need.
pub(crate) struct Syntax {
    /// The category, the agreement tuple, then the features.
    pub attributes: Vec<Attribute>,
    pub dimensions: Vec<Dimension>,
    /// Complements, then modifiers. The number after the last role labels the root.
    pub roles: Vec<Label>,
    pub principles: Vec<Rule>,
    pub root: Rule,
    /// What else may be the root when fragments are wanted.
    pub fragment: Rule,
    pub topology: Option<Topology>,
    pub costs: Costs,
    /// It was made of a strict one by [`Self::graded`].
    pub is_graded: bool,
    graded: OnceLock<Box<Syntax>>,
    /// For clauses as roots, and for fragments.
    plans: [OnceLock<Plan>; 2],
}

impl Syntax {
    /// The names of the roles: complements, then modifiers.
    pub fn role_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.roles.iter().map(|role| role.rule.name.as_str())
    }
}

/// One way to use a word.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    pub lemma: Arc<str>,
    /// For each attribute, the values that the entry allows.
    pub values: Vec<Mask>,
    pub required: Mask,
    /// The required and the optional complements.
    pub permitted: Mask,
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
    /// A field whose guests may stand anywhere among the others. Only a graded syntax has one.
    pub free_field: Option<usize>,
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
