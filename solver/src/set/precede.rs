//! Value precedence, which breaks the symmetry between two elements (Law and Lee, 2004).

use crate::constraint::posting;
use crate::{Cell, Constraint, Propagation, Propagator, Reason, SetVar, Status, Store, Watch};

/// The first of the sets that has just one of `early` and `late`, if any does, has `early`.
pub fn value_precede(early: i64, late: i64, sets: &[SetVar]) -> impl Constraint + use<> {
    let sets = sets.to_vec();
    posting(move |space| {
        if early != late {
            let alike = space.cell(0);
            space.post(Precede { early, late, sets, alike });
        }
    })
}

#[derive(Clone)]
struct Precede {
    early: i64,
    late: i64,
    sets: Vec<SetVar>,
    /// The number of leading sets that have both elements or neither.
    alike: Cell,
}

impl Precede {
    /// Whether the sets from `start` on may satisfy the constraint by themselves.
    fn may_hold(&self, store: &Store, start: usize) -> bool {
        let mut leads = self.sets[start..].iter().map(|&set| {
            i8::from(store.may_contain(set, self.early))
                - i8::from(store.must_contain(set, self.late))
        });
        leads.find(|&lead| lead != 0).is_none_or(|lead| lead > 0)
    }
}

impl Propagator for Precede {
    fn subscribe(&self, watch: &mut Watch) {
        for &set in &self.sets {
            watch.on_element(set, self.early);
            watch.on_element(set, self.late);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { early, late, alike, .. } = *self;
        for (position, &set) in self.sets.iter().enumerate().skip(store.get(alike) as usize) {
            match (store.membership(set, early), store.membership(set, late)) {
                (Some(true), Some(false)) => break,
                (_, Some(true)) => store.include(set, early)?,
                (Some(false), _) => store.exclude(set, late)?,
                _ if self.may_hold(store, position + 1) => {
                    store.put(alike, position as i64);
                    return Ok(Status::Active);
                }
                _ => {
                    store.include(set, early)?;
                    store.exclude(set, late)?;
                    break;
                }
            }
        }
        Ok(Status::Entailed)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        for &set in &self.sets {
            let (no_early, late) = (set.lacks(self.early), set.contains(self.late));
            if why.cite([no_early, late]) {
                return true;
            } else if !why.cite([no_early]) && !why.cite([late]) {
                return false;
            }
        }
        false
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    for (early, late) in [(0, 2), (2, 1), (1, 1), (9, 0)] {
        Harness::new().prunes(Pruning::SetBounds).sets(3, 0..=2).rounds(40).check(
            |v| {
                let first = v.sets.iter().find(|set| set.contains(&early) != set.contains(&late));
                first.is_none_or(|set| set.contains(&early))
            },
            |v| value_precede(early, late, &v.sets),
        );
    }
}
