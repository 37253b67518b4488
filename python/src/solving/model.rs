//! A space, with the variables that Python knows by their numbers.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyFrozenSet;
use valenz_solver::prelude::*;
use valenz_solver::{Bits, Domains, Var};

use super::search::{Plan, Search};
use super::term::{Term, malformed};
use crate::progress::Page;
use crate::watch::{Allowance, Watch};

#[derive(Clone, Copy)]
pub enum Variable {
    Int(IntVar),
    Bool(BoolVar),
    Set(SetVar),
}

impl From<Variable> for Var {
    fn from(variable: Variable) -> Self {
        match variable {
            Variable::Int(x) => x.into(),
            Variable::Bool(b) => b.into(),
            Variable::Set(set) => set.into(),
        }
    }
}

impl Variable {
    pub fn value(self, py: Python, solution: &Domains) -> PyResult<Py<PyAny>> {
        match self {
            Self::Int(x) => solution.value(x).into_py_any(py),
            Self::Bool(b) => solution.value(b).into_py_any(py),
            Self::Set(set) => PyFrozenSet::new(py, solution.value(set).iter())?.into_py_any(py),
        }
    }
}

type Ranges = Vec<(i64, i64)>;

#[derive(Clone, Default)]
#[pyclass(module = "valenz._native")]
pub struct Model {
    pub(super) space: Space,
    pub(super) variables: Vec<Variable>,
    /// While a constraint is being reified: what must be true for its operands to have values.
    pub(super) guards: Option<Vec<BoolVar>>,
}

#[pymethods]
impl Model {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn copy(&self) -> Self {
        self.clone()
    }

    /// Declares the next variable, or posts a constraint. A failure may leave a part of it behind.
    fn take(&mut self, step: Term) -> PyResult<()> {
        let variable = match step.call() {
            ("post", [constraint]) => return self.post(constraint),
            ("int", [values]) => Variable::Int(self.space.int(values.values()?)),
            ("bool", []) => Variable::Bool(self.space.bool()),
            ("set", [lower, upper]) => {
                Variable::Set(self.space.set_between(lower.elements()?, upper.elements()?))
            }
            ("define int", [term]) => Variable::Int(self.int(term)?),
            ("define bool", [term]) => Variable::Bool(self.boolean(term)?),
            ("define set", [term]) => Variable::Set(self.set(term)?),
            _ => return Err(malformed()),
        };
        self.variables.push(variable);
        Ok(())
    }

    fn propagate(&mut self, py: Python) -> PyResult<&'static str> {
        let watch = Watch::default();
        let limits = watch.limits(Allowance::default());
        Ok(match watch.run(py, || self.space.status_within(&limits))? {
            SpaceStatus::Failed => "failed",
            SpaceStatus::Solved => "solved",
            _ => "open",
        })
    }

    /// A set's lower and upper bound. Any other variable has no lower one, and its values.
    fn domain(&self, number: usize) -> PyResult<(Ranges, Ranges)> {
        let (lower, upper): (IntSet, IntSet) = match self.variable(number)? {
            Variable::Int(x) => (IntSet::default(), self.space.domain(x)),
            Variable::Set(set) => (self.space.lower(set), self.space.upper(set)),
            Variable::Bool(b) => {
                let truth = self.space.truth(b).map(i64::from);
                (IntSet::default(), (truth.unwrap_or(0)..=truth.unwrap_or(1)).into())
            }
        };
        Ok((lower.ranges().collect(), upper.ranges().collect()))
    }

    fn describe(&self, number: usize) -> PyResult<String> {
        Ok(match self.variable(number)? {
            Variable::Bool(b) => match self.space.truth(b) {
                Some(true) => "True",
                Some(false) => "False",
                None => "{False, True}",
            }
            .into(),
            other => self.space.describe(other),
        })
    }

    fn search(&self, plan: Plan) -> PyResult<Search> {
        Search::new(self, &plan)
    }

    fn explore(&self, py: Python, plan: Plan, names: Vec<String>) -> PyResult<Page> {
        Search::new(self, &plan)?.explore(py, names)
    }
}

impl Model {
    pub(super) fn variable(&self, number: usize) -> PyResult<Variable> {
        self.variables.get(number).copied().ok_or_else(malformed)
    }

    /// The variable that a term is, if it is one.
    pub(super) fn named(&self, term: &Term) -> Option<Variable> {
        let ("variable", [Term::Number(number)]) = term.call() else { return None };
        self.variables.get(usize::try_from(*number).ok()?).copied()
    }

    /// Defines the result of a function that has a value only where `domain` holds. Elsewhere the
    /// constraint around it is false, and `default` keeps the result from multiplying solutions.
    pub(super) fn partial(
        &mut self,
        definition: impl Constraint,
        domain: impl Constraint,
        default: impl Constraint,
    ) {
        let Some(guards) = &mut self.guards else {
            self.space.post(domain);
            return self.space.post(definition);
        };
        let is_defined = self.space.reify(domain);
        self.space.post(definition.when(is_defined));
        self.space.post(default.when(!is_defined));
        guards.push(is_defined);
    }
}
