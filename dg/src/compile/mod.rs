//! What can be worked out before a sentence is seen, so that its model posts as little as possible.
//!
//! A [`Plan`] sorts each rule's conjuncts by the words that they speak of. A [`Profile`] evaluates
//! those about one word on all the entries of a word form.

mod plan;
mod profile;
mod verdict;

use std::sync::OnceLock;

pub(crate) use plan::{LabelPlan, Plan, Test, mentions_topology};
pub(crate) use profile::{Column, Profile, Side};

/// A value that is computed on first use, once for clauses as roots and once for fragments.
pub(crate) struct Compiled<T>([OnceLock<T>; 2]);

impl<T> Default for Compiled<T> {
    fn default() -> Self {
        Self([OnceLock::new(), OnceLock::new()])
    }
}

impl<T> Compiled<T> {
    #[inline]
    pub fn get(&self, fragments: bool, compute: impl FnOnce() -> T) -> &T {
        self.0[usize::from(fragments)].get_or_init(compute)
    }
}
