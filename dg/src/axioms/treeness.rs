//! Treeness and yields (sections 4.5 and 4.6).
//!
//! Improvements: the words are partitioned by head and by label, not by all daughter sets at once.
//! One propagator for trees stands for the mother sets and the yields.

use valenz_solver::{Mask, Space, graph, set};

use super::Graph;
use crate::conditions::Tree;
use crate::syntax::LabelPlan;

pub(super) fn post(space: &mut Space, tree: Tree, graph: &Graph, labels: &[LabelPlan]) {
    let n = graph.mothers.len();

    // daughters(w) = ⨄ { ρ(w) | ρ ∈ Roles }, unless they are one variable.
    for word in (0..n).filter(|&word| graph.edges_of(word).len() > 1) {
        let parts = graph.edges_of(word).iter().map(|edges| edges.set);
        space.post(set::disjoint_union(parts, graph.daughters[word]));
    }

    // Each word is the root or in one daughter set: label(d) = ρ ⇔ d ∈ ⨄ { ρ(w) | w ∈ Words }.
    let (nobody, everybody) = (space.set_within(&Mask::new(), n + 1), Mask::below(n));
    let mut by_label = graph.edges.clone();
    by_label.sort_by_key(|edges| edges.label);
    let mut fillers = vec![nobody; labels.len() - 1];
    for sets in by_label.chunk_by(|a, b| a.label == b.label) {
        fillers[sets[0].label] = sets[0].set;
        if sets.len() > 1 {
            let all = space.set_within(&everybody, n + 1);
            // The union tells nothing if nobody counts the label or has another to choose.
            if !labels[sets[0].label].repeats || graph.contested.contains(sets[0].label) {
                space.post(set::disjoint_union(sets.iter().map(|edges| edges.set), all));
            }
            fillers[sets[0].label] = all;
        }
    }
    let root = graph.daughters[n];
    fillers.push(root);
    space.post(set::channel(&graph.labels, &fillers));

    space.narrow(|store| store.card_at_least(root, 1).and(store.card_at_most(root, 1)));
    match tree {
        Tree::Syntax => space.post(graph::tree(&graph.mothers, &graph.daughters, &graph.yields)),
        // Word order makes this one a tree, and defines its spans.
        Tree::Topology => space.post(set::channel(&graph.mothers, &graph.daughters)),
    }
}
