//! The built-ins on integers.

use valenz_solver::int::Sum;
use valenz_solver::prelude::*;

use super::{same_length, table};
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
}

/// `Σ factors[i] · operands[i]`
pub(super) fn weighted(factors: Vec<i64>, operands: Vec<impl Into<Sum>>) -> Result<Sum, Fault> {
    same_length(&factors, &operands)?;
    Ok(factors.into_iter().zip(operands).map(|(factor, operand)| factor * operand.into()).sum())
}
