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

use valenz_solver::{Conflict, Limits, Space, SpaceStatus};

use super::{Model, WordVars};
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
        let mut model = Self::empty(syntax, plan, sentence, limits);
        if let Some(nodes) = post_axioms(space, syntax, sentence, plan.fragments, limits) {
            for (node, word) in nodes.words.iter().zip(&sentence.words) {
                model.words.push(WordVars { entry: node.entry, profile: model.profile(word) });
            }
            model.attributes = nodes.words.iter().flat_map(|w| [w.cat, w.agr].map(Some)).collect();
            model.graphs[Tree::Syntax as usize] = views::graph(space, &nodes, syntax.roles.len());
        }
        model
    }
}

/// The conjunction of all the axioms (section 4.8). `None` if that fails the space.
fn post_axioms(
    space: &mut Space,
    syntax: &Syntax,
    sentence: &Sentence,
    fragments: bool,
    limits: &Limits,
) -> Option<Nodes> {
    // As in Oz, what is posted propagates before more is posted.
    let propagate = |space: &mut Space| {
        space.narrow(|_| limits.expired().map_or(Ok(()), |_| Err(Conflict)));
        (space.status_within(limits) != SpaceStatus::Failed).then_some(())
    };
    let nodes = Nodes::new(space, syntax, sentence);
    for (node, word) in nodes.words.iter().zip(&sentence.words) {
        lexical::post(space, node, &word.form.entries, syntax.roles.len());
    }
    propagate(space)?;
    nodes.words.iter().for_each(|node| valency::post(space, node, &syntax.roles));
    for word in 0..nodes.words.len() {
        propagate(space)?;
        roles::post(space, &nodes, word, &syntax.roles);
    }
    roles::post_root(space, &nodes, &syntax.root, fragments.then_some(&syntax.fragment));
    treeness::post(space, &nodes);
    propagate(space)?;
    yields::post(space, &nodes);
    word_order::post(space, &nodes, &syntax.principles);
    propagate(space)?;
    Some(nodes)
}
