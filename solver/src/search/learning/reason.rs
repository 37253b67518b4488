//! The facts that a propagator cites from the domains of an earlier moment.

use std::cell::Cell;

use super::history::{History, Time};
use crate::Decision::{
    self, Above, AtMost, Equal, Exclude, Include, NotEqual, SizeAbove, SizeAtMost,
};
use crate::store::Change;
use crate::{Bits, Domains, IntSet, IntVar, SetVar, Var};

/// Domains in which a constraint has no solution, and the facts that [`Propagator::explain`]
/// cites to show that.
///
/// To explain an inference, they are those of just before it, with its opposite assumed.
///
/// [`Propagator::explain`]: crate::Propagator::explain
pub struct Reason<'a> {
    pub(super) now: &'a Domains,
    pub(super) history: &'a History,
    pub(super) time: Time,
    /// It is never `x ≠ v`.
    pub(super) assumption: Option<Decision>,
    /// The bounds of the assumption's integer.
    pub(super) assumed: Option<(IntVar, i64, i64)>,
    /// How many whole domains have been read, which is what takes the time.
    pub(super) reads: Cell<u64>,
    /// Each held before `time`.
    facts: &'a mut Vec<Decision>,
}

impl<'a> Reason<'a> {
    /// A reason that would list more holes or elements than this is given up.
    pub(crate) const MOST_FACTS: u64 = 1 << 12;

    pub(super) fn new(
        now: &'a Domains,
        history: &'a History,
        time: Time,
        assumption: Option<Decision>,
        facts: &'a mut Vec<Decision>,
    ) -> Self {
        let past = Self {
            now,
            history,
            time,
            assumption: None,
            assumed: None,
            reads: Cell::new(0),
            facts,
        };
        let nearest = |x, value, round: fn(&IntSet, i64) -> Option<i64>| match past.allows(x, value)
        {
            true => value,
            false => round(&past.domain(x), value).unwrap_or(value),
        };
        let assumed = match assumption {
            Some(Equal(x, value)) => Some((x, value, value)),
            Some(AtMost(x, value)) => Some((x, past.min(x), nearest(x, value, IntSet::floor))),
            Some(Above(x, value)) => Some((x, nearest(x, value + 1, IntSet::ceiling), past.max(x))),
            _ => None,
        };
        Self { assumption, assumed, ..past }
    }

    /// Attempts to explain other domains.
    pub(super) fn at(
        &mut self,
        time: Time,
        assumption: Option<Decision>,
        explain: impl FnOnce(&mut Reason) -> bool,
    ) -> bool {
        Reason::new(self.now, self.history, time, assumption, self.facts).attempt(explain)
    }

    /// Cites the facts if they all hold, and tells whether they do.
    pub fn cite(&mut self, facts: impl IntoIterator<Item: Into<Decision>>) -> bool {
        let mut facts = facts.into_iter().map(Into::into);
        self.attempt(|why| facts.all(|fact| why.knows(fact) && why.note(fact)))
    }

    /// Runs `explain`, and takes back what it has cited if it gives up.
    #[inline]
    pub fn attempt(&mut self, explain: impl FnOnce(&mut Self) -> bool) -> bool {
        let count = self.facts.len();
        explain(self) || {
            self.facts.truncate(count);
            false
        }
    }

    /// The variable of the inference that is being explained. A reason is sure to involve it.
    pub(crate) fn suspect(&self) -> Option<Var> {
        self.assumption.map(|it| it.operands().0)
    }

    /// The element of that inference.
    pub(crate) fn suspect_element(&self) -> Option<i64> {
        match self.assumption? {
            Include(_, element) | Exclude(_, element) => Some(element),
            _ => None,
        }
    }

    /// The domains before any decision.
    pub(crate) fn root(&self) -> &'a Domains {
        &self.history.root
    }

    /// Whether a fact costs nothing to cite.
    #[inline]
    pub(crate) fn is_given(&self, fact: Decision) -> bool {
        fact.truth(self.root()) == Some(true) || self.assumption.is_some_and(|it| it.entails(fact))
    }

    /// The values of `x` that it costs something to rule out.
    pub(crate) fn given_domain(&self, x: IntVar) -> IntSet {
        match self.assumption {
            Some(Equal(y, value)) if x == y => IntSet::only(value),
            Some(AtMost(y, value)) if x == y => self.root().domain(x).between(i64::MIN, value),
            Some(Above(y, value)) if x == y => self.root().domain(x).between(value + 1, i64::MAX),
            _ => self.root().domain(x),
        }
    }

    /// Puts a fact that holds in terms of those that held before the time.
    fn note(&mut self, fact: Decision) -> bool {
        if self.is_given(fact) {
            return true;
        }
        if self.history.time_of(fact).is_some_and(|time| time < self.time) {
            self.facts.push(fact);
            return true;
        }
        match (fact, self.assumption) {
            (Equal(x, value), _) => self.note(AtMost(x, value)) && self.note(Above(x, value - 1)),
            (AtMost(x, low), Some(AtMost(_, high))) | (Above(x, high), Some(Above(_, low))) => {
                self.note_gaps(x, &IntSet::range(low + 1, high))
            }
            (SizeAbove(set, size), _) => {
                self.note_elements(set, Change::Taken, size + 1 - self.root_sizes(set).0)
            }
            (SizeAtMost(set, size), _) => {
                self.note_elements(set, Change::Gap, self.root_sizes(set).1 - size)
            }
            _ => false,
        }
    }

    fn note_gaps(&mut self, x: IntVar, values: &IntSet) -> bool {
        let gaps = IntSet::union_of(self.runs(x, Change::Gap, false)).and(values);
        gaps.len() <= Self::MOST_FACTS && {
            self.facts.extend(gaps.iter().map(|value| NotEqual(x, value)));
            true
        }
    }

    /// Cites the first `count` elements that have joined a set, or that have left it.
    fn note_elements(&mut self, set: SetVar, change: Change, count: i64) -> bool {
        let count = (count - self.assumed_elements(set, change)).max(0) as usize;
        let fact = |e| if change == Change::Taken { Include(set, e) } else { Exclude(set, e) };
        let (runs, start): (Vec<_>, _) =
            (self.runs(set, change, false).collect(), self.facts.len());
        let elements = runs.into_iter().rev().flat_map(|(low, high)| low..=high);
        self.facts.extend(elements.take(count.min(Self::MOST_FACTS as usize)).map(fact));
        self.facts.len() - start == count
    }

    /// Cites that `x` has none of the values, if that is so.
    pub(crate) fn cite_outside(&mut self, x: IntVar, values: &IntSet) -> bool {
        let values = self.given_domain(x).and(values);
        let (min, max) = (self.min(x), self.max(x));
        let (below, above) = (values.between(i64::MIN, min - 1), values.between(max + 1, i64::MAX));
        let one = |values: &IntSet| values.single().map(|value| NotEqual(x, value));
        if min == max && below.len() > 1 && above.len() > 1 {
            return !values.contains(min) && self.cite([Equal(x, min)]);
        }
        let below = one(&below).or(below.last().map(|value| Above(x, value)));
        let above = one(&above).or(above.first().map(|value| AtMost(x, value - 1)));
        let inside = values.between(min, max);
        self.attempt(|why| {
            (inside.is_empty() || !why.domain(x).intersects(&inside) && why.note_gaps(x, &inside))
                && why.cite(below.into_iter().chain(above))
        })
    }

    /// Cites that `x` has only these values, if that is so.
    pub(crate) fn cite_within(&mut self, x: IntVar, values: &IntSet) -> bool {
        self.cite_outside(x, &IntSet::range(i64::MIN, i64::MAX).minus(values))
    }

    /// Cites all that is known of a variable.
    pub(crate) fn cite_domain(&mut self, variable: Var) -> bool {
        match variable {
            Var::Int(x) => {
                let inside = IntSet::range(self.min(x), self.max(x));
                self.cite_value(x) || self.cite_bounds(x) && self.note_gaps(x, &inside)
            }
            Var::Set(set) => {
                let [joined, left] = [Change::Taken, Change::Gap].map(|it| self.moved(set, it));
                let (lower, upper) = self.root_sizes(set);
                let (min, max) = (self.card_min(set), self.card_max(set));
                self.note_elements(set, Change::Taken, joined)
                    && self.note_elements(set, Change::Gap, left)
                    && (min <= lower + joined || self.cite([SizeAbove(set, min - 1)]))
                    && (max >= upper - left || self.cite([SizeAtMost(set, max)]))
            }
        }
    }

    /// Cites the value of `x`, if it has only one.
    pub(crate) fn cite_value(&mut self, x: IntVar) -> bool {
        self.cite([Equal(x, self.min(x))])
    }

    pub(crate) fn cite_bounds(&mut self, x: IntVar) -> bool {
        self.cite([Above(x, self.min(x) - 1), AtMost(x, self.max(x))])
    }

    /// Cites the oldest lower bound of `x`, or else upper bound, that is no more than `slack` from
    /// the `bound` that it has. Returns how far it is.
    #[inline]
    pub(super) fn cite_bound(
        &mut self,
        (x, lower, bound): (IntVar, bool, i64),
        slack: impl FnOnce() -> i128,
    ) -> Option<i128> {
        let (root, change) = if lower {
            (self.root().min(x), Change::Min)
        } else {
            (self.root().max(x), Change::Max)
        };
        let fact = |value| if lower { Above(x, value - 1) } else { AtMost(x, value) };
        if bound == root || self.assumption.is_some_and(|it| it.entails(fact(bound))) {
            return Some(0);
        }
        let (slack, distance) = (slack(), |former: i64| i128::from(former.abs_diff(bound)));
        let former = self.runs(x, change, false).map(|run| if lower { run.0 } else { run.1 });
        let cited = former.take_while(|&former| distance(former) <= slack).last().unwrap_or(bound);
        self.note(fact(cited)).then(|| distance(cited))
    }

    /// Whether the assumption leaves its set no size. The store infers this by itself.
    pub(super) fn has_no_size(&mut self) -> bool {
        let Some(Var::Set(set)) = self.suspect() else { return false };
        let (min, max) = (self.card_min(set), self.card_max(set));
        // The bound that the assumption has moved is cited in full, and the other no further than needed.
        let size = match self.assumption {
            Some(Include(..) | SizeAbove(..)) => min - 1,
            _ => max,
        };
        min > max && self.cite([SizeAbove(set, size), SizeAtMost(set, size)])
    }
}
