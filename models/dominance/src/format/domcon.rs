//! Utool's domcon-oz: `[label(x f(x1)) label(z a) dom(x1 z)]`, with `disj` and `neq` added.

use super::scanner::{Fault, Scanner};
use crate::graph::{Atom, Graph, Node};

pub(super) fn graph(scanner: &mut Scanner) -> Result<Graph, Fault> {
    let mut graph = Graph::new();
    scanner.expect('[')?;
    scanner.list(']', |scanner| atom(scanner, &mut graph))?;
    Ok(graph)
}

/// Reads one atom into `graph`.
pub(super) fn atom(scanner: &mut Scanner, graph: &mut Graph) -> Result<(), Fault> {
    let functor = scanner.atom("an atom or `]`")?;
    let relation: Option<fn(Node, Node) -> Atom> = match &*functor.text {
        "label" => None,
        "dom" => Some(Atom::Dominates),
        "disj" | "disjoint" => Some(Atom::Disjoint),
        "neq" | "ineq" => Some(Atom::Differ),
        other => {
            return Err(functor.fault(format!("`{other}` is none of label, dom, disj and neq")));
        }
    };
    scanner.expect('(')?;
    let first = node(scanner, graph)?;
    scanner.eat(',');
    let added = if let Some(relation) = relation {
        let second = node(scanner, graph)?;
        graph.add_atom(relation(first, second))
    } else {
        let label = scanner.atom("a label")?;
        let children = match scanner.eat('(') {
            true => scanner.list(')', |scanner| node(scanner, graph))?,
            false => Vec::new(),
        };
        graph.add_label(first, &label.text, &children)
    };
    added.map_err(|error| functor.fault(error))?;
    scanner.expect(')')
}

fn node(scanner: &mut Scanner, graph: &mut Graph) -> Result<Node, Fault> {
    let name = scanner.atom("the name of a node")?;
    graph.add_node(&name.text).map_err(|error| name.fault(error))
}
