//! Terms whose values are integers. All that is not linear gets a variable of its own.

use pyo3::prelude::*;
use valenz_solver::Bits;
use valenz_solver::int::Sum;
use valenz_solver::prelude::*;

use super::model::{Model, Variable};
use super::term::{Term, too_large, within_range};

/// A sum, with bounds on its value.
pub struct Linear {
    pub sum: Sum,
    low: i128,
    high: i128,
}

impl Linear {
    fn constant(value: i64) -> Self {
        Self { sum: value.into(), low: value.into(), high: value.into() }
    }

    fn plus(self, other: Self) -> Self {
        let (low, high) =
            (self.low.saturating_add(other.low), self.high.saturating_add(other.high));
        Self { sum: self.sum + other.sum, low, high }
    }

    fn times(self, factor: i64) -> Self {
        let [a, b] = [self.low, self.high].map(|bound| bound.saturating_mul(factor.into()));
        Self { sum: self.sum * factor, low: a.min(b), high: a.max(b) }
    }
}

impl Model {
    pub(super) fn linear(&mut self, term: &Term) -> PyResult<Linear> {
        if let Term::Number(value) = *term {
            return Ok(Linear::constant(value));
        }
        Ok(match term.call() {
            ("+", terms) => {
                let add = |sum: Linear, term| Ok::<_, PyErr>(sum.plus(self.linear(term)?));
                terms.iter().try_fold(Linear::constant(0), add)?
            }
            ("negative", [term]) => self.linear(term)?.times(-1),
            ("*", [Term::Number(factor), term] | [term, Term::Number(factor)]) => {
                self.linear(term)?.times(*factor)
            }
            _ => match self.function(term)? {
                Some(x) => self.of(x),
                None => Linear { sum: self.boolean(term)?.into(), low: 0, high: 1 },
            },
        })
    }

    pub(super) fn int(&mut self, term: &Term) -> PyResult<IntVar> {
        match self.function(term)? {
            Some(x) => Ok(x),
            None => self.linear(term).and_then(|linear| self.equal_to(linear)),
        }
    }

    pub(super) fn ints(&mut self, list: &Term) -> PyResult<Vec<IntVar>> {
        list.each(|term| self.int(term))
    }

    /// The variable for a term that is neither linear nor a truth value.
    fn function(&mut self, term: &Term) -> PyResult<Option<IntVar>> {
        if let Some(Variable::Int(x)) = self.named(term) {
            return Ok(Some(x));
        }
        Ok(Some(match term.call() {
            ("*", [Term::Number(_), _] | [_, Term::Number(_)]) => return Ok(None),
            ("*", [x, y]) => {
                let (x, y) = (self.int(x)?, self.int(y)?);
                self.product(x, y)?
            }
            (operator @ ("//" | "%"), [x, y]) => {
                let (x, y) = (self.int(x)?, self.int(y)?);
                self.floor_division(x, y, operator == "%")?
            }
            ("**", [x, y]) => {
                let (x, y) = (self.int(x)?, self.int(y)?);
                self.power(x, y)?
            }
            ("abs", [x]) => {
                let x = self.int(x)?;
                let size = self.between(0, self.magnitude(x))?;
                self.space.post(int::absolute(x, size));
                size
            }
            (extreme @ ("minimum" | "maximum"), [terms]) => {
                let terms = self.ints(terms)?;
                let result = self.one_of(&terms);
                match extreme {
                    "minimum" => self.space.post(int::minimum(&terms, result)),
                    _ => self.space.post(int::maximum(&terms, result)),
                }
                result
            }
            ("select", [options, index]) => self.selected(options, index)?,
            ("count", [terms, value]) => {
                let (terms, value) = (self.ints(terms)?, self.int(value)?);
                let total = self.space.int(0..=terms.len() as i64);
                self.space.post(int::count(&terms, value, total));
                total
            }
            ("size", [set]) => {
                let set = self.set_term(set)?;
                self.space.size_of(set)
            }
            (end @ ("min" | "max"), [set]) => {
                let set = self.set(set)?;
                let elements: IntSet = self.space.upper(set);
                let least = elements.first().unwrap_or(0);
                let x = self.space.int(least..=elements.last().unwrap_or(0));
                let has_ends = set.has_size(0).negation();
                match end {
                    "min" => self.partial(set::min(set, x), has_ends, x.equals(least)),
                    _ => self.partial(set::max(set, x), has_ends, x.equals(least)),
                }
                x
            }
            ("weight", [set, weights]) => {
                let (set, mut weights) = (self.set(set)?, weights.rows()?);
                let elements: IntSet = self.space.upper(set);
                weights.retain(|&[element, _]| elements.contains(element));
                let sizes = weights.iter().map(|&[_, weight]| i128::from(weight).abs());
                let most = within_range(sizes.sum::<i128>() + 1)?;
                let total = self.space.int(-most..=most);
                self.space.post(set::weight(set, weights.into_iter().map(Into::into), total));
                total
            }
            _ => return Ok(None),
        }))
    }

    fn of(&self, x: IntVar) -> Linear {
        Linear { sum: x.into(), low: self.space.min(x).into(), high: self.space.max(x).into() }
    }

    fn magnitude(&self, x: IntVar) -> i128 {
        self.space.min(x).abs().max(self.space.max(x).abs()).into()
    }

    fn between(&mut self, low: i128, high: i128) -> PyResult<IntVar> {
        Ok(self.space.int(within_range(low)?..=within_range(high)?))
    }

    fn equal_to(&mut self, Linear { sum, low, high }: Linear) -> PyResult<IntVar> {
        let x = self.between(low, high)?;
        self.space.post(x.equals(sum));
        Ok(x)
    }

    /// A variable that may take the value of any of these.
    fn one_of(&mut self, options: &[IntVar]) -> IntVar {
        let bounds = options.iter().map(|&x| (self.space.min(x), self.space.max(x)));
        let values = IntSet::union_of(bounds);
        self.space.int(values)
    }

    fn product(&mut self, x: IntVar, y: IntVar) -> PyResult<IntVar> {
        let [a, b] = [self.space.min(y), self.space.max(y)].map(|bound| self.of(x).times(bound));
        let product = self.between(a.low.min(b.low), a.high.max(b.high))?;
        self.space.post(int::times(x, y, product));
        Ok(product)
    }

    /// The quotient or the remainder as Python has them. The solver rounds towards 0 instead.
    fn floor_division(&mut self, x: IntVar, y: IntVar, wants_rest: bool) -> PyResult<IntVar> {
        let most = self.magnitude(x);
        let (quotient, rest) = (self.between(-most, most)?, self.between(-most, most)?);
        let division = int::quotient(x, y, quotient).and(int::remainder(x, y, rest));
        self.partial(division, y.differs_from(0), quotient.equals(0).and(rest.equals(0)));
        if self.space.min(x) >= 0 && self.space.min(y) >= 0 {
            return Ok(if wants_rest { rest } else { quotient });
        }
        let signs_differ = self.space.reify(logic::or([
            rest.less_than(0).and(y.greater_than(0)),
            rest.greater_than(0).and(y.less_than(0)),
        ]));
        let step = self.space.bool_to_int(signs_differ);
        let (sum, most) = match wants_rest {
            true => (rest + self.product(step, y)?, self.magnitude(y)),
            false => (quotient - step, most),
        };
        self.equal_to(Linear { sum, low: -most, high: most })
    }

    /// An exponent below 0 gives no integer, and so no value.
    fn power(&mut self, x: IntVar, y: IntVar) -> PyResult<IntVar> {
        let exponent = self.space.max(y).clamp(0, u32::MAX.into()) as u32;
        let most = self.magnitude(x).max(1).checked_pow(exponent).ok_or_else(too_large)?;
        let power = self.between(-most, most)?;
        self.partial(int::power(x, y, power), y.at_least(0), power.equals(0));
        Ok(power)
    }

    fn selected(&mut self, options: &Term, index: &Term) -> PyResult<IntVar> {
        let (options, index) = (self.ints(options)?, self.int(index)?);
        let (chosen, is_index) =
            (self.one_of(&options), int::member(index, 0..options.len() as i64));
        let default = chosen.equals(self.space.min(chosen));
        match options.iter().map(|&x| self.space.fixed(x)).collect::<Option<Vec<_>>>() {
            Some(values) => self.partial(int::lookup(&values, 0, index, chosen), is_index, default),
            None => self.partial(int::element(&options, 0, index, chosen), is_index, default),
        }
        Ok(chosen)
    }
}
