//! The topological tree is projective, and ordered by its fields.

use valenz_solver::formula::{Formula, Union};
use valenz_solver::{IntVar, Mask, Space, graph};

use super::{Graph, Words, lexical};
use crate::syntax::Topology;

/// Each word stands in one place that its entry can take.
pub(super) fn post_places(space: &mut Space, words: &Words) -> Vec<IntVar> {
    let place = |word: usize| {
        let allowing = |place| words.sieve.placed(place, word);
        let places = (0..words.plan.places.len()).filter(|&place| allowing(place).is_possible());
        let place = space.int_in(&places.collect());
        lexical::post_choice(space, words, (word, place), allowing);
        place
    };
    (0..words.len()).map(place).collect()
}

pub(super) fn post(space: &mut Space, graph: &Graph, places: &[IntVar], topology: &Topology) {
    let ordered =
        |host| graph.edges_of(host).iter().filter(|field| Some(field.label) != topology.free_field);
    let free = |host| graph.daughter_set(host, topology.free_field?);
    space.post(graph::partly_ordered(
        (0..places.len()).map(|host| (ordered(host).map(|field| field.set), free(host))).collect(),
        graph.daughters[places.len()],
        &graph.yields,
    ));

    // That orders the fields on each side of a host. Its place decides which side they are on.
    for (host, &place) in places.iter().enumerate() {
        let (places, itself) = (space.mask(place), Union::from(Mask::only(host)));
        for field in ordered(host) {
            let is_earlier = |&p: &usize| topology.places[p].fields_before <= field.label;
            let earlier: Mask = places.iter().filter(is_earlier).collect();
            // A host that is always on one side has no candidates on the other.
            if !earlier.is_empty() && earlier != places {
                let (earlier, guests) = (Formula::within(place, earlier), Union::from(field.set));
                let follow = Formula::seq([itself.clone(), guests.clone()]);
                space.post(Formula::any([!earlier.clone(), follow]));
                space.post(Formula::any([earlier, Formula::seq([guests, itself.clone()])]));
            }
        }
    }
}
