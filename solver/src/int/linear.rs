//! `Σ aᵢ·xᵢ + c` compared with 0, on bounds. The variables are distinct and no factor is 0.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use super::Sum;
use crate::logic::Decidable;
use crate::{
    Conflict, Cost, Domains, Event, IntVar, Narrowing, Propagation, Propagator, Status, Store,
    Watch,
};

/// An integer type that holds every partial sum several times over.
pub(super) trait Number:
    Copy
    + Ord
    + Default
    + From<i64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Rem<Output = Self>
    + Neg<Output = Self>
    + Send
    + Sync
    + 'static
{
    fn from_wide(number: i128) -> Self;
    fn saturated(self) -> i64;
}

impl Number for i64 {
    fn from_wide(number: i128) -> Self {
        number as i64
    }

    #[inline]
    fn saturated(self) -> i64 {
        self
    }
}

impl Number for i128 {
    fn from_wide(number: i128) -> Self {
        number
    }

    fn saturated(self) -> i64 {
        self.clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }
}

#[derive(Clone)]
pub(super) struct Linear<N> {
    terms: Box<[(N, IntVar)]>,
    constant: N,
}

impl<N: Number> Linear<N> {
    pub fn new(sum: &Sum) -> Self {
        let terms = sum.terms.iter().map(|&(factor, x)| (N::from_wide(factor), x)).collect();
        Self { terms, constant: N::from_wide(sum.constant) }
    }

    #[inline]
    fn term_bounds(domains: &Domains, (factor, x): (N, IntVar)) -> (N, N) {
        let (a, b) = (factor * domains.min(x).into(), factor * domains.max(x).into());
        (a.min(b), a.max(b))
    }

    /// The least and the greatest sum, and the greatest span of one term.
    #[inline]
    fn bounds(&self, domains: &Domains) -> (N, N, N) {
        let start = (self.constant, self.constant, N::default());
        self.terms.iter().fold(start, |(least, greatest, span), &term| {
            let (low, high) = Self::term_bounds(domains, term);
            (least + low, greatest + high, span.max(high - low))
        })
    }

    /// Lets `factor · x` exceed its least value by `slack` at most.
    #[inline]
    fn limit(store: &mut Store, factor: N, x: IntVar, slack: N) -> Narrowing {
        let bound = |from: i64| (N::from(from) + slack / factor).saturated();
        if factor > N::default() {
            store.at_most(x, bound(store.min(x)))
        } else {
            store.at_least(x, bound(store.max(x)))
        }
    }

    fn watch(&self, watch: &mut Watch, event: Event) {
        self.terms.iter().for_each(|&(_, x)| watch.on(x, event));
    }

    fn cost(&self) -> Cost {
        if self.terms.len() <= 3 { Cost::Constant } else { Cost::Linear }
    }

    fn is_zero(&self, domains: &Domains) -> Option<bool> {
        let ((least, greatest, _), zero) = (self.bounds(domains), N::default());
        if least > zero || greatest < zero {
            Some(false)
        } else {
            (least == greatest).then_some(true)
        }
    }
}

#[derive(Clone)]
pub(super) struct LinearAtMost<N>(pub Linear<N>);

impl<N: Number> Propagator for LinearAtMost<N> {
    fn subscribe(&self, watch: &mut Watch) {
        for &(factor, x) in &self.0.terms {
            watch.on(x, if factor > N::default() { Event::MIN } else { Event::MAX });
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let (least, greatest, span) = self.0.bounds(store);
        if least > N::default() {
            return Err(Conflict);
        }
        if span > -least {
            for &(factor, x) in &self.0.terms {
                let (low, high) = Linear::term_bounds(store, (factor, x));
                if high - low > -least {
                    Linear::limit(store, factor, x, -least)?;
                }
            }
        }
        Ok(Status::Fixpoint.unless_entailed(greatest <= N::default()))
    }

    fn cost(&self) -> Cost {
        self.0.cost()
    }
}

impl<N: Number> Decidable for LinearAtMost<N> {
    fn truth(&self, domains: &Domains) -> Option<bool> {
        let ((least, greatest, _), zero) = (self.0.bounds(domains), N::default());
        (greatest <= zero || least > zero).then_some(greatest <= zero)
    }

    fn watch_truth(&self, watch: &mut Watch) {
        self.0.watch(watch, Event::BOUNDS);
    }
}

#[derive(Clone)]
pub(super) struct LinearEqual<N>(pub Linear<N>);

impl<N: Number> Propagator for LinearEqual<N> {
    fn subscribe(&self, watch: &mut Watch) {
        self.0.watch(watch, Event::BOUNDS);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let (mut least, mut greatest, span) = self.0.bounds(store);
        if span <= greatest.min(-least) {
            return Ok(Status::Fixpoint.unless_entailed(least == greatest));
        }
        for &(factor, x) in &self.0.terms {
            if least > N::default() || greatest < N::default() {
                return Err(Conflict);
            }
            let (low, high) = Linear::term_bounds(store, (factor, x));
            if high - low > -least {
                Linear::limit(store, factor, x, -least)?;
                greatest = greatest - high + Linear::term_bounds(store, (factor, x)).1;
            }
            if Linear::term_bounds(store, (factor, x)).1 - low > greatest {
                if greatest < N::default() {
                    return Err(Conflict);
                }
                Linear::limit(store, -factor, x, greatest)?;
                least = least - low + Linear::term_bounds(store, (factor, x)).0;
            }
        }
        Ok(Status::Active)
    }

    fn cost(&self) -> Cost {
        self.0.cost()
    }
}

impl<N: Number> Decidable for LinearEqual<N> {
    fn truth(&self, domains: &Domains) -> Option<bool> {
        self.0.is_zero(domains)
    }
}

#[derive(Clone)]
pub(super) struct LinearNotEqual<N>(pub Linear<N>);

impl<N: Number> Propagator for LinearNotEqual<N> {
    fn subscribe(&self, watch: &mut Watch) {
        self.0.watch(watch, Event::FIXED);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let (mut rest, mut open) = (self.0.constant, None);
        for &(factor, x) in &self.0.terms {
            match store.fixed(x) {
                Some(value) => rest = rest + factor * value.into(),
                None if open.is_some() => return Ok(Status::Fixpoint),
                None => open = Some((factor, x)),
            }
        }
        match open {
            Some((factor, x)) if rest % factor == N::default() => {
                store.remove(x, (-rest / factor).saturated())?;
            }
            None if rest == N::default() => return Err(Conflict),
            _ => {}
        }
        Ok(Status::Entailed)
    }

    fn cost(&self) -> Cost {
        self.0.cost()
    }
}

impl<N: Number> Decidable for LinearNotEqual<N> {
    fn truth(&self, domains: &Domains) -> Option<bool> {
        self.0.is_zero(domains).map(|zero| !zero)
    }

    fn watch_truth(&self, watch: &mut Watch) {
        self.0.watch(watch, Event::BOUNDS);
    }
}
