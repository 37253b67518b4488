//! Duchier's model as his section 4 writes it, one file for each part of that section.
//!
//! It serves the core grammar format. The modules above this one post the same axioms faster.

mod language;
mod lexical;
mod nodes;
mod roles;
mod treeness;
mod valency;
mod views;
mod word_order;
mod yields;

use valenz_solver::{Limits, Space};

use super::{Model, Words, propagate};
use crate::conditions::Tree;
use crate::lexicon::Sentence;
use crate::syntax::{Plan, Syntax};
use nodes::Nodes;

impl<'a> Model<'a> {
    /// Like [`Model::post`], for a grammar in the core format.
    pub fn post_as_in_paper(
        space: &mut Space,
        syntax: &'a Syntax,
        plan: &'a Plan,
        sentence: &'a Sentence,
        limits: &Limits,
    ) -> Self {
        let mut model = Self::of(Words::new(syntax, plan, sentence, limits));
        if let Some(nodes) = post_axioms(space, syntax, sentence, plan.fragments, limits) {
            for node in &nodes.words {
                model.words.push(node.entry, &[node.cat, node.agr]);
            }
            model.graphs[Tree::Syntax as usize] = views::graph(space, &nodes, syntax.roles.len());
        }
        model
    }
}

/// The conjunction of all the axioms (section 4.8). `None` if that fails the space.
///
/// As in Oz, what is posted propagates before more is posted.
fn post_axioms(
    space: &mut Space,
    syntax: &Syntax,
    sentence: &Sentence,
    fragments: bool,
    limits: &Limits,
) -> Option<Nodes> {
    let nodes = Nodes::new(space, syntax, sentence);
    for (node, word) in nodes.words.iter().zip(&sentence.words) {
        lexical::post(space, node, &word.form.entries, syntax.roles.len());
    }
    propagate(space, limits)?;
    nodes.words.iter().for_each(|node| valency::post(space, node, &syntax.roles));
    for word in 0..nodes.words.len() {
        propagate(space, limits)?;
        roles::post(space, &nodes, word, &syntax.roles);
    }
    roles::post_root(space, &nodes, &syntax.root, fragments.then_some(&syntax.fragment));
    treeness::post(space, &nodes);
    propagate(space, limits)?;
    yields::post(space, &nodes);
    word_order::post(space, &nodes, &syntax.principles);
    propagate(space, limits)?;
    Some(nodes)
}
