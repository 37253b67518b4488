//! Propagation that keeps the journal.

use super::Learner;
use super::history::Cause;
use super::literals::Literal;
use super::relaxation::Verdict;
use crate::{Limits, Space, Stop};

/// One propagation records so many events beyond a few for each variable. Bounds that creep towards
/// each other would fill the memory.
const MOST_EVENTS: usize = if cfg!(test) { 1 << 6 } else { 1 << 16 };

impl Learner {
    /// Propagates, nogoods first and the relaxation last. A conflict is some true literals that cannot all hold.
    pub(super) fn propagate(
        &mut self,
        space: &mut Space,
        limits: &Limits,
    ) -> Result<Option<Vec<Literal>>, Stop> {
        let too_many = self.journal.history.events.len() + 4 * space.variables.len() + MOST_EVENTS;
        space.store.keep_heaps();
        loop {
            if let Err(nogood) = self.nogoods.propagate(&mut self.journal, &mut space.store) {
                space.store.agenda.abandon(None);
                self.nogoods.touch(nogood);
                return Ok(Some(self.nogoods.literals(nogood).collect()));
            }
            let (version, start) = (space.store.version(), self.journal.history.now());
            let Some(next) = space.store.agenda.start_next() else {
                match self.relax(space) {
                    Verdict::Conflict(conflict) => return Ok(Some(conflict)),
                    Verdict::Solved => return Ok(None),
                    Verdict::Again => limits.expired().map_or(Ok(()), Err)?,
                }
                continue;
            };
            let cause = Cause::Propagator { index: next as u32, start };
            space.run(next);
            if space.store.version() != version {
                self.journal.record(&mut space.store, version, cause);
            }
            if space.failed {
                return Ok(Some(self.explain_failure(space, cause).into_vec()));
            }
            if space.is_due_for_checks() {
                limits.expired().map_or(Ok(()), Err)?;
            }
            if self.journal.history.events.len() > too_many && !self.rush(space, limits)? {
                return Ok(Some(self.journal.decisions.clone()));
            }
        }
    }

    fn relax(&mut self, space: &mut Space) -> Verdict {
        let is_due = self.strategy.relaxes(self.work(space));
        let relaxation = self.relaxation.as_mut().filter(|_| is_due);
        relaxation.map_or(Verdict::Solved, |it| it.tighten(&mut self.journal, &mut space.store))
    }

    /// Propagates as depth-first search does, and records only where that ends.
    fn rush(&mut self, space: &mut Space, limits: &Limits) -> Result<bool, Stop> {
        // This keeps the earlier trail from being compacted, and is restored with its level.
        let (_, version) = (space.store.checkpoint(), space.store.version());
        space.propagate(|| limits.expired().is_some());
        limits.expired().map_or(Ok(()), Err)?;
        space.store.keep_heaps();
        space.store.group_writes(version);
        self.journal.record(&mut space.store, version, Cause::Unrecorded);
        Ok(!space.failed)
    }
}
