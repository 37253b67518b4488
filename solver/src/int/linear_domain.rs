//! Linear equations on whole domains, as the indices into a matrix need them.

use super::relation::{Operator, Relation};
use super::{Sum, table};
use crate::constraint::{negatable, posting};
use crate::{
    Bits, Constraint, Cost, Domains, Event, IntVar, Propagation, Propagator, Reason, Space, Status,
    Store, Watch,
};

/// The most combinations of values that are listed in a table.
const MAX_ROWS: u64 = 1 << 12;
/// The most values that the operands of [`Grid`] may span.
const MAX_SPAN: i64 = 1 << 16;

/// `left = right`. It prunes whole domains if they are small enough, and else bounds.
pub fn equal_domains(left: impl Into<Sum>, right: impl Into<Sum>) -> impl Constraint {
    let equation = Relation::new(left.into() - right, Operator::Equal);
    let negation = equation.clone().negation();
    let post = move |space: &mut Space| {
        let Some(sum) = equation.clone().small_sum(space) else { return space.post(equation) };
        let shift = matches!(sum.terms[..], [_] | [(1, _), (-1, _)] | [(-1, _), (1, _)]);
        if let Some(grid) = Grid::of(space, &sum) {
            space.post(grid);
        } else if let Some((variables, rows)) = (!shift).then(|| solutions(space, sum)).flatten() {
            space.post(table(&variables, rows));
        } else {
            space.post(equation);
        }
    };
    negatable(posting(post), negation)
}

/// The variables and all solutions of `sum = 0`, if they are few.
fn solutions(domains: &Domains, mut sum: Sum) -> Option<(Vec<IntVar>, Vec<Vec<i64>>)> {
    sum.terms.sort_by_key(|&(_, x)| domains.size(x));
    let (&(last_factor, last), rest) = sum.terms.split_last()?;
    if rest.iter().map(|&(_, x)| domains.size(x)).fold(1, u64::saturating_mul) > MAX_ROWS {
        return None;
    }
    let mut partial = vec![(sum.constant, Vec::new())];
    for &(factor, x) in rest {
        let values = domains.domain(x);
        let extend = |(total, row): &(i128, Vec<i64>), value: i64| {
            (total + factor * i128::from(value), [&row[..], &[value]].concat())
        };
        partial = partial.iter().flat_map(|it| values.iter().map(|v| extend(it, v))).collect();
    }
    let complete = |(total, mut row): (i128, Vec<i64>)| {
        row.push((-total / last_factor) as i64);
        (total % last_factor == 0 && domains.allows(last, *row.last()?)).then_some(row)
    };
    let rows = partial.into_iter().filter_map(complete).collect();
    Some((sum.terms.iter().map(|&(_, x)| x).collect(), rows))
}

/// `cell = stride · row + column + offset`. For each row, it compares 64 columns at a time.
#[derive(Clone)]
struct Grid {
    cell: IntVar,
    row: IntVar,
    column: IntVar,
    stride: i64,
    offset: i64,
    /// The supported values, from the word of the least one on.
    columns: Vec<u64>,
    cells: Vec<u64>,
}

impl Grid {
    fn of(domains: &Domains, sum: &Sum) -> Option<Self> {
        let terms: [(i128, IntVar); 3] = sum.terms.as_slice().try_into().ok()?;
        let narrow = terms.iter().all(|&(_, x)| domains.max(x) - domains.min(x) < MAX_SPAN);
        let turns = (0..3).map(|turn| [0, 1, 2].map(|k| terms[(turn + k) % 3]));
        let fitting = turns.filter(|[_, a, b]| narrow && a.0.abs() == 1 && b.0 == -a.0);
        let [(stride, row), a, b] = fitting.min_by_key(|[row, ..]| domains.size(row.1))?;
        let ((sign, column), (_, cell)) =
            if domains.size(a.1) < domains.size(b.1) { (a, b) } else { (b, a) };
        let (stride, offset) = ((sign * stride) as i64, (sign * sum.constant) as i64);
        Some(Self { cell, row, column, stride, offset, columns: Vec::new(), cells: Vec::new() })
    }
}

impl Propagator for Grid {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&[self.cell, self.row, self.column], Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        let Self { cell, row, column, stride, offset, ref mut columns, ref mut cells } = *self;
        // `cells` has a spare word at either end, for windows that stick out.
        let (first_column, first_cell) = (store.min(column) >> 6, (store.min(cell) >> 6) - 1);
        columns.clear();
        columns.resize(((store.max(column) >> 6) - first_column + 1) as usize, 0);
        cells.clear();
        cells.resize(((store.max(cell) >> 6) - first_cell + 2) as usize, 0);
        store.retain(row, |domains, value| {
            let mut supported = false;
            for (index, supports) in (first_column..).zip(columns.iter_mut()) {
                let base = stride * value + offset + 64 * index;
                let common = domains.word(column, index) & domains.window(cell, base);
                if common != 0 {
                    let (word, shift) = (((base >> 6) - first_cell) as usize, (base & 63) as u32);
                    cells[word] |= common << shift;
                    cells[word + 1] |= common.unbounded_shr(64 - shift);
                    (*supports, supported) = (*supports | common, true);
                }
            }
            supported
        })?;
        for (x, first, kept) in [(column, first_column, columns), (cell, first_cell, cells)] {
            for (index, kept) in (first..).zip(kept) {
                store.remove_word(x, index, store.word(x, index) & !*kept)?;
            }
        }
        Ok(Status::Fixpoint.unless_entailed(store.is_fixed(row) && store.is_fixed(column)))
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Self { cell, row, column, stride, offset, .. } = *self;
        let terms = [(i128::from(stride), row), (1, column), (-1, cell)];
        let (first, last) = (why.root().min(row), why.root().max(row));
        why.is_off_zero(terms.into_iter(), offset.into())
            || why.refutes_options(row, (first, (last - first + 1) as usize), |why, k| {
                why.differ(cell, column, stride * (first + k as i64) + offset)
            })
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    let all: [&[i64]; 7] =
        [&[2], &[1, 1], &[1, -1], &[3, 1, -1], &[1, -64, -1], &[2, 3, -4], &[1, 2, -1, 1]];
    for factors in all {
        Harness::new()
            .prunes(Pruning::Domains)
            .ints(factors.len(), [-2, -1, 0, 1, 3, 63, 64])
            .rounds(30)
            .check(
                |v| factors.iter().zip(&v.ints).map(|(a, x)| a * x).sum::<i64>() == 2,
                |v| {
                    equal_domains(factors.iter().zip(&v.ints).map(|(&a, &x)| a * x).sum::<Sum>(), 2)
                },
            );
    }
}
