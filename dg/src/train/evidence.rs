//! When a treebank has shown enough to rule out what it has not shown.

use std::collections::BTreeMap;

/// A rule becomes a hard constraint if a new case breaks it with at most this probability.
const RISK: f64 = 0.01;

/// Whether a rule with so many exceptions among so many cases is safe, counting one unseen exception.
pub(super) fn is_safe(exceptions: usize, cases: usize) -> bool {
    is_rare(exceptions + 1, cases)
}

pub(super) fn is_rare(exceptions: usize, cases: usize) -> bool {
    exceptions as f64 <= RISK * cases as f64
}

/// How often each value was seen in some cases.
#[derive(Clone, Default)]
pub(super) struct Tally<'a> {
    pub cases: usize,
    pub counts: BTreeMap<&'a str, usize>,
}

impl<'a> Tally<'a> {
    /// Adds one case.
    pub fn add(&mut self, values: impl IntoIterator<Item = &'a str>) {
        self.cases += 1;
        values.into_iter().for_each(|value| *self.counts.entry(value).or_default() += 1);
    }

    /// The values, if new ones are unlikely. After Good and Turing, they are as likely as those
    /// that were seen once.
    pub fn closed(&self) -> Option<Vec<&'a str>> {
        let once = self.counts.values().filter(|&&count| count == 1).count();
        is_safe(once, self.cases).then(|| self.counts.keys().copied().collect())
    }
}
