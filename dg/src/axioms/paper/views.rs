//! Each word's head and role as integers, which is how the search and the output read a tree.
//! They are functions of the paper's variables, and no axiom mentions them.

use valenz_solver::{Mask, SetVar, Space, set};

use super::nodes::{Nodes, subset_below};
use crate::axioms::{DaughterSet, Graph};

pub(super) fn graph(space: &mut Space, nodes: &Nodes, roles: usize) -> Graph {
    let n = nodes.words.len();
    let mut graph = Graph::with_capacity(n);
    for (head, w) in nodes.words.iter().enumerate() {
        let sets = w.daughter_sets.iter().enumerate().filter(|(_, set)| space.card_max(**set) > 0);
        graph.edges.extend(sets.map(|(label, &set)| DaughterSet { head, label, set }));
        graph.starts.push(graph.edges.len());
    }
    graph.yields = nodes.each(|w| w.r#yield);
    graph.daughters = nodes.each(|w| w.daughters);
    graph.daughters.push(nodes.root);

    // head(w′) = w ≡ w′ ∈ daughters(w)
    graph.mothers = (0..n).map(|_| space.int_in(&Mask::below(n + 1))).collect();
    space.post(set::channel(&graph.mothers, &graph.daughters));

    // role(w′) = ρ ≡ w′ ∈ ⋃ { ρ(w) | w ∈ V }
    let filling = |role| -> SetVar {
        let fillers = subset_below(space, n);
        space.post(set::union(nodes.words.iter().map(|w| w.daughter_sets[role]), fillers));
        fillers
    };
    let fillers: Vec<_> = (0..roles).map(filling).chain([nodes.root]).collect();
    graph.labels = (0..n).map(|_| space.int_in(&Mask::below(roles + 1))).collect();
    space.post(set::channel(&graph.labels, &fillers));
    graph
}
