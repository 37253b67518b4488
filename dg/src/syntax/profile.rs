//! What a grammar's rules make of one word form. All masks here are sets of its entries, unless
//! they say otherwise.

use std::sync::{Arc, OnceLock};

use valenz_solver::Mask;

use super::verdict::Knowledge;
use super::{Entry, LabelPlan, Plan, Test};
use crate::conditions::Tree;
use crate::syntax::Syntax;

pub(crate) struct Profile {
    /// The entries that no rule refutes on its own.
    pub viable: Mask,
    /// By attribute.
    pub columns: Vec<Column>,
    /// By [`Tree`]: the labels of the edges that may leave the word, ascending.
    pub heads: [Vec<Side>; 2],
    /// By [`Tree`]: the labels of the edge that may enter it.
    pub dependents: [Choice; 2],
    pub places: Choice,
    /// The set of the plan's principles that the entries leave open.
    pub principles: Mask,
}

/// One attribute of all entries.
pub(crate) struct Column {
    /// Each distinct set of values, with the entries that have it.
    pub groups: Vec<(Mask, Mask)>,
    by_entry: OnceLock<Arc<[Mask]>>,
}

/// How a word can be one end of an edge with one label.
pub(crate) struct Side {
    pub label: usize,
    pub entries: Mask,
    /// The entries that need such an edge.
    pub required: Mask,
    /// The set of this side's tests that `entries` leave open.
    pub open: Mask,
}

/// Labels of which a word takes exactly one.
pub(crate) struct Choice {
    pub sides: Vec<Side>,
    /// For each entry, the set of its labels.
    pub by_entry: Arc<[Mask]>,
}

impl Column {
    fn new(entries: &[Entry], attribute: usize) -> Self {
        let mut groups: Vec<(Mask, Mask)> = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            let values = &entry.values[attribute];
            match groups.iter_mut().find(|group| group.0 == *values) {
                Some(group) => group.1.insert(index),
                None => groups.push((values.clone(), Mask::only(index))),
            }
        }
        Self { groups, by_entry: OnceLock::new() }
    }

    /// The values that some of `entries` allow.
    #[inline]
    pub fn values(&self, entries: &Mask) -> Mask {
        let groups = self.groups.iter().filter(|group| group.1.intersects(entries));
        groups.fold(Mask::new(), |all, group| &all | &group.0)
    }

    /// The entries that allow some of `values`, and those that allow nothing else.
    #[inline]
    pub fn having(&self, values: &Mask) -> (Mask, Mask) {
        let (mut possible, mut certain) = (Mask::new(), Mask::new());
        for (allowed, entries) in self.groups.iter().filter(|group| group.0.intersects(values)) {
            possible |= entries;
            if allowed.is_subset(values) {
                certain |= entries;
            }
        }
        (possible, certain)
    }

    /// The values of each entry.
    pub fn by_entry(&self, entries: &[Entry], attribute: usize) -> Arc<[Mask]> {
        let column = || entries.iter().map(|entry| entry.values[attribute].clone()).collect();
        Arc::clone(self.by_entry.get_or_init(column))
    }
}

impl Profile {
    pub fn new(syntax: &Syntax, plan: &Plan, entries: &[Entry]) -> Self {
        let columns: Vec<_> =
            (0..syntax.attributes.len()).map(|attribute| Column::new(entries, attribute)).collect();
        let mut known = Knowledge::new(plan, &columns, entries);
        let valid = |entry: &Entry| entry.values.iter().all(|values| !values.is_empty());
        let mut viable = (0..entries.len()).filter(|&e| valid(&entries[e])).collect::<Mask>();

        // Each step may use what the steps before it have found.
        let roles = plan.labels(Tree::Syntax);
        let role_heads = known.narrow_heads(Tree::Syntax, roles, &viable);
        let role_choice = known.narrow_dependents(Tree::Syntax, roles, &viable);
        let places = known.narrow_places(&plan.places, &viable);
        known.land(&role_choice, &plan.landing_fields);
        let fields = plan.labels(Tree::Topology);
        let field_heads = known.narrow_heads(Tree::Topology, fields, &viable);
        let field_choice = known.narrow_dependents(Tree::Topology, fields, &viable);

        for (required, permitted) in known.required.iter().zip(&known.heads[0]) {
            viable -= &(required - permitted);
        }
        let (viable, principles) = known.settle(&plan.principles, viable);
        let choice = |sides: Vec<Side>| {
            let labels =
                |e| sides.iter().filter(|s| s.entries.contains(e)).map(|s| s.label).collect();
            Choice { by_entry: (0..entries.len()).map(labels).collect(), sides }
        };
        Self {
            viable,
            columns,
            heads: [role_heads, field_heads],
            dependents: [choice(role_choice), choice(field_choice)],
            places: choice(places),
            principles,
        }
    }
}

impl Knowledge<'_> {
    /// The entries among `entries` that may pass all tests, and the tests that they may fail.
    fn settle(&self, tests: &[Test], mut entries: Mask) -> (Mask, Mask) {
        let mut doubtful = Vec::new();
        for (index, test) in tests.iter().enumerate() {
            if entries.is_empty() {
                break;
            }
            let (possible, certain) = self.verdict(&test.condition, test.subject);
            entries &= &possible;
            if !entries.is_subset(&certain) {
                doubtful.push((index, certain));
            }
        }
        let open = doubtful.iter().filter(|(_, certain)| !entries.is_subset(certain));
        let open = open.map(|test| test.0).collect();
        (entries, open)
    }

    fn side(&self, label: usize, tests: &[Test], entries: Mask) -> Side {
        let (entries, open) = self.settle(tests, entries);
        Side { label, entries, required: Mask::new(), open }
    }

    fn narrow_heads(&mut self, tree: Tree, labels: &[LabelPlan], viable: &Mask) -> Vec<Side> {
        let mut sides = Vec::new();
        for (label, plan) in labels.iter().enumerate().take(labels.len().saturating_sub(1)) {
            let mut side =
                self.side(label, &plan.on_head, &self.heads[tree as usize][label] & viable);
            if tree == Tree::Syntax {
                side.required = self.required[label].clone();
            }
            self.heads[tree as usize][label] = side.entries.clone();
            sides.extend(Some(side).filter(|side| !side.entries.is_empty()));
        }
        sides
    }

    fn narrow_dependents(&mut self, tree: Tree, labels: &[LabelPlan], viable: &Mask) -> Vec<Side> {
        let mut sides = Vec::new();
        for (label, plan) in labels.iter().enumerate() {
            let entries = &self.dependents[tree as usize][label] & viable;
            let side = self.side(label, &plan.on_dependent, entries);
            self.dependents[tree as usize][label] = side.entries.clone();
            sides.extend(Some(side).filter(|side| !side.entries.is_empty()));
        }
        sides
    }

    fn narrow_places(&mut self, places: &[LabelPlan], viable: &Mask) -> Vec<Side> {
        let sides = places.iter().enumerate();
        let mut sides: Vec<_> = sides
            .map(|(place, plan)| self.side(place, &plan.on_dependent, viable.clone()))
            .collect();
        self.places = sides.iter().map(|side| side.entries.clone()).collect();
        sides.retain(|side| !side.entries.is_empty());
        sides
    }

    /// An entry lands only in the fields of the roles that it can fill.
    fn land(&mut self, roles: &[Side], landing_fields: &[Mask]) {
        let fields = &mut self.dependents[Tree::Topology as usize];
        fields.fill(Mask::new());
        for side in roles {
            landing_fields[side.label].iter().for_each(|field| fields[field] |= &side.entries);
        }
    }
}
