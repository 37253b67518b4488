//! Dominance constraints as set constraints, after section 4.2 of Koller and Niehren.

use valenz_solver::graph::Regions;
use valenz_solver::logic::Clause;
use valenz_solver::prelude::*;
use valenz_solver::{Decision, Mask};

use crate::fragments::Fragments;
use crate::graph::{Atom, Graph, Node};

/// The values of the choice variable of `x` and `y`, where `x` has the lower number.
pub(super) const EQUAL: i64 = 1;
pub(super) const ABOVE: i64 = 2;
pub(super) const BELOW: i64 = 3;
pub(super) const DISJOINT: i64 = 4;

/// The variables that describe a tree.
///
/// Nodes keep their numbers. One more, the *top*, is a hole that the tree's root plugs.
#[derive(Debug)]
pub(super) struct Variables {
    pub nodes: Vec<Regions>,
    /// One for each pair of nodes.
    pub choices: Vec<IntVar>,
    /// For each node that is a hole, the root that is equal to it.
    pub plugs: Vec<Option<IntVar>>,
}

impl Variables {
    pub fn new(space: &mut Space, graph: &Graph, fragments: &Fragments) -> Self {
        let count = graph.len() + 1;
        let nodes = (0..count).map(|_| Regions::new(space, count)).collect();
        let relations = (EQUAL..=DISJOINT).map(|value| value as usize).collect();
        let choices = (0..count * (count - 1) / 2).map(|_| space.int_in(&relations)).collect();
        let roots = fragments.roots().map(Node::index).collect();
        let mut plugs = vec![None; count];
        for hole in fragments.holes().map(Node::index).chain([graph.len()]) {
            plugs[hole] = Some(space.int_in(&roots));
        }
        Self { nodes, choices, plugs }
    }

    pub fn top(&self) -> usize {
        self.nodes.len() - 1
    }

    pub fn choice(&self, x: usize, y: usize) -> IntVar {
        let (low, high) = (x.min(y), x.max(y));
        self.choices[high * (high - 1) / 2 + low]
    }

    /// `X : f(X1 … Xn)`. No two labelled nodes are equal, so the label needs no variable.
    pub fn post_labelling(&self, space: &mut Space, node: Node, children: &[Node]) {
        let mother = self.nodes[node.index()];
        let children = children.iter().map(|child| self.nodes[child.index()]);
        space.post(set::disjoint_union(children.clone().map(|child| child.eqdown), mother.down));
        children.for_each(|child| space.post(set::equal(child.up, mother.equp)));
    }

    /// What makes a tree a reading: its nodes are the labelled ones, and roots plug the holes.
    pub fn post_reading(&self, space: &mut Space, graph: &Graph) {
        let labelled: Mask =
            graph.nodes().filter(|&n| graph.is_labelled(n)).map(Node::index).collect();
        let (places, all) = (as_set(&labelled), IntSet::from(0..=self.top() as i64));
        space.narrow(|store| store.include_all(self.nodes[self.top()].eqdown, &all));
        for (node, (regions, plug)) in self.nodes.iter().zip(&self.plugs).enumerate() {
            if labelled.contains(node) {
                let others = as_set(&(&labelled - &Mask::only(node)));
                space.narrow(|store| store.exclude_all(regions.eq, &others));
            } else {
                let place = plug.unwrap_or_else(|| space.int(places.clone()));
                let elsewhere = &labelled - &space.mask(place);
                space.narrow(|store| store.exclude_all(regions.eq, &as_set(&elsewhere)));
                space.post(set::member(place, regions.eq));
            }
        }
        // Redundant: no root plugs two holes.
        space.post(
            int::all_different(self.plugs.iter().flatten().copied()).strength(int::Strength::Value),
        );
    }

    pub fn atom(&self, atom: Atom) -> Clause {
        let [x, y] = atom.nodes().map(|node| self.nodes[node.index()]);
        match atom {
            Atom::Dominates(..) => dominates(x, y),
            Atom::Disjoint(..) => disjoint(x, y),
            Atom::Differ(..) => differ(x, y),
        }
    }

    /// The atom as a basic constraint, which says the same in any tree.
    pub fn basic(&self, atom: Atom) -> Decision {
        let [x, y] = atom.nodes().map(Node::index);
        match atom {
            Atom::Dominates(..) => self.nodes[x].eqdown.contains(y as i64),
            Atom::Disjoint(..) => self.nodes[x].disj.contains(y as i64),
            Atom::Differ(..) => self.nodes[x].eq.lacks(y as i64),
        }
    }
}

fn as_set(mask: &Mask) -> IntSet {
    mask.iter().map(|node| node as i64).collect()
}

/// `X ◁* Y`
pub(super) fn dominates(x: Regions, y: Regions) -> Clause {
    set::subset(x.equp, y.equp)
        .and(set::subset(y.eqdown, x.eqdown))
        .and(set::subset(x.disj, y.disj))
}

/// `X ⊥ Y`
pub(super) fn disjoint(x: Regions, y: Regions) -> Clause {
    set::subset(x.eqdown, y.disj).and(set::subset(y.eqdown, x.disj))
}

/// `X ≠ Y`
pub(super) fn differ(x: Regions, y: Regions) -> Clause {
    Clause::of(set::disjoint(x.eq, y.eq))
}
