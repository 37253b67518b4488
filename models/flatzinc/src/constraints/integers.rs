//! The built-ins on integers.

use valenz_solver::int::Sum;
use valenz_solver::prelude::*;

use super::{same_length, table, zip};
use crate::builder::Fault;

table! { builder;
    int_eq(x: Sum, y: Sum) => x.equals(y);
    int_ne(x: Sum, y: Sum) => x.differs_from(y);
    int_le(x: Sum, y: Sum) => x.at_most(y);
    int_lt(x: Sum, y: Sum) => x.less_than(y);
    int_ge(x: Sum, y: Sum) => x.at_least(y);
    int_gt(x: Sum, y: Sum) => x.greater_than(y);
    int_plus(x: Sum, y: Sum, z: Sum) => (x + y).equals(z);
    int_lin_eq(factors: Vec<i64>, xs: Vec<Sum>, c: Sum) => weighted(factors, xs)?.equals(c);
    int_lin_ne(factors: Vec<i64>, xs: Vec<Sum>, c: Sum) => weighted(factors, xs)?.differs_from(c);
    int_lin_le(factors: Vec<i64>, xs: Vec<Sum>, c: Sum) => weighted(factors, xs)?.at_most(c);
    int_lin_lt(factors: Vec<i64>, xs: Vec<Sum>, c: Sum) => weighted(factors, xs)?.less_than(c);
    int_in(x: IntVar, values: IntSet) => int::member(x, values);
    int_abs(x: IntVar, size: IntVar) => int::absolute(x, size);
    int_times(x: IntVar, y: IntVar, z: IntVar) => int::times(x, y, z);
    int_div(x: IntVar, y: IntVar, z: IntVar) => int::quotient(x, y, z);
    int_mod(x: IntVar, y: IntVar, z: IntVar) => int::remainder(x, y, z);
    int_pow(x: IntVar, y: IntVar, z: IntVar) => int::power(x, y, z);
    int_pow_fixed(x: IntVar, y: IntVar, z: IntVar) => int::power(x, y, z);
    int_max(x: IntVar, y: IntVar, z: IntVar) => int::maximum(&[x, y], z);
    int_min(x: IntVar, y: IntVar, z: IntVar) => int::minimum(&[x, y], z);
    array_int_maximum(result: IntVar, xs: Vec<IntVar>) => int::maximum(&xs, result);
    array_int_minimum(result: IntVar, xs: Vec<IntVar>) => int::minimum(&xs, result);
    array_int_element(index: IntVar, options: Vec<i64>, chosen: IntVar) =>
        int::lookup(&options, 1, index, chosen);
    valenz_lookup_bounds(index: IntVar, options: Vec<i64>, chosen: IntVar) =>
        int::lookup_bounds(&options, 1, index, chosen);
    array_var_int_element(index: IntVar, options: Vec<IntVar>, chosen: IntVar) =>
        int::element(&options, 1, index, chosen);
    valenz_lin_eq_domain(factors: Vec<i64>, xs: Vec<Sum>, c: Sum) =>
        int::equal_domains(weighted(factors, xs)?, c);
    valenz_indicators(x: IntVar, equal: Vec<i64>, a: Vec<BoolVar>, unequal: Vec<i64>, b: Vec<BoolVar>) =>
        int::indicators(x, &[zip(equal, a)?, zip(unequal, b.iter().map(|&b| !b).collect())?].concat());
}

/// `Σ factors[i] · operands[i]`
pub(super) fn weighted(factors: Vec<i64>, operands: Vec<impl Into<Sum>>) -> Result<Sum, Fault> {
    same_length(&factors, &operands)?;
    Ok(factors.into_iter().zip(operands).map(|(factor, operand)| factor * operand.into()).sum())
}
