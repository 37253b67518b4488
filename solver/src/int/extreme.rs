//! The greatest and the least of some variables, on bounds.

use smallvec::SmallVec;

use crate::Decision::{Above, AtMost};
use crate::{
    Conflict, Constraint, Cost, Domains, Event, IntVar, Narrowing, Propagation, Propagator, Reason,
    Rows, Status, Store, Watch,
};

/// `result = max(variables)`, which is false if there are none.
pub fn maximum(variables: &[IntVar], result: IntVar) -> impl Constraint + use<> {
    Extreme::<true> { variables: variables.into(), result }
}

/// `result = min(variables)`, which is false if there are none.
pub fn minimum(variables: &[IntVar], result: IntVar) -> impl Constraint + use<> {
    Extreme::<false> { variables: variables.into(), result }
}

/// A maximum. Unless `UP`, it sees each variable negated.
#[derive(Clone)]
struct Extreme<const UP: bool> {
    variables: SmallVec<[IntVar; 2]>,
    result: IntVar,
}

impl<const UP: bool> Extreme<UP> {
    #[inline]
    fn bounds(domains: &Domains, x: IntVar) -> (i64, i64) {
        if UP { (domains.min(x), domains.max(x)) } else { (-domains.max(x), -domains.min(x)) }
    }

    #[inline]
    fn raise(store: &mut Store, x: IntVar, low: i64) -> Narrowing {
        if UP { store.at_least(x, low) } else { store.at_most(x, -low) }
    }

    #[inline]
    fn lower(store: &mut Store, x: IntVar, high: i64) -> Narrowing {
        if UP { store.at_most(x, high) } else { store.at_least(x, -high) }
    }
}

impl<const UP: bool> Propagator for Extreme<UP> {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&self.variables, Event::BOUNDS);
        watch.on(self.result, Event::BOUNDS);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let all = self.variables.iter().map(|&x| Self::bounds(store, x));
        let (reached, reachable) =
            all.reduce(|a, b| (a.0.max(b.0), a.1.max(b.1))).ok_or(Conflict)?;
        Self::raise(store, self.result, reached)?;
        Self::lower(store, self.result, reachable)?;
        let (low, high) = Self::bounds(store, self.result);
        if high < reachable {
            self.variables.iter().try_for_each(|&x| Self::lower(store, x, high))?;
        }
        if low > reached {
            let mut able = self.variables.iter().filter(|&&x| Self::bounds(store, x).1 >= low);
            if let (&only, None) = (able.next().ok_or(Conflict)?, able.next()) {
                Self::raise(store, only, low)?;
            }
        }
        Ok(Status::Fixpoint.unless_entailed(reached == high))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let (result, all) = (self.result, self.variables.iter().copied());
        let reaches = |x, line: i64| if UP { Above(x, line - 1) } else { AtMost(x, -line) };
        let ends = |x| if UP { (why.min(x), why.max(x)) } else { (-why.max(x), -why.min(x)) };
        // The result reaches a line that no variable does, or some variable passes the result.
        let line = match why.suspects(result) {
            true => ends(result).0,
            false => all.clone().map(|x| ends(x).1 + 1).max().unwrap_or(0),
        };
        let passes = |x| if UP { (x, result) } else { (result, x) };
        why.cite([reaches(result, line)].into_iter().chain(all.clone().map(|x| !reaches(x, line))))
            || all.map(passes).any(|(greater, less)| why.exceeds(greater, less, 0))
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        let sign = if UP { 1 } else { -1 };
        for &x in &self.variables {
            rows.within([(sign, self.result), (-sign, x)], (0, i128::MAX));
        }
        false
    }

    fn cost(&self) -> Cost {
        if self.variables.len() <= 2 { Cost::Constant } else { Cost::Linear }
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    for count in [0, 1, 3] {
        let harness = Harness::new().prunes(Pruning::Bounds).ints(1 + count, -2..=2);
        harness.check(
            |v| v.ints[1..].iter().max() == Some(&v.ints[0]),
            |v| maximum(&v.ints[1..], v.ints[0]),
        );
        harness.check(
            |v| v.ints[1..].iter().min() == Some(&v.ints[0]),
            |v| minimum(&v.ints[1..], v.ints[0]),
        );
    }
}
