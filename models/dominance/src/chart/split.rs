//! Subgraphs as sets of fragments, and how they fall apart below a free fragment.

use valenz_solver::Mask;

/// A normal graph with each fragment shrunk to its number.
#[derive(Debug)]
pub(super) struct Net {
    /// For each fragment and each of its holes, the fragments that the hole dominates.
    pub below: Vec<Vec<Vec<usize>>>,
    /// For each fragment, those with a hole that dominates it.
    above: Vec<Vec<usize>>,
    neighbours: Vec<Vec<usize>>,
}

impl Net {
    pub fn new(below: Vec<Vec<Vec<usize>>>) -> Self {
        let mut above = vec![Vec::new(); below.len()];
        for (upper, holes) in below.iter().enumerate() {
            holes.iter().flatten().for_each(|&lower| above[lower].push(upper));
        }
        let neighbours = (below.iter().zip(&above))
            .map(|(holes, above)| holes.iter().flatten().chain(above).copied().collect())
            .collect();
        Self { below, above, neighbours }
    }

    pub fn whole(&self) -> Mask {
        Mask::below(self.below.len())
    }

    /// The fragments of `subgraph` that no edge within it enters.
    pub fn sources<'a>(&'a self, subgraph: &'a Mask) -> impl Iterator<Item = usize> + 'a {
        subgraph.iter().filter(|&f| !self.above[f].iter().any(|&upper| subgraph.contains(upper)))
    }

    /// Removes from `rest` the fragments connected to `seed` within it, and returns them.
    pub fn take_component(&self, seed: usize, rest: &mut Mask, agenda: &mut Vec<usize>) -> Mask {
        let mut component = Mask::only(seed);
        agenda.push(seed);
        while let Some(fragment) = agenda.pop() {
            for &next in &self.neighbours[fragment] {
                if rest.contains(next) && !component.contains(next) {
                    component.insert(next);
                    agenda.push(next);
                }
            }
        }
        *rest -= &component;
        component
    }

    /// If the source `top` is free, appends to `parts` what hangs from each of its holes.
    ///
    /// The net must have passed the class check, so that exactly one component hangs from a hole.
    pub fn split(
        &self,
        subgraph: &Mask,
        top: usize,
        parts: &mut Vec<Mask>,
        agenda: &mut Vec<usize>,
    ) -> bool {
        let (holes, start) = (&self.below[top], parts.len());
        let mut rest = subgraph - &Mask::only(top);
        for (position, targets) in holes.iter().enumerate() {
            if !targets.iter().all(|&target| rest.contains(target)) {
                parts.truncate(start);
                return false;
            }
            parts.push(match position + 1 == holes.len() {
                true => std::mem::take(&mut rest),
                false => self.take_component(targets[0], &mut rest, agenda),
            });
        }
        true
    }
}
