//! The set-constraint solver, for any graph.

mod distribution;
mod encoding;
mod explain;
mod explore;
mod freeness;
mod treeness;

use std::sync::Arc;

use distribution::TopDown;
use encoding::Variables;
pub use treeness::Disjunctions;
use valenz_solver::{
    Branching, Decision, Domains, Explorer, Limits, Search, SearchTree, Space, SpaceStatus,
};

use crate::fragments::Fragments;
use crate::graph::{Atom, Graph, Node};
use crate::obstacle::obstacle;
use crate::reading::Reading;
use crate::refusal::{Cause, Refusal};

/// A graph as a store of set constraints, which can be asked, constrained further and searched.
#[derive(Clone)]
pub struct SetSolver<'g> {
    graph: &'g Graph,
    fragments: Fragments,
    /// The graph's atoms, and those added since.
    atoms: Vec<Atom>,
    variables: Arc<Variables>,
    space: Space,
}

impl<'g> SetSolver<'g> {
    /// Posts the constraints, unless the graph is too large or its shape rules out any reading.
    pub fn new(graph: &'g Graph, disjunctions: Disjunctions) -> Result<Self, Refusal> {
        let fragments = Fragments::of(graph).map_err(Refusal::Unsolvable)?;
        if let Some(cause) = obstacle(graph, &fragments) {
            return Err(Refusal::Unsolvable(cause));
        }
        let (size, limit) = (graph.len(), disjunctions.max_nodes());
        if size > limit {
            let message = format!("the graph has {size} nodes, and the limit is {limit}");
            return Err(Refusal::Unsupported(Cause::new(message, [])));
        }
        Ok(Self::encode(graph, fragments, graph.atoms().into(), disjunctions))
    }

    fn encode(
        graph: &'g Graph,
        fragments: Fragments,
        atoms: Vec<Atom>,
        disjunctions: Disjunctions,
    ) -> Self {
        let mut space = Space::new();
        let variables = Variables::new(&mut space, graph, &fragments);
        variables.post_reading(&mut space, graph);
        for node in graph.nodes().filter(|&node| graph.is_labelled(node)) {
            variables.post_labelling(&mut space, node, graph.children(node));
        }
        disjunctions.post(&mut space, &variables);
        if disjunctions == Disjunctions::Batched {
            // The batched propagator draws an atom's consequences from one membership.
            atoms.iter().for_each(|&atom| space.post(variables.basic(atom)));
            freeness::post(&mut space, &variables, &fragments, &atoms);
        } else {
            atoms.iter().for_each(|&atom| space.post(variables.atom(atom)));
        }
        Self { graph, fragments, atoms, variables: Arc::new(variables), space }
    }

    /// Adds an atom to the store and propagates. Fails if that leaves no reading; if it succeeds,
    /// search may still find none.
    pub fn add(&mut self, atom: Atom) -> Result<(), Refusal> {
        self.atoms.push(atom);
        self.space.post(self.variables.atom(atom));
        match self.space.status() {
            SpaceStatus::Failed => Err(Refusal::Unsolvable(self.culprits())),
            _ => Ok(()),
        }
    }

    /// Whether propagation alone shows that the atom holds in every reading.
    pub fn entails(&mut self, atom: Atom) -> bool {
        self.space.status() == SpaceStatus::Failed
            || match self.variables.basic(atom) {
                Decision::Include(set, node) => self.space.must_contain(set, node),
                Decision::Exclude(set, node) => !self.space.may_contain(set, node),
                _ => false,
            }
    }

    /// The readings, found lazily in a copy of the store.
    pub fn readings(&self, limits: Limits) -> SetReadings<'_, 'g> {
        SetReadings { solver: self, search: self.search().limits(limits), explorer: None }
    }

    /// Like [`readings`](Self::readings), and records the [`tree`](SetReadings::tree) of the search.
    pub fn recorded_readings(&self, limits: Limits) -> SetReadings<'_, 'g> {
        SetReadings { explorer: Some(self.explorer()), ..self.readings(limits) }
    }

    /// Trees that differ only in where loose nodes lie are one reading, so plugs are projected.
    fn search(&self) -> Search {
        let plugging = TopDown::new(Arc::clone(&self.variables), &self.fragments);
        let witness = Branching::naive(self.variables.choices.iter().copied());
        self.space.clone().solutions().distribute(plugging).project().distribute(witness)
    }

    fn reading(&self, solution: &Domains) -> Reading<'g> {
        let plug =
            |hole: usize| Some(Node::new(solution.min(self.variables.plugs[hole]?) as usize));
        let root = plug(self.variables.top()).expect("the top is a hole");
        let plugging = self.fragments.holes().filter_map(|hole| Some((hole, plug(hole.index())?)));
        Reading::new(self.graph, root, plugging)
    }
}

/// The readings of a [`SetSolver`], one at a time.
pub struct SetReadings<'s, 'g> {
    solver: &'s SetSolver<'g>,
    search: Search,
    explorer: Option<Explorer<'s>>,
}

impl SetReadings<'_, '_> {
    /// The search, which knows its statistics and whether it is exhausted or has stopped.
    pub fn search(&self) -> &Search {
        &self.search
    }

    /// The search tree so far, if it was recorded.
    pub fn tree(self) -> Option<SearchTree> {
        self.explorer.map(Explorer::finish)
    }

    /// If the search is exhausted and has found nothing, some atoms that cannot hold together.
    pub fn explain(&self) -> Option<Cause> {
        let in_vain = self.search.is_exhausted() && self.search.statistics().solutions == 0;
        in_vain.then(|| self.solver.culprits())
    }
}

impl<'g> Iterator for SetReadings<'_, 'g> {
    type Item = Reading<'g>;

    fn next(&mut self) -> Option<Reading<'g>> {
        let solution = match &mut self.explorer {
            Some(explorer) => explorer.advance(&mut self.search),
            None => self.search.advance(),
        };
        solution.map(|solution| self.solver.reading(solution))
    }
}
