//! `chosen = options[index]` for constant options, where the first has any index.

use std::sync::Arc;

use super::element::confine;
use crate::constraint::posting;
use crate::{
    Bits, Cell, Constraint, Cost, Decision, Event, IntSet, IntVar, Propagation, Propagator,
    Quantity, Reason, Rows, Space, Status, Store, Watch,
};

/// `chosen = options[index - first]` for constant options, on whole domains.
pub fn lookup(
    options: &[i64],
    first: i64,
    index: IntVar,
    chosen: IntVar,
) -> impl Constraint + use<> {
    let mut values = options.to_vec();
    values.sort_unstable();
    values.dedup();
    let rank = |option| values.partition_point(|value| value < option) as u32;
    let ranks = options.iter().map(rank).collect();
    posting(move |space: &mut Space| {
        let (started, offered) = (space.cell(0), vec![false; values.len()]);
        space.post(Lookup { values: values.into(), ranks, first, index, chosen, started, offered });
    })
}

/// As [`lookup`], but it reads and prunes only the bounds of `chosen`, which is cheaper.
pub fn lookup_bounds(
    options: &[i64],
    first: i64,
    index: IntVar,
    chosen: IntVar,
) -> impl Constraint + use<> {
    LookupBounds { options: options.into(), first, index, chosen }
}

#[derive(Clone)]
struct Lookup {
    /// The distinct options, ascending, and the position of each option among them.
    values: Arc<[i64]>,
    ranks: Arc<[u32]>,
    first: i64,
    index: IntVar,
    chosen: IntVar,
    /// 1 once the domains lie within the table.
    started: Cell,
    offered: Vec<bool>,
}

impl Propagator for Lookup {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.index, self.chosen], Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { ref values, ref ranks, first, index, chosen, started, ref mut offered } = *self;
        if store.get(started) == 0 {
            confine(store, index, first, ranks.len())?;
            store.keep_values(chosen, &values.iter().copied().collect::<IntSet>())?;
            store.put(started, 1);
        }
        if let Some(i) = store.fixed(index) {
            store.fix(chosen, values[ranks[(i - first) as usize] as usize])?;
            return Ok(Status::Entailed);
        }
        offered.fill(false);
        store.retain(index, |domains, i| {
            let rank = ranks[(i - first) as usize] as usize;
            offered[rank] = domains.allows(chosen, values[rank]);
            offered[rank]
        })?;
        let mut rank = 0;
        store.retain(chosen, |_, value| {
            rank += values[rank..].iter().take_while(|&&earlier| earlier < value).count();
            offered[rank]
        })?;
        Ok(Status::Fixpoint.unless_entailed(store.is_fixed(chosen) && index != chosen))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let option = |k: usize| self.values[self.ranks[k] as usize];
        has_no_option(why, (self.first, self.ranks.len()), option, [self.index, self.chosen])
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let options = self.ranks.iter().map(|&rank| self.values[rank as usize]);
        restate(rows, self.first, options, [self.index, self.chosen])
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[derive(Clone)]
struct LookupBounds {
    options: Arc<[i64]>,
    first: i64,
    index: IntVar,
    chosen: IntVar,
}

impl Propagator for LookupBounds {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.index, Event::ANY);
        watch.on(self.chosen, Event::BOUNDS);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { ref options, first, index, chosen } = *self;
        confine(store, index, first, options.len())?;
        let (min, max) = (store.min(chosen), store.max(chosen));
        let (mut least, mut greatest) = (i64::MAX, i64::MIN);
        store.retain(index, |_, i| {
            let option = options[(i - first) as usize];
            let fits = (min <= option) & (option <= max);
            least = least.min(if fits { option } else { i64::MAX });
            greatest = greatest.max(if fits { option } else { i64::MIN });
            fits
        })?;
        store.at_least(chosen, least)?;
        store.at_most(chosen, greatest)?;
        Ok(Status::Fixpoint.unless_entailed(least == greatest))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Self { ref options, first, index, chosen, .. } = *self;
        has_no_option(why, (first, options.len()), |k| options[k], [index, chosen])
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        restate(rows, self.first, self.options.iter().copied(), [self.index, self.chosen])
    }
}

/// `chosen = Σ option · (index = its position)`, which replaces no propagator.
fn restate(
    rows: &mut Rows,
    first: i64,
    options: impl Iterator<Item = i64>,
    [index, chosen]: [IntVar; 2],
) -> bool {
    if rows.is_relaxing && rows.values(index).is_some() {
        let options = options.zip(first..=i64::MAX).filter(|it| rows.root.allows(index, it.1));
        let terms = options.map(|(option, i)| (option, Quantity::Fact(Decision::Equal(index, i))));
        rows.within(terms.chain([(-1, chosen.into())]).collect::<Vec<_>>(), (0, 0));
    }
    false
}

/// Explains that for each option, either the index or the value is gone.
fn has_no_option(
    why: &mut Reason,
    (first, count): (i64, usize),
    option: impl Fn(usize) -> i64,
    [index, chosen]: [IntVar; 2],
) -> bool {
    let all = why.given_domain(index).between(first, first.saturating_add(count as i64 - 1));
    let (left, given) = (why.domain(index).and(&all), why.given_domain(chosen));
    let option = |i: i64| option((i - first) as usize);
    let gone = all.minus(&left).iter().filter(|&i| given.contains(option(i))).collect();
    why.cite_outside(chosen, &left.iter().map(option).collect()) && why.cite_outside(index, &gone)
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    for options in [&[][..], &[2, 3, 1, 1], &[70, -1, i64::MAX, 9_000, 2]] {
        let harness = Harness::new().ints(2, [-1, 0, 1, 2, 3, 4, 5, 70, 9_000]);
        let holds = |ints: &[i64]| options.get((ints[0] - 1) as usize) == Some(&ints[1]);
        harness
            .clone()
            .prunes(Pruning::Domains)
            .check(|v| holds(&v.ints), |v| lookup(options, 1, v.ints[0], v.ints[1]));
        harness
            .prunes(Pruning::Bounds)
            .check(|v| holds(&v.ints), |v| lookup_bounds(options, 1, v.ints[0], v.ints[1]));
    }
}
