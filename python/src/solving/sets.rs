//! Terms whose values are sets.

use pyo3::prelude::*;
use valenz_solver::prelude::*;

use super::model::{Model, Variable};
use super::term::{Term, malformed};

impl Model {
    pub(super) fn set(&mut self, term: &Term) -> PyResult<SetVar> {
        let term = self.set_term(term)?;
        Ok(self.space.set_of(term))
    }

    pub(super) fn sets(&mut self, list: &Term) -> PyResult<Vec<SetVar>> {
        list.each(|term| self.set(term))
    }

    /// The outermost operation stays one, because the solver knows more of its size that way.
    pub(super) fn set_term(&mut self, term: &Term) -> PyResult<set::Term> {
        if let Some(Variable::Set(set)) = self.named(term) {
            return Ok(set.into());
        }
        Ok(match term.call() {
            ("elements", [elements]) => elements.elements()?.into(),
            (operator @ ("|" | "&" | "-" | "^"), [first, others @ ..]) => {
                let mut result = self.set_term(first)?;
                for other in others {
                    let (a, b) = (self.space.set_of(result), self.set(other)?);
                    result = match operator {
                        "|" => a | b,
                        "&" => a & b,
                        "-" => a - b,
                        _ => a ^ b,
                    };
                }
                result
            }
            ("union", [parts]) => {
                let parts = self.sets(parts)?;
                let whole = self.within(&parts);
                self.space.post(set::union(parts, whole));
                whole.into()
            }
            ("select", [options, index]) => {
                let (options, index) = (self.sets(options)?, self.int(index)?);
                let chosen = self.within(&options);
                let is_index = int::member(index, 0..options.len() as i64);
                self.partial(set::select(&options, index, chosen), is_index, chosen.has_size(0));
                chosen.into()
            }
            ("select_union", [options, indices]) => {
                let (options, indices) = (self.sets(options)?, self.set(indices)?);
                let whole = self.within(&options);
                let are_indices = indices.subset_of(IntSet::from(0..options.len() as i64));
                let union = set::select_union(&options, indices, whole);
                self.partial(union, are_indices, whole.has_size(0));
                whole.into()
            }
            _ => return Err(malformed()),
        })
    }

    /// A variable that may have any element of these.
    fn within(&mut self, sets: &[SetVar]) -> SetVar {
        let uppers: Vec<IntSet> = sets.iter().map(|&set| self.space.upper(set)).collect();
        self.space.set(IntSet::union_of(uppers.iter().flat_map(IntSet::ranges)))
    }
}
