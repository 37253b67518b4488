//! Treeness and yields (Duchier, sections 4.5 and 4.6), as one incremental propagator.
//!
//! It reads the yields as a matrix, in both directions:
//!
//! - by rows, `yield(h) = {h} ⊎ ⋃ { yield(d) | d ∈ daughters(h) }`, a union-selection;
//! - by columns, `path(d) = {d} ⊎ ⟨path(0), …, path(n − 1), ∅⟩[mother(d)]`, a selection, where
//!   `path(d) = { h | d ∈ yield(h) }`.
//!
//! Either would define the yields. Each prunes things that the other misses.

use std::marker::PhantomData;

use crate::constraint::posting;
use crate::cpu::accelerated_for;
use crate::{
    Bits, Conflict, Constraint, Cost, Event, IntVar, Narrowing, Propagation, Propagator, SetCell,
    SetVar, Space, Status, Store, Watch, Width, set, with_bits,
};

/// The nodes `0..n` form one tree, where `n` is the number of `mothers`.
///
/// The root's mother is `n`. `daughters[h]` are the nodes whose mother is `h`, so `daughters[n]`
/// holds just the root. `yields[h]` is `h` and every node below it.
///
/// # Panics
///
/// Unless there are `n + 1` daughter sets and `n` yields.
pub fn tree(
    mothers: &[IntVar],
    daughters: &[SetVar],
    yields: &[SetVar],
) -> impl Constraint + use<> {
    assert!(daughters.len() == mothers.len() + 1 && yields.len() == mothers.len());
    let (mothers, daughters, yields) = (mothers.to_vec(), daughters.to_vec(), yields.to_vec());
    posting(move |space| {
        space.post(set::channel(&mothers, &daughters));
        let sets = daughters.iter().chain(&yields).copied();
        with_bits!(space.width(sets).max(Width::of_count(daughters.len())), B => {
            let tree = Tree::<B>::new(space, &mothers, &daughters, &yields);
            space.post(tree);
        });
    })
}

#[derive(Clone, Copy)]
struct Node {
    mother: IntVar,
    daughters: SetVar,
    subtree: SetVar,
    /// The bounds of `subtree` when last seen.
    seen: Bounds,
    /// The transposition of all nodes' `seen`.
    path: Bounds,
}

#[derive(Clone, Copy)]
struct Bounds {
    lower: SetCell,
    upper: SetCell,
}

#[derive(Clone)]
struct Tree<B> {
    nodes: Vec<Node>,
    /// The nodes whose yield is not fixed.
    open: SetCell,
    bits: PhantomData<B>,
}

/// The rows and columns that are due for revision.
#[derive(Default)]
struct Due<B> {
    rows: B,
    columns: B,
}

impl<B: Bits> Tree<B> {
    fn new(space: &mut Space, mothers: &[IntVar], daughters: &[SetVar], yields: &[SetVar]) -> Self {
        let all = B::range(0, mothers.len() as i64 - 1);
        // Leaves are many, and need not be taken off the paths one by one.
        let is_leaf = |&h: &i64| space.card_max(daughters[h as usize]) == 0;
        let inner = all.iter().filter(is_leaf).fold(all.clone(), |inner, leaf| inner.without(leaf));
        let node = |i: usize| {
            let itself = B::only(i as i64);
            let below = if itself.is_subset(&inner) { &all } else { &itself };
            let [seen, path] = [below, &inner.or(&itself)].map(|upper| Bounds {
                lower: space.set_cell(&itself),
                upper: space.set_cell(upper),
            });
            Node { mother: mothers[i], daughters: daughters[i], subtree: yields[i], seen, path }
        };
        let nodes = (0..mothers.len()).map(node).collect();
        Self { nodes, open: space.set_cell(&all), bits: PhantomData }
    }

    /// One round of revisions, so that cheaper propagators can join in before the next.
    #[inline(always)]
    fn revise(&self, store: &mut Store) -> Propagation {
        let (count, mut due) = (self.root(), Due::<B>::default());
        if count == 0 {
            return Err(Conflict);
        }
        while let Some(tag) = store.next_change() {
            let tag = tag as i64;
            if tag < count {
                store.at_least(self.node(tag).mother, 0)?;
                store.at_most(self.node(tag).mother, count)?;
                due.columns = due.columns.with(tag);
                due.rows = due.rows.with(tag);
            } else if tag < 2 * count {
                store.keep_only(self.node(tag - count).daughters, &B::range(0, count - 1))?;
                due.rows = due.rows.with(tag - count);
            } else {
                self.transpose(store, tag - 2 * count, &mut due)?;
            }
        }
        let version = store.version();
        for h in due.rows.without(count).iter() {
            self.revise_row(store, h)?;
        }
        for d in due.columns.iter() {
            self.revise_column(store, d)?;
        }
        let settled = store.version() == version && store.recall::<B>(self.open).is_empty();
        let entailed = settled && self.nodes.iter().all(|node| store.is_fixed(node.mother));
        Ok(Status::Active.unless_entailed(entailed))
    }

    #[inline]
    fn node(&self, i: i64) -> &Node {
        &self.nodes[i as usize]
    }

    #[inline]
    fn root(&self) -> i64 {
        self.nodes.len() as i64
    }

    /// Copies what has changed in the yield of `h` to the paths.
    #[inline(always)]
    fn transpose(&self, store: &mut Store, h: i64, due: &mut Due<B>) -> Narrowing {
        let Node { subtree, seen, mother, .. } = *self.node(h);
        let (former_lower, former_upper) = (store.recall(seen.lower), store.recall(seen.upper));
        store.include_all::<B>(subtree, &former_lower)?;
        store.keep_only::<B>(subtree, &former_upper)?;
        let (lower, upper) = (store.lower::<B>(subtree), store.upper::<B>(subtree));
        let (gained, lost) = (lower.minus(&former_lower), former_upper.minus(&upper));
        store.remember(seen.lower, &lower);
        store.remember(seen.upper, &upper);
        if lower == upper {
            store.remember(self.open, &store.recall::<B>(self.open).without(h));
        }
        let mut below = gained.or(&lost);
        for d in gained.iter() {
            let node = self.node(d);
            store.toggle::<B>(node.path.lower, h);
            below = below.or(&store.upper(node.daughters));
        }
        for d in lost.iter() {
            let node = self.node(d);
            store.toggle::<B>(node.path.upper, h);
            below = below.or(&store.upper(node.daughters));
        }
        due.columns = due.columns.or(&below);
        due.rows = due.rows.with(h).or(&store.values(mother));
        Ok(())
    }

    #[inline(always)]
    fn revise_row(&self, store: &mut Store, h: i64) -> Narrowing {
        let Node { mother, daughters, subtree, .. } = *self.node(h);
        let all = B::range(0, self.root() - 1);
        if store.min(mother) == self.root() {
            store.include_all(subtree, &all)?;
        }
        let (room, certain) = (store.upper::<B>(subtree).without(h), store.lower::<B>(daughters));
        let (mut lower, mut upper, mut misfits) = (B::only(h), B::only(h), B::default());
        for d in store.upper::<B>(daughters).iter() {
            let below = self.node(d).subtree;
            let needed = store.lower::<B>(below);
            if !needed.is_subset(&room) {
                misfits = misfits.with(d);
                continue;
            }
            if certain.contains(d) {
                store.keep_only(below, &room)?;
                lower = lower.or(&needed);
            }
            upper = upper.or(&store.upper(below));
        }
        store.exclude_all(daughters, &misfits)?;
        store.include_all(subtree, &lower)?;
        store.keep_only(subtree, &upper)?;
        if store.max(mother) == self.root() && store.upper::<B>(subtree) != all {
            store.remove(mother, self.root())?;
        }
        Ok(())
    }

    #[inline(always)]
    fn revise_column(&self, store: &mut Store, d: i64) -> Narrowing {
        let Node { mother, path, subtree, .. } = *self.node(d);
        let certain = store.recall::<B>(path.lower).without(d);
        let possible = store.recall::<B>(path.upper).without(d);
        let path_of = |store: &Store, h: i64| match self.nodes.get(h as usize) {
            Some(node) => (store.recall::<B>(node.path.lower), store.recall::<B>(node.path.upper)),
            None => (B::default(), B::default()),
        };
        let (mut common, mut offered, mut misfits) = (possible.clone(), B::default(), B::default());
        for h in store.values::<B>(mother).iter() {
            let (lower, upper) = path_of(store, h);
            if lower.is_subset(&possible) && certain.is_subset(&upper) {
                (common, offered) = (common.and(&lower), offered.or(&upper));
            } else {
                misfits = misfits.with(h);
            }
        }
        store.remove_values(mother, &misfits)?;
        // Moving all that is below `d` along with it saves a round for each level.
        let below = store.lower::<B>(subtree);
        for h in common.minus(&certain).iter() {
            store.include_all(self.node(h).subtree, &below)?;
        }
        for h in possible.minus(&offered).iter() {
            let beside = !store.may_contain(subtree, h);
            store.exclude_all(
                self.node(h).subtree,
                &if beside { below.clone() } else { B::only(d) },
            )?;
        }
        if let Some(m) = store.fixed(mother) {
            for h in certain.minus(&common).iter() {
                store.include(self.node(h).subtree, m)?;
            }
            for h in offered.minus(&possible).iter() {
                store.exclude(self.node(h).subtree, m)?;
            }
        }
        Ok(())
    }
}

impl<B: Bits> Propagator for Tree<B> {
    fn subscribe(&self, watch: &mut Watch) {
        let count = self.nodes.len();
        for (i, node) in self.nodes.iter().enumerate() {
            watch.tag(i).on(node.mother, Event::ANY);
            watch.tag(count + i).on(node.daughters, Event::BOUNDS);
            watch.tag(2 * count + i).on(node.subtree, Event::BOUNDS);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        accelerated_for::<B, _>(
            #[inline(always)]
            || self.revise(store),
        )
    }

    fn cost(&self) -> Cost {
        Cost::Quadratic
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::harness::{Harness, Pruning, Values, one_int_is_open};

    /// The daughter sets and then the yields, if the mothers form a tree.
    fn sets_of(mothers: &[i64]) -> Option<Vec<BTreeSet<i64>>> {
        let count = mothers.len();
        let mut sets = vec![BTreeSet::new(); 2 * count + 1];
        for (d, &mother) in mothers.iter().enumerate() {
            sets[..=count].get_mut(mother as usize)?.insert(d as i64);
            let mut above = d;
            while above != count {
                sets[count + 1..].get_mut(above)?.insert(d as i64).then_some(())?;
                above = mothers[above] as usize;
            }
        }
        (sets[count].len() == 1).then_some(sets)
    }

    fn holds(v: &Values) -> bool {
        sets_of(&v.ints).is_some_and(|sets| sets == v.sets)
    }

    #[test]
    fn agrees_with_enumeration() {
        for n in 0..=2 {
            Harness::new()
                .prunes(Pruning::Domains)
                .ints(n, -1..=n as i64)
                .sets(2 * n + 1, 0..=1)
                .check(holds, |v| tree(&v.ints, &v.sets[..=n], &v.sets[n + 1..]));
        }
    }

    #[test]
    fn agrees_with_enumeration_of_larger_trees() {
        Harness::new()
            .prunes(Pruning::Domains)
            .once(one_int_is_open)
            .ints(5, 0..=5)
            .sets(11, 0..=4)
            .rounds(150)
            .check_function(sets_of, |v| tree(&v.ints, &v.sets[..=5], &v.sets[6..]));
    }
}
