//! The domains of an earlier moment: those of the present, less the events since.

use super::Reason;
use crate::Decision::{
    self, Above, AtMost, Equal, Exclude, Include, NotEqual, SizeAbove, SizeAtMost,
};
use crate::store::Change;
use crate::{Bits, IntSet, IntVar, SetVar, Var, with_bits};

impl Reason<'_> {
    /// The runs of values that have changed in some way, since the time or else before it.
    pub(super) fn runs(
        &self,
        variable: impl Into<Var>,
        change: Change,
        since: bool,
    ) -> impl Iterator<Item = (i64, i64)> {
        let changes = self.history.changes(variable, change);
        let changes = changes.take_while(move |it| !since || it.0 >= self.time);
        changes.filter(move |it| since || it.0 < self.time).map(|(_, it)| (it.low, it.high))
    }

    /// The least value of `x`.
    #[inline]
    pub fn min(&self, x: IntVar) -> i64 {
        match self.assumed {
            Some((y, min, _)) if x == y => min,
            _ => self.runs(x, Change::Min, true).last().map_or(self.now.min(x), |run| run.0),
        }
    }

    /// The greatest value of `x`.
    #[inline]
    pub fn max(&self, x: IntVar) -> i64 {
        match self.assumed {
            Some((y, _, max)) if x == y => max,
            _ => self.runs(x, Change::Max, true).last().map_or(self.now.max(x), |run| run.1),
        }
    }

    /// The value of `x`, if it has only one.
    pub fn fixed(&self, x: IntVar) -> Option<i64> {
        Some(self.min(x)).filter(|&min| min == self.max(x))
    }

    /// Whether `x` may be `value`.
    pub fn allows(&self, x: IntVar, value: i64) -> bool {
        let is_gap = || self.runs(x, Change::Gap, false).any(|it| it.0 <= value && value <= it.1);
        self.min(x) <= value
            && value <= self.max(x)
            && (self.now.allows(x, value) || self.history.root.allows(x, value) && !is_gap())
    }

    /// The values of `x`.
    pub fn domain(&self, x: IntVar) -> IntSet {
        self.reads.update(|reads| reads + 1);
        let (min, max) = (self.min(x), self.max(x));
        if max - min < 2 {
            return IntSet::range(min, max);
        }
        let gaps = IntSet::union_of(self.runs(x, Change::Gap, false));
        self.history.root.domain(x).between(min, max).minus(&gaps)
    }

    /// The elements that `set` must have.
    pub fn lower(&self, set: SetVar) -> IntSet {
        self.reads.update(|reads| reads + 1);
        let later = IntSet::union_of(self.runs(set, Change::Taken, true));
        match (self.now.lower::<IntSet>(set).minus(&later), self.assumption) {
            (lower, Some(Include(assumed, element))) if set == assumed => lower.with(element),
            (lower, _) => lower,
        }
    }

    /// The elements that `set` may have.
    pub fn upper(&self, set: SetVar) -> IntSet {
        self.reads.update(|reads| reads + 1);
        let now = self.now.upper::<IntSet>(set);
        match (
            IntSet::union_of(now.ranges().chain(self.runs(set, Change::Gap, true))),
            self.assumption,
        ) {
            (upper, Some(Exclude(assumed, element))) if set == assumed => upper.without(element),
            (upper, _) => upper,
        }
    }

    /// The elements that `set` must have and may have, as bits.
    pub(crate) fn bounds<B: Bits>(&self, set: SetVar) -> (B, B) {
        if B::WORDS == 0 {
            return (B::from_ranges(&self.lower(set)), B::from_ranges(&self.upper(set)));
        }
        let later = |change| {
            self.runs(set, change, true).fold(B::default(), |all, it| all.or(&B::range(it.0, it.1)))
        };
        let lower = self.now.lower::<B>(set).minus(&later(Change::Taken));
        let upper = self.now.upper::<B>(set).or(&later(Change::Gap));
        match self.assumption {
            Some(Include(assumed, element)) if set == assumed => (lower.with(element), upper),
            Some(Exclude(assumed, element)) if set == assumed => (lower, upper.without(element)),
            _ => (lower, upper),
        }
    }

    /// The sizes of a set's lower and upper bound before any decision.
    pub(super) fn root_sizes(&self, set: SetVar) -> (i64, i64) {
        let root = self.root();
        with_bits!(root.width([set]), B => {
            (root.lower::<B>(set).len() as i64, root.upper::<B>(set).len() as i64)
        })
    }

    /// The number of elements that have joined a set since then, or that have left it.
    pub(super) fn moved(&self, set: SetVar, change: Change) -> i64 {
        let runs = self.runs(set, change, false);
        runs.map(|(low, high)| high - low + 1).sum::<i64>() + self.assumed_elements(set, change)
    }

    /// How many of those are only assumed.
    pub(super) fn assumed_elements(&self, set: SetVar, change: Change) -> i64 {
        match (self.assumption, change) {
            (Some(Include(it, _)), Change::Taken) | (Some(Exclude(it, _)), Change::Gap) => {
                (it == set).into()
            }
            _ => 0,
        }
    }

    /// The least size of `set`.
    pub fn card_min(&self, set: SetVar) -> i64 {
        let past = self.runs(set, Change::Min, true).last().map(|run| run.0);
        let past = past.unwrap_or(self.now.card_min(set) as i64);
        match self.assumption {
            Some(SizeAbove(assumed, size)) if set == assumed => past.max(size + 1),
            // The store tells of a set's elements before it tells of its size.
            _ if self.suspects(set) => {
                past.max(self.root_sizes(set).0 + self.moved(set, Change::Taken))
            }
            _ => past,
        }
    }

    /// The greatest size of `set`.
    pub fn card_max(&self, set: SetVar) -> i64 {
        let past = self.runs(set, Change::Max, true).last().map(|run| run.1);
        let past = past.unwrap_or(self.now.card_max(set) as i64);
        match self.assumption {
            Some(SizeAtMost(assumed, size)) if set == assumed => past.min(size),
            _ if self.suspects(set) => {
                past.min(self.root_sizes(set).1 - self.moved(set, Change::Gap))
            }
            _ => past,
        }
    }

    /// Whether a fact holds.
    pub fn knows(&self, fact: impl Into<Decision>) -> bool {
        match fact.into() {
            Equal(x, value) => self.fixed(x) == Some(value),
            NotEqual(x, value) => !self.allows(x, value),
            AtMost(x, value) => self.max(x) <= value,
            Above(x, value) => self.min(x) > value,
            SizeAtMost(set, size) => self.card_max(set) <= size,
            SizeAbove(set, size) => self.card_min(set) > size,
            fact @ (Include(..) | Exclude(..)) => {
                self.is_given(fact)
                    || fact.truth(self.now) == Some(true)
                        && self.history.time_of(fact).is_some_and(|time| time < self.time)
            }
        }
    }
}
