//! Lexicographic order between two sequences, on whole domains (after Frisch and others, 2002).

use crate::constraint::{negatable, posting};
use crate::{
    Cell, Conflict, Constraint, Cost, Event, IntVar, Propagation, Propagator, Reason, Status,
    Store, Watch,
};

/// `a` comes before `b` in a dictionary. A proper prefix comes first.
pub fn lex_less(a: &[IntVar], b: &[IntVar]) -> impl Constraint + use<> {
    negatable(ordered(a, b, a.len() < b.len()), ordered(b, a, b.len() <= a.len()))
}

/// `a` comes before `b` in a dictionary, or equals it.
pub fn lex_at_most(a: &[IntVar], b: &[IntVar]) -> impl Constraint + use<> {
    lex_less(b, a).negation()
}

fn ordered(a: &[IntVar], b: &[IntVar], tie_holds: bool) -> impl Constraint + use<> {
    let pairs = a.iter().copied().zip(b.iter().copied()).filter(|(x, y)| x != y).collect();
    posting(move |space| {
        let equal = space.cell(0);
        space.post(Lex { pairs, tie_holds, equal });
    })
}

#[derive(Clone)]
struct Lex {
    pairs: Vec<(IntVar, IntVar)>,
    /// Whether the order holds if all pairs are equal.
    tie_holds: bool,
    /// How many leading pairs are known to be equal.
    equal: Cell,
}

impl Propagator for Lex {
    fn subscribe(&self, watch: &mut Watch) {
        self.pairs.iter().for_each(|&(x, y)| watch.on_each(&[x, y], Event::BOUNDS));
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        for position in store.get(self.equal) as usize..self.pairs.len() {
            let (x, y) = self.pairs[position];
            let gap = |&(x, y): &(IntVar, IntVar)| store.max(y) - store.min(x);
            let deciding = self.pairs[position + 1..].iter().map(gap).find(|&gap| gap != 0);
            // If the rest cannot be in order, this pair must decide.
            let step = i64::from(!deciding.map_or(self.tie_holds, |gap| gap > 0));
            store.at_most(x, store.max(y) - step)?;
            store.at_least(y, store.min(x) + step)?;
            if store.min(x) < store.max(y) {
                store.put(self.equal, position as i64);
                return Ok(Status::Fixpoint.unless_entailed(store.max(x) < store.min(y)));
            }
        }
        if self.tie_holds { Ok(Status::Entailed) } else { Err(Conflict) }
    }

    fn explain(&self, why: &mut Reason) -> bool {
        for &(x, y) in &self.pairs {
            if why.exceeds(x, y, 0) {
                return true;
            } else if !why.exceeds(x, y, -1) {
                return false;
            }
        }
        !self.tie_holds
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    for (m, n) in [(0, 0), (0, 1), (1, 2), (3, 2), (3, 3)] {
        let harness = Harness::new().prunes(Pruning::Domains).ints(m + n, -1..=1).rounds(50);
        harness.check(|v| v.ints[..m] < v.ints[m..], |v| lex_less(&v.ints[..m], &v.ints[m..]));
        harness.check(|v| v.ints[..m] <= v.ints[m..], |v| lex_at_most(&v.ints[..m], &v.ints[m..]));
    }
}
