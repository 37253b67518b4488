//! The value of a fixed operand leaves the others.

use super::Operand;
use crate::int::open::Open;
use crate::{Cost, Domains, Event, Propagation, Propagator, Status, Store, Watch};

#[derive(Clone)]
pub(super) struct Values(pub Open<Operand>);

impl Propagator for Values {
    fn subscribe(&self, watch: &mut Watch) {
        self.0.all().iter().for_each(|operand| watch.on(operand.x, Event::FIXED));
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let fixed = |domains: &Domains, Operand { x, base }| Some(domains.fixed(x)? - base);
        while let Some(value) = self.0.take(store, fixed) {
            for &Operand { x, base } in self.0.get(store) {
                store.remove(x, value.saturating_add(base))?;
            }
        }
        store.cascaded = false;
        Ok(Status::Fixpoint.unless_entailed(self.0.get(store).len() < 2))
    }

    fn cost(&self) -> Cost {
        Cost::Constant
    }
}
