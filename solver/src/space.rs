//! A computation space: a store, and the propagators that work on it.

use std::ops::Deref;

use crate::propagator::{Agent, Listener};
use crate::{
    Bits, BoolVar, Cell, Conflict, Constraint, Domains, IntSet, IntVar, Limits, MAX_ELEMENT,
    MAX_INT, Mask, Narrowing, Propagator, Reification, Search, SetCell, SetVar, Status, Store, Var,
    Watch, Width, with_bits,
};

/// Propagation looks at the clock and the trail once in so many runs.
const RUNS_BETWEEN_CHECKS: u64 = 1 << 6;

/// Variables and constraints. As in Oz, a space can be cloned, constrained further, and asked for
/// its [`status`](Self::status). It dereferences to its [`Domains`].
#[derive(Clone, Default)]
pub struct Space {
    pub(crate) store: Store,
    pub(crate) variables: Vec<Var>,
    pub(crate) propagators: Vec<Box<dyn Agent>>,
    /// Collects what is posted while a combinator builds a clause.
    captured: Option<Vec<Box<dyn Agent>>>,
    pub(crate) failed: bool,
    pub(crate) overflowed: bool,
    pub(crate) is_refused: bool,
    pub(crate) propagations: u64,
    /// By propagator, how often it has failed. Backtracking leaves this alone.
    pub(crate) blame: Vec<u64>,
}

/// What propagation alone has found out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SpaceStatus {
    /// There is no solution.
    Failed,
    /// Every variable is fixed, to a solution.
    Solved,
    /// It takes search to find out more.
    Open,
}

impl Deref for Space {
    type Target = Domains;

    #[inline]
    fn deref(&self) -> &Domains {
        &self.store
    }
}

impl Space {
    /// A space with no variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// Empties the space and keeps its buffers for the next problem.
    pub fn clear(&mut self) {
        self.store.clear();
        self.variables.clear();
        self.propagators.clear();
        self.blame.clear();
        self.is_refused = false;
        (self.failed, self.overflowed, self.propagations) = (false, false, 0);
    }

    #[inline]
    fn register<V: Into<Var> + Copy>(&mut self, variable: V) -> V {
        self.variables.push(variable.into());
        variable
    }

    /// `values`, or a stand-in if they exceed `limit`, which search will report as an overflow.
    fn checked(&mut self, values: IntSet, limit: i64) -> IntSet {
        let fits = values.ranges().all(|(low, high)| -limit <= low && high <= limit);
        self.overflowed |= !fits;
        if fits { values } else { IntSet::only(0) }
    }

    /// An integer variable with values up to [`MAX_INT`] in size. No value fails the space.
    pub fn int(&mut self, domain: impl Into<IntSet>) -> IntVar {
        let domain = self.checked(domain.into(), MAX_INT);
        let Some((min, max)) = domain.first().zip(domain.last()) else {
            self.failed = true;
            return self.constant(0);
        };
        let x = self.store.add_int_over(min, max, domain);
        self.register(x)
    }

    /// An integer variable over the members of a mask.
    #[inline]
    pub fn int_in(&mut self, domain: &Mask) -> IntVar {
        let Some((min, max)) = domain.bounds() else { return self.int([]) };
        let x = self.store.add_int(min as i64, max as i64, |k| domain.word(k as usize));
        self.register(x)
    }

    /// `count` integer variables over the same domain.
    pub fn ints(&mut self, count: usize, domain: impl Into<IntSet>) -> Vec<IntVar> {
        let domain = domain.into();
        (0..count).map(|_| self.int(domain.clone())).collect()
    }

    /// An integer variable with one value.
    pub fn constant(&mut self, value: i64) -> IntVar {
        self.int(value..=value)
    }

    /// A Boolean variable.
    pub fn bool(&mut self) -> BoolVar {
        BoolVar { int: self.int(0..=1), negated: false }
    }

    /// `b` as an integer: 1 if it is true, else 0.
    pub fn bool_to_int(&mut self, b: BoolVar) -> IntVar {
        if !b.negated {
            return b.int;
        }
        let x = self.int(0..=1);
        self.define(|space| space.post(crate::int::IntExpr::equals(x + b.int, 1)));
        x
    }

    /// `x` as a Boolean, which constrains it to 0 or 1.
    pub fn int_to_bool(&mut self, x: IntVar) -> BoolVar {
        self.narrow(|store| store.at_least(x, 0).and_then(|()| store.at_most(x, 1)));
        BoolVar { int: x, negated: false }
    }

    /// A variable for any subset of `universe`, whose elements are up to [`MAX_ELEMENT`] in size.
    pub fn set(&mut self, universe: impl Into<IntSet>) -> SetVar {
        self.set_between([], universe)
    }

    /// A set variable that includes `lower` and lies within `upper`.
    pub fn set_between(&mut self, lower: impl Into<IntSet>, upper: impl Into<IntSet>) -> SetVar {
        use crate::sets::sealed::Convert;
        let (lower, upper) = (lower.into(), self.checked(upper.into(), MAX_ELEMENT));
        self.failed |= !lower.is_subset(&upper);
        let width = Width::of_range(upper.first().unwrap_or(0), upper.last().unwrap_or(0));
        let set = with_bits!(width, B => {
            self.store.add_set(width, &B::from_ranges(&lower.and(&upper)), &B::from_ranges(&upper))
        });
        self.register(set)
    }

    /// A variable for any subset of a mask, laid out to hold `0..universe`. Propagators are fastest
    /// on sets of one layout.
    #[inline]
    pub fn set_within(&mut self, upper: &Mask, universe: usize) -> SetVar {
        let width = Width::of_count(universe).max(upper.width());
        let set =
            with_bits!(width, B => self.store.add_set(width, &B::default(), &B::from_mask(upper)));
        self.register(set)
    }

    /// `count` set variables over the same universe.
    pub fn sets(&mut self, count: usize, universe: impl Into<IntSet>) -> Vec<SetVar> {
        let universe = universe.into();
        (0..count).map(|_| self.set(universe.clone())).collect()
    }

    /// A set variable with one value.
    pub fn constant_set(&mut self, value: impl Into<IntSet>) -> SetVar {
        let value = value.into();
        self.set_between(value.clone(), value)
    }

    /// An integer for a propagator's own use, which backtracking restores.
    pub fn cell(&mut self, content: i64) -> Cell {
        self.store.add_cell(content)
    }

    /// A set for a propagator's own use, which backtracking restores.
    #[inline]
    pub fn set_cell<B: Bits>(&mut self, content: &B) -> SetCell {
        let width = if B::WORDS == 0 { Width::Sparse } else { Width::of_count(64 * B::WORDS) };
        self.store.add_set_cell(width, content)
    }

    /// Adds a constraint. It takes effect with the next [`status`](Self::status) or search.
    #[inline]
    pub fn post(&mut self, constraint: impl Constraint) {
        constraint.post(self);
    }

    /// A Boolean that is true exactly when the constraint holds.
    pub fn reify(&mut self, constraint: impl Constraint) -> BoolVar {
        let b = self.bool();
        self.define(|space| constraint.post_reified(space, b, Reification::Equivalence));
        b
    }

    /// Narrows domains at once. This holds unconditionally, so [`Constraint::post`] must not use it
    /// on its operands.
    #[inline]
    pub fn narrow(&mut self, narrow: impl FnOnce(&mut Store) -> Narrowing) {
        self.failed = self.failed || narrow(&mut self.store).is_err();
    }

    /// Gives up a model that would be too large. The space fails, but a search of it reports
    /// [`Stop::SizeLimit`](crate::Stop::SizeLimit), and not that there is no solution.
    pub fn refuse(&mut self) {
        (self.failed, self.is_refused) = (true, true);
    }

    /// Posts unconditionally, even from a constraint that is being reified or negated. This is for
    /// auxiliary variables, and they must have exactly one value for any values of the operands.
    pub fn define<T>(&mut self, define: impl FnOnce(&mut Self) -> T) -> T {
        let suspended = self.captured.take();
        let result = define(self);
        self.captured = suspended;
        result
    }

    /// The propagators that `post` would add.
    pub(crate) fn capture(&mut self, post: impl FnOnce(&mut Self)) -> Vec<Box<dyn Agent>> {
        let outer = self.captured.replace(Vec::new());
        post(self);
        std::mem::replace(&mut self.captured, outer).unwrap_or_default()
    }

    pub(crate) fn install(&mut self, propagator: Box<dyn Agent>, is_due: bool) {
        if let Some(captured) = &mut self.captured {
            return captured.push(propagator);
        }
        let agenda = &mut self.store.agenda;
        agenda.add_task(propagator.cost(), is_due);
        let tags = Watch::collect(&*propagator, Listener::Agenda(agenda));
        agenda.finish_task(tags);
        self.propagators.push(propagator);
    }

    /// Runs a cheap propagator without tags at once, and keeps it only if it is not entailed.
    #[inline]
    pub(crate) fn post_eagerly(&mut self, mut propagator: impl Propagator + Clone) {
        let version = self.store.version();
        if self.captured.is_none() {
            match propagator.propagate(&mut self.store) {
                Ok(Status::Entailed) => return,
                Ok(_) => {}
                Err(Conflict) => return self.failed = true,
            }
        }
        self.install(Box::new(propagator), self.store.version() != version);
    }

    /// Propagates until nothing changes.
    pub fn status(&mut self) -> SpaceStatus {
        self.status_within(&Limits::default())
    }

    /// Propagates until nothing changes or the limits expire. In that case the space is open, and
    /// propagation can be taken up again.
    pub fn status_within(&mut self, limits: &Limits) -> SpaceStatus {
        if !self.propagate(|| limits.expired().is_some()) {
            return SpaceStatus::Open;
        }
        if self.failed {
            SpaceStatus::Failed
        } else if !self.overflowed && self.variables.iter().all(|&v| self.is_fixed(v)) {
            SpaceStatus::Solved
        } else {
            SpaceStatus::Open
        }
    }

    /// Propagates to a fixpoint or a failure and returns `true`, unless `stop` gives up first.
    #[inline]
    pub(crate) fn propagate(&mut self, mut stop: impl FnMut() -> bool) -> bool {
        if self.failed {
            self.store.agenda.abandon(None);
        }
        while let Some(next) = self.store.agenda.start_next() {
            self.run(next);
            if self.is_due_for_checks() && !self.failed {
                self.store.compact_trail();
                if stop() {
                    return false;
                }
            }
        }
        true
    }

    /// Runs the propagator that the agenda has just started.
    #[inline(always)]
    pub(crate) fn run(&mut self, next: usize) {
        self.store.cascaded = false;
        self.propagations += 1;
        match self.propagators[next].propagate(&mut self.store) {
            Ok(status) => self.store.agenda.finish(next, status, self.store.cascaded),
            Err(Conflict) => {
                self.store.agenda.abandon(Some(next));
                self.blame.resize(self.propagators.len(), 0);
                self.blame[next] += 1;
                self.failed = true;
            }
        }
    }

    #[inline(always)]
    pub(crate) fn is_due_for_checks(&self) -> bool {
        self.propagations.is_multiple_of(RUNS_BETWEEN_CHECKS)
    }

    /// Whether a propagator that is not entailed watches the variable. If none does, any of its
    /// remaining values will do.
    #[inline]
    pub fn is_constrained(&self, variable: impl Into<Var>) -> bool {
        self.store.agenda.watchers(variable.into().id()).next().is_some()
    }

    /// A search of this space, to configure and then to iterate over.
    pub fn solutions(self) -> Search {
        Search::new(self)
    }
}
