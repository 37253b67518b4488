//! The built-ins and the global constraints on sets, and the calls that presolving fuses.

use valenz_solver::prelude::*;
use valenz_solver::set::Operator::{Difference, Intersection, SymmetricDifference, Union};
use valenz_solver::set::{Amount, Indexed};
use valenz_solver::{Bits, MAX_ELEMENT};

use super::{table, zip};
use crate::builder::{Builder, Fault, FromTerm};
use crate::program::Term;

table! { builder;
    set_in(x: IntVar, set: SetVar) => set::member(x, set);
    set_card(set: SetVar, size: Amount) => set::card(set, size);
    set_eq(a: SetVar, b: SetVar) => set::equal(a, b);
    set_ne(a: SetVar, b: SetVar) => set::differ(a, b);
    set_le(a: SetVar, b: SetVar) => set::less_or_equal(a, b);
    set_lt(a: SetVar, b: SetVar) => set::less(a, b);
    set_subset(a: SetVar, b: SetVar) => set::subset(a, b);
    set_superset(a: SetVar, b: SetVar) => set::subset(b, a);
    set_union(a: SetVar, b: SetVar, c: SetVar) => set::union([a, b], c);
    set_intersect(a: SetVar, b: SetVar, c: SetVar) => set::intersection(a, b, c);
    set_diff(a: SetVar, b: SetVar, c: SetVar) => set::difference(a, b, c);
    set_symdiff(a: SetVar, b: SetVar, c: SetVar) => set::symmetric_difference(a, b, c);
    array_set_element(index: IntVar, options: Vec<SetVar>, chosen: SetVar) =>
        set::select_indexed(indexed(1, options)?, index, chosen);
    array_var_set_element(index: IntVar, options: Vec<SetVar>, chosen: SetVar) =>
        set::select_indexed(indexed(1, options)?, index, chosen);

    fzn_disjoint(a: SetVar, b: SetVar) => set::disjoint(a, b);
    fzn_all_disjoint(sets: Vec<SetVar>) => set::all_disjoint(&sets);
    fzn_partition_set(parts: Vec<SetVar>, whole: SetVar) => set::disjoint_union(parts, whole);
    fzn_array_set_union(parts: Vec<SetVar>, whole: SetVar) => set::union(parts, whole);
    fzn_at_most1(sets: Vec<SetVar>) => set::at_most_one(&sets);
    fzn_value_precede_set(early: i64, late: i64, sets: Vec<SetVar>) =>
        set::value_precede(early, late, &sets);
    fzn_sum_set(elements: Vec<i64>, weights: Vec<i64>, set: SetVar, total: Amount) =>
        set::weight(set, zip(elements, weights)?, total);
    valenz_set_min(set: SetVar, x: IntVar) => set::min(set, x);
    valenz_set_max(set: SetVar, x: IntVar) => set::max(set, x);
    valenz_set_link(set: SetVar, elements: Vec<i64>, flags: Vec<BoolVar>) =>
        set::link(set, zip(elements, flags)?);
    valenz_int_set_channel(owners: Vec<IntVar>, i: i64, sets: Vec<SetVar>, j: i64) =>
        set::channel_indexed(indexed(i, owners)?, indexed(j, sets)?);
    valenz_inverse_set(rows: Vec<SetVar>, i: i64, columns: Vec<SetVar>, j: i64) =>
        set::inverse(indexed(i, rows)?, indexed(j, columns)?);
    valenz_range(array: Vec<IntVar>, first: i64, indices: SetVar, values: SetVar) =>
        set::range(indexed(first, array)?, indices, values);
    valenz_roots(array: Vec<IntVar>, first: i64, indices: SetVar, values: SetVar) =>
        set::roots(indexed(first, array)?, indices, values);

    valenz_union_card(a: SetVar, b: SetVar, size: Amount) => set::card_of(a, Union, b, size);
    valenz_intersect_card(a: SetVar, b: SetVar, size: Amount) =>
        set::card_of(a, Intersection, b, size);
    valenz_diff_card(a: SetVar, b: SetVar, size: Amount) => set::card_of(a, Difference, b, size);
    valenz_symdiff_card(a: SetVar, b: SetVar, size: Amount) =>
        set::card_of(a, SymmetricDifference, b, size);
    valenz_share_at_most(left: Vec<SetVar>, right: Vec<SetVar>, most: i64) =>
        set::share_at_most(zip(left, right)?, most.try_into().map_err(|_| "a negative size")?);
}

fn indexed<T>(first: i64, items: Vec<T>) -> Result<Indexed<T>, Fault> {
    Indexed::new(first, items).ok_or_else(|| format!("the indices must lie within ±{MAX_ELEMENT}"))
}

/// An integer, or the range that presolving leaves in place of one.
impl FromTerm for Amount {
    fn from_term(builder: &mut Builder, term: &Term) -> Result<Self, Fault> {
        match term {
            &Term::Int(value) => Ok(value.into()),
            Term::Set(range) if range.ranges().len() <= 1 => {
                Ok((range.first().unwrap_or(1)..=range.last().unwrap_or(0)).into())
            }
            _ => builder.get::<IntVar>(term).map(Self::from),
        }
    }
}
