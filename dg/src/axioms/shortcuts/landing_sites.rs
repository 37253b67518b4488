//! The topological edges that the syntactic ones leave possible.

use valenz_solver::formula::Union;
use valenz_solver::{IntVar, Mask, SetVar, Space};

use crate::axioms::{Graph, Words};
use crate::syntax::Topology;

/// Given a host and a field, the words that the syntactic edges so far could bring there.
pub(crate) fn landing_sites(
    space: &Space,
    words: &Words,
    syntax: &Graph,
    places: &[IntVar],
    topology: &Topology,
) -> impl Fn(usize, usize) -> Mask + use<> {
    let (n, fields) = (words.len(), topology.fields.len());
    let candidates = |set: SetVar| Union::from(set).candidates(space);
    let edges: Vec<_> = syntax.edges.iter().map(|edges| (edges, candidates(edges.set))).collect();
    let mut sites = vec![Mask::new(); n * fields];
    let mut arriving = vec![Mask::new(); n];
    for landing in &topology.landings {
        let with = |roles: &Mask| -> Vec<_> {
            edges.iter().filter(|(edges, _)| roles.contains(edges.label)).collect()
        };
        let direct = with(&landing.roles);
        if direct.is_empty() {
            continue;
        }
        arriving.fill(Mask::new());
        direct.iter().for_each(|(edges, dependents)| arriving[edges.head] |= dependents);
        let passages = with(&landing.through);
        let mut changed = true;
        while std::mem::take(&mut changed) && !words.sieve.allowance.is_used_up() {
            for (edges, passed) in &passages {
                let above = &arriving[edges.head];
                let more = passed.iter().fold(above.clone(), |all, w| &all | &arriving[w]);
                changed |= more != *above;
                arriving[edges.head] = more;
            }
        }
        for (host, words) in arriving.iter().enumerate().filter(|(_, words)| !words.is_empty()) {
            for field in landing.fields.iter() {
                sites[host * fields + field] |=
                    &(words & &on_the_side_of(space, topology, places, host, field));
            }
        }
    }
    let roots = candidates(syntax.daughters[n]);
    move |host, field| {
        if host < n { sites[host * fields + field].clone() } else { roots.clone() }
    }
}

/// The words that lie on a side of `host` where `field` can be.
fn on_the_side_of(
    space: &Space,
    topology: &Topology,
    places: &[IntVar],
    host: usize,
    field: usize,
) -> Mask {
    let fields_before = |place: i64| topology.places[place as usize].fields_before;
    let (place, left) = (places[host], Mask::below(host));
    match (field < fields_before(space.max(place)), fields_before(space.min(place)) <= field) {
        _ if Some(field) == topology.free_field => Mask::below(places.len()),
        (true, true) => Mask::below(places.len()),
        (true, false) => left,
        (false, _) => &Mask::below(places.len()) - &left,
    }
}
