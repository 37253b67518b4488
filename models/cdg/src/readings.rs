//! Unpacking a network by search.

use valenz_solver::{Branching, IntVar, Limits, Search, Space, Statistics, Stop};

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
