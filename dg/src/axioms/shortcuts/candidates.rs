//! The variables of a tree (section 4.1), over just the edges that the sieve leaves possible.

use valenz_solver::{Mask, Space};

use crate::axioms::{DaughterSet, Graph, Words};
use crate::conditions::Tree;

pub(crate) fn possible_edges(space: &mut Space, words: &Words, tree: Tree) -> Graph {
    let (n, root_label) = (words.len(), words.plan.labels(tree).len() - 1);
    let mut graph = Graph::with_capacity(n);
    // By word: its possible mothers and labels.
    let mut incoming = vec![(Mask::new(), Mask::new()); n];
    let mut note = |head, label, dependents: &Mask| {
        for dependent in dependents.iter() {
            incoming[dependent].0.insert(head);
            incoming[dependent].1.insert(label);
        }
    };
    let mut sets = words.sieve.daughter_sets(tree).peekable();
    for head in 0..n {
        let mut daughters = Mask::new();
        while let Some((_, label, dependents)) = sets.next_if(|set| set.0 == head) {
            let set = space.set_within(&dependents, n + 1);
            graph.edges.push(DaughterSet { head, label, set });
            note(head, label, &dependents);
            daughters |= &dependents;
        }
        graph.starts.push(graph.edges.len());
        let only = graph.edges_of(head).first().filter(|_| graph.edges_of(head).len() == 1);
        graph.daughters.push(only.map_or_else(|| space.set_within(&daughters, n + 1), |e| e.set));
    }
    let roots = (0..n).filter(|&word| words.sieve.dependent(tree, root_label, word).is_possible());
    let roots = roots.collect();
    note(n, root_label, &roots);
    graph.daughters.push(space.set_within(&roots, n + 1));
    let all = Mask::below(n);
    for (word, (mothers, labels)) in incoming.iter().enumerate() {
        graph.mothers.push(space.int_in(mothers));
        graph.labels.push(space.int_in(labels));
        if !space.is_fixed(graph.labels[word]) {
            graph.contested |= labels;
        }
        let leaf = graph.edges_of(word).is_empty().then(|| Mask::only(word));
        graph.yields.push(space.set_within(leaf.as_ref().unwrap_or(&all), n + 1));
    }
    graph
}
