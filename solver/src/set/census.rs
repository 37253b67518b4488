//! Explains that `|a ∘ b|` cannot have a size, by counting elements.
//!
//! For any prices `p` and `q`, it is `p · |a| + q · |b|` plus what each element adds beyond its
//! prices. The bounds limit the least that an element adds. With the prices −1, 0 and 1, this
//! covers the rules on sizes, such as `|a ∩ b| = |a| + |b| − |a ∪ b|`.

use super::{Amount, Operator};
use crate::Decision::{SizeAbove, SizeAtMost};
use crate::{Bits, Decision, Reason, SetVar};

/// Whether a set has an element, if that is known.
type State = Option<bool>;

const STATES: [State; 3] = [Some(true), Some(false), None];
/// Those that cite fewer sizes come first.
const PRICES: [[i64; 2]; 9] =
    [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, -1], [1, -1], [-1, 1]];

/// A way to count `sign · |a ∘ b|`.
#[derive(Clone, Copy)]
struct Tariff {
    operator: Operator,
    sign: i64,
    prices: [i64; 2],
}

impl Tariff {
    /// The least that an element adds.
    fn least(self, [x, y]: [State; 2]) -> i64 {
        let Self { operator, sign, prices: [p, q] } = self;
        let adds =
            |x, y| sign * i64::from(operator.has(x, y)) - p * i64::from(x) - q * i64::from(y);
        let [xs, ys] = [x, y].map(|state| [false, true].map(|default| state.unwrap_or(default)));
        xs.into_iter().map(|x| adds(x, ys[0]).min(adds(x, ys[1]))).fold(i64::MAX, i64::min)
    }

    /// Cites as little of an element as `slack` can pay for.
    fn cite(self, why: &mut Reason, facts: [Option<Decision>; 2], slack: &mut i64) -> bool {
        let least = |facts: [Option<Decision>; 2]| {
            self.least(facts.map(|fact| fact.map(|it| matches!(it, Decision::Include(..)))))
        };
        let given = facts.map(|fact| fact.filter(|&it| why.is_given(it)));
        let (full, options) = (least(facts), [given, [facts[0], given[1]], [given[0], facts[1]]]);
        let cited = options.into_iter().find(|&it| full - least(it) <= *slack).unwrap_or(facts);
        *slack -= full - least(cited);
        why.cite(cited.into_iter().flatten())
    }
}

pub(super) fn explain<B: Bits>(
    why: &mut Reason,
    sets: [SetVar; 2],
    operator: Operator,
    size: Amount,
) -> bool {
    let (root, bounds) = (why.root(), sets.map(|set| why.bounds::<B>(set)));
    let all = root.upper::<B>(sets[0]).or(&root.upper(sets[1]));
    let [xs, ys] = bounds
        .each_ref()
        .map(|(lower, upper)| [lower.clone(), all.minus(upper), upper.minus(lower)]);
    let counts = xs.each_ref().map(|x| ys.each_ref().map(|y| x.and(y).len() as i64));
    let [a, b] = sets.map(|set| root.upper::<B>(set).minus(&root.lower(set)));
    let decided = a.minus(&xs[2]).or(&b.minus(&ys[2]));
    let facts = |e| {
        [0, 1].map(|k| match &bounds[k] {
            (lower, _) if lower.contains(e) => Some(sets[k].contains(e)),
            (_, upper) => (!upper.contains(e)).then(|| sets[k].lacks(e)),
        })
    };
    let exceeds = |why: &mut Reason, tariff: Tariff| {
        let by_states = STATES.into_iter().zip(counts).flat_map(|(x, counts)| {
            STATES.into_iter().zip(counts).map(move |(y, count)| count * tariff.least([x, y]))
        });
        let limit = size.most(why, tariff.sign) + 1;
        let mut slack = by_states.sum::<i64>() - limit;
        for (set, price) in sets.into_iter().zip(tariff.prices).filter(|it| it.1 != 0) {
            let card = if price > 0 { why.card_min(set) } else { why.card_max(set) };
            if !why.cite([if price > 0 { SizeAbove(set, card - 1) } else { SizeAtMost(set, card) }])
            {
                return false;
            }
            slack += price * card;
        }
        slack >= 0
            && decided.iter().all(|e| tariff.cite(why, facts(e), &mut slack))
            && size.is_below(why, tariff.sign, limit + slack)
    };
    let tariffs =
        PRICES.into_iter().flat_map(|prices| [1, -1].map(|sign| Tariff { operator, sign, prices }));
    decided.len() <= Reason::MOST_FACTS
        && tariffs.into_iter().any(|it| why.attempt(|why| exceeds(why, it)))
}
