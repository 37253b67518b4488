//! Unpacking a graph by search, and finding out why one is empty.

use valenz_solver::{Branching, IntVar, Limits, Search, Space, Statistics, Stop};

use crate::label::Node;
use crate::{Graph, Principles, Reading, Sentence};

/// The readings of a graph, found lazily.
pub struct Readings<'g> {
    graph: &'g Graph<'g>,
    labels: Vec<IntVar>,
    search: Search,
}

impl<'g> Readings<'g> {
    pub(crate) fn new(graph: &'g Graph<'g>, limits: Limits) -> Self {
        let mut space = Space::new();
        let variables = graph.network.post(&mut space);
        let labels: Vec<_> = graph.words.iter().map(|word| variables[word.variable]).collect();
        let search = space.solutions().distribute(Branching::first_fail(labels.clone()));
        Self { graph, labels, search: search.limits(limits) }
    }

    /// Moves past a reading without building it, and tells whether there was one.
    pub fn skip_one(&mut self) -> bool {
        self.graph.stopped.is_none() && self.search.advance().is_some()
    }

    /// The search's work so far.
    pub fn statistics(&self) -> Statistics {
        self.search.statistics()
    }

    /// Why the readings were cut short, if they were.
    pub fn stopped(&self) -> Option<Stop> {
        self.graph.stopped.or(self.search.stopped())
    }

    /// Whether every reading has been found.
    pub fn is_exhausted(&self) -> bool {
        self.search.is_exhausted()
    }
}

impl Iterator for Readings<'_> {
    type Item = Reading;

    fn next(&mut self) -> Option<Reading> {
        let Graph { sentence, words, stopped: None, .. } = self.graph else { return None };
        let found = self.search.advance()?;
        let chosen =
            words.iter().zip(&self.labels).map(|(word, &x)| &word.labels[found.min(x) as usize]);
        let nodes: Vec<_> =
            chosen.enumerate().map(|(at, label)| Node::new(sentence, at, label)).collect();
        Some(Reading::new(sentence, &nodes))
    }
}

/// What a sentence without a reading violates: each smallest set of the `principles` without which
/// it would have one.
///
/// There is no such set if the operations build no tree for it. The answer is `None` if a limit, or
/// the size of a graph, keeps it from being found.
pub fn violations(
    sentence: &Sentence,
    principles: Principles,
    limits: &Limits,
) -> Option<Vec<Principles>> {
    let parses_without = |off: Principles| {
        let graph = Graph::new(sentence, principles.without(off.iter()), limits).ok()?;
        let mut readings = graph.readings(limits.clone());
        let found = readings.skip_one();
        readings.stopped().is_none().then_some(found)
    };
    for size in 1..=principles.iter().count() {
        let mut culprits = Vec::new();
        for off in principles.subsets(size) {
            culprits.extend(parses_without(off)?.then_some(off));
        }
        // If it is hopeless, one more parse saves trying all the larger sets.
        if !culprits.is_empty() || size == 1 && !parses_without(principles)? {
            return Some(culprits);
        }
    }
    Some(Vec::new())
}
