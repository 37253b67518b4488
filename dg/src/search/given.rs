//! What is known of a sentence's tree beforehand.

use valenz_solver::formula::Formula;
use valenz_solver::{Mask, Space};

use crate::axioms::Model;
use crate::conditions::{Attr, Condition, HEAD, Tree};

/// One cell that is filled in.
pub(crate) struct Fact {
    pub word: usize,
    /// The ID of its row.
    pub id: usize,
    /// How messages call it.
    pub cell: String,
    pub claim: Claim,
}

pub(crate) enum Claim {
    /// The number of words stands for the root.
    Head(usize),
    Role(usize),
    /// Attributes, with the values that they may have.
    Values(Vec<(usize, Mask)>),
    Holds(Condition),
    /// These two speak of the exported tree, so they can only be checked on a reading.
    ExportedHead(Option<usize>),
    ExportedDeprel(String),
}

impl Fact {
    /// What the model can say of it.
    pub fn formula(&self, model: &Model, space: &mut Space) -> Formula {
        let graph = model.graph(Tree::Syntax);
        match &self.claim {
            Claim::Head(head) => Formula::within(graph.mothers[self.word], Mask::only(*head)),
            Claim::Role(role) => {
                Formula::within(graph.labels[self.word], Mask::only(model.syntax.renumber(*role)))
            }
            Claim::Values(values) => {
                let has = |(attribute, values): &(usize, Mask)| {
                    Condition::Has(Attr { word: HEAD, attribute: *attribute }, values.clone())
                };
                model.formula(space, self.word, &Condition::And(values.iter().map(has).collect()))
            }
            Claim::Holds(condition) => model.formula(space, self.word, condition),
            Claim::ExportedHead(_) | Claim::ExportedDeprel(_) => true.into(),
        }
    }
}
