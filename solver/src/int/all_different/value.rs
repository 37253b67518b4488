//! The value of a fixed operand leaves the others.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::Operand;
use crate::int::open::Open;
use crate::{
    Bits, Cost, Decision, Domains, Event, Propagation, Propagator, Reason, Rows, Status, Store,
    Watch,
};

/// More operands or values than this would crowd the relaxation.
const MOST_TO_RELAX: usize = 64;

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

    fn restate(&self, rows: &mut Rows) -> bool {
        let mut takers = BTreeMap::<_, Vec<_>>::new();
        let operands =
            self.0.all().iter().filter(|_| rows.is_relaxing && self.0.all().len() <= MOST_TO_RELAX);
        for &Operand { x, base } in
            operands.filter(|it| rows.root.size(it.x) as usize <= MOST_TO_RELAX)
        {
            for value in rows.root.domain(x).iter() {
                takers.entry(value - base).or_default().push((1, Decision::Equal(x, value)));
            }
        }
        for facts in takers.into_values() {
            rows.within(facts, (0, 1));
        }
        false
    }

    fn cost(&self) -> Cost {
        Cost::Constant
    }
}
