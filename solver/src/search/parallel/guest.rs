//! Shows the caller a solution that a helper found.

use crate::search::Engine;
use crate::{Decision, Domains, Space, Stop};

pub(in crate::search) struct Guest {
    engine: Engine,
    root: Domains,
}

impl Guest {
    pub fn new(at_root: &Engine) -> Self {
        Self { engine: at_root.idle_copy(), root: Domains::clone(&at_root.space) }
    }

    pub fn show(&mut self, solution: Domains) {
        self.engine.space.store.replace_domains(solution);
    }

    pub fn space(&self) -> &Space {
        &self.engine.space
    }

    /// The cells of the solution mean something only to the propagators that wrote them. So this
    /// starts from the root, and narrows its variables to the solution's.
    pub fn witness(&mut self, assumption: Option<Decision>) -> Result<Option<Domains>, Stop> {
        let solution = self.engine.space.store.replace_domains(self.root.clone());
        let witness = self.engine.uncounted_witness(assumption, Some(&solution));
        self.show(solution);
        witness
    }
}
