//! The built-ins on Booleans.

use valenz_solver::int::Sum;
use valenz_solver::logic::{all_of, any_of, equivalent, xor};
use valenz_solver::prelude::*;

use super::integers::weighted;
use super::table;

table! { builder;
    bool2int(a: BoolVar, x: Sum) => a.equals(x);
    bool_eq(a: BoolVar, b: BoolVar) => equivalent(a, b);
    bool_ne(a: BoolVar, b: BoolVar) => xor(a, b);
    bool_not(a: BoolVar, b: BoolVar) => xor(a, b);
    bool_le(a: BoolVar, b: BoolVar) => any_of([!a, b]);
    bool_lt(a: BoolVar, b: BoolVar) => all_of([!a, b]);
    bool_and(a: BoolVar, b: BoolVar) => all_of([a, b]);
    bool_or(a: BoolVar, b: BoolVar) => any_of([a, b]);
    bool_xor(a: BoolVar, b: BoolVar) => xor(a, b);
    bool_and(a: BoolVar, b: BoolVar, r: BoolVar) => all_of([a, b]).iff(r);
    bool_or(a: BoolVar, b: BoolVar, r: BoolVar) => any_of([a, b]).iff(r);
    bool_xor(a: BoolVar, b: BoolVar, r: BoolVar) => xor(a, b).iff(r);
    array_bool_and(all: Vec<BoolVar>) => all_of(all);
    array_bool_or(some: Vec<BoolVar>) => any_of(some);
    array_bool_and(all: Vec<BoolVar>, r: BoolVar) => all_of(all).iff(r);
    array_bool_or(some: Vec<BoolVar>, r: BoolVar) => any_of(some).iff(r);
    bool_clause(positive: Vec<BoolVar>, negative: Vec<BoolVar>) =>
        any_of(positive.into_iter().chain(negative.into_iter().map(|b| !b)));
    bool_lin_eq(factors: Vec<i64>, bs: Vec<BoolVar>, c: Sum) => weighted(factors, bs)?.equals(c);
    bool_lin_ne(factors: Vec<i64>, bs: Vec<BoolVar>, c: Sum) =>
        weighted(factors, bs)?.differs_from(c);
    bool_lin_le(factors: Vec<i64>, bs: Vec<BoolVar>, c: Sum) => weighted(factors, bs)?.at_most(c);
    bool_lin_lt(factors: Vec<i64>, bs: Vec<BoolVar>, c: Sum) => weighted(factors, bs)?.less_than(c);
    array_bool_xor(literals: Vec<BoolVar>) => logic::odd(literals);
    array_bool_element(index: IntVar, options: Vec<BoolVar>, chosen: BoolVar) =>
        int::element(&builder.as_ints(&options), 1, index, builder.as_int(chosen));
    array_var_bool_element(index: IntVar, options: Vec<BoolVar>, chosen: BoolVar) =>
        int::element(&builder.as_ints(&options), 1, index, builder.as_int(chosen));
}
