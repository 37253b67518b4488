//! Role constraints (section 4.4): `d ∈ ρ(h) ⇒ Γρ(h, d)`, and the same for fields and places.
//!
//! A conjunct about one end is posted once for that word, not once for each of its edges.

use valenz_solver::formula::{Formula, Union};
use valenz_solver::{IntVar, Mask, Space};

use super::Model;
use super::candidates::EdgeCondition;
use super::translate::Binding;
use crate::conditions::Tree;
use crate::syntax::{LabelPlan, Side, Test};

impl<'a> Model<'a> {
    /// Posts the conjuncts that need no tree.
    pub(super) fn post_local_conditions(
        &mut self,
        space: &mut Space,
        tree: Tree,
        on_edges: Vec<EdgeCondition>,
    ) {
        self.post_end_conditions(space, tree, true);
        for (set, dependent, formula) in on_edges {
            space.post(Formula::any([!Formula::contains(set, dependent), formula]));
        }
    }

    /// Posts all other conjuncts, once both trees have their variables.
    pub(super) fn post_structural_conditions(&mut self, space: &mut Space) {
        let trees = [Tree::Syntax, Tree::Topology];
        for &tree in &trees[..if self.places.is_empty() { 1 } else { 2 }] {
            self.post_end_conditions(space, tree, false);
            (0..self.len()).for_each(|head| self.post_edge_conditions(space, tree, head));
        }
        self.post_place_conditions(space, false);
    }

    pub(super) fn post_place_conditions(&mut self, space: &mut Space, local: bool) {
        for word in 0..self.places.len() {
            let sides = &self.words[word].profile.places.sides;
            self.post_choice_conditions(
                space,
                (word, self.places[word]),
                sides,
                &self.plan.places,
                local,
            );
        }
    }

    fn post_end_conditions(&mut self, space: &mut Space, tree: Tree, local: bool) {
        let labels = self.plan.labels(tree);
        for word in 0..self.len() {
            let profile = self.words[word].profile;
            for side in profile.heads[tree as usize].iter().filter(|side| !side.open.is_empty()) {
                let set = self.graph(tree).daughter_set(word, side.label);
                if let Some(set) = set.filter(|&set| space.card_max(set) > 0) {
                    let unused = || Formula::empty(&set.into());
                    self.post_side(space, (word, side), &labels[side.label].on_head, local, unused);
                }
            }
            let (label, sides) =
                (self.graph(tree).labels[word], &profile.dependents[tree as usize].sides);
            self.post_choice_conditions(space, (word, label), sides, labels, local);
        }
    }

    fn post_choice_conditions(
        &mut self,
        space: &mut Space,
        (word, choice): (usize, IntVar),
        sides: &[Side],
        plans: &[LabelPlan],
        local: bool,
    ) {
        for side in sides.iter().filter(|side| !side.open.is_empty()) {
            if space.allows(choice, side.label as i64) {
                let unused = || !Formula::within(choice, Mask::only(side.label));
                self.post_side(space, (word, side), &plans[side.label].on_dependent, local, unused);
            }
        }
    }

    /// The side is `unused`, or the word passes its open tests.
    fn post_side(
        &mut self,
        space: &mut Space,
        (word, side): (usize, &Side),
        tests: &[Test],
        local: bool,
        unused: impl FnOnce() -> Formula,
    ) {
        let open = side.open.iter().map(|index| &tests[index]).filter(|test| test.local == local);
        let mut binding = None;
        let passes = Formula::all(open.map(|test| {
            let bind = || Binding::of_word(self.bind(space, word, &side.entries));
            let binding = binding.get_or_insert_with(bind);
            self.translate(space, &test.condition, binding)
        }));
        if passes.constant() != Some(true) {
            space.post(Formula::any([unused(), passes]));
        }
    }

    fn post_edge_conditions(&mut self, space: &mut Space, tree: Tree, head: usize) {
        for side in &self.words[head].profile.heads[tree as usize] {
            let tests =
                self.plan.labels(tree)[side.label].on_both.iter().filter(|test| !test.local);
            let set =
                tests.clone().next().and_then(|_| self.graph(tree).daughter_set(head, side.label));
            let Some(set) = set.filter(|_| !self.is_late()) else { continue };
            for dependent in Union::from(set).candidates(space).iter() {
                let mut binding = self.bind_edge(space, tree, (head, side), dependent);
                let parts =
                    tests.clone().map(|t| self.translate(space, &t.condition, &mut binding));
                let holds = Formula::all(parts);
                space.post(Formula::any([!Formula::contains(set, dependent), holds]));
            }
        }
    }
}
