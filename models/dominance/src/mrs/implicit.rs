//! The dominance edges that an MRS leaves implicit.
//!
//! A quantifier dominates the uses of its variable, and the top fragment dominates all others.
//! Such edges start at labelled nodes, so the graph is only weakly normal. If the MRS is a *net*,
//! they can start at the quantifier's body instead, which makes the graph normal.

use crate::chart::Chart;
use crate::fragments::Fragments;
use crate::graph::{Atom, Graph, GraphError, MAX_ATOMS, Node};

type Edge = (Node, Node);

/// Adds to `graph`, which has solid edges only, the stated `edges` and the implicit ones.
pub(super) fn complete(
    graph: Graph,
    mut edges: Vec<Edge>,
    mut bindings: Vec<Edge>,
    top: Option<Node>,
) -> Result<Graph, GraphError> {
    if edges.len() + bindings.len() > MAX_ATOMS {
        return Err(GraphError::TooManyAtoms);
    }
    let Ok(fragments) = Fragments::of(&graph) else { return with_edges(graph, &edges) };
    for edge in edges.iter_mut().chain(&mut bindings) {
        lift(&graph, &fragments, edge);
    }
    add_unless_implied(&graph, &mut edges, &bindings);
    if let Some(top) = top.filter(|&top| graph.is_labelled(top)).and_then(|t| fragments.index(t)) {
        add_top_edges(&fragments, &mut edges, top);
    }
    // For any MRS but a net, moving the edges would lose readings.
    let normal = with_edges(graph.clone(), &from_open_holes(&graph, &edges))?;
    if Chart::new(&normal).is_ok() { Ok(normal) } else { with_edges(graph, &edges) }
}

fn with_edges(mut graph: Graph, edges: &[Edge]) -> Result<Graph, GraphError> {
    edges.iter().try_for_each(|&(upper, lower)| graph.add_atom(Atom::Dominates(upper, lower)))?;
    Ok(graph)
}

/// Whatever dominates a labelled node of another fragment dominates that fragment's root.
fn lift(graph: &Graph, fragments: &Fragments, (upper, lower): &mut Edge) {
    if let (Some(own), Some(other)) = (fragments.root(*upper), fragments.root(*lower))
        && own != other
        && graph.is_labelled(*lower)
    {
        *lower = other;
    }
}

/// Adds the `bindings` that no path through other edges implies.
fn add_unless_implied(graph: &Graph, edges: &mut Vec<Edge>, bindings: &[Edge]) {
    let mut successors = graph.successors();
    for &(upper, lower) in edges.iter().chain(bindings) {
        successors[upper.index()].push(lower);
    }
    let mut visited_for = vec![usize::MAX; graph.len()];
    for (round, &(binder, user)) in bindings.iter().enumerate() {
        let own = &mut successors[binder.index()];
        own.remove(own.iter().rposition(|&next| next == user).expect("added above"));
        let mut agenda = vec![binder];
        while let Some(node) = agenda.pop_if(|_| visited_for[user.index()] != round) {
            for &next in &successors[node.index()] {
                if std::mem::replace(&mut visited_for[next.index()], round) != round {
                    agenda.push(next);
                }
            }
        }
        if visited_for[user.index()] != round {
            successors[binder.index()].push(user);
            edges.push((binder, user));
        }
    }
}

/// Puts the fragment `top` above those that nothing dominates yet, by the hole that they are
/// connected to.
///
/// A top that is itself dominated is only a local top, as grammars without `qeq` at the top give.
fn add_top_edges(fragments: &Fragments, edges: &mut Vec<Edge>, top: usize) {
    let mut dominated = vec![false; fragments.all.len()];
    let mut neighbours = vec![Vec::new(); fragments.all.len()];
    let mut agenda = Vec::new();
    for &(upper, lower) in edges.iter() {
        let (Some(from), Some(to)) = (fragments.index(upper), fragments.index(lower)) else {
            continue;
        };
        dominated[to] = true;
        if from == top {
            agenda.push((to, upper));
        } else {
            neighbours[from].push(to);
            neighbours[to].push(from);
        }
    }
    if dominated[top] {
        return;
    }
    let mut hangs_from = vec![None; fragments.all.len()];
    while let Some((fragment, node)) = agenda.pop() {
        if hangs_from[fragment].is_none() {
            hangs_from[fragment] = Some(node);
            agenda.extend(neighbours[fragment].iter().map(|&next| (next, node)));
        }
    }
    let otherwise = match fragments.all[top].holes[..] {
        [only] => only,
        _ => fragments.all[top].root,
    };
    for (fragment, root) in fragments.roots().enumerate() {
        if fragment != top && !dominated[fragment] {
            edges.push((hangs_from[fragment].unwrap_or(otherwise), root));
        }
    }
}

/// The edges, with those of a labelled node moved to its open hole if it has just one.
fn from_open_holes(graph: &Graph, edges: &[Edge]) -> Vec<Edge> {
    let mut has_edge = vec![false; graph.len()];
    edges.iter().for_each(|(upper, _)| has_edge[upper.index()] = true);
    let start = |node: Node| {
        let (mut open, mut agenda) = (Vec::new(), graph.children(node).to_vec());
        while let Some(below) = agenda.pop() {
            if !has_edge[below.index()] {
                open.extend((!graph.is_labelled(below)).then_some(below));
                agenda.extend(graph.children(below));
            }
        }
        if let [only] = open[..] { only } else { node }
    };
    let starts: Vec<_> =
        graph.nodes().map(|node| if has_edge[node.index()] { start(node) } else { node }).collect();
    edges.iter().map(|&(upper, lower)| (starts[upper.index()], lower)).collect()
}
