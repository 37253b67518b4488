//! The basic constraints on which search branches.

use std::fmt;
use std::ops::Not;

use crate::logic::{Decidable, post_decidable};
use crate::{
    BoolVar, Constraint, Domains, Event, IntVar, Narrowing, Propagation, Propagator, Reification,
    SetVar, Space, Status, Store, Var, Watch,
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
}

impl Decision {
    /// The variable, and the value or element.
    pub fn operands(self) -> (Var, i64) {
        match self {
            Self::Equal(x, value)
            | Self::NotEqual(x, value)
            | Self::AtMost(x, value)
            | Self::Above(x, value) => (x.into(), value),
            Self::Include(set, element) | Self::Exclude(set, element) => (set.into(), element),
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
        }
    }

    /// Whether the domains entail or refute the decision.
    pub(super) fn truth(self, domains: &Domains) -> Option<bool> {
        Basic(self).truth(domains)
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
        }
    }

    #[inline]
    fn propagate(&mut self, store: &mut Store) -> Propagation {
        self.0.apply(store).map(|()| Status::Entailed)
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
        match self.0 {
            Decision::Equal(x, value) => equal(x, value),
            Decision::NotEqual(x, value) => equal(x, value).map(Not::not),
            Decision::AtMost(x, value) => at_most(x, value),
            Decision::Above(x, value) => at_most(x, value).map(Not::not),
            Decision::Include(set, element) => domains.membership(set, element),
            Decision::Exclude(set, element) => domains.membership(set, element).map(Not::not),
        }
    }
}
