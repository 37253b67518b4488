//! The basic constraints on which search branches.

use std::fmt;
use std::ops::Not;

use crate::logic::{Decidable, post_decidable};
use crate::{
    BoolVar, Conflict, Constraint, Domains, Event, IntVar, Narrowing, Propagation, Propagator,
    Reason, Reification, Rows, SetVar, Space, Status, Store, Var, Watch,
};

/// A basic constraint. Search tries it first, and then its negation, which `!` gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decision {
    /// `x = value`
    Equal(IntVar, i64),
    /// `x ≠ value`
    NotEqual(IntVar, i64),
    /// `x ≤ value`
    AtMost(IntVar, i64),
    /// `x > value`
    Above(IntVar, i64),
    /// `element ∈ set`
    Include(SetVar, i64),
    /// `element ∉ set`
    Exclude(SetVar, i64),
    /// `|set| ≤ size`
    SizeAtMost(SetVar, i64),
    /// `|set| > size`
    SizeAbove(SetVar, i64),
}

impl Decision {
    /// The variable, and the value, element or size.
    pub fn operands(self) -> (Var, i64) {
        match self {
            Self::Equal(x, value)
            | Self::NotEqual(x, value)
            | Self::AtMost(x, value)
            | Self::Above(x, value) => (x.into(), value),
            Self::Include(set, element) | Self::Exclude(set, element) => (set.into(), element),
            Self::SizeAtMost(set, size) | Self::SizeAbove(set, size) => (set.into(), size),
        }
    }

    pub(crate) fn worded(self, variable: &dyn fmt::Display, value: &dyn fmt::Display) -> String {
        match self {
            Self::Equal(..) => format!("{variable} = {value}"),
            Self::NotEqual(..) => format!("{variable} ≠ {value}"),
            Self::AtMost(..) => format!("{variable} ≤ {value}"),
            Self::Above(..) => format!("{variable} > {value}"),
            Self::Include(..) => format!("{value} ∈ {variable}"),
            Self::Exclude(..) => format!("{value} ∉ {variable}"),
            Self::SizeAtMost(..) => format!("|{variable}| ≤ {value}"),
            Self::SizeAbove(..) => format!("|{variable}| > {value}"),
        }
    }

    #[inline]
    pub(crate) fn apply(self, store: &mut Store) -> Narrowing {
        match self {
            Self::Equal(x, value) => store.fix(x, value),
            Self::NotEqual(x, value) => store.remove(x, value),
            Self::AtMost(x, value) => store.at_most(x, value),
            Self::Above(x, value) => store.at_least(x, value.saturating_add(1)),
            Self::Include(set, element) => store.include(set, element),
            Self::Exclude(set, element) => store.exclude(set, element),
            Self::SizeAtMost(set, size) => {
                store.card_at_most(set, size.try_into().map_err(|_| Conflict)?)
            }
            Self::SizeAbove(set, size) => {
                store.card_at_least(set, size.saturating_add(1).max(0) as u64)
            }
        }
    }

    /// Whether the domains entail or refute the decision.
    #[inline]
    pub(super) fn truth(self, domains: &Domains) -> Option<bool> {
        Basic(self).truth(domains)
    }

    /// Whether `other` follows from this decision alone.
    #[inline]
    pub(super) fn entails(self, other: Self) -> bool {
        use Decision::*;
        match (self, other) {
            (Equal(x, a), NotEqual(y, b)) => x == y && a != b,
            (Equal(x, a) | AtMost(x, a), AtMost(y, b)) => x == y && a <= b,
            (Equal(x, a), Above(y, b)) => x == y && a > b,
            (AtMost(x, a), NotEqual(y, b)) => x == y && a < b,
            (Above(x, a), Above(y, b) | NotEqual(y, b)) => x == y && a >= b,
            (SizeAtMost(s, a), SizeAtMost(t, b)) => s == t && a <= b,
            (SizeAbove(s, a), SizeAbove(t, b)) => s == t && a >= b,
            _ => self == other,
        }
    }

    /// Whether it entails any decision but itself.
    pub(super) fn entails_others(self) -> bool {
        !matches!(self, Self::NotEqual(..) | Self::Include(..) | Self::Exclude(..))
    }
}

/// That the Boolean is true.
impl From<BoolVar> for Decision {
    #[inline]
    fn from(b: BoolVar) -> Self {
        if b.negated { Self::AtMost(b.int, 0) } else { Self::Above(b.int, 0) }
    }
}

impl Not for Decision {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        match self {
            Self::Equal(x, value) => Self::NotEqual(x, value),
            Self::NotEqual(x, value) => Self::Equal(x, value),
            Self::AtMost(x, value) => Self::Above(x, value),
            Self::Above(x, value) => Self::AtMost(x, value),
            Self::Include(set, element) => Self::Exclude(set, element),
            Self::Exclude(set, element) => Self::Include(set, element),
            Self::SizeAtMost(set, size) => Self::SizeAbove(set, size),
            Self::SizeAbove(set, size) => Self::SizeAtMost(set, size),
        }
    }
}

impl fmt::Display for Decision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self.operands() {
            (Var::Int(x), value) => self.worded(&format_args!("{x:?}"), &value),
            (Var::Set(set), element) => self.worded(&format_args!("{set:?}"), &element),
        })
    }
}

impl Constraint for Decision {
    fn post(self, space: &mut Space) {
        space.post_eagerly(Basic(self));
    }

    fn post_negation(self, space: &mut Space) {
        space.post(!self);
    }

    fn post_reified(self, space: &mut Space, b: BoolVar, mode: Reification) {
        post_decidable(space, (b, mode), Basic(self), Basic(!self));
    }
}

#[derive(Clone)]
struct Basic(Decision);

impl Propagator for Basic {
    fn subscribe(&self, watch: &mut Watch) {
        match self.0 {
            Decision::Equal(x, _) | Decision::NotEqual(x, _) => watch.on(x, Event::ANY),
            Decision::AtMost(x, _) | Decision::Above(x, _) => watch.on(x, Event::BOUNDS),
            Decision::Include(set, e) | Decision::Exclude(set, e) => watch.on_element(set, e),
            Decision::SizeAtMost(set, _) | Decision::SizeAbove(set, _) => {
                watch.on(set, Event::CARD)
            }
        }
    }

    #[inline]
    fn propagate(&mut self, store: &mut Store) -> Propagation {
        self.0.apply(store).map(|()| Status::Entailed)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        why.cite([!self.0])
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        rows.any_of([self.0])
    }
}

impl Decidable for Basic {
    #[inline]
    fn truth(&self, domains: &Domains) -> Option<bool> {
        let equal = |x, value| {
            let allowed = domains.allows(x, value);
            (!allowed || domains.is_fixed(x)).then_some(allowed)
        };
        let at_most = |x, value| {
            let always = domains.max(x) <= value;
            (always || domains.min(x) > value).then_some(always)
        };
        let size_at_most = |set, size| {
            let always = domains.card_max(set) as i64 <= size;
            (always || domains.card_min(set) as i64 > size).then_some(always)
        };
        match self.0 {
            Decision::Equal(x, value) => equal(x, value),
            Decision::NotEqual(x, value) => equal(x, value).map(Not::not),
            Decision::AtMost(x, value) => at_most(x, value),
            Decision::Above(x, value) => at_most(x, value).map(Not::not),
            Decision::Include(set, element) => domains.membership(set, element),
            Decision::Exclude(set, element) => domains.membership(set, element).map(Not::not),
            Decision::SizeAtMost(set, size) => size_at_most(set, size),
            Decision::SizeAbove(set, size) => size_at_most(set, size).map(Not::not),
        }
    }
}

#[test]
fn sizes_agree_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    for size in [i64::MIN, -1, 0, 2, 4, i64::MAX] {
        let harness = Harness::new().sets(1, 0..=3).prunes(Pruning::Cardinalities).rounds(20);
        harness
            .check(|v| v.sets[0].len() as i64 <= size, |v| Decision::SizeAtMost(v.sets[0], size));
    }
}
