//! What a propagator is.

use std::ops::BitOr;

use crate::store::Agenda;
use crate::{Reason, Rows, SetVar, Store, Var};

/// A dead end: the store has no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict;

/// The result of narrowing a domain.
pub type Narrowing = Result<(), Conflict>;

/// The result of running a propagator.
pub type Propagation = Result<Status, Conflict>;

/// An agent that watches variables and narrows their domains.
///
/// It must never remove a solution, and must fail once its variables are fixed to values that
/// violate its constraint. State that backtracking should restore belongs in a
/// [`Cell`](crate::Cell); its own fields serve for operands and scratch space.
///
/// ```
/// use valenz_solver::prelude::*;
/// use valenz_solver::{Decision, Event, Propagation, Propagator, Reason, Status, Store, Watch};
///
/// /// `2 * half ≤ whole`
/// #[derive(Clone)]
/// struct AtMostHalf { half: IntVar, whole: IntVar }
///
/// impl Propagator for AtMostHalf {
///     fn subscribe(&self, watch: &mut Watch) {
///         watch.on(self.half, Event::MIN);
///         watch.on(self.whole, Event::MAX);
///     }
///
///     fn propagate(&mut self, store: &mut Store) -> Propagation {
///         store.at_most(self.half, store.max(self.whole).div_euclid(2))?;
///         store.at_least(self.whole, 2 * store.min(self.half))?;
///         Ok(Status::Active)
///     }
///
///     fn explain(&self, why: &mut Reason) -> bool {
///         let half = why.min(self.half);
///         why.cite([Decision::Above(self.half, half - 1), Decision::AtMost(self.whole, 2 * half - 1)])
///     }
/// }
///
/// let mut space = Space::new();
/// let (half, whole) = (space.int(1..=9), space.int(1..=4));
/// space.post(AtMostHalf { half, whole });
/// assert_eq!(space.solutions().count(), 4);
/// ```
pub trait Propagator: Send + Sync + 'static {
    /// Names every variable, with the events after which there may be more to prune.
    fn subscribe(&self, watch: &mut Watch);

    /// Prunes. It may be run again after it has reported entailment.
    fn propagate(&mut self, store: &mut Store) -> Propagation;

    /// For a search that [learns](crate::Search::learn): cites facts of `why` under which the
    /// constraint cannot hold, or returns `false`. The fewer and weaker they are, the more is learnt.
    ///
    /// After `false`, the solver cites all that it knows of the variables. Cells and fields that
    /// `propagate` writes belong to a later moment, so read the operands only.
    fn explain(&self, _why: &mut Reason) -> bool {
        false
    }

    /// For a search that learns: states clauses and inequalities that the constraint implies, and
    /// tells whether they may take its place.
    #[doc(hidden)]
    fn restate(&self, _rows: &mut Rows) -> bool {
        false
    }

    /// Cheap propagators run first.
    fn cost(&self) -> Cost {
        Cost::Constant
    }
}

/// A propagator that can be copied with its space.
pub(crate) trait Agent: Propagator {
    fn duplicate(&self) -> Box<dyn Agent>;
}

impl<P: Propagator + Clone> Agent for P {
    fn duplicate(&self) -> Box<dyn Agent> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn Agent> {
    fn clone(&self) -> Self {
        self.duplicate()
    }
}

/// How a propagator's run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Run it again after any event that it watches, those of its own making included.
    Active,
    /// Its own changes give it no more to do. The solver disregards this claim if the propagator
    /// watches a variable twice, or if a hole or a cardinality made a change go further than asked.
    Fixpoint,
    /// Its constraint holds whatever happens next.
    Entailed,
}

impl Status {
    /// `Entailed` if `entailed`, else `self`.
    #[inline]
    pub fn unless_entailed(self, entailed: bool) -> Self {
        if entailed { Self::Entailed } else { self }
    }
}

/// The cost of one run, in the number of the propagator's variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Cost {
    /// A few operations.
    Constant,
    /// One pass.
    Linear,
    /// Sorting, or a pass over pairs.
    Quadratic,
    /// Best run when all else is done.
    Heavy,
}

impl Cost {
    pub(crate) const COUNT: usize = 4;
}

/// Kinds of change to a domain. Combine them with `|`.
///
/// Every subscription is also woken when a change fixes the variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event(u8);

impl Event {
    /// One value is left.
    pub const FIXED: Self = Self(1);
    /// An integer's least value has risen.
    pub const MIN: Self = Self(2);
    /// An integer's greatest value has fallen.
    pub const MAX: Self = Self(4);
    /// A set's lower bound has grown.
    pub const LOWER: Self = Self::MIN;
    /// A set's upper bound has shrunk.
    pub const UPPER: Self = Self::MAX;
    /// Either bound of an integer or a set has moved.
    pub const BOUNDS: Self = Self(2 | 4);
    /// A set's least size has risen.
    pub const CARD_MIN: Self = Self(8);
    /// A set's greatest size has fallen.
    pub const CARD_MAX: Self = Self(16);
    /// Either bound of a set's size has moved.
    pub const CARD: Self = Self(8 | 16);
    /// Any change.
    pub const ANY: Self = Self(u8::MAX);
    pub(crate) const HOLE: Self = Self(32);

    #[inline]
    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Event {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// Takes a propagator's subscriptions.
pub struct Watch<'a> {
    listener: Listener<'a>,
    tag: Option<usize>,
    tag_count: usize,
}

pub(crate) enum Listener<'a> {
    Agenda(&'a mut Agenda),
    /// Collects the variables of a propagator that runs inside another.
    List(&'a mut Vec<Var>),
}

impl Watch<'_> {
    /// Passes a propagator's subscriptions to `listener`, and returns how many tags it has.
    #[inline]
    pub(crate) fn collect(propagator: &(impl Propagator + ?Sized), listener: Listener) -> usize {
        let mut watch = Watch { listener, tag: None, tag_count: 0 };
        propagator.subscribe(&mut watch);
        watch.tag_count
    }

    /// Wakes the propagator on an event.
    #[inline]
    pub fn on(&mut self, variable: impl Into<Var>, event: Event) {
        self.add(variable.into(), event | Event::FIXED, u64::MAX);
    }

    /// As [`Self::on`], but a change that fixes the variable in another way wakes nothing.
    #[inline]
    pub(crate) fn only_on(&mut self, variable: impl Into<Var>, event: Event) {
        self.add(variable.into(), event, u64::MAX);
    }

    /// Wakes the propagator on an event of any of the variables.
    pub fn on_each<V: Into<Var> + Copy>(&mut self, variables: &[V], event: Event) {
        variables.iter().for_each(|&variable| self.on(variable, event));
    }

    /// Wakes the propagator once it is known whether `element` is in `set`.
    #[inline]
    pub fn on_element(&mut self, set: SetVar, element: i64) {
        self.add(set.into(), Event::BOUNDS, 1 << (element & 63));
    }

    /// Has [`Store::next_change`] report the subscriptions that follow as `tag`, a small number.
    #[inline]
    pub fn tag(&mut self, tag: usize) -> &mut Self {
        self.tag = Some(tag);
        self.tag_count = self.tag_count.max(tag + 1);
        self
    }

    #[inline]
    fn add(&mut self, variable: Var, event: Event, elements: u64) {
        match &mut self.listener {
            Listener::Agenda(agenda) => agenda.subscribe(variable.id(), event, elements, self.tag),
            Listener::List(list) => list.push(variable),
        }
    }
}
