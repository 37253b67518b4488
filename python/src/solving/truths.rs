//! Terms that are true or false: they are posted, or else tied to a Boolean.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use valenz_solver::int::{Automaton, Task};
use valenz_solver::prelude::*;

use super::model::{Model, Variable};
use super::term::{Term, malformed};

/// An automaton's table has a cell for each state and each symbol from the least to the greatest.
const MOST_CELLS: i128 = 1 << 24;

impl Model {
    pub(super) fn post(&mut self, term: &Term) -> PyResult<()> {
        match term.call() {
            ("and", parts) => parts.iter().try_for_each(|part| self.post(part)),
            _ => self.constrain(term, None),
        }
    }

    pub(super) fn boolean(&mut self, term: &Term) -> PyResult<BoolVar> {
        if let Some(Variable::Bool(b)) = self.named(term) {
            return Ok(b);
        } else if let ("not", [opposite]) = term.call() {
            return Ok(!self.boolean(opposite)?);
        }
        let (holds, outer) = (self.space.bool(), self.guards.replace(Vec::new()));
        self.constrain(term, Some(holds))?;
        let guards = std::mem::replace(&mut self.guards, outer).unwrap_or_default();
        if guards.is_empty() {
            return Ok(holds);
        }
        Ok(self.space.reify(logic::all_of(guards.into_iter().chain([holds]))))
    }

    fn booleans(&mut self, terms: &[Term]) -> PyResult<Vec<BoolVar>> {
        terms.iter().map(|term| self.boolean(term)).collect()
    }

    fn constrain(&mut self, term: &Term, tie: Option<BoolVar>) -> PyResult<()> {
        macro_rules! put {
            ($constraint:expr) => {{
                let constraint = $constraint;
                match tie {
                    Some(b) => self.space.post(constraint.iff(b)),
                    None => self.space.post(constraint),
                }
            }};
        }
        match term.call() {
            ("variable" | "not", _) if tie.is_none() => put!(logic::all_of([self.boolean(term)?])),
            ("and", parts) => put!(logic::all_of(self.booleans(parts)?)),
            ("or", parts) => put!(logic::any_of(self.booleans(parts)?)),
            ("xor", parts) => put!(logic::odd(self.booleans(parts)?)),

            (comparison @ ("==" | "!=" | "<=" | "<" | ">=" | ">"), [x, y]) => {
                let (x, y) = (self.linear(x)?.sum, self.linear(y)?.sum);
                put!(match comparison {
                    "==" => x.equals(y),
                    "!=" => x.differs_from(y),
                    "<=" => x.at_most(y),
                    "<" => x.less_than(y),
                    ">=" => x.at_least(y),
                    _ => x.greater_than(y),
                });
            }
            ("is_in", [x, set]) => match set.call() {
                ("elements", [values]) => put!(int::member(self.int(x)?, values.values()?)),
                _ => put!(set::member(self.int(x)?, self.set(set)?)),
            },
            ("all_different", [xs]) => put!(int::all_different(self.ints(xs)?)),
            ("table", [xs, rows]) => {
                let xs = self.ints(xs)?;
                put!(int::Table::new(xs.len(), rows.each(Term::numbers)?).has_row(xs));
            }
            ("regular", [xs, moves, accepting]) => {
                put!(int::regular(&self.ints(xs)?, &automaton(&moves.rows()?, accepting)?));
            }
            ("inverse", [f, g]) => put!(int::inverse((&self.ints(f)?, 0), (&self.ints(g)?, 0))),
            ("circuit", [next]) => put!(int::circuit(&self.ints(next)?, 0)),
            ("global_cardinality", [xs, values, counts]) => {
                let counts: Vec<_> =
                    values.numbers()?.into_iter().zip(self.ints(counts)?).collect();
                put!(int::global_cardinality(&self.ints(xs)?, &counts));
            }
            ("lex_less", [a, b]) => put!(int::lex_less(&self.ints(a)?, &self.ints(b)?)),
            ("lex_at_most", [a, b]) => put!(int::lex_at_most(&self.ints(a)?, &self.ints(b)?)),
            ("value_precede", [earlier, later, xs]) => {
                put!(int::value_precede(earlier.number()?, later.number()?, &self.ints(xs)?));
            }
            ("disjunctive", [starts, durations]) => {
                put!(int::disjunctive(&self.spells(starts, durations)?))
            }
            ("cumulative", [starts, durations, demands, capacity]) => {
                let tasks = self.spells(starts, durations)?.into_iter().zip(self.ints(demands)?);
                let task = |((start, duration), demand)| Task::new(start, duration, demand);
                put!(int::cumulative(&tasks.map(task).collect::<Vec<_>>(), self.int(capacity)?));
            }

            ("equal", [a, b]) => put!(set::equal(self.set(a)?, self.set(b)?)),
            ("differ", [a, b]) => put!(set::differ(self.set(a)?, self.set(b)?)),
            ("subset", [a, b]) => put!(set::subset(self.set(a)?, self.set(b)?)),
            ("precedes", [a, b]) => put!(set::less(self.set(a)?, self.set(b)?)),
            ("convex", [set]) => put!(set::convex(self.set(set)?)),
            ("all_disjoint", [sets]) => put!(set::all_disjoint(&self.sets(sets)?)),
            ("at_most_one", [sets]) => put!(set::at_most_one(&self.sets(sets)?)),
            ("seq", [sets]) => put!(set::seq(self.sets(sets)?)),
            ("partition", [parts, whole]) => {
                put!(set::disjoint_union(self.sets(parts)?, self.set(whole)?));
            }
            ("channel", [owners, sets]) => {
                put!(set::channel(&self.ints(owners)?, &self.sets(sets)?))
            }
            _ => return Err(malformed()),
        }
        Ok(())
    }

    /// The start and the duration of each task.
    fn spells(&mut self, starts: &Term, durations: &Term) -> PyResult<Vec<(IntVar, IntVar)>> {
        Ok(self.ints(starts)?.into_iter().zip(self.ints(durations)?).collect())
    }
}

/// Each move is a state, a symbol and the next state. States count from 0, which is the start.
fn automaton(moves: &[[i64; 3]], accepting: &Term) -> PyResult<Automaton> {
    let accepting = accepting.numbers()?;
    let symbols = || moves.iter().map(|&[_, symbol, _]| symbol);
    let (first, last) = (symbols().min().unwrap_or(0), symbols().max().unwrap_or(0));
    let states = moves.iter().flat_map(|&[from, _, to]| [from, to]).chain(accepting.clone());
    let (states, width) = (states.max().unwrap_or(0) + 1, last - first + 1);
    if i128::from(states) * i128::from(width) > MOST_CELLS {
        return Err(PyValueError::new_err(
            "the automaton is too large; number its symbols closely",
        ));
    }
    let mut rows = vec![vec![None; width as usize]; states as usize];
    for &[from, symbol, to] in moves {
        rows[from as usize][(symbol - first) as usize] = Some(to as usize);
    }
    Ok(Automaton::new(&rows, first, 0, IntSet::from_iter(accepting)))
}
