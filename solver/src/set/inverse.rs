//! `j ∈ rows[i] ⇔ i ∈ columns[j]`, in time proportional to what has changed.

use std::marker::PhantomData;

use super::Indexed;
use crate::Decision::{Exclude, Include};
use crate::constraint::posting;
use crate::cpu::accelerated_for;
use crate::{
    Bits, Constraint, Cost, Event, Propagation, Propagator, Reason, SetCell, SetVar, Status, Store,
    Watch, with_bits,
};

/// `j ∈ rows[i] ⇔ i ∈ columns[j]`. The elements of each side are indices of the other.
pub fn inverse(rows: Indexed<SetVar>, columns: Indexed<SetVar>) -> impl Constraint {
    posting(move |space| {
        let sets = rows.items.iter().chain(&columns.items).copied();
        with_bits!(space.width(sets).max(rows.width()).max(columns.width()), B => {
            let sides = [(&rows, &columns), (&columns, &rows)]
                .map(|(this, other)| this.map(|&set| (set, space.set_cell(&other.indices::<B>()))));
            space.post(Inverse::<B> { sides, bits: PhantomData });
        });
    })
}

#[derive(Clone)]
struct Inverse<B> {
    /// Each set comes with the elements that were undecided when it was last seen.
    sides: [Indexed<(SetVar, SetCell)>; 2],
    bits: PhantomData<B>,
}

impl<B: Bits> Inverse<B> {
    #[inline(always)]
    fn prune(&mut self, store: &mut Store) -> Propagation {
        let [rows, columns] = &self.sides;
        while let Some(tag) = store.next_change() {
            let (this, other, position) = match tag.checked_sub(rows.items.len()) {
                None => (rows, columns, tag),
                Some(position) => (columns, rows, position),
            };
            let (index, (set, seen)) = (this.first + position as i64, this.items[position]);
            let former = store.recall::<B>(seen);
            store.keep_only(set, &other.indices::<B>())?;
            let (lower, upper) = (store.lower::<B>(set), store.upper::<B>(set));
            store.remember(seen, &upper.minus(&lower));
            for element in former.and(&lower).iter() {
                store.include(other.at(element).0, index)?;
            }
            for element in former.minus(&upper).iter() {
                store.exclude(other.at(element).0, index)?;
            }
        }
        Ok(Status::Fixpoint)
    }
}

impl<B: Bits> Propagator for Inverse<B> {
    fn subscribe(&self, watch: &mut Watch) {
        for (tag, &(set, _)) in self.sides.iter().flat_map(|side| &side.items).enumerate() {
            watch.tag(tag).on(set, Event::BOUNDS);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        accelerated_for::<B, _>(
            #[inline(always)]
            || self.prune(store),
        )
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let [rows, columns] = &self.sides;
        [(rows, columns), (columns, rows)].into_iter().any(|(this, other)| {
            (this.first..).zip(&this.items).any(|(index, &(set, _))| {
                let elements = why.lower(set).between(other.first, other.last());
                elements.iter().any(|e| why.cite([Include(set, e), Exclude(other.at(e).0, index)]))
            })
        })
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    Harness::new().prunes(Pruning::SetBounds).sets(2, -1..=1).sets(2, 1..=2).check(
        |v| {
            let by_row =
                (1..).zip(&v.sets[..2]).flat_map(|(i, row)| row.iter().map(move |&j| (i, j)));
            let by_column = (-1..)
                .zip(&v.sets[2..])
                .flat_map(|(j, column)| column.iter().map(move |&i| (i, j)));
            by_row.collect::<std::collections::BTreeSet<_>>() == by_column.collect()
        },
        |v| {
            inverse(
                Indexed::new(1, v.sets[..2].to_vec()).unwrap(),
                Indexed::new(-1, v.sets[2..].to_vec()).unwrap(),
            )
        },
    );
}
