//! `total = Σ { weight(e) | e ∈ set }`, on bounds that respect the size of the set.

use std::marker::PhantomData;

use super::Amount;
use super::span::Span;
use crate::Decision::{SizeAbove, SizeAtMost};
use crate::constraint::posting;
use crate::cpu::accelerated_for;
use crate::{
    Bits, Constraint, Cost, Event, MAX_INT, Narrowing, Propagation, Propagator, Reason, Rows,
    SetVar, Status, Store, Watch, with_bits,
};

/// The weights of the set's elements add up to `total`. An element that is not listed weighs
/// nothing, and one that is listed twice has both weights.
///
/// If the weights' sizes add up to [`MAX_INT`] or more, search stops with
/// [`Stop::Overflow`](crate::Stop::Overflow).
pub fn weight(
    set: SetVar,
    weights: impl IntoIterator<Item = (i64, i64)>,
    total: impl Into<Amount>,
) -> impl Constraint {
    let (mut weights, total) = (weights.into_iter().collect::<Vec<_>>(), total.into());
    posting(move |space| {
        weights.retain(|&(element, _)| space.may_contain(set, element));
        let magnitude =
            weights.iter().fold(0, |sum, item| item.1.unsigned_abs().saturating_add(sum));
        if magnitude >= MAX_INT as u64 {
            return space.overflowed = true;
        }
        weights.sort_unstable();
        let item = |same: &[(i64, i64)]| Item {
            element: same[0].0,
            weight: same.iter().map(|it| it.1).sum(),
        };
        let mut items: Vec<_> = weights.chunk_by(|a, b| a.0 == b.0).map(item).collect();
        items.sort_by_key(|item| item.weight);
        let open = items.clone();
        with_bits!(space.width([set]), B => {
            space.post(Weight::<B> { set, items, total, open, bits: PhantomData });
        });
    })
}

#[derive(Clone, Copy)]
struct Item {
    element: i64,
    weight: i64,
}

#[derive(Clone)]
struct Weight<B> {
    set: SetVar,
    /// Lightest first.
    items: Vec<Item>,
    total: Amount,
    /// Scratch space for the undecided items.
    open: Vec<Item>,
    bits: PhantomData<B>,
}

/// The cheapest way to complete the set. An item costs its weight times `SIGN`.
struct Cheapest<'a, const SIGN: i64> {
    open: &'a [Item],
    /// How many of them the set needs and can take.
    wanted: Span,
    taken: usize,
    cost: i64,
}

impl<'a, const SIGN: i64> Cheapest<'a, SIGN> {
    #[inline]
    fn new(open: &'a [Item], wanted: Span) -> Self {
        let mut this = Self { open, wanted, taken: 0, cost: 0 };
        while (this.taken as i64) < wanted.high {
            let cost = this.item(this.taken).1;
            if cost >= 0 && this.taken as i64 >= wanted.low {
                break;
            }
            (this.taken, this.cost) = (this.taken + 1, this.cost + cost);
        }
        this
    }

    /// The element and the cost of an item, counting from the cheapest.
    #[inline]
    fn item(&self, rank: usize) -> (i64, i64) {
        let item = self.open[if SIGN > 0 { rank } else { self.open.len() - 1 - rank }];
        (item.element, SIGN * item.weight)
    }

    /// Forbids each deviation that would cost more than `slack`.
    #[inline]
    fn prune<B: Bits>(&self, store: &mut Store, set: SetVar, slack: i64) -> Narrowing {
        let Self { wanted, taken, .. } = *self;
        // Another item joins those taken or replaces the dearest.
        let joining = ((taken as i64) < wanted.high).then_some(0);
        let refund = joining.max(taken.checked_sub(1).map(|dearest| self.item(dearest).1));
        let too_dear = |item: &(i64, i64)| refund.is_none_or(|refund| item.1 - refund > slack);
        let spare = (taken..self.open.len()).rev().map(|rank| self.item(rank));
        let excluded = spare.take_while(too_dear).fold(B::default(), |all, item| all.with(item.0));

        // A taken item leaves, or the cheapest of the others replaces it.
        let leaving = (taken as i64 > wanted.low).then_some(0);
        let next = (taken < self.open.len()).then(|| self.item(taken).1);
        let price = leaving.into_iter().chain(next).min();
        let needed = |item: &(i64, i64)| price.is_none_or(|price| price - item.1 > slack);
        let chosen = (0..taken).map(|rank| self.item(rank));
        let included = chosen.take_while(needed).fold(B::default(), |all, item| all.with(item.0));
        store.exclude_all(set, &excluded)?;
        store.include_all(set, &included)
    }
}

impl<B: Bits> Weight<B> {
    #[inline(always)]
    fn prune(&mut self, store: &mut Store) -> Propagation {
        let Self { set, total, .. } = *self;
        let lower = store.lower::<B>(set);
        let undecided = store.upper::<B>(set).minus(&lower);
        let (mut certain, mut count) = (0, 0);
        // Without branches, which could not be predicted.
        for &item in &self.items {
            certain += item.weight * i64::from(lower.contains(item.element));
            self.open[count] = item;
            count += usize::from(undecided.contains(item.element));
        }
        let unlisted = Span::new(0, undecided.len() - count as u64);
        let wanted = Span::card(store, set) - Span::new(lower.len(), lower.len()) - unlisted;
        let wanted = wanted.at_least(0).at_most(count as i64);

        let lightest = Cheapest::<1>::new(&self.open[..count], wanted);
        let heaviest = Cheapest::<-1>::new(&self.open[..count], wanted);
        let possible = Span { low: certain + lightest.cost, high: certain - heaviest.cost };
        total.narrow(store, possible)?;
        if total.accepts(possible) {
            return Ok(Status::Entailed);
        }
        let (allowed, version) = (total.span(store).meet(possible), store.version());
        lightest.prune::<B>(store, set, allowed.high - possible.low)?;
        heaviest.prune::<B>(store, set, possible.high - allowed.low)?;
        Ok(if store.version() == version { Status::Fixpoint } else { Status::Active })
    }
}

impl<B: Bits> Weight<B> {
    /// Explains that the weights times `sign` add up to too much.
    ///
    /// For any price, they add up to `price · count + Σ (cost − price)` over the items in the set.
    /// If the set's size forces or bars some items, the best price is the cost of the marginal one.
    fn exceeds(&self, why: &mut Reason, sign: i64) -> bool {
        let set = self.set;
        let ((lower, upper), all) = (why.bounds::<B>(set), why.root().upper::<B>(set));
        let costs = self.items.iter().map(|it| (it.element, i128::from(sign * it.weight)));
        let count = |all: &B| costs.clone().filter(|it| all.contains(it.0)).count() as i64;
        let is_open = |it: &(i64, i128)| upper.contains(it.0) && !lower.contains(it.0);
        let mut open: Vec<_> = costs.clone().filter(is_open).map(|it| it.1).collect();
        open.sort_unstable();
        let (min, max) = (why.card_min(set), why.card_max(set));
        let fewest = min - (all.len() as i64 - count(&all));
        let cost_at = |rank: i64| open.get(usize::try_from(rank - count(&lower)).ok()?).copied();
        let (price, size) = match (cost_at(fewest - 1), cost_at(max)) {
            (Some(price @ 1..), _) if why.cite([SizeAbove(set, min - 1)]) => (price, fewest),
            (_, Some(price @ ..0)) if why.cite([SizeAtMost(set, max)]) => (price, max),
            _ => (0, 0),
        };
        let (mut least, mut gains) = (price * i128::from(size), Vec::new());
        for (element, cost) in costs.map(|(element, cost)| (element, cost - price)) {
            let is_held = if cost > 0 { &lower } else { &upper }.contains(element);
            if cost != 0 && is_held == (cost > 0) {
                let fact = if is_held { set.contains(element) } else { set.lacks(element) };
                gains.push((cost.abs(), fact));
            }
            least += cost * i128::from(is_held);
        }
        let limit = i128::from(self.total.most(why, sign)) + 1;
        let mut slack = least - limit;
        slack >= 0
            && why.cite_enough(gains, &mut slack)
            && self.total.is_below(why, sign, (limit + slack).min(i64::MAX.into()) as i64)
    }
}

impl<B: Bits> Propagator for Weight<B> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.set, Event::ANY);
        self.total.watch(watch);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        accelerated_for::<B, _>(
            #[inline(always)]
            || self.prune(store),
        )
    }

    fn explain(&self, why: &mut Reason) -> bool {
        [1, -1].into_iter().any(|sign| why.attempt(|why| self.exceeds(why, sign)))
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let terms = self.items.iter().map(|it| (it.weight, self.set.contains(it.element)));
        self.total.is_sum(rows, terms)
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values};
    let harness = Harness::new().sets(1, 0..=4).rounds(100);
    let tables: [&[(i64, i64)]; 3] = [
        &[(0, 3), (1, 1), (2, 4), (3, 1), (4, 2)],
        &[(0, -3), (1, 2), (1, 3), (3, -1), (4, 0), (-1, i64::MAX)],
        &[],
    ];
    for table in tables {
        let sum = |v: &Values| -> i64 {
            table.iter().filter(|item| v.sets[0].contains(&item.0)).map(|item| item.1).sum()
        };
        harness
            .clone()
            .prunes_both_ways(Pruning::SetBounds, |v| Some((sum(v), v.ints[0])))
            .prunes_both_ways(Pruning::Cardinalities, |v| Some((sum(v), v.ints[0])))
            .once(|it, v| table.len() == 5 && it.card_min(v.sets[0]) == it.card_max(v.sets[0]))
            .ints(1, -4..=9)
            .check(|v| sum(v) == v.ints[0], |v| weight(v.sets[0], table.to_vec(), v.ints[0]));
        for (low, high) in [(i64::MIN, 2), (4, 5)] {
            harness
                .clone()
                .prunes_part(Pruning::SetBounds, |v| low <= sum(v))
                .prunes_part(Pruning::SetBounds, |v| sum(v) <= high)
                .check(
                    |v| (low..=high).contains(&sum(v)),
                    |v| weight(v.sets[0], table.to_vec(), low..=high),
                );
        }
    }
}
