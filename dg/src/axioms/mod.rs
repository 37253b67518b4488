//! The constraint model of a sentence (Duchier, section 4), one principle per file.
//!
//! [`paper`] posts the axioms as they are written. The other files post them with improvements,
//! which each names at its top, and add word order as a second tree. What exists only for speed is
//! in [`shortcuts`].
//!
//! The syntactic and the topological tree obey the same axioms, so each is a [`Graph`].

mod analysis;
mod climbing;
mod graph;
mod language;
mod lexical;
mod paper;
mod principles;
mod roles;
mod shortcuts;
#[cfg(test)]
pub(crate) mod tests;
mod treeness;
mod valency;
mod word_order;

use valenz_solver::formula::Formula;
use valenz_solver::{Conflict, IntVar, Limits, Mask, Space, SpaceStatus};

use crate::conditions::{Condition, Tree};
use crate::lexicon::Sentence;
use crate::syntax::{Plan, Syntax};
pub(crate) use analysis::{Analysis, Edge};
use graph::{DaughterSet, Graph};
use language::Language;
use lexical::Words;

/// Given a head and a role, the words that may be such dependents. The root's head is the number
/// of words, and its role the number of roles.
pub(crate) type Admitted<'a> = &'a dyn Fn(usize, usize) -> Mask;

/// The variables of a sentence. Words count from 0.
pub(crate) struct Model<'a> {
    pub syntax: &'a Syntax,
    pub sentence: &'a Sentence,
    pub words: Words<'a>,
    /// By [`Tree`]. The topological one is empty if the grammar has no topology.
    pub graphs: [Graph; 2],
    /// By word, if the grammar has a topology.
    pub places: Vec<IntVar>,
}

impl<'a> Model<'a> {
    /// Posts the axioms for a sentence into an empty space. If that fails the space, the model
    /// may lack variables.
    ///
    /// Limits that expire fail the space too. A search under the same limits reports that as its
    /// stop, and not as a failure.
    pub fn post(
        space: &mut Space,
        syntax: &'a Syntax,
        plan: &'a Plan,
        sentence: &'a Sentence,
        admitted: Option<Admitted>,
        limits: &Limits,
    ) -> Self {
        let mut model = Self::of(Words::new(syntax, plan, sentence, limits));
        lexical::post(space, &mut model.words);
        model.post_structure(space, admitted, limits);
        fail_if_late(space, limits);
        model
    }

    fn of(words: Words<'a>) -> Self {
        let (syntax, sentence) = (words.syntax, words.sentence);
        Self { syntax, sentence, words, graphs: Default::default(), places: Vec::new() }
    }

    /// Conditions that need no tree come first, and propagating between the steps spares the later
    /// ones all that is already ruled out.
    fn post_structure(
        &mut self,
        space: &mut Space,
        admitted: Option<Admitted>,
        limits: &Limits,
    ) -> Option<()> {
        let words = &self.words;
        principles::post(space, &Language::local(words));
        propagate(space, limits)?;
        self.graphs[Tree::Syntax as usize] = post_tree(space, words, Tree::Syntax, admitted);

        if let Some(topology) =
            self.syntax.topology.as_ref().filter(|_| !words.plan.places.is_empty())
        {
            propagate(space, limits)?;
            self.places = word_order::post_places(space, words);
            roles::post_on_places(space, &Language::local(words), &self.places);
            let [syntactic, topological] = &mut self.graphs;
            let sites = shortcuts::landing_sites(space, words, syntactic, &self.places, topology);
            *topological = post_tree(space, words, Tree::Topology, Some(&sites));
            word_order::post(space, topological, &self.places, topology);
            climbing::post(space, &self.language(), &self.graphs, &topology.landings);
            shortcuts::post_redundant(space, &self.graphs);
        }

        propagate(space, limits)?;
        let (language, trees) = (self.language(), [Tree::Syntax, Tree::Topology]);
        for &tree in &trees[..if self.places.is_empty() { 1 } else { 2 }] {
            roles::post_on_ends(space, &language, tree, self.graph(tree));
            roles::post_on_edges(space, &language, tree, self.graph(tree));
        }
        roles::post_on_places(space, &language, &self.places);
        principles::post(space, &language);
        Some(())
    }

    fn language(&self) -> Language<'_> {
        Language::structural(&self.words, &self.graphs, &self.places)
    }

    /// A condition on one word.
    pub fn formula(&self, space: &mut Space, word: usize, condition: &Condition) -> Formula {
        self.language().translate(space, condition, &mut self.words.bind_word(space, word))
    }

    #[inline]
    pub fn graph(&self, tree: Tree) -> &Graph {
        &self.graphs[tree as usize]
    }

    /// In groups, the first of which do most to decide the others.
    pub fn decisive_variables(&self) -> Vec<Vec<IntVar>> {
        let [syntax, topology] = &self.graphs;
        vec![
            [&syntax.mothers[..], &syntax.labels].concat(),
            topology.mothers.clone(),
            topology.labels.clone(),
            self.words.iter().map(|word| word.entry).chain(self.places.iter().copied()).collect(),
            self.words.existing_attributes().collect(),
        ]
    }
}

/// Sections 4.3 to 4.6, without the conditions that speak of a tree.
fn post_tree(space: &mut Space, words: &Words, tree: Tree, admitted: Option<Admitted>) -> Graph {
    let (graph, on_edges) = shortcuts::possible_edges(space, words, tree, admitted);
    valency::post(space, words, tree, &graph);
    roles::post_on_ends(space, &Language::local(words), tree, &graph);
    on_edges.into_iter().for_each(|condition| roles::post_on_edge(space, condition));
    treeness::post(space, tree, &graph, words.plan.labels(tree));
    graph
}

fn fail_if_late(space: &mut Space, limits: &Limits) {
    space.narrow(|_| limits.expired().map_or(Ok(()), |_| Err(Conflict)));
}

/// `None` if the space fails.
fn propagate(space: &mut Space, limits: &Limits) -> Option<()> {
    fail_if_late(space, limits);
    (space.status_within(limits) != SpaceStatus::Failed).then_some(())
}
