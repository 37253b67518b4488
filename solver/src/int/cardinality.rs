//! How many variables take each of several values.
//!
//! For each value it keeps up how many variables must and how many may take it, so a run costs
//! little more than the changes since the last.

use std::collections::BTreeMap;

use super::count::miscounts;
use super::window::ones;
use super::{IntExpr, Sum};
use crate::constraint::posting;
use crate::{
    Bits, Cell, Constraint, Cost, Event, IntSet, IntVar, Narrowing, Propagation, Propagator,
    Reason, Space, Status, Store, Watch,
};

/// For each pair of a value and a count, so many of the variables take that value.
pub fn global_cardinality(
    variables: &[IntVar],
    counts: &[(i64, IntVar)],
) -> impl Constraint + use<> {
    let (variables, counts) = (variables.to_vec(), counts.to_vec());
    posting(move |space| {
        let mut cover = BTreeMap::new();
        for (value, count) in counts {
            if let Some(earlier) = cover.insert(value, count) {
                space.post(count.equals(earlier));
            }
        }
        // Redundant: no variable is counted twice.
        let (values, total): (IntSet, Sum) =
            (cover.keys().copied().collect(), cover.values().copied().sum());
        let closed = variables.iter().all(|&x| space.domain(x).is_subset(&values));
        let length = variables.len() as i64;
        space.post(if closed { total.equals(length) } else { total.at_most(length) });
        let propagator = Cardinality::new(space, variables, cover);
        space.post(propagator);
    })
}

#[derive(Clone)]
struct Cardinality {
    variables: Vec<IntVar>,
    tallies: Vec<Tally>,
    blocks: Vec<Block>,
    /// For each variable and block, the values that the tallies take it to allow.
    seen: Vec<Cell>,
    /// For each variable, 1 once the tallies know that it is fixed.
    settled: Vec<Cell>,
}

#[derive(Clone, Copy)]
struct Tally {
    value: i64,
    count: IntVar,
    certain: Cell,
    possible: Cell,
    /// What this run has yet to take off `possible`. One write keeps the trail short.
    lost: i64,
}

/// The counted values within one word of a domain.
#[derive(Clone)]
struct Block {
    index: i64,
    values: u64,
    /// The tally of each bit.
    tallies: [u32; 64],
    /// The values whose tally or count has changed.
    stale: u64,
}

impl Cardinality {
    fn new(space: &mut Space, variables: Vec<IntVar>, cover: BTreeMap<i64, IntVar>) -> Self {
        let (mut tallies, mut blocks) = (Vec::new(), Vec::<Block>::new());
        for (value, count) in cover {
            let empty = Block { index: value >> 6, values: 0, tallies: [0; 64], stale: 0 };
            let mut block = blocks.pop_if(|last| last.index == empty.index).unwrap_or(empty);
            block.values |= 1 << (value & 63);
            block.tallies[value as usize & 63] = tallies.len() as u32;
            blocks.push(block);
            let (certain, possible) = (space.cell(0), space.cell(variables.len() as i64));
            tallies.push(Tally { value, count, certain, possible, lost: 0 });
        }
        let words = variables.iter().flat_map(|_| blocks.iter().map(|block| block.values));
        let seen = words.map(|values| space.cell(values as i64)).collect();
        let settled = variables.iter().map(|_| space.cell(0)).collect();
        Self { variables, tallies, blocks, seen, settled }
    }

    /// Brings the tallies up to date with a variable.
    fn observe(&mut self, store: &mut Store, position: usize) {
        let x = self.variables[position];
        let newly_fixed = store.is_fixed(x) && store.get(self.settled[position]) == 0;
        store.put(self.settled[position], store.is_fixed(x).into());
        let seen = &self.seen[position * self.blocks.len()..];
        for (block, &seen) in self.blocks.iter_mut().zip(seen) {
            let before = store.get(seen) as u64;
            if before == 0 {
                continue;
            }
            let now = before & store.word(x, block.index);
            store.put(seen, now as i64);
            ones(before & !now).for_each(|bit| self.tallies[block.tallies[bit] as usize].lost += 1);
            let taken = if newly_fixed { now } else { 0 };
            for bit in ones(taken) {
                let certain = self.tallies[block.tallies[bit] as usize].certain;
                store.put(certain, store.get(certain) + 1);
            }
            block.stale |= before & !now | taken;
        }
    }

    /// Prunes by the stale tallies of a block.
    fn enforce(&mut self, store: &mut Store, k: usize) -> Narrowing {
        let (mut full, mut wanted) = (0_u64, 0_u64);
        for bit in ones(std::mem::take(&mut self.blocks[k].stale)) {
            let tally = self.tallies[self.blocks[k].tallies[bit] as usize];
            let (certain, possible) = (store.get(tally.certain), store.get(tally.possible));
            store.at_least(tally.count, certain)?;
            store.at_most(tally.count, possible)?;
            full |= u64::from(certain < possible && store.max(tally.count) == certain) << bit;
            wanted |= u64::from(certain < possible && store.min(tally.count) == possible) << bit;
        }
        if full | wanted == 0 {
            return Ok(());
        }
        let index = self.blocks[k].index;
        for (position, &x) in self.variables.iter().enumerate() {
            let seen = store.get(self.seen[position * self.blocks.len() + k]) as u64;
            if seen & (full | wanted) != 0 && store.get(self.settled[position]) == 0 {
                store.remove_word(x, index, seen & full)?;
                ones(seen & wanted).try_for_each(|bit| store.fix(x, 64 * index + bit as i64))?;
            }
        }
        Ok(())
    }
}

impl Propagator for Cardinality {
    fn subscribe(&self, watch: &mut Watch) {
        self.variables.iter().enumerate().for_each(|(k, &x)| watch.tag(k).on(x, Event::ANY));
        for (k, tally) in self.tallies.iter().enumerate() {
            watch.tag(self.variables.len() + k).on(tally.count, Event::BOUNDS);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        while let Some(changed) = store.next_change() {
            let Some(tally) = changed.checked_sub(self.variables.len()) else {
                self.observe(store, changed);
                continue;
            };
            let value = self.tallies[tally].value;
            let block = self.blocks.partition_point(|block| block.index < value >> 6);
            self.blocks[block].stale |= 1 << (value & 63);
        }
        for block in &self.blocks {
            for bit in ones(block.stale) {
                let Tally { possible, lost, .. } = &mut self.tallies[block.tallies[bit] as usize];
                store.put(*possible, store.get(*possible) - std::mem::take(lost));
            }
        }
        (0..self.blocks.len()).try_for_each(|k| self.enforce(store, k))?;
        Ok(Status::Active)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let value = why.suspect_value();
        let (likely, others): (Vec<&Tally>, Vec<_>) =
            self.tallies.iter().partition(|it| why.suspects(it.count) || Some(it.value) == value);
        likely.iter().chain(&others).any(|it| miscounts(why, &self.variables, it.value, it.count))
    }

    fn cost(&self) -> Cost {
        Cost::Quadratic
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, Values};
    for cover in [&[][..], &[1], &[64, -1, 64], &[0, 1, 2], &[i64::MAX, 2]] {
        for values in [&[0, 1, 2][..], &[-1, 1, 2, 64]] {
            let occurrences =
                |ints: &[i64], value| ints.iter().filter(|&&x| x == value).count() as i64;
            let harness = Harness::new().ints(3, values.iter().copied());
            let counted =
                |k: usize, v: &Values| occurrences(&v.ints[..3], cover[k]) == v.ints[3 + k];
            let harness = harness.prunes_each(Pruning::Domains, 0..cover.len(), counted);
            let harness = harness.prunes_part(Pruning::Bounds, |v| {
                v.ints[3..].iter().skip(usize::from(cover.contains(&64))).sum::<i64>() <= 3
            });
            harness.ints(cover.len(), 0..=2).rounds(40).check(
                |v| (0..cover.len()).all(|k| counted(k, v)),
                |v| {
                    let counts: Vec<_> = cover.iter().copied().zip(v.ints[3..].to_vec()).collect();
                    global_cardinality(&v.ints[..3], &counts)
                },
            );
        }
    }
}
