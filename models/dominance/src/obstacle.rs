//! Reasons for unsolvability that show in the shape of a graph.

use crate::fragments::Fragments;
use crate::graph::{Graph, Node};
use crate::refusal::{Cause, names};

/// The plainest reason why the graph has no reading, if one shows without solving it.
pub(crate) fn obstacle(graph: &Graph, fragments: &Fragments) -> Option<Cause> {
    let successors = graph.successors();
    cycle(graph, &successors)
        .or_else(|| shared_descendant(graph, &successors))
        .or_else(|| misfit(graph, fragments))
}

/// A cycle of edges makes its nodes equal, which neither two labelled nodes nor a mother and her
/// child can be.
fn cycle(graph: &Graph, successors: &[Vec<Node>]) -> Option<Cause> {
    let (mut seen, mut on_path) = (vec![false; graph.len()], vec![false; graph.len()]);
    for start in graph.nodes() {
        if std::mem::replace(&mut seen[start.index()], true) {
            continue;
        }
        let mut path = vec![(start, successors[start.index()].iter())];
        while let Some((node, edges)) = path.last_mut() {
            on_path[node.index()] = true;
            let Some(&next) = edges.next() else {
                on_path[node.index()] = false;
                path.pop();
                continue;
            };
            if !std::mem::replace(&mut seen[next.index()], true) {
                path.push((next, successors[next.index()].iter()));
            } else if on_path[next.index()] {
                let nodes: Vec<_> =
                    path.iter().map(|step| step.0).skip_while(|&node| node != next).collect();
                let solid = nodes.windows(2).any(|pair| graph.children(pair[0]).contains(&pair[1]));
                if solid || nodes.iter().filter(|&&node| graph.is_labelled(node)).count() > 1 {
                    let message =
                        format!("the edges between {} form a cycle", names(graph, &nodes));
                    return Some(Cause::new(message, nodes));
                }
            }
        }
    }
    None
}

/// Sisters are disjoint, so no node lies below two of them.
fn shared_descendant(graph: &Graph, successors: &[Vec<Node>]) -> Option<Cause> {
    // For each node, the mother and child from which it was last reached.
    let mut reached = vec![None; graph.len()];
    for mother in graph.nodes().filter(|&node| graph.children(node).len() > 1) {
        for &child in graph.children(mother) {
            let mut agenda = vec![child];
            while let Some(node) = agenda.pop() {
                match reached[node.index()].replace((mother, child)) {
                    Some(earlier) if earlier == (mother, child) => {}
                    Some((same, sister)) if same == mother => {
                        let nodes = [sister, child, mother, node];
                        let [s, c, m, n] = nodes.map(|node| graph.name(node));
                        let message =
                            format!("{s} and {c} are both children of {m}, and both dominate {n}");
                        return Some(Cause::new(message, nodes));
                    }
                    _ => agenda.extend(&successors[node.index()]),
                }
            }
        }
    }
    None
}

/// Every fragment but the topmost plugs a hole of its own, and no hole is left over.
fn misfit(graph: &Graph, fragments: &Fragments) -> Option<Cause> {
    let (roots, holes): (Vec<_>, Vec<_>) =
        (fragments.roots().collect(), fragments.holes().collect());
    let amount = match (holes.len() + 1).cmp(&roots.len()) {
        std::cmp::Ordering::Equal => return None,
        std::cmp::Ordering::Less => "few",
        std::cmp::Ordering::Greater => "many",
    };
    let message = format!(
        "too {amount} holes ({}) to join the fragments ({}) into one tree, which takes {}",
        names(graph, &holes),
        names(graph, &roots),
        roots.len() - 1,
    );
    Some(Cause::new(message, holes.into_iter().chain(roots)))
}
