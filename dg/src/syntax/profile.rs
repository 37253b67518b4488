//! The entries of a word form, by attribute and by role.

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;
use valenz_solver::Mask;

use super::{Entry, Syntax};

pub(crate) struct Profile {
    /// How many entries there are.
    pub count: usize,
    /// Those that have a value for each attribute.
    pub valid: Mask,
    /// By attribute.
    pub columns: Vec<Column>,
    /// Those that some entry permits or requires.
    pub complements: Vec<Complement>,
}

/// One attribute of all entries.
pub(crate) struct Column {
    /// Each distinct set of values, with the entries that have it.
    pub groups: SmallVec<[(Mask, Mask); 1]>,
    by_entry: OnceLock<Arc<[Mask]>>,
}

/// A role, with the entries that require it and those that permit it.
pub(crate) struct Complement {
    pub role: usize,
    pub required: Mask,
    pub permitted: Mask,
}

impl Column {
    fn new(entries: &[Entry], attribute: usize) -> Self {
        let mut groups: SmallVec<[(Mask, Mask); 1]> = SmallVec::new();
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

    /// The values of each entry.
    pub fn by_entry(&self, entries: &[Entry], attribute: usize) -> Arc<[Mask]> {
        let column = || entries.iter().map(|entry| entry.values[attribute].clone()).collect();
        Arc::clone(self.by_entry.get_or_init(column))
    }
}

impl Profile {
    pub fn new(syntax: &Syntax, entries: &[Entry]) -> Self {
        let such_that = |test: &dyn Fn(&Entry) -> bool| -> Mask {
            (0..entries.len()).filter(|&entry| test(&entries[entry])).collect()
        };
        let roles = entries.iter().fold(Mask::new(), |all, e| &all | &(&e.permitted | &e.required));
        let complement = |role| Complement {
            role,
            required: such_that(&|entry| entry.required.contains(role)),
            permitted: such_that(&|entry| entry.permitted.contains(role)),
        };
        Self {
            count: entries.len(),
            valid: such_that(&|entry| entry.values.iter().all(|values| !values.is_empty())),
            columns: (0..syntax.attributes.len()).map(|a| Column::new(entries, a)).collect(),
            complements: roles.iter().map(complement).collect(),
        }
    }
}
