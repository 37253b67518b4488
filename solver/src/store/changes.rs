//! What the trail says has happened to the variables. Only a search that learns asks.

use super::int_read::{BITS, HOLES, Holes, MAX, MIN};
use super::set_read::Card;
use super::{Domains, Store};
use crate::sets::range_word;
use crate::sets::sealed::Convert;
use crate::{Bits, IntSet, IntVar, SetVar, Var};

/// What has happened to a run of values, elements or sizes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Change {
    /// They were the least values of an integer, or the least sizes of a set, and are gone.
    Min,
    /// They were the greatest, and are gone.
    Max,
    /// They have left the inside of an integer's domain, or a set's upper bound.
    Gap,
    /// The value is an integer's only one, or the elements have joined a set's lower bound.
    Taken,
}

/// A cell with its content before and after a write.
type Write = (usize, u64, u64);

/// Reads the trail as changes of variables.
#[derive(Clone)]
pub(crate) struct Reader {
    /// By cell, its variable's id.
    owners: Vec<Option<u32>>,
    variables: Vec<Var>,
    writes: Vec<Write>,
}

impl Reader {
    pub fn new(domains: &Domains, variables: &[Var]) -> Self {
        let mut owners = vec![None; domains.cells.len()];
        for &variable in variables {
            let cells = match variable {
                Var::Int(x) => match domains.holes(x) {
                    Holes::Bits { first } => {
                        x.cell as usize..Domains::bit_cell(x, first, domains.max(x) >> 6) + 1
                    }
                    _ => x.cell as usize..x.cell as usize + BITS,
                },
                Var::Set(set) => set.cell as usize..(set.cell + 1 + 2 * set.words.max(1)) as usize,
            };
            owners[cells].fill(Some(variable.id() as u32));
        }
        Self { owners, variables: variables.to_vec(), writes: Vec::new() }
    }

    /// Reports the changes since a [`Store::version`], oldest first, each with its first and last
    /// value. It takes the writes back and makes them again.
    pub fn read(
        &mut self,
        store: &mut Store,
        since: usize,
        mut report: impl FnMut(Var, Change, i64, i64),
    ) {
        let domains = &mut store.domains;
        self.writes.clear();
        for &(cell, former) in store.trail[since..].iter().rev() {
            if self.owners[cell as usize].is_some() {
                let content = std::mem::replace(&mut domains.cells[cell as usize], former);
                self.writes.push((cell as usize, former, content));
            }
        }
        self.writes.reverse();
        for writes in self.writes.chunk_by(|a, b| self.owners[a.0] == self.owners[b.0]) {
            let Some(owner) = self.owners[writes[0].0] else { continue };
            let variable = self.variables[owner as usize];
            let mut report = |change, low, high| {
                if low <= high {
                    report(variable, change, low, high);
                }
            };
            match variable {
                Var::Int(x) => domains.redo_int(x, writes, &mut report),
                Var::Set(set) => domains.redo_set(set, writes, &mut report),
            }
        }
    }
}

fn report_word(index: i64, mut bits: u64, mut report: impl FnMut(i64, i64)) {
    while bits != 0 {
        let start = bits.trailing_zeros();
        let end = start + (bits >> start).trailing_ones();
        report(64 * index + i64::from(start), 64 * index + i64::from(end) - 1);
        bits &= u64::MAX.unbounded_shl(end);
    }
}

impl Domains {
    fn redo_int(&mut self, x: IntVar, writes: &[Write], report: &mut impl FnMut(Change, i64, i64)) {
        let before = (self.min(x), self.max(x));
        writes.iter().for_each(|&(cell, _, content)| self.cells[cell] = content);
        let (min, max) = (self.min(x), self.max(x));
        report(Change::Min, before.0, min - 1);
        report(Change::Max, max + 1, before.1);
        if min == max {
            let is_new = before.0 < before.1;
            return if is_new {
                report(Change::Taken, min, max)
            };
        }
        for &(cell, former, content) in writes {
            match (cell - x.cell as usize, self.holes(x)) {
                (MIN | MAX, _) => {}
                (HOLES, _) => {
                    let values = |code| match Holes::decode(code) {
                        Holes::Ranges(heap) => self.ranges[heap].between(min, max),
                        _ => IntSet::range(min, max),
                    };
                    let lost = values(former).minus(&values(content));
                    lost.ranges().for_each(|(low, high)| report(Change::Gap, low, high));
                }
                (offset, Holes::Bits { first }) => {
                    let index = first + (offset - BITS) as i64;
                    let lost = former & !content & range_word(min, max, index);
                    report_word(index, lost, |low, high| report(Change::Gap, low, high));
                }
                _ => {}
            }
        }
    }

    fn redo_set(
        &mut self,
        set: SetVar,
        writes: &[Write],
        report: &mut impl FnMut(Change, i64, i64),
    ) {
        let words = set.words.max(1) as usize;
        for &(cell, former, content) in writes {
            self.cells[cell] = content;
            let Some(offset) = (cell - set.cell as usize).checked_sub(1) else {
                let [before, after] = [former, content].map(Card::decode);
                report(Change::Min, before.min as i64, after.min as i64 - 1);
                report(Change::Max, after.max as i64 + 1, before.max as i64);
                continue;
            };
            let (change, more, less) = match offset < words {
                true => (Change::Taken, content, former),
                false => (Change::Gap, former, content),
            };
            if set.words == 0 {
                let moved = self.sparse[more as usize].minus(&self.sparse[less as usize]);
                moved.to_ranges().ranges().for_each(|(low, high)| report(change, low, high));
            } else {
                let index = (offset % words) as i64;
                report_word(index, more & !less, |low, high| report(change, low, high));
            }
        }
    }

    /// The number of words that a clone copies.
    pub(crate) fn footprint(&self) -> usize {
        self.cells.len()
    }
}

impl Store {
    /// Until the next checkpoint or restoration, no heap entry is overwritten.
    pub(crate) fn keep_heaps(&mut self) {
        (self.level.ranges, self.level.sparse) = (usize::MAX, usize::MAX);
    }

    /// Brings together each variable's writes since a version. A compacted trail is in no order.
    pub(crate) fn group_writes(&mut self, since: usize) {
        self.trail[since..].sort_by_key(|&(cell, _)| cell);
    }
}
