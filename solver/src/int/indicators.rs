//! Booleans that tell which value a variable has, all served by one propagator.

use std::collections::BTreeMap;

use super::window::ones;
use crate::Decision::Equal;
use crate::constraint::posting;
use crate::logic::equivalent;
use crate::{
    Bits, BoolVar, Cell, Constraint, Event, IntVar, Propagation, Propagator, Reason, Rows, Status,
    Store, Watch,
};

/// `b ⇔ x = value`, for each pair of a value and a Boolean.
pub fn indicators(x: IntVar, pairs: &[(i64, BoolVar)]) -> impl Constraint + use<> {
    let pairs = pairs.to_vec();
    posting(move |space| {
        let mut by_value = BTreeMap::new();
        for (value, b) in pairs {
            if let Some(earlier) = by_value.insert(value, b) {
                space.post(equivalent(b, earlier));
            }
        }
        let pairs: Vec<_> = by_value.into_iter().collect();
        for word in pairs.chunk_by(|a, b| a.0 >> 6 == b.0 >> 6) {
            let (index, start) = (word[0].0 >> 6, word[0].0 & 63);
            let mut flags = vec![None; (word[word.len() - 1].0 - word[0].0) as usize + 1];
            word.iter().for_each(|&(value, b)| flags[((value & 63) - start) as usize] = Some(b));
            let open = space.cell(word.iter().fold(0, |bits, pair| bits | 1 << (pair.0 & 63)));
            space.post(Indicators { x, index, start: start as usize, flags, open });
        }
    })
}

/// The indicators of the values within one word of the domain.
#[derive(Clone)]
struct Indicators {
    x: IntVar,
    index: i64,
    /// The bit of the first of `flags`.
    start: usize,
    flags: Vec<Option<BoolVar>>,
    /// The bits whose Booleans are not known to be false.
    open: Cell,
}

impl Propagator for Indicators {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.x, Event::ANY);
        for (k, flag) in self.flags.iter().enumerate() {
            flag.iter().for_each(|&b| watch.tag(k).on(b, Event::FIXED));
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { x, index, start, ref flags, open } = *self;
        let mut refuted = 0;
        while let Some(k) = store.next_change() {
            match flags[k].and_then(|b| store.truth(b)) {
                Some(true) => store.fix(x, 64 * index + (start + k) as i64)?,
                Some(false) => refuted |= 1 << (start + k),
                None => {}
            }
        }
        let before = store.get(open) as u64;
        store.remove_word(x, index, refuted & before)?;
        let (now, fixed) = (before & store.word(x, index), store.is_fixed(x));
        store.put(open, now as i64);
        for bit in ones(if fixed { before } else { before & !now }) {
            flags[bit - start].iter().try_for_each(|&b| store.decide(b, now >> bit & 1 == 1))?;
        }
        store.cascaded = false;
        Ok(Status::Fixpoint.unless_entailed(fixed || now == 0))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let (x, first) = (self.x, 64 * self.index + self.start as i64);
        let mut flags = (first..).zip(&self.flags).filter_map(|(value, b)| Some((value, (*b)?)));
        let is_refuted = |why: &mut Reason, value: i64| {
            let flag = self.flags.get(value.wrapping_sub(first) as usize);
            flag.copied().flatten().is_some_and(|b| why.cite([!b]))
        };
        flags.any(|(value, b)| {
            (why.may_blame(x) || why.suspects(b)) && why.disagree(b, Equal(x, value))
        }) || why.domain(x).iter().all(|value| is_refuted(why, value)) && why.cite_domain(x.into())
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let flags = (64 * self.index + self.start as i64..).zip(&self.flags);
        flags
            .into_iter()
            .all(|(value, b)| b.is_none_or(|b| rows.stands_for(b, Equal(self.x, value))))
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    for values in [[0, 1, 3], [-1, 64, 64], [63, i64::MIN, 2]] {
        Harness::new().prunes(Pruning::Domains).ints(1, [-1, 0, 1, 2, 3, 63, 64]).bools(3).check(
            |v| values.iter().zip(&v.bools).all(|(&value, &b)| b == (v.ints[0] == value)),
            |v| indicators(v.ints[0], &values.into_iter().zip(v.bools.clone()).collect::<Vec<_>>()),
        );
    }
}
