//! Intervals of counts, and the sizes and totals that constraints compare them with.

use std::ops::{Add, RangeInclusive, Sub};

use crate::Decision::{self, Above, AtMost};
use crate::{
    Conflict, Domains, Event, IntVar, MAX_INT, Narrowing, Quantity, Reason, Rows, SetVar, Store,
    Watch,
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Span {
    pub low: i64,
    pub high: i64,
}

impl Span {
    #[inline]
    pub fn new(low: u64, high: u64) -> Self {
        Self { low: low as i64, high: high as i64 }
    }

    #[inline]
    pub fn card(domains: &Domains, set: SetVar) -> Self {
        Self::new(domains.card_min(set), domains.card_max(set))
    }

    #[inline]
    pub fn meet(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    #[inline]
    pub fn at_least(self, low: i64) -> Self {
        Self { low: self.low.max(low), ..self }
    }

    #[inline]
    pub fn at_most(self, high: i64) -> Self {
        Self { high: self.high.min(high), ..self }
    }

    /// The numbers whose doubles lie in the span.
    #[inline]
    pub fn halved(self) -> Self {
        Self { low: (self.low + 1) >> 1, high: self.high >> 1 }
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    #[inline]
    pub fn covers(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }
}

impl Add for Span {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { low: self.low + other.low, high: self.high + other.high }
    }
}

impl Sub for Span {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { low: self.low - other.high, high: self.high - other.low }
    }
}

/// What a size or a total must be: an [`IntVar`] that equals it, or a range that holds it.
#[derive(Clone, Copy, Debug)]
pub struct Amount(Kind);

#[derive(Clone, Copy, Debug)]
enum Kind {
    Equal(IntVar),
    Within(Span),
}

impl From<IntVar> for Amount {
    fn from(x: IntVar) -> Self {
        Self(Kind::Equal(x))
    }
}

impl From<RangeInclusive<i64>> for Amount {
    fn from(range: RangeInclusive<i64>) -> Self {
        let [low, high] = [range.start(), range.end()].map(|&end| end.clamp(-MAX_INT, MAX_INT));
        Self(Kind::Within(Span { low, high }))
    }
}

impl From<i64> for Amount {
    fn from(value: i64) -> Self {
        (value..=value).into()
    }
}

impl Amount {
    pub(super) fn watch(self, watch: &mut Watch) {
        if let Kind::Equal(x) = self.0 {
            watch.on(x, Event::BOUNDS);
        }
    }

    #[inline]
    pub(super) fn span(self, domains: &Domains) -> Span {
        match self.0 {
            Kind::Equal(x) => Span { low: domains.min(x), high: domains.max(x) },
            Kind::Within(span) => span,
        }
    }

    /// The greatest value that it has times `sign`.
    pub(super) fn most(self, why: &Reason, sign: i64) -> i64 {
        match (self.0, sign > 0) {
            (Kind::Equal(x), true) => why.max(x),
            (Kind::Equal(x), false) => -why.min(x),
            (Kind::Within(span), true) => span.high,
            (Kind::Within(span), false) => -span.low,
        }
    }

    /// Cites that it is less than `value` when taken times `sign`, if that is so.
    pub(super) fn is_below(self, why: &mut Reason, sign: i64, value: i64) -> bool {
        match self.0 {
            Kind::Equal(x) if sign > 0 => why.cite([AtMost(x, value - 1)]),
            Kind::Equal(x) => why.cite([Above(x, -value)]),
            Kind::Within(_) => self.most(why, sign) < value,
        }
    }

    /// States that it is the weight of those of the facts that hold.
    pub(super) fn is_sum(
        self,
        rows: &mut Rows,
        terms: impl Iterator<Item = (i64, Decision)>,
    ) -> bool {
        let terms = terms.map(|(weight, fact)| (weight, Quantity::Fact(fact)));
        match self.0 {
            Kind::Equal(x) => rows.within(terms.chain([(-1, x.into())]), (0, 0)),
            Kind::Within(span) => rows.within(terms, (span.low.into(), span.high.into())),
        }
    }

    /// Makes it agree with some number in `possible`.
    #[inline]
    pub(super) fn narrow(self, store: &mut Store, possible: Span) -> Narrowing {
        match self.0 {
            Kind::Equal(x) => {
                store.at_least(x, possible.low).and_then(|()| store.at_most(x, possible.high))
            }
            Kind::Within(span) if span.meet(possible).is_empty() => Err(Conflict),
            Kind::Within(_) => Ok(()),
        }
    }

    /// Whether it agrees with every number in `possible`, once it has been narrowed to them.
    #[inline]
    pub(super) fn accepts(self, possible: Span) -> bool {
        match self.0 {
            Kind::Equal(_) => possible.low == possible.high,
            Kind::Within(span) => span.covers(possible),
        }
    }
}
