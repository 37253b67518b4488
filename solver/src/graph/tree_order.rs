//! The relative positions of variables that denote nodes of one tree (Koller and Niehren, 4.2).
//!
//! One propagator stands for the disjunctions over all pairs. It keeps the four relations path
//! consistent, a whole row of pairs at a time, so it prunes at least what the two-way ones do.

use std::sync::Arc;

use crate::constraint::posting;
use crate::{
    Bits, Conflict, Constraint, Cost, Event, IntVar, Narrowing, Propagation, Propagator, SetCell,
    SetVar, Space, Status, Store, Watch, Width, Words, with_bits,
};

/// How one node divides the nodes `0..n` of its tree.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Regions {
    /// Those at the same place, itself among them.
    pub eq: SetVar,
    /// Those strictly below it.
    pub down: SetVar,
    /// Those strictly above it.
    pub up: SetVar,
    /// All others.
    pub disj: SetVar,
    /// `eq ⊎ down`
    pub eqdown: SetVar,
    /// `eq ⊎ up`
    pub equp: SetVar,
}

impl Regions {
    /// Six unconstrained sets over `0..nodes`.
    pub fn new(space: &mut Space, nodes: usize) -> Self {
        let all = crate::Mask::below(nodes);
        Self::of([(); 6].map(|()| space.set_within(&all, nodes)))
    }

    fn of([eq, down, up, disj, eqdown, equp]: [SetVar; 6]) -> Self {
        Self { eq, down, up, disj, eqdown, equp }
    }

    /// The sets, in the order of the fields.
    pub fn sets(&self) -> [SetVar; 6] {
        [self.eq, self.down, self.up, self.disj, self.eqdown, self.equp]
    }
}

/// The `nodes` are places in one tree, and their [`Regions`] are true to it.
///
/// The choice variable of `x < y` is `choices[y(y − 1)/2 + x]`. It is 1 if the two are equal, 2 if
/// `x` is above `y`, 3 if `y` is above `x`, and 4 if they are disjoint.
///
/// # Panics
///
/// Unless there is one choice variable for each pair.
pub fn tree_order(nodes: &[Regions], choices: &[IntVar]) -> impl Constraint + use<> {
    let count = nodes.len();
    let pairs = (0..count).flat_map(|y| (0..y).map(move |x| (x as u32, y as u32))).collect();
    let operands = Arc::new(Operands { nodes: nodes.into(), choices: choices.into(), pairs });
    assert_eq!(choices.len(), operands.pairs.len(), "one choice variable for each pair");
    posting(move |space| {
        let sets = operands.nodes.iter().flat_map(Regions::sets);
        with_bits!(space.width(sets).max(Width::of_count(count)), B => {
            let all = B::range(0, count as i64 - 1);
            let cells = (0..count).map(|_| [(); 4].map(|()| space.set_cell(&all))).collect();
            let (rows, fresh) = (Vec::new(), vec![B::default(); count]);
            let matrix = Matrix { all, rows, fresh, pending: B::default(), changed: B::default() };
            space.post(TreeOrder { operands, cells, matrix });
        });
    })
}

struct Operands {
    nodes: Vec<Regions>,
    choices: Vec<IntVar>,
    /// For each choice variable, its nodes.
    pairs: Vec<(u32, u32)>,
}

/// The nodes that may be equal to, below, above and disjoint from one node.
type Row<B> = [B; 4];

/// For each relation in a row, its converse.
const CONVERSE: [usize; 4] = [0, 2, 1, 3];

#[derive(Clone)]
struct TreeOrder<B> {
    operands: Arc<Operands>,
    /// The rows as the last run left them.
    cells: Arc<[Row<SetCell>]>,
    matrix: Matrix<B>,
}

impl<B: Bits> TreeOrder<B> {
    fn read_regions(&mut self, store: &Store, x: usize) -> Narrowing {
        let (sets, all) = (self.operands.nodes[x].sets(), &self.matrix.all);
        let [eq, down, up, disj, eqdown, equp] = sets.map(|set| store.upper::<B>(set));
        let [is_eq, is_down, is_up, is_disj, is_eqdown, is_equp] =
            sets.map(|s| store.lower::<B>(s));
        let others = all.without(x as i64);
        let allowed = [
            eq.and(&eqdown).and(&equp).minus(&is_down.or(&is_up).or(&is_disj)),
            down.and(&eqdown).and(&others).minus(&is_equp.or(&is_eq).or(&is_up).or(&is_disj)),
            up.and(&equp).and(&others).minus(&is_eqdown.or(&is_eq).or(&is_down).or(&is_disj)),
            disj.and(&others).minus(&is_eqdown.or(&is_equp).or(&is_eq).or(&is_down).or(&is_up)),
        ];
        self.matrix.narrow(x, &allowed)
    }

    fn read_choice(&mut self, store: &mut Store, pair: usize) -> Narrowing {
        let (choice, (x, y)) = (self.operands.choices[pair], self.operands.pairs[pair]);
        store.at_least(choice, 1)?;
        store.at_most(choice, 4)?;
        let (values, all) = (store.values::<Words<1>>(choice), &self.matrix.all);
        let allowed = [1, 2, 3, 4]
            .map(|value| if values.contains(value) { all.clone() } else { all.without(y.into()) });
        self.matrix.narrow(x as usize, &allowed)
    }

    fn write(&self, store: &mut Store, y: usize) -> Narrowing {
        let (row, all) = (&self.matrix.rows[y], &self.matrix.all);
        let mut changed = B::default();
        for (&cell, possible) in self.cells[y].iter().zip(row) {
            let lost = store.recall::<B>(cell).minus(possible);
            if !lost.is_empty() {
                store.remember(cell, possible);
                changed = changed.or(&lost);
            }
        }
        let choices = &self.operands.choices[y * y.saturating_sub(1) / 2..];
        for x in changed.between(0, y as i64 - 1).iter() {
            let possible = (1..=4).filter(|&value| row[CONVERSE[value as usize - 1]].contains(x));
            let values = possible.fold(Words::<1>::default(), |values, value| values.with(value));
            store.keep_values(choices[x as usize], &values)?;
        }
        let ([eq, down, up, disj], regions) = (row, self.operands.nodes[y]);
        let (eqdown, equp) = (eq.or(down), eq.or(up));
        for (set, inside, outside) in [
            (regions.eq, eq, down.or(up).or(disj)),
            (regions.down, down, equp.or(disj)),
            (regions.up, up, eqdown.or(disj)),
            (regions.disj, disj, eqdown.or(up)),
            (regions.eqdown, &eqdown, up.or(disj)),
            (regions.equp, &equp, down.or(disj)),
        ] {
            store.keep_only(set, inside)?;
            store.include_all(set, &all.minus(&outside))?;
        }
        Ok(())
    }
}

impl<B: Bits> Propagator for TreeOrder<B> {
    fn subscribe(&self, watch: &mut Watch) {
        let Operands { nodes, choices, .. } = &*self.operands;
        for (x, regions) in nodes.iter().enumerate() {
            watch.tag(x).on_each(&regions.sets(), Event::BOUNDS);
        }
        for (pair, &choice) in choices.iter().enumerate() {
            watch.tag(nodes.len() + pair).on(choice, Event::ANY);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        self.matrix.load(self.cells.iter().map(|row| row.map(|cell| store.recall(cell))));
        loop {
            while let Some(tag) = store.next_change() {
                match tag.checked_sub(self.cells.len()) {
                    None => self.read_regions(store, tag)?,
                    Some(pair) => self.read_choice(store, pair)?,
                }
            }
            self.matrix.close()?;
            let changed = std::mem::take(&mut self.matrix.changed);
            if changed.is_empty() {
                return Ok(Status::Fixpoint.unless_entailed(self.matrix.is_decided()));
            }
            changed.iter().try_for_each(|x| self.write(store, x as usize))?;
        }
    }

    fn cost(&self) -> Cost {
        Cost::Quadratic
    }
}

/// The relations that are still possible between each two nodes.
#[derive(Clone)]
struct Matrix<B> {
    all: B,
    rows: Vec<Row<B>>,
    /// For each row, the columns whose change has not been composed with other rows yet.
    fresh: Vec<B>,
    /// The rows that have such columns.
    pending: B,
    /// The rows that have changed since they were written.
    changed: B,
}

impl<B: Bits> Matrix<B> {
    fn load(&mut self, rows: impl Iterator<Item = Row<B>>) {
        self.rows.clear();
        self.rows.extend(rows);
        self.fresh.fill(B::default());
        (self.pending, self.changed) = Default::default();
    }

    /// Narrows row `x`, and column `x` with it.
    #[inline]
    fn narrow(&mut self, x: usize, allowed: &Row<B>) -> Narrowing {
        let (node, mut touched) = (B::only(x as i64), B::default());
        for (relation, allowed) in allowed.iter().enumerate() {
            let lost = self.rows[x][relation].minus(allowed);
            self.rows[x][relation] = self.rows[x][relation].and(allowed);
            for y in lost.iter().map(|y| y as usize) {
                let mirror = &mut self.rows[y][CONVERSE[relation]];
                (*mirror, self.fresh[y]) = (mirror.minus(&node), self.fresh[y].or(&node));
            }
            touched = touched.or(&lost);
        }
        if touched.is_empty() {
            return Ok(());
        }
        self.fresh[x] = self.fresh[x].or(&touched);
        self.pending = self.pending.or(&touched).or(&node);
        self.changed = self.changed.or(&self.pending);
        let [eq, down, up, disj] = &self.rows[x];
        if eq.or(down).or(up).or(disj) == self.all { Ok(()) } else { Err(Conflict) }
    }

    /// Path consistency: `x` stands to any `z` in a way that fits how `y` stands to both.
    fn close(&mut self) -> Narrowing {
        while !self.pending.is_empty() {
            for x in std::mem::take(&mut self.pending).iter().map(|x| x as usize) {
                let mut allowed = self.rows[x].clone();
                for y in std::mem::take(&mut self.fresh[x]).iter() {
                    let via = self.compose(x, y);
                    allowed = std::array::from_fn(|relation| allowed[relation].and(&via[relation]));
                }
                self.narrow(x, &allowed)?;
            }
        }
        Ok(())
    }

    /// The row that `x` may have, going by its relation to `y` and the row of `y`.
    #[inline]
    fn compose(&self, x: usize, y: i64) -> Row<B> {
        let ([eq, down, up, disj], all) = (&self.rows[y as usize], &self.all);
        let mut row = Row::<B>::default();
        let mut admit = |relation: usize, allowed: Row<&B>| {
            if self.rows[x][relation].contains(y) {
                row = std::array::from_fn(|k| row[k].or(allowed[k]));
            }
        };
        admit(0, [eq, down, up, disj]);
        admit(1, [up, all, up, disj]);
        admit(2, [down, down, &eq.or(up).or(down), &down.or(disj)]);
        admit(3, [disj, disj, &up.or(disj), all]);
        row
    }

    fn is_decided(&self) -> bool {
        self.rows.iter().all(|[eq, down, up, disj]| {
            !eq.intersects(down) && !up.intersects(disj) && !eq.or(down).intersects(&up.or(disj))
        })
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning, one_int_is_open};
    for count in 1..=4 {
        let regions = |choices: &[i64]| {
            let choice = |x: usize, y: usize| match x.cmp(&y) {
                std::cmp::Ordering::Equal => 1,
                std::cmp::Ordering::Less => choices[y * (y - 1) / 2 + x],
                _ => [0, 1, 3, 2, 4, 5][choices[x * (x - 1) / 2 + y] as usize],
            };
            let dominates = |x, y| matches!(choice(x, y), 1 | 2);
            let triples = (0..count * count * count).map(|t| [t, t / count, t / count / count]);
            // Dominance is transitive, and the nodes above any one are in a line.
            let is_tree = triples.map(|triple| triple.map(|t| t % count)).all(|[x, y, z]| {
                (!(dominates(x, y) && dominates(y, z)) || dominates(x, z))
                    && !(dominates(x, z) && dominates(y, z) && choice(x, y) == 4)
            });
            let sets = (0..count).flat_map(|x| {
                [&[1][..], &[2], &[3], &[4], &[1, 2], &[1, 3]].map(|values| {
                    (0..count as i64).filter(|&y| values.contains(&choice(x, y as usize))).collect()
                })
            });
            (is_tree && choices.iter().all(|c| (1..=4).contains(c))).then(|| sets.collect())
        };
        let harness = Harness::new()
            .prunes(Pruning::Domains)
            .once(one_int_is_open)
            .rounds(if count < 4 { 120 } else { 12 });
        let harness = harness.ints(count * (count - 1) / 2, if count < 4 { 0..=5 } else { 1..=4 });
        harness.sets(6 * count, 0..=count as i64).check_function(regions, |v| {
            let nodes: Vec<_> = v.sets.as_chunks().0.iter().copied().map(Regions::of).collect();
            tree_order(&nodes, &v.ints)
        });
    }
}
