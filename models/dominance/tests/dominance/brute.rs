//! Readings by their definition: try every plugging, and keep the trees that satisfy all atoms.

use std::collections::HashMap;

use valenz_dominance::{Atom, Graph, Node};

/// The readings as terms with node names, sorted.
pub fn readings(graph: &Graph) -> Vec<String> {
    let is_child = |node| graph.nodes().any(|mother| graph.children(mother).contains(&node));
    let (labelled, unlabelled): (Vec<_>, Vec<_>) =
        graph.nodes().partition(|&node| graph.label(node).is_some());
    let roots: Vec<_> = labelled.iter().copied().filter(|&node| !is_child(node)).collect();
    let (holes, loose): (Vec<_>, Vec<_>) = unlabelled.iter().partition(|&&node| is_child(node));

    let mut terms = Vec::new();
    for plugs in tuples(&roots, holes.len(), true) {
        let mut meaning: HashMap<_, _> = labelled.iter().map(|&node| (node, node)).collect();
        meaning.extend(holes.iter().copied().zip(plugs));
        for &root in &roots {
            let mut addresses = HashMap::new();
            let Some(term) = walk(graph, &meaning, root, Vec::new(), &mut addresses) else {
                continue;
            };
            let mut places = tuples(&labelled, loose.len(), false).into_iter();
            if addresses.len() == labelled.len()
                && places.any(|places| {
                    meaning.extend(loose.iter().copied().zip(places));
                    graph.atoms().iter().all(|&atom| holds(atom, |n| &addresses[&meaning[&n]]))
                })
            {
                terms.push(term);
            }
        }
    }
    terms.sort();
    terms
}

/// The term below `node`, unless some node comes up twice.
fn walk(
    graph: &Graph,
    meaning: &HashMap<Node, Node>,
    node: Node,
    address: Vec<usize>,
    addresses: &mut HashMap<Node, Vec<usize>>,
) -> Option<String> {
    if addresses.insert(node, address.clone()).is_some() {
        return None;
    }
    let mut children = Vec::new();
    for (position, child) in graph.children(node).iter().enumerate() {
        let address = [&address[..], &[position]].concat();
        children.push(walk(graph, meaning, meaning[child], address, addresses)?);
    }
    let head = format!("{}:{}", graph.name(node), graph.label(node)?);
    Some(if children.is_empty() { head } else { format!("{head}({})", children.join(",")) })
}

fn holds<'a>(atom: Atom, address: impl Fn(Node) -> &'a Vec<usize>) -> bool {
    let dominates = |upper, lower| address(lower).starts_with(address(upper));
    match atom {
        Atom::Dominates(x, y) => dominates(x, y),
        Atom::Disjoint(x, y) => !dominates(x, y) && !dominates(y, x),
        Atom::Differ(x, y) => address(x) != address(y),
        _ => unimplemented!("{atom:?}"),
    }
}

fn tuples(nodes: &[Node], length: usize, distinct: bool) -> Vec<Vec<Node>> {
    (0..length).fold(vec![Vec::new()], |tuples, _| {
        let longer = tuples.iter().flat_map(|tuple| {
            let allowed = nodes.iter().filter(|node| !(distinct && tuple.contains(node)));
            allowed.map(|&node| [&tuple[..], &[node]].concat())
        });
        longer.collect()
    })
}

/// Whether any two nodes are joined by a simple path that never takes two dominance edges out of
/// one node.
pub fn is_hypernormally_connected(graph: &Graph) -> bool {
    graph.nodes().all(|start| {
        let mut reached = vec![start];
        explore(graph, &mut vec![start], false, &mut reached);
        graph.nodes().all(|node| reached.contains(&node))
    })
}

fn explore(graph: &Graph, path: &mut Vec<Node>, came_up: bool, reached: &mut Vec<Node>) {
    let node = path[path.len() - 1];
    let has_edge = |upper, lower| graph.atoms().contains(&Atom::Dominates(upper, lower));
    for next in graph.nodes() {
        let solid = graph.children(node).contains(&next) || graph.children(next).contains(&node);
        let downwards = solid || (!came_up && has_edge(node, next));
        if !path.contains(&next) && (downwards || has_edge(next, node)) {
            path.push(next);
            reached.push(next);
            explore(graph, path, !downwards, reached);
            path.pop();
        }
    }
}
