//! An expression as plain data: a number, a list, or a tuple of an operator and its operands.

use pyo3::exceptions::{PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use valenz_solver::{IntSet, MAX_ELEMENT, MAX_INT};

pub enum Term {
    Number(i64),
    List(Vec<Term>),
    Call(String, Vec<Term>),
}

impl<'py> FromPyObject<'_, 'py> for Term {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        if let Ok(call) = object.cast::<PyTuple>() {
            let operands = call.iter().skip(1).map(|operand| operand.extract());
            Ok(Self::Call(call.get_item(0)?.extract()?, operands.collect::<PyResult<_>>()?))
        } else if object.is_instance_of::<PyList>() {
            object.extract().map(Self::List)
        } else {
            let number = object.extract::<i64>().map_err(|_| too_large())?;
            within_range(number.into()).map(Self::Number)
        }
    }
}

impl Term {
    /// The operator and its operands. A number or a list has none.
    pub fn call(&self) -> (&str, &[Self]) {
        if let Self::Call(operator, operands) = self { (operator, operands) } else { ("", &[]) }
    }

    pub fn number(&self) -> PyResult<i64> {
        if let Self::Number(number) = *self { Ok(number) } else { Err(malformed()) }
    }

    pub fn each<T>(&self, item: impl FnMut(&Self) -> PyResult<T>) -> PyResult<Vec<T>> {
        let Self::List(items) = self else { return Err(malformed()) };
        items.iter().map(item).collect()
    }

    pub fn numbers(&self) -> PyResult<Vec<i64>> {
        self.each(Self::number)
    }

    /// A list of lists, each of so many numbers.
    pub fn rows<const N: usize>(&self) -> PyResult<Vec<[i64; N]>> {
        self.each(|row| row.numbers()?.try_into().map_err(|_| malformed()))
    }

    /// A list of inclusive ranges.
    pub fn values(&self) -> PyResult<IntSet> {
        Ok(IntSet::union_of(self.rows()?.into_iter().map(|[low, high]| (low, high))))
    }

    /// The same, as the elements of a set.
    pub fn elements(&self) -> PyResult<IntSet> {
        let values = self.values()?;
        if values.ranges().any(|(low, high)| low < -MAX_ELEMENT || high > MAX_ELEMENT) {
            return Err(PyOverflowError::new_err("the elements of sets lie within ±(2**30 - 1)"));
        }
        Ok(values)
    }
}

pub fn within_range(number: i128) -> PyResult<i64> {
    (number.unsigned_abs() <= MAX_INT as u128).then_some(number as i64).ok_or_else(too_large)
}

pub fn too_large() -> PyErr {
    PyOverflowError::new_err("a value could leave the solver's range of ±(2**62 - 1)")
}

/// The Python classes make no such term.
pub fn malformed() -> PyErr {
    PyValueError::new_err("the expression is malformed")
}
