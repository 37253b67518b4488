//! The topological tree is projective, and ordered by its fields.

use std::sync::Arc;

use valenz_solver::formula::{Formula, Union};
use valenz_solver::{Mask, Space, graph, int};

use super::Model;
use crate::conditions::Tree;
use crate::syntax::Topology;

impl Model<'_> {
    /// Each word stands in one place that its entry can take.
    pub(super) fn post_places(&mut self, space: &mut Space) {
        for word in &self.words {
            let choice = &word.profile.places;
            let place = space.int_in(&choice.sides.iter().map(|side| side.label).collect());
            space.post(int::select_constants(Arc::clone(&choice.by_entry), word.entry, place));
            self.places.push(place);
        }
        self.post_place_conditions(space, true);
    }

    pub(super) fn post_word_order(&self, space: &mut Space, topology: &Topology) {
        let graph = self.graph(Tree::Topology);
        let ordered = |host| {
            graph.edges_of(host).iter().filter(|field| Some(field.label) != topology.free_field)
        };
        let free = |host| graph.daughter_set(host, topology.free_field?);
        space.post(graph::partly_ordered(
            (0..self.len())
                .map(|host| (ordered(host).map(|field| field.set), free(host)))
                .collect(),
            graph.daughters[self.len()],
            &graph.yields,
        ));

        // That orders the fields on each side of a host. Its place decides which side they are on.
        for (host, &place) in self.places.iter().enumerate() {
            let (places, itself) = (space.mask(place), Union::from(Mask::only(host)));
            for field in ordered(host) {
                let is_earlier = |&p: &usize| topology.places[p].fields_before <= field.label;
                let earlier: Mask = places.iter().filter(is_earlier).collect();
                // A host that is always on one side has no candidates on the other.
                if !earlier.is_empty() && earlier != places {
                    let (earlier, guests) =
                        (Formula::within(place, earlier), Union::from(field.set));
                    let follow = Formula::seq([itself.clone(), guests.clone()]);
                    space.post(Formula::any([!earlier.clone(), follow]));
                    space.post(Formula::any([earlier, Formula::seq([guests, itself.clone()])]));
                }
            }
        }
    }

    /// The words that lie on a side of `host` where `field` can be.
    pub(super) fn on_the_side_of(
        &self,
        space: &Space,
        topology: &Topology,
        host: usize,
        field: usize,
    ) -> Mask {
        let fields_before = |place: i64| topology.places[place as usize].fields_before;
        let (place, left) = (self.places[host], Mask::below(host));
        match (field < fields_before(space.max(place)), fields_before(space.min(place)) <= field) {
            _ if Some(field) == topology.free_field => Mask::below(self.len()),
            (true, true) => Mask::below(self.len()),
            (true, false) => left,
            (false, _) => &Mask::below(self.len()) - &left,
        }
    }
}
