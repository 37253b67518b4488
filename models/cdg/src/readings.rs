//! Unpacking a network by search.

use valenz_solver::{
    Branching, Explorer, IntVar, Limits, Search, SearchTree, Space, Statistics, Stop,
};

use crate::{Network, Value};

/// The parses of a network, found lazily. Each has a value for each of [`Network::roles`].
pub struct Readings<'n, 'g> {
    network: &'n Network<'g>,
    roles: Vec<IntVar>,
    search: Search,
}

impl<'n, 'g> Readings<'n, 'g> {
    pub(crate) fn new(network: &'n Network<'g>, limits: Limits) -> Self {
        let mut space = Space::new();
        let roles = network.matrices.post(&mut space);
        let search = space.solutions().distribute(Branching::first_fail(roles.clone()));
        Self { network, roles, search: search.limits(limits) }
    }

    /// Moves past a parse without building it, and tells whether there was one.
    pub fn skip_one(&mut self) -> bool {
        self.network.stopped().is_none() && self.search.advance().is_some()
    }

    /// Records the search, which must not have begun. Roles are named after their `words`.
    pub fn explore(self, words: &[impl std::fmt::Display]) -> SearchTree {
        let (network, mut explorer) = (self.network, Explorer::new());
        for (x, (role, &variable)) in network.roles().zip(&self.roles).enumerate() {
            let word = words.get(role.position - 1).map(ToString::to_string).unwrap_or_default();
            let name = format!("{} {word}: {}", role.position, role.name);
            let value = move |value| network.value(x, value as usize).to_string();
            explorer = explorer.variable_with(name, variable, value);
        }
        // A network that was cut short has pairs that no constraint has tested.
        let cap = if network.stopped().is_some() { 0 } else { Explorer::DEFAULT_CAP };
        explorer.cap(cap).explore(self.search)
    }

    /// The search's work so far.
    pub fn statistics(&self) -> Statistics {
        self.search.statistics()
    }

    /// Why the parses were cut short, if they were.
    pub fn stopped(&self) -> Option<Stop> {
        self.network.stopped().or(self.search.stopped())
    }

    /// Whether every parse has been found.
    pub fn is_exhausted(&self) -> bool {
        self.search.is_exhausted()
    }
}

impl<'g> Iterator for Readings<'_, 'g> {
    type Item = Vec<Value<'g>>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.network.stopped().is_some() {
            return None;
        }
        let found = self.search.advance()?;
        let value = |(x, &role)| self.network.value(x, found.min(role) as usize);
        Some(self.roles.iter().enumerate().map(value).collect())
    }
}
