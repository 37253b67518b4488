//! `Σ aᵢ·xᵢ + c` compared with 0, on bounds. The variables are distinct and no factor is 0.

use super::Sum;
use super::number::Number;
use super::open::Open;
use crate::logic::Decidable;
use crate::{
    Cell, Conflict, Cost, Domains, Event, IntVar, Narrowing, Propagation, Propagator, Reason, Rows,
    Space, Status, Store, Watch,
};

#[derive(Clone)]
pub(super) struct Linear<N> {
    terms: Open<(N, IntVar)>,
    constant: N,
    /// The sum of the settled terms. Short sums and those that need `i128` settle none.
    settled: Option<Cell>,
}

/// The least and the greatest sum, and the greatest span of one term.
type Bounds<N> = (N, N, N);

impl<N: Number> Linear<N> {
    pub fn new(space: &mut Space, sum: &Sum) -> Self {
        let terms = sum.terms.iter().map(|&(factor, x)| (N::from_wide(factor), x));
        let settled = (N::FITS_CELL && terms.len() > 4).then(|| space.cell(0));
        Self { terms: Open::new(space, terms), constant: N::from_wide(sum.constant), settled }
    }

    #[inline]
    fn term_bounds(domains: &Domains, (factor, x): (N, IntVar)) -> (N, N) {
        let (a, b) = (factor * domains.min(x).into(), factor * domains.max(x).into());
        (a.min(b), a.max(b))
    }

    /// The sum of all but the open terms.
    #[inline]
    fn offset(&self, domains: &Domains) -> N {
        self.constant + self.settled.map_or(0, |settled| domains.get(settled)).into()
    }

    #[inline]
    fn bounds(&self, domains: &Domains) -> Bounds<N> {
        let start = (self.offset(domains), self.offset(domains), N::default());
        self.terms.get(domains).iter().fold(start, |(least, greatest, span), &term| {
            let (low, high) = Self::term_bounds(domains, term);
            (least + low, greatest + high, span.max(high - low))
        })
    }

    /// As [`Self::bounds`], and later runs skip the terms that are fixed by now.
    #[inline]
    fn settle(&mut self, store: &mut Store) -> Bounds<N> {
        let Some(cell) = self.settled else { return self.bounds(store) };
        let mut settled = N::from(store.get(cell));
        let (mut least, mut greatest, mut span) = (self.constant, self.constant, N::default());
        self.terms.retain(store, |store, term| {
            let (low, high) = Self::term_bounds(store, term);
            if low == high {
                settled = settled + low;
            } else {
                (least, greatest, span) = (least + low, greatest + high, span.max(high - low));
            }
            low != high
        });
        store.put(cell, settled.saturated());
        (least + settled, greatest + settled, span)
    }

    /// Lets `factor · x` exceed its least value by `slack` at most.
    #[inline]
    fn limit(store: &mut Store, factor: N, x: IntVar, slack: N) -> Narrowing {
        let size = factor.max(-factor);
        let steps = match size {
            _ if size == N::from(1) => slack,
            _ if size > slack => N::default(),
            _ => slack / size,
        };
        if factor > N::default() {
            store.at_most(x, (N::from(store.min(x)) + steps).saturated())
        } else {
            store.at_least(x, (N::from(store.max(x)) - steps).saturated())
        }
    }

    fn wide_terms(&self) -> impl Iterator<Item = (i128, IntVar)> + Clone {
        self.terms.all().iter().map(|&(factor, x)| (factor.into(), x))
    }

    fn watch(&self, watch: &mut Watch, event: Event) {
        self.terms.all().iter().for_each(|&(_, x)| watch.on(x, event));
    }

    fn cost(&self) -> Cost {
        if self.terms.all().len() <= 3 { Cost::Constant } else { Cost::Linear }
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
        for &(factor, x) in self.0.terms.all() {
            watch.only_on(x, if factor > N::default() { Event::MIN } else { Event::MAX });
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let (least, greatest, span) = self.0.settle(store);
        if least > N::default() {
            return Err(Conflict);
        }
        if span > -least {
            for &(factor, x) in self.0.terms.get(store) {
                let (low, high) = Linear::term_bounds(store, (factor, x));
                if high - low > -least {
                    Linear::limit(store, factor, x, -least)?;
                }
            }
        }
        Ok(Status::Fixpoint.unless_entailed(greatest <= N::default()))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        why.is_positive(self.0.wide_terms(), self.0.constant.into())
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        rows.within(self.0.wide_terms(), (i128::MIN, -self.0.constant.into()))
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
        let (mut least, mut greatest, mut span) = self.0.settle(store);
        if span > greatest.min(-least) {
            span = N::default();
            for &(factor, x) in self.0.terms.get(store) {
                let (mut low, mut high) = Linear::term_bounds(store, (factor, x));
                if least > N::default() || greatest < N::default() {
                    return Err(Conflict);
                }
                if high - low > -least {
                    Linear::limit(store, factor, x, -least)?;
                    let lowered = Linear::term_bounds(store, (factor, x)).1;
                    (greatest, high) = (greatest - high + lowered, lowered);
                }
                if high - low > greatest && greatest >= N::default() {
                    Linear::limit(store, -factor, x, greatest)?;
                    let raised = Linear::term_bounds(store, (factor, x)).0;
                    (least, low) = (least - low + raised, raised);
                }
                span = span.max(high - low);
            }
        }
        if span <= greatest.min(-least) {
            // The sums above have followed every jump over a hole.
            store.cascaded = false;
            return Ok(Status::Fixpoint.unless_entailed(least == greatest));
        }
        if least > N::default() || greatest < N::default() {
            Err(Conflict)
        } else {
            Ok(Status::Active)
        }
    }

    fn explain(&self, why: &mut Reason) -> bool {
        why.is_off_zero(self.0.wide_terms(), self.0.constant.into())
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let total = -self.0.constant.into();
        rows.within(self.0.wide_terms(), (total, total))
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
        let (mut rest, mut open) = (self.0.offset(store), None);
        for &(factor, x) in self.0.terms.get(store) {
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

    fn explain(&self, why: &mut Reason) -> bool {
        let sum: i128 =
            self.0.wide_terms().map(|(factor, x)| factor * i128::from(why.min(x))).sum();
        sum + self.0.constant.into() == 0 && self.0.wide_terms().all(|(_, x)| why.cite_value(x))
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
