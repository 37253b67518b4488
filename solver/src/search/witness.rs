//! The search below a projected solution, for values of the remaining variables.

use super::Engine;
use super::plan::{self, Cursor};
use crate::{Decision, Domains, Space, Stop, Var, with_bits};

impl Engine {
    #[inline]
    pub(super) fn has_witness(&mut self) -> Result<bool, Stop> {
        if self.witness_plan.is_none() || self.space.store.agenda.live_count() == 0 {
            return Ok(true);
        }
        Ok(self.find_witness(None, None, |_| ())?.is_some())
    }

    /// A witness that is neither counted nor held to the node limit. It lies `within` the domains
    /// of a clone, if those are given.
    pub(super) fn uncounted_witness(
        &mut self,
        assumption: Option<Decision>,
        within: Option<&Domains>,
    ) -> Result<Option<Domains>, Stop> {
        let (counts, limits) = (self.counts, self.limits.clone());
        self.limits = limits.clone().nodes(u64::MAX);
        let witness = self.find_witness(assumption, within, |space| Domains::clone(space));
        (self.counts, self.limits) = (counts, limits);
        witness
    }

    /// Searches below the current node until no propagator has an open variable, and returns there.
    pub(super) fn find_witness<T>(
        &mut self,
        assumption: Option<Decision>,
        within: Option<&Domains>,
        read: impl FnOnce(&Space) -> T,
    ) -> Result<Option<T>, Stop> {
        let (floor, place) = (self.alternatives.len(), self.place());
        self.cursor = Cursor::default();
        within.into_iter().for_each(|domains| narrow_to(&mut self.space, domains));
        assumption.into_iter().for_each(|decision| self.descend(decision));
        let found = self.descend_to_witness(floor, assumption.is_some() || within.is_some());
        let witness = found.map(|found| found.then(|| read(&self.space)));
        self.alternatives.truncate(floor);
        self.space.store.agenda.abandon(None);
        self.return_to(place);
        witness
    }

    fn descend_to_witness(&mut self, floor: usize, unvisited: bool) -> Result<bool, Stop> {
        let mut consistent = !unvisited || self.visit()?;
        loop {
            if consistent {
                let (space, cursor) = (&self.space, &mut self.cursor);
                let planned =
                    self.witness_plan.as_mut().and_then(|plan| plan.decide(space, cursor));
                match planned.or_else(|| plan::complete(space, cursor, |v| space.is_constrained(v)))
                {
                    Some(decision) => self.branch(decision),
                    None => return Ok(true),
                }
            } else if !self.backtrack(floor) {
                return Ok(false);
            }
            consistent = self.visit()?;
            self.counts.witness_nodes += 1;
        }
    }
}

fn narrow_to(space: &mut Space, domains: &Domains) {
    for position in 0..space.variables.len() {
        let variable = space.variables[position];
        space.narrow(|store| match variable {
            Var::Int(x) => store.keep_values(x, &domains.domain(x)),
            Var::Set(set) => with_bits!(domains.width([set]), B => {
                store.include_all(set, &domains.lower::<B>(set))?;
                store.keep_only(set, &domains.upper::<B>(set))?;
                store.card_at_least(set, domains.card_min(set))?;
                store.card_at_most(set, domains.card_max(set))
            }),
        });
    }
}
