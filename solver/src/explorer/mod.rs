//! The explorer: records a search tree, and shows it in a browser as the Oz Explorer did.

mod page;
mod recording;
mod view;

use recording::Recording;
pub use recording::SearchTree;
use view::View;

use crate::{BoolVar, Decision, Domains, Search, Space, Var};

/// Records the nodes of a search, with the domains that the model names.
///
/// ```
/// use valenz_solver::Explorer;
/// use valenz_solver::prelude::*;
///
/// let mut space = Space::new();
/// let (x, y) = (space.int(1..=3), space.int(1..=3));
/// space.post(x.less_than(y));
///
/// let tree = Explorer::new().variable("x", x).variable("y", y).explore(space.solutions());
/// assert_eq!((tree.nodes(), tree.is_complete()), (5, true));
/// assert!(tree.page("x < y").starts_with("<!doctype html>"));
/// ```
///
/// A recorded search runs on one thread. A search that is not recorded pays nothing.
pub struct Explorer<'a> {
    view: View<'a>,
    recording: Recording,
}

impl Default for Explorer<'_> {
    fn default() -> Self {
        Self { view: View::default(), recording: Recording::new(Self::DEFAULT_CAP) }
    }
}

impl<'a> Explorer<'a> {
    /// The nodes that are recorded unless [`cap`](Self::cap) says otherwise.
    pub const DEFAULT_CAP: usize = 50_000;

    /// An explorer that shows the tree and its decisions, and no domain so far.
    pub fn new() -> Self {
        Self::default()
    }

    /// Records this many nodes at most. The page says so if the tree is larger.
    pub fn cap(self, nodes: usize) -> Self {
        Self { recording: Recording::new(nodes), ..self }
    }

    /// Shows a variable's domain under a name, which decisions use too.
    pub fn variable(mut self, name: impl Into<String>, variable: impl Into<Var>) -> Self {
        self.view.add_variable(name.into(), variable.into(), None);
        self
    }

    /// Like [`variable`](Self::variable), with a word for each value or element.
    pub fn variable_with(
        mut self,
        name: impl Into<String>,
        variable: impl Into<Var>,
        word: impl Fn(i64) -> String + 'a,
    ) -> Self {
        self.view.add_variable(name.into(), variable.into(), Some(Box::new(word)));
        self
    }

    /// Shows a Boolean as `true` or `false`.
    pub fn boolean(self, name: impl Into<String>, b: BoolVar) -> Self {
        self.variable_with(name, b, move |value| ((value == 1) != b.negated).to_string())
    }

    /// Shows a text of the model's own, which may have several lines. `describe` sees the domains
    /// of every node that has not failed.
    pub fn row(
        mut self,
        name: impl Into<String>,
        describe: impl Fn(&Domains) -> String + 'a,
    ) -> Self {
        self.view.add_text(name.into(), Box::new(describe));
        self
    }

    /// Words decisions, negated ones included. `None` leaves one to the default wording.
    pub fn decisions(mut self, word: impl Fn(Decision) -> Option<String> + 'a) -> Self {
        self.view.decisions = Some(Box::new(word));
        self
    }

    /// Runs a search until it ends or the cap is reached, and drops its solutions.
    pub fn explore(mut self, mut search: Search) -> SearchTree {
        while !self.recording.is_full() {
            let record = |engine: &_, kind| self.recording.add(&self.view, engine, kind);
            if search.advance_observed(record).is_none() {
                break;
            }
        }
        self.finish()
    }

    /// [`Search::advance`], recorded. Use it for every step of one search, from the first. Past
    /// the cap, search goes on unrecorded.
    pub fn advance<'s>(&mut self, search: &'s mut Search) -> Option<&'s Space> {
        search.advance_observed(|engine, kind| {
            self.recording.add(&self.view, engine, kind);
            true
        })
    }

    /// The tree so far.
    pub fn finish(self) -> SearchTree {
        self.recording.into_tree(self.view.into_names())
    }
}
