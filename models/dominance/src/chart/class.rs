//! Whether a graph is normal, hypernormally connected and solvable.
//!
//! A path is hypernormal if it never takes two dominance edges out of one hole. A solvable normal
//! graph is connected by such paths just if no hole has to take two components, and if one way of
//! splitting shows this, all do. So one descent through the graph decides everything.

use valenz_solver::Mask;

use super::split::Net;
use crate::fragments::Fragments;
use crate::graph::{Atom, Graph, Node};
use crate::obstacle::obstacle;
use crate::refusal::{Cause, Refusal, names};

/// The graph's net, provided that every atom is a dominance edge from a hole to a root.
pub(super) fn normal_net(graph: &Graph, fragments: &Fragments) -> Result<Net, Cause> {
    let mut targets = vec![Vec::new(); graph.len()];
    for &atom in graph.atoms() {
        let fault = match atom {
            // A loose node with nothing but outgoing edges can always be the top of the tree.
            Atom::Dominates(upper, lower)
                if fragments.index(upper).is_none() && fragments.index(lower).is_some() =>
            {
                continue;
            }
            Atom::Dominates(upper, _) if graph.is_labelled(upper) => "does not start at a hole",
            Atom::Dominates(upper, lower) if fragments.root(lower) == Some(lower) => {
                targets[upper.index()].extend(fragments.index(lower));
                continue;
            }
            Atom::Dominates(..) => "does not end at the root of a fragment",
            _ => "is not a dominance edge",
        };
        let message = format!("the graph is not normal: {} {fault}", graph.spell(atom));
        return Err(Cause::new(message, atom.nodes()));
    }
    let mut take = |hole: &Node| std::mem::take(&mut targets[hole.index()]);
    Ok(Net::new(fragments.all.iter().map(|f| f.holes.iter().map(&mut take).collect()).collect()))
}

pub(super) fn check(graph: &Graph, fragments: &Fragments, net: &Net) -> Result<(), Refusal> {
    let root = |fragment: usize| fragments.all[fragment].root;
    let mut rest = net.whole();
    let mut subgraphs = vec![net.take_component(0, &mut rest, &mut Vec::new())];
    if let Some(stray) = rest.iter().next() {
        return Err(unconnected(graph, [root(0), root(stray)], None));
    }
    let mut crowded = None;
    while let Some(subgraph) = subgraphs.pop() {
        let free = net.sources(&subgraph).find_map(|top| Some((top, parts(net, &subgraph, top)?)));
        let Some((top, parts)) = free else {
            let cause = obstacle(graph, fragments);
            let roots = subgraph.iter().map(root).collect();
            return Err(Refusal::Unsolvable(cause.unwrap_or_else(|| stuck(graph, roots))));
        };
        for (&hole, parts) in fragments.all[top].holes.iter().zip(parts) {
            if let [(first, _), (second, _), ..] = parts[..] {
                crowded.get_or_insert(([root(first), root(second)], hole));
            }
            subgraphs.extend(parts.into_iter().map(|(_, part)| part));
        }
    }
    if let Some((roots, hole)) = crowded {
        return Err(unconnected(graph, roots, Some(hole)));
    }
    let holes = fragments.holes().zip(net.below.iter().flatten());
    let open: Vec<_> = holes.filter(|(_, targets)| targets.is_empty()).map(|pair| pair.0).collect();
    if !open.is_empty() {
        let message = format!("no fragment is left to plug {}", names(graph, &open));
        return Err(Refusal::Unsolvable(Cause::new(message, open)));
    }
    Ok(())
}

/// If `top` is free, the components that hang from each hole, with the fragment they hang by.
fn parts(net: &Net, subgraph: &Mask, top: usize) -> Option<Vec<Vec<(usize, Mask)>>> {
    let (mut rest, mut agenda) = (subgraph - &Mask::only(top), Vec::new());
    let hanging = |targets: &Vec<usize>| {
        targets.iter().all(|&target| rest.contains(target)).then(|| {
            let component = |&target: &usize| {
                let is_new = rest.contains(target);
                is_new.then(|| (target, net.take_component(target, &mut rest, &mut agenda)))
            };
            targets.iter().filter_map(component).collect()
        })
    };
    net.below[top].iter().map(hanging).collect()
}

fn stuck(graph: &Graph, roots: Vec<Node>) -> Cause {
    let message = format!(
        "none of the fragments {} can be above the others: \
         each is dominated, or has two holes that the others connect",
        names(graph, &roots)
    );
    Cause::new(message, roots)
}

fn unconnected(graph: &Graph, roots: [Node; 2], hole: Option<Node>) -> Refusal {
    let how = match hole {
        Some(hole) => format!("only the hole {}", graph.name(hole)),
        None => "nothing".into(),
    };
    let roots_named = names(graph, &roots);
    let message = format!("the graph is not hypernormally connected: {how} joins {roots_named}");
    Refusal::Unsupported(Cause::new(message, roots.into_iter().chain(hole)))
}
