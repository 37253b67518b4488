//! The variables take the values of some row, on whole domains (Compact-Table: Demeulenaere and
//! others, 2016). The rows that remain are bits, and so are the rows that have each value.

use std::sync::Arc;

use super::open::Open;
use crate::constraint::posting;
use crate::logic::any_of;
use crate::{
    Bits, Cell, Conflict, Constraint, Cost, Event, IntSet, IntVar, Narrowing, Propagation,
    Propagator, Reason, Space, Status, Store, Watch,
};

const FEW_WORDS: usize = 4;

/// The rows of a table, indexed. Constraints that share one `Table` share its memory.
#[derive(Clone)]
pub struct Table {
    columns: Arc<[Column]>,
    rows: usize,
}

struct Column {
    /// Its distinct values, ascending.
    values: Vec<i64>,
    /// For each of them, the words whose bits are the rows that have it.
    supports: Vec<u64>,
    words: usize,
}

/// The variables take the values of one of the rows. A row of another length fits nothing.
pub fn table<R: AsRef<[i64]>>(
    variables: &[IntVar],
    rows: impl IntoIterator<Item = R>,
) -> impl Constraint {
    Table::new(variables.len(), rows).has_row(variables.to_vec())
}

impl Table {
    /// A table of those rows that have this many values.
    pub fn new(width: usize, rows: impl IntoIterator<Item: AsRef<[i64]>>) -> Self {
        let rows: Vec<_> = rows.into_iter().filter(|row| row.as_ref().len() == width).collect();
        let column = |k| Column::new(&rows.iter().map(|row| row.as_ref()[k]).collect::<Vec<_>>());
        Self { columns: (0..width).map(column).collect(), rows: rows.len() }
    }

    /// The variables take the values of some row, so they must be as many as the columns.
    pub fn has_row(self, variables: Vec<IntVar>) -> impl Constraint {
        posting(move |space: &mut Space| {
            if variables.len() != self.columns.len() {
                return space.post(any_of([]));
            }
            let rows = self.rows_for(&variables);
            let bits: Vec<_> = rows.iter().map(|&bits| space.cell(bits as i64)).collect();
            let live: Vec<_> =
                bits.iter().copied().enumerate().filter(|it| rows[it.0] != 0).collect();
            if live.is_empty() {
                return space.post(any_of([]));
            }
            let operand = |(x, column): (IntVar, &Column)| Operand {
                x,
                size: space.cell(-1),
                hints: vec![0; column.values.len()],
            };
            let operands = variables.into_iter().zip(self.columns.iter()).map(operand).collect();
            let live = Open::new(space, live);
            space.post(CompactTable {
                columns: self.columns,
                operands,
                live,
                bits,
                rows,
                starts: Vec::new(),
            });
        })
    }

    /// The rows that give a repeated variable one value.
    fn rows_for(&self, variables: &[IntVar]) -> Vec<u64> {
        let word = |k: usize| u64::MAX >> (64 * k + 64).saturating_sub(self.rows);
        let mut rows: Vec<u64> = (0..self.rows.div_ceil(64)).map(word).collect();
        for (k, x) in variables.iter().enumerate() {
            let Some(earlier) = variables[..k].iter().position(|y| y == x) else { continue };
            let (a, b) = (&self.columns[earlier], &self.columns[k]);
            let common = a.values.iter().filter(|value| b.values.binary_search(value).is_ok());
            for (word, bits) in rows.iter_mut().enumerate() {
                let both = |&v| a.support(a.rank(v))[word] & b.support(b.rank(v))[word];
                *bits &= common.clone().map(both).fold(0, |all, rows| all | rows);
            }
        }
        rows
    }
}

impl Column {
    fn new(entries: &[i64]) -> Self {
        let (mut values, words) = (entries.to_vec(), entries.len().div_ceil(64));
        values.sort_unstable();
        values.dedup();
        let mut column = Self { supports: vec![0; values.len() * words], values, words };
        for (row, &entry) in entries.iter().enumerate() {
            let start = column.rank(entry) * words;
            column.supports[start + row / 64] |= 1 << (row % 64);
        }
        column
    }

    /// The position of one of its values.
    #[inline]
    fn rank(&self, value: i64) -> usize {
        let guess = value.wrapping_sub(self.values[0]) as usize;
        if self.values.get(guess) == Some(&value) {
            return guess;
        }
        self.values.partition_point(|&earlier| earlier < value)
    }

    #[inline]
    fn support(&self, rank: usize) -> &[u64] {
        &self.supports[rank * self.words..][..self.words]
    }

    /// Cites that `x` has lost the entries of some of the rows, which are words with their indices,
    /// and drops those rows.
    fn rule_out(&self, why: &mut Reason, x: IntVar, rows: &mut Vec<(usize, u64)>) -> bool {
        let mut keep = |rank: usize, wanted: bool| {
            let (support, mut has_dropped) = (self.support(rank), false);
            rows.retain_mut(|(word, bits)| {
                let kept = *bits & if wanted { support[*word] } else { !support[*word] };
                has_dropped |= std::mem::replace(bits, kept) != kept;
                kept != 0
            });
            has_dropped
        };
        if let Some(Ok(rank)) =
            why.given_domain(x).single().map(|it| self.values.binary_search(&it))
        {
            keep(rank, true);
            return true;
        }
        let (left, values) = (why.domain(x), self.values.iter().copied().enumerate());
        let banned = values.filter(|&(rank, value)| !left.contains(value) && keep(rank, false));
        why.cite_outside(x, &banned.map(|it| it.1).collect())
    }
}

#[derive(Clone)]
struct Operand {
    x: IntVar,
    /// The size of the domain that the live rows reflect, or -1 before the first run.
    size: Cell,
    /// For each value, the word in which a row was last found for it.
    hints: Vec<u32>,
}

#[derive(Clone)]
struct CompactTable {
    columns: Arc<[Column]>,
    operands: Vec<Operand>,
    /// The words that have live rows: each one's index, and its bits.
    live: Open<(usize, Cell)>,
    /// The bits of every word, and a copy of the live ones that each update renews.
    bits: Vec<Cell>,
    rows: Vec<u64>,
    /// Where the supports of a domain's values start.
    starts: Vec<usize>,
}

impl CompactTable {
    /// Drops the rows whose entry in a column has left the domain. Tells whether there were any
    /// values that had left.
    fn update(&mut self, store: &mut Store, k: usize) -> Result<bool, Conflict> {
        let (Operand { x, size, .. }, column) = (&self.operands[k], &self.columns[k]);
        if store.get(*size) < 0 {
            store.keep_values(*x, &column.values.iter().copied().collect::<IntSet>())?;
        }
        let count = store.size(*x) as i64;
        if count == store.get(*size) {
            return Ok(false);
        }
        store.put(*size, count);
        let (starts, rows) = (&mut self.starts, &mut self.rows);
        starts.clear();
        store.each_value(*x, |value| starts.push(column.rank(value) * column.words));
        self.live.retain(store, |store, (word, bits)| {
            let allowed = starts.iter().fold(0, |rows, start| rows | column.supports[start + word]);
            rows[word] = store.get(bits) as u64 & allowed;
            store.put(bits, rows[word] as i64);
            rows[word] != 0
        });
        if self.live.get(store).is_empty() { Err(Conflict) } else { Ok(true) }
    }

    /// Removes the values of a column that no live row has.
    fn filter(&mut self, store: &mut Store, k: usize) -> Narrowing {
        let (Operand { x, size, hints }, column) = (&mut self.operands[k], &self.columns[k]);
        let (live, rows, mut count) = (self.live.get(store), &self.rows, 0);
        store.retain(*x, |domains, value| {
            let rank = column.rank(value);
            let support = column.support(rank);
            let common = |word: usize| support[word] & rows[word];
            // With few words left, looking at all of them beats guessing.
            let supported = if live.len() <= FEW_WORDS {
                live.iter().fold(0, |all, &(word, _)| all | common(word)) != 0
            } else {
                let hint = hints[rank] as usize;
                support[hint] & domains.get(self.bits[hint]) as u64 != 0 || {
                    let found = live.iter().find(|&&(word, _)| common(word) != 0);
                    found.map(|&(word, _)| hints[rank] = word as u32).is_some()
                }
            };
            count += i64::from(supported);
            supported
        })?;
        store.put(*size, count);
        Ok(())
    }
}

impl Propagator for CompactTable {
    fn subscribe(&self, watch: &mut Watch) {
        for (k, operand) in self.operands.iter().enumerate() {
            watch.tag(k).on(operand.x, Event::ANY);
        }
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        // The values of the only column that has changed keep their rows.
        let (mut changes, mut spared) = (0, None);
        while let Some(k) = store.next_change() {
            let started = store.get(self.operands[k].size) >= 0;
            if self.update(store, k)? {
                changes += 1;
                spared = (changes == 1 && started).then_some(k);
            }
        }
        let mut open = 0;
        for k in 0..self.operands.len() {
            let x = self.operands[k].x;
            if changes > 0 && spared != Some(k) && !store.is_fixed(x) {
                self.filter(store, k)?;
            }
            open += usize::from(!store.is_fixed(x));
        }
        Ok(Status::Fixpoint.unless_entailed(open < 2))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let root = |&(word, bits): &(usize, Cell)| (word, why.root().get(bits) as u64);
        let mut rows: Vec<_> = self.live.all().iter().map(root).collect();
        let mut columns: Vec<_> = self.operands.iter().map(|it| it.x).zip(&*self.columns).collect();
        columns.sort_by_cached_key(|&(x, _)| (!why.suspects(x), why.fixed(x).is_none()));
        columns.into_iter().all(|(x, column)| column.rule_out(why, x, &mut rows)) && rows.is_empty()
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    use rand::{Rng, SeedableRng};
    let mut rng = rand::rngs::SmallRng::seed_from_u64(0);
    let values = [-1, 0, 1, 2, 64, 5_000_000_000];
    for (width, count) in [(0, 0), (0, 1), (1, 3), (2, 0), (2, 12), (3, 20), (3, 64), (4, 300)] {
        let mut row = || (0..width).map(|_| values[rng.random_range(0..6)]).collect();
        let rows: Vec<Vec<i64>> = (0..count).map(|_| row()).collect();
        let (harness, table) = (Harness::new().prunes(Pruning::Domains), Table::new(width, &rows));
        harness
            .ints(width, values)
            .rounds(40)
            .check(|v| rows.contains(&v.ints), |v| table.clone().has_row(v.ints.clone()));
    }
}
