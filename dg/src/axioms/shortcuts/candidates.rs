//! The variables of a tree (section 4.1), over just the edges that the lexicon leaves possible.

use valenz_solver::formula::Formula;
use valenz_solver::{Mask, Space};

use crate::axioms::roles::EdgeCondition;
use crate::axioms::{Admitted, DaughterSet, Graph, Language, Words};
use crate::conditions::Tree;
use crate::syntax::Side;

/// Also returns what is left of the edges' local conditions.
pub(crate) fn possible_edges(
    space: &mut Space,
    words: &Words,
    tree: Tree,
    admitted: Option<Admitted>,
) -> (Graph, Vec<EdgeCondition>) {
    let (n, root_label) = (words.len(), words.plan.labels(tree).len() - 1);
    let fillers = fillers(space, words, tree);
    let offered = |head, label: usize| match admitted {
        Some(admitted) => &fillers[label] & &admitted(head, label),
        None => fillers[label].clone(),
    };
    let mut graph = Graph::with_capacity(n);
    let (mut conditions, mut formulas) = (Vec::new(), Vec::new());
    // By word: its possible mothers and labels.
    let mut incoming = vec![(Mask::new(), Mask::new()); n];
    let mut note = |head, label, dependents: &Mask| {
        for dependent in dependents.iter() {
            incoming[dependent].0.insert(head);
            incoming[dependent].1.insert(label);
        }
    };
    for head in 0..n {
        let (entries, mut daughters) = (space.mask(words[head].entry), Mask::new());
        let sides = &words[head].profile.heads[tree as usize];
        for side in sides.iter().filter(|side| !fillers[side.label].is_empty()) {
            let tests = &words.plan.labels(tree)[side.label].on_head;
            if !side.entries.intersects(&entries) || words.refutes_side(space, head, side, tests) {
                continue;
            }
            let offered = offered(head, side.label);
            let dependents = dependents(space, words, tree, (head, side), offered, &mut formulas);
            if !dependents.is_empty() {
                let set = space.set_within(&dependents, n + 1);
                graph.edges.push(DaughterSet { head, label: side.label, set });
                conditions.extend(formulas.drain(..).map(|(d, formula)| (set, d, formula)));
                note(head, side.label, &dependents);
                daughters |= &dependents;
            }
        }
        graph.starts.push(graph.edges.len());
        let only = graph.edges_of(head).first().filter(|_| graph.edges_of(head).len() == 1);
        graph.daughters.push(only.map_or_else(|| space.set_within(&daughters, n + 1), |e| e.set));
    }
    let roots = offered(n, root_label);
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
    (graph, conditions)
}

/// By label: the words that can take it.
fn fillers(space: &Space, words: &Words, tree: Tree) -> Vec<Mask> {
    let mut fillers = vec![Mask::new(); words.plan.labels(tree).len()];
    for (index, word) in words.iter().enumerate() {
        let entries = space.mask(word.entry);
        for side in &word.profile.dependents[tree as usize].sides {
            let tests = &words.plan.labels(tree)[side.label].on_dependent;
            if side.entries.intersects(&entries) && !words.refutes_side(space, index, side, tests) {
                fillers[side.label].insert(index);
            }
        }
    }
    fillers
}

/// Those of `offered` that the conditions on both ends do not refute. What the local ones
/// leave open goes to `formulas`.
fn dependents(
    space: &mut Space,
    words: &Words,
    tree: Tree,
    (head, side): (usize, &Side),
    mut offered: Mask,
    formulas: &mut Vec<(usize, Formula)>,
) -> Mask {
    let plan = &words.plan.labels(tree)[side.label];
    offered -= &Mask::only(head);
    if plan.leftward {
        offered &= &Mask::below(head);
    }
    if plan.rightward {
        offered -= &Mask::below(head);
    }
    if plan.on_both.is_empty() {
        return offered;
    }
    let mut kept = Mask::new();
    if words.is_late() {
        return kept;
    }
    for dependent in offered.iter() {
        let mut binding = words.bind_edge(space, tree, (head, side), dependent);
        let mut structural = plan.on_both.iter().filter(|test| !test.local);
        if structural.any(|test| words.refutes(space, &test.condition, true, &mut binding)) {
            continue;
        }
        let tests = plan.on_both.iter().filter(|test| test.local);
        let formula = Formula::all(
            tests.map(|t| Language::local(words).translate(space, &t.condition, &mut binding)),
        );
        match formula.constant() {
            Some(false) => continue,
            Some(true) => {}
            None => formulas.push((dependent, formula)),
        }
        kept.insert(dependent);
    }
    kept
}
