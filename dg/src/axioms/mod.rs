//! The constraint model of a sentence (Duchier, section 4), one principle per file.
//!
//! The syntactic and the topological tree obey the same axioms, so each is a [`Graph`].

mod analysis;
mod candidates;
mod climbing;
mod edge_conditions;
mod lexical;
mod paper;
mod principles;
mod refute;
#[cfg(test)]
pub(crate) mod tests;
mod translate;
mod treeness;
mod valency;
mod word_order;

use valenz_solver::{Conflict, IntVar, Limits, Mask, SetVar, Space, SpaceStatus};

use crate::conditions::Tree;
use crate::lexicon::Sentence;
use crate::syntax::Syntax;
use crate::syntax::{Plan, Profile};
pub(crate) use analysis::{Analysis, Edge};

/// Given a head and a role, the words that may be such dependents. The root's head is the number
/// of words, and its role the number of roles.
pub(crate) type Admitted<'a> = &'a dyn Fn(usize, usize) -> Mask;

/// The variables of a sentence. Words count from 0.
pub(crate) struct Model<'a> {
    pub syntax: &'a Syntax,
    pub sentence: &'a Sentence,
    plan: &'a Plan,
    limits: Limits,
    pub words: Vec<WordVars<'a>>,
    /// By word and attribute. A variable exists only if some constraint needs it.
    attributes: Vec<Option<IntVar>>,
    /// By [`Tree`]. The topological one is empty if the grammar has no topology.
    pub graphs: [Graph; 2],
    /// By word, if the grammar has a topology.
    pub places: Vec<IntVar>,
}

#[derive(Clone, Copy)]
pub(crate) struct WordVars<'a> {
    pub entry: IntVar,
    pub profile: &'a Profile,
}

/// A labelled tree over the words.
#[derive(Default)]
pub(crate) struct Graph {
    /// By word. The root's mother is the number of words.
    pub mothers: Vec<IntVar>,
    /// By word: the label of its incoming edge.
    pub labels: Vec<IntVar>,
    /// By word, and then the set of the root.
    pub daughters: Vec<SetVar>,
    pub yields: Vec<SetVar>,
    /// The daughter sets that have candidates, ordered by head and label.
    pub edges: Vec<DaughterSet>,
    /// Where each word's daughter sets start in `edges`, and where the last word's end.
    starts: Vec<usize>,
    /// The labels that have a candidate which is also a candidate for another.
    contested: Mask,
}

/// `ρ(head)`
#[derive(Clone, Copy)]
pub(crate) struct DaughterSet {
    pub head: usize,
    pub label: usize,
    pub set: SetVar,
}

impl Graph {
    #[inline]
    pub fn edges_of(&self, head: usize) -> &[DaughterSet] {
        &self.edges[self.starts[head]..self.starts[head + 1]]
    }

    /// `None` stands for the empty set.
    #[inline]
    pub fn daughter_set(&self, head: usize, label: usize) -> Option<SetVar> {
        self.edges_of(head).iter().find(|edges| edges.label == label).map(|edges| edges.set)
    }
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
        let mut model = Self::empty(syntax, plan, sentence, limits);
        // Propagating between the steps spares the later ones all that is already ruled out.
        let in_time = |space: &mut Space| {
            space.narrow(|_| limits.expired().map_or(Ok(()), |_| Err(Conflict)))
        };
        let consistent = |space: &mut Space| {
            in_time(space);
            space.status_within(limits) != SpaceStatus::Failed
        };
        model.post_lexical_selection(space);
        model.post_principles(space, true);
        if !consistent(space) {
            return model;
        }
        model.post_tree(space, Tree::Syntax, admitted);
        if let Some(topology) =
            syntax.topology.as_ref().filter(|_| !plan.places.is_empty() && consistent(space))
        {
            model.post_places(space);
            let landing_sites = model.landing_sites(space, topology);
            model.post_tree(space, Tree::Topology, Some(&landing_sites));
            model.post_word_order(space, topology);
            model.post_climbing(space, topology);
        }
        if consistent(space) {
            model.post_structural_conditions(space);
            model.post_principles(space, false);
        }
        in_time(space);
        model
    }

    fn empty(syntax: &'a Syntax, plan: &'a Plan, sentence: &'a Sentence, limits: &Limits) -> Self {
        Self {
            syntax,
            sentence,
            plan,
            limits: limits.clone(),
            words: Vec::with_capacity(sentence.words.len()),
            attributes: vec![None; sentence.words.len() * syntax.attributes.len()],
            graphs: Default::default(),
            places: Vec::new(),
        }
    }

    fn post_tree(&mut self, space: &mut Space, tree: Tree, admitted: Option<Admitted>) {
        let conditions = self.create_graph(space, tree, admitted);
        self.post_valency(space, tree);
        self.post_local_conditions(space, tree, conditions);
        self.post_treeness(space, tree);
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
            self.attributes.iter().flatten().copied().collect(),
        ]
    }

    /// Once this is true, loops that may be long skip their work.
    #[inline]
    fn is_late(&self) -> bool {
        self.limits.expired().is_some()
    }

    #[inline]
    fn len(&self) -> usize {
        self.words.len()
    }
}
