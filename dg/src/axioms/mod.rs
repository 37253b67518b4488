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
use valenz_solver::{Conflict, IntVar, Limits, Space, SpaceStatus};

use crate::conditions::{Condition, Tree};
use crate::lexicon::Sentence;
pub(crate) use crate::syntax::Admitted;
use crate::syntax::{Binding, Criterion, Offer, Plan, Syntax};
pub(crate) use analysis::{Analysis, Edge};
pub(crate) use graph::DaughterSet;
use graph::Graph;
use language::Language;
use lexical::Words;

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
    /// stop, and not as a failure. The same goes for a model that is too large.
    pub fn post(
        space: &mut Space,
        syntax: &'a Syntax,
        plan: &'a Plan,
        sentence: &'a Sentence,
        admitted: Option<Admitted>,
        limits: &Limits,
    ) -> Self {
        let offer = Offer { admitted, ..Offer::default() };
        let mut model = Self::post_structure(space, syntax, plan, sentence, offer, limits);
        model.post_conditions(space, limits);
        model
    }

    /// The first half of [`Self::post`]: all variables, and the axioms that hold in any grammar.
    pub fn post_structure(
        space: &mut Space,
        syntax: &'a Syntax,
        plan: &'a Plan,
        sentence: &'a Sentence,
        offer: Offer,
        limits: &Limits,
    ) -> Self {
        let mut model = Self::of(Words::new(syntax, plan, sentence, limits));
        model.post_trees(space, offer, limits);
        check_allowance(space, &model.words, limits);
        model
    }

    /// The second half. The more is ruled out before, the less there is to post.
    pub fn post_conditions(&mut self, space: &mut Space, limits: &Limits) -> Option<()> {
        check_allowance(space, &self.words, limits)?;
        propagate(space, limits)?;
        self.words.share_entries(space);
        self.words.sieve.reconsider();
        let (language, trees) = (self.language(), self.words.plan.trees());
        principles::post(space, &language);
        roles::post_on_places(space, &language);
        trees.iter().for_each(|&tree| roles::post_on_ends(space, &language, tree));
        for &tree in trees {
            check_allowance(space, &self.words, limits)?;
            propagate(space, limits)?;
            roles::post_on_edges(space, &language, tree);
        }
        check_allowance(space, &self.words, limits)
    }

    fn of(words: Words<'a>) -> Self {
        let (syntax, sentence) = (words.syntax, words.sentence);
        Self { syntax, sentence, words, graphs: Default::default(), places: Vec::new() }
    }

    /// Propagating between the steps spares the later ones all that is already ruled out.
    fn post_trees(&mut self, space: &mut Space, offer: Offer, limits: &Limits) -> Option<()> {
        let topology = self.syntax.topology.as_ref().filter(|_| !self.words.plan.places.is_empty());
        let words = &mut self.words;
        words.sieve.narrow_syntax(offer);
        lexical::post(space, words);
        check_allowance(space, words, limits)?;
        propagate(space, limits)?;
        let [syntactic, topological] = &mut self.graphs;
        *syntactic = post_tree(space, words, Tree::Syntax);

        if let Some(topology) = topology {
            propagate(space, limits)?;
            words.share_entries(space);
            self.places = word_order::post_places(space, words);
            let sites = shortcuts::landing_sites(space, words, syntactic, &self.places, topology);
            words.sieve.narrow_topology(&sites);
            check_allowance(space, words, limits)?;
            words.share_entries(space);
            *topological = post_tree(space, words, Tree::Topology);
            word_order::post(space, topological, &self.places, topology);
            climbing::post(space, &self.language(), &topology.landings);
            shortcuts::post_redundant(space, &self.graphs);
        }
        Some(())
    }

    pub fn is_too_large(&self) -> bool {
        self.words.sieve.allowance.is_too_large()
    }

    fn language(&self) -> Language<'_> {
        Language { words: &self.words, graphs: &self.graphs, places: &self.places }
    }

    /// A condition on one word.
    pub fn formula(&self, space: &mut Space, word: usize, condition: &Condition) -> Formula {
        self.meets(space, word, &condition.into())
    }

    /// The same for a condition that has been compiled.
    pub fn meets(&self, space: &mut Space, word: usize, criterion: &Criterion) -> Formula {
        let mut at = Binding::of([self.words.sieve.word(word); 2]);
        let formula = self.language().translate(space, criterion, true, &mut at);
        if self.is_too_large() {
            space.refuse();
        }
        formula
    }

    /// The variable of a word's lapse, if the syntax is graded.
    pub fn lapse(&self, space: &mut Space, word: usize) -> Option<IntVar> {
        let attribute = self.syntax.attributes.len() - 1;
        self.syntax.is_graded.then(|| self.words.attribute(space, word, attribute))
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

/// Sections 4.3 to 4.6, without the conditions.
fn post_tree(space: &mut Space, words: &Words, tree: Tree) -> Graph {
    let graph = shortcuts::possible_edges(space, words, tree);
    valency::post(space, words, tree, &graph);
    treeness::post(space, tree, &graph, words.plan.labels(tree));
    graph
}

/// `None` if the model is given up for its size.
fn check_allowance(space: &mut Space, words: &Words, limits: &Limits) -> Option<()> {
    fail_if_late(space, limits);
    if words.sieve.allowance.is_too_large() {
        space.refuse();
        return None;
    }
    Some(())
}

fn fail_if_late(space: &mut Space, limits: &Limits) {
    space.narrow(|_| limits.expired().map_or(Ok(()), |_| Err(Conflict)));
}

/// `None` if the space fails.
fn propagate(space: &mut Space, limits: &Limits) -> Option<()> {
    fail_if_late(space, limits);
    (space.status_within(limits) != SpaceStatus::Failed).then_some(())
}
