//! The global constraints on integers, as `mznlib/` declares them.

use valenz_solver::Bits;
use valenz_solver::int::{Automaton, Strength, Table, Task};
use valenz_solver::logic::Clause;
use valenz_solver::prelude::*;

use super::{same_length, table, zip};
use crate::builder::{Builder, Fault};
use crate::program::Consistency;

table! { builder;
    fzn_all_different_int(xs: Vec<IntVar>) => int::all_different(xs).strength(strength(builder));
    valenz_all_different_shifted(xs: Vec<IntVar>, offsets: Vec<i64>) =>
        int::all_different_shifted(zip(xs, offsets)?).strength(strength(builder));
    valenz_table_int(xs: Vec<IntVar>, entries: Vec<i64>) => rows(builder, xs.len(), entries)?.has_row(xs);
    valenz_regular(xs: Vec<IntVar>, symbols: IntSet, next: Vec<i64>, start: i64, accepting: IntSet) =>
        int::regular(&xs, &automaton(&symbols, &next, start, &accepting)?);
    valenz_inverse(f: Vec<IntVar>, f_first: IntVar, g: Vec<IntVar>, g_first: IntVar) =>
        int::inverse((&f, first(builder, f_first)?), (&g, first(builder, g_first)?));
    valenz_circuit(next: Vec<IntVar>, start: IntVar) => int::circuit(&next, first(builder, start)?);
    fzn_count_eq(xs: Vec<IntVar>, value: IntVar, total: IntVar) => int::count(&xs, value, total);
    fzn_global_cardinality(xs: Vec<IntVar>, cover: Vec<i64>, counts: Vec<IntVar>) =>
        int::global_cardinality(&xs, &zip(cover, counts)?);
    fzn_global_cardinality_low_up(xs: Vec<IntVar>, cover: Vec<i64>, low: Vec<i64>, up: Vec<i64>) =>
        bounded_cardinality(&mut builder.space, &xs, zip(cover, zip(low, up)?)?);
    fzn_lex_less_int(a: Vec<IntVar>, b: Vec<IntVar>) => int::lex_less(&a, &b);
    fzn_lex_lesseq_int(a: Vec<IntVar>, b: Vec<IntVar>) => int::lex_at_most(&a, &b);
    fzn_value_precede_int(earlier: i64, later: i64, xs: Vec<IntVar>) =>
        int::value_precede(earlier, later, &xs);
    fzn_disjunctive(starts: Vec<IntVar>, durations: Vec<IntVar>) =>
        int::disjunctive(&zip(starts, durations)?);
    fzn_disjunctive_strict(starts: Vec<IntVar>, durations: Vec<IntVar>) =>
        int::disjunctive_strict(&zip(starts, durations)?);
    fzn_cumulative(starts: Vec<IntVar>, durations: Vec<IntVar>, demands: Vec<IntVar>, limit: IntVar) =>
        int::cumulative(&tasks(&starts, &durations, &demands)?, limit);
}

fn strength(builder: &Builder) -> Strength {
    match builder.consistency {
        Consistency::Unspecified => Strength::Adaptive,
        Consistency::Value => Strength::Value,
        Consistency::Bounds => Strength::Bounds,
        Consistency::Domain => Strength::Domain,
    }
}

/// The first index of an array: a constant within the range of variables.
fn first(builder: &Builder, index: IntVar) -> Result<i64, Fault> {
    builder.space.fixed(index).ok_or_else(|| "the first index must be a constant".into())
}

/// The table with these entries, row by row. Equal tables are indexed once.
fn rows(builder: &mut Builder, width: usize, entries: Vec<i64>) -> Result<Table, Fault> {
    if width == 0 || !entries.len().is_multiple_of(width) {
        return Err(format!("{} entries make no rows for {width} variables", entries.len()));
    }
    let known = builder.tables.entry((width, entries));
    Ok(known.or_insert_with_key(|(_, entries)| Table::new(width, entries.chunks(width))).clone())
}

/// MiniZinc counts states from 1, and 0 rejects.
fn automaton(
    symbols: &IntSet,
    next: &[i64],
    start: i64,
    accepting: &IntSet,
) -> Result<Automaton, Fault> {
    let count = symbols.len() as usize;
    let (Some(first), 1, true) =
        (symbols.first(), symbols.ranges().len(), next.len().is_multiple_of(count))
    else {
        return Err(
            "the symbols must be a range, and each state needs a transition for each".into()
        );
    };
    let state = |number: &i64| usize::try_from(number.saturating_sub(1)).ok();
    let rows: Vec<Vec<_>> = next.chunks(count).map(|row| row.iter().map(state).collect()).collect();
    Ok(Automaton::new(&rows, first, state(&start).unwrap_or(usize::MAX), accepting.shifted(-1)))
}

/// Each value of the cover occurs within its bounds.
fn bounded_cardinality(space: &mut Space, xs: &[IntVar], cover: Vec<(i64, (i64, i64))>) -> Clause {
    let counts: Vec<_> = cover.iter().map(|it| (it.0, space.int(0..=xs.len() as i64))).collect();
    space.post(int::global_cardinality(xs, &counts));
    counts.iter().zip(cover).map(|(count, (_, (low, up)))| int::member(count.1, low..=up)).collect()
}

fn tasks(starts: &[IntVar], durations: &[IntVar], demands: &[IntVar]) -> Result<Vec<Task>, Fault> {
    same_length(starts, durations).and(same_length(starts, demands))?;
    Ok((0..starts.len()).map(|k| Task::new(starts[k], durations[k], demands[k])).collect())
}
