//! Redundant: the fragment that plugs a hole is free among the fragments below that hole.
//!
//! The others lie below its holes, and two that a dominance edge joins lie below the same one. So
//! no path of such edges leads from one of its holes to another. The disjunctions look at three
//! nodes at a time, and would find a long path of this kind only by failing.

use std::sync::Arc;

use valenz_solver::{
    Bits, Cost, Event, IntVar, Propagation, Propagator, SetVar, Space, Status, Store, Watch, Width,
    with_bits,
};

use super::encoding::Variables;
use crate::fragments::Fragments;
use crate::graph::Atom;

pub(super) fn post(
    space: &mut Space,
    variables: &Variables,
    fragments: &Fragments,
    atoms: &[Atom],
) {
    with_bits!(Width::of_count(variables.nodes.len()), B => {
        space.post(Freeness(Arc::new(Shape::<B>::new(variables, fragments, atoms))));
    });
}

#[derive(Clone)]
struct Freeness<B>(Arc<Shape<B>>);

/// A root stands for its fragment here.
struct Shape<B> {
    /// Each hole's plug and `eqdown`.
    holes: Vec<(IntVar, SetVar)>,
    /// For each root, those that an edge joins it to.
    neighbours: Vec<B>,
    /// For each root and each of its holes, the roots that the hole dominates.
    targets: Vec<Vec<B>>,
}

impl<B: Bits> Shape<B> {
    fn new(variables: &Variables, fragments: &Fragments, atoms: &[Atom]) -> Self {
        let count = variables.nodes.len();
        let (mut neighbours, mut below) = (vec![B::default(); count], vec![B::default(); count]);
        let add = |set: &mut B, root: usize| *set = set.with(root as i64);
        for &atom in atoms {
            if let Atom::Dominates(upper, lower) = atom
                && let (Some(from), Some(to)) = (fragments.root(upper), fragments.root(lower))
            {
                add(&mut neighbours[from.index()], to.index());
                add(&mut neighbours[to.index()], from.index());
                add(&mut below[upper.index()], to.index());
            }
        }
        let mut targets = vec![Vec::new(); count];
        for fragment in &fragments.all {
            let holes = fragment.holes.iter().map(|hole| below[hole.index()].clone());
            targets[fragment.root.index()] = holes.collect();
        }
        let holes = variables.plugs.iter().zip(&variables.nodes);
        let holes = holes.filter_map(|(&plug, regions)| Some((plug?, regions.eqdown))).collect();
        Self { holes, neighbours, targets }
    }

    fn is_free(&self, root: i64, among: &B) -> bool {
        let Some((last, others)) = self.targets[root as usize].split_last() else { return true };
        let (among, mut taken) = (among.without(root), B::default());
        for targets in others {
            if targets.intersects(&taken) {
                return false;
            }
            let mut reached = targets.and(&among);
            while !reached.is_empty() {
                taken = taken.or(&reached);
                let next = reached.iter().map(|other| &self.neighbours[other as usize]);
                reached =
                    next.fold(B::default(), |all, some| all.or(some)).and(&among).minus(&taken);
            }
        }
        !last.intersects(&taken)
    }
}

impl<B: Bits> Propagator for Freeness<B> {
    fn subscribe(&self, watch: &mut Watch) {
        for (hole, &(plug, eqdown)) in self.0.holes.iter().enumerate() {
            watch.tag(hole).on(eqdown, Event::LOWER);
            watch.on(plug, Event::FIXED);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        while let Some(hole) = store.next_change() {
            let (plug, eqdown) = self.0.holes[hole];
            let below = store.lower(eqdown);
            for root in store.values::<B>(plug).iter() {
                if !self.0.is_free(root, &below) {
                    store.remove(plug, root)?;
                }
            }
        }
        let done = self.0.holes.iter().all(|&(plug, _)| store.is_fixed(plug));
        Ok(Status::Fixpoint.unless_entailed(done))
    }

    fn cost(&self) -> Cost {
        Cost::Heavy
    }
}
