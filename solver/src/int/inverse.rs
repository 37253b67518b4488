//! Two sequences are inverse permutations. A value that leaves one side leaves the other too.

use super::element::confine;
use super::window::ones;
use crate::Decision::{Equal, NotEqual};
use crate::constraint::posting;
use crate::{
    Cell, Constraint, Cost, Event, IntVar, Propagation, Propagator, Reason, Status, Store, Watch,
};

/// `f[i] = j ⇔ g[j] = i`, and each value is an index of the other side. Each side comes with the
/// index of its first variable.
pub fn inverse(f: (&[IntVar], i64), g: (&[IntVar], i64)) -> impl Constraint + use<> {
    let (count, balanced) = (f.0.len(), f.0.len() == g.0.len());
    let (variables, firsts) = ([f.0, g.0].concat(), [f.1, g.1]);
    posting(move |space| {
        if !balanced {
            return space.post(crate::logic::any_of([]));
        }
        let words = count.div_ceil(64);
        let word = |k: usize| u64::MAX >> (64 * (k % words) + 64).saturating_sub(count);
        let seen = (0..variables.len() * words).map(|k| space.cell(word(k) as i64)).collect();
        space.post(Inverse { variables, firsts, seen });
    })
}

#[derive(Clone)]
struct Inverse {
    /// One side after the other.
    variables: Vec<IntVar>,
    firsts: [i64; 2],
    /// The words of each domain as the other side knows it.
    seen: Vec<Cell>,
}

impl Propagator for Inverse {
    fn subscribe(&self, watch: &mut Watch) {
        self.variables.iter().enumerate().for_each(|(k, &x)| watch.tag(k).on(x, Event::ANY));
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let count = self.variables.len() / 2;
        let words = count.div_ceil(64);
        while let Some(changed) = store.next_change() {
            let (x, side) = (self.variables[changed], usize::from(changed >= count));
            let (others, base) = (&self.variables[(1 - side) * count..], self.firsts[1 - side]);
            let index = self.firsts[side].saturating_add((changed - side * count) as i64);
            confine(store, x, base, count)?;
            if let Some(value) = store.fixed(x) {
                store.fix(others[(value - base) as usize], index)?;
            }
            for (k, &seen) in self.seen[changed * words..][..words].iter().enumerate() {
                let (before, now) = (store.get(seen) as u64, store.window(x, base + 64 * k as i64));
                store.put(seen, now as i64);
                ones(before & !now)
                    .try_for_each(|bit| store.remove(others[64 * k + bit], index))?;
            }
        }
        store.cascaded = false;
        Ok(Status::Fixpoint)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let count = self.variables.len() / 2;
        let is_unanswered = |why: &mut Reason, k: usize| {
            let (x, side) = (self.variables[k], k / count);
            let (index, value) = (self.firsts[side].saturating_add((k % count) as i64), why.min(x));
            let others = &self.variables[(1 - side) * count..][..count];
            let other = others.get(value.wrapping_sub(self.firsts[1 - side]) as usize);
            other.is_some_and(|&other| why.cite([Equal(x, value), NotEqual(other, index)]))
        };
        let suspect = self.variables.iter().position(|&x| why.suspects(x));
        suspect.into_iter().chain(0..2 * count).any(|k| is_unanswered(why, k))
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values};
    let maps = |f: &[i64], first: i64, g: &[i64], base: i64| {
        (first..).zip(f).all(|(i, j)| g.get((j - base) as usize) == Some(&i))
    };
    for (m, n, first) in [(0, 0, 1), (1, 2, 1), (2, 2, -1), (3, 3, 0), (3, 3, 1)] {
        let cells = (0..m).flat_map(|i| (0..n).map(move |j| (i, j)));
        let agree = |(i, j): (usize, usize), v: &Values| {
            (v.ints[i] == 1 + j as i64) == (v.ints[m + j] == first + i as i64)
        };
        Harness::new()
            .prunes_each(Pruning::Domains, cells, agree)
            .ints(m, 1..=3)
            .ints(n, first..=3)
            .rounds(40)
            .check(
                |v| {
                    maps(&v.ints[..m], first, &v.ints[m..], 1)
                        && maps(&v.ints[m..], 1, &v.ints[..m], first)
                },
                |v| inverse((&v.ints[..m], first), (&v.ints[m..], 1)),
            );
    }
}
