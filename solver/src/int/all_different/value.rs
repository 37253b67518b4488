//! The value of a fixed operand leaves the others.

use smallvec::SmallVec;

use super::Operand;
use crate::int::open::Open;
use crate::{Cost, Domains, Event, Propagation, Propagator, Reason, Status, Store, Watch};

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

    fn explain(&self, why: &mut Reason) -> bool {
        let fixed = |&Operand { x, base }: &Operand| Some((why.fixed(x)? - base, x));
        let operands = self.0.all().iter();
        let suspect = operands.clone().find(|it| why.suspects(it.x)).and_then(fixed);
        let rivals =
            operands.filter_map(fixed).filter(|it| suspect.is_none_or(|own| own.0 == it.0));
        let mut rivals: SmallVec<[_; 4]> = rivals.collect();
        rivals.sort_unstable_by_key(|rival| rival.0);
        let clash = rivals.windows(2).find(|pair| pair[0].0 == pair[1].0);
        clash.is_some_and(|pair| pair.iter().all(|&(_, x)| why.cite_value(x)))
    }

    fn cost(&self) -> Cost {
        Cost::Constant
    }
}
