//! A search of a model, which goes on when Python asks for the next solution.

use std::sync::Mutex;

use pyo3::prelude::*;
use valenz_report::wording::limit;
use valenz_solver::{Branching, Explorer, IntVar, Pick, Restarts, Stop, Try};

use super::model::{Model, Variable};
use super::term::{Term, too_large};
use crate::errors::chosen;
use crate::progress::{INTERRUPT, Page, Progress, counts, page};
use crate::watch::{Allowance, Watch, claim};

const PICKS: &[(&str, Pick)] = &[
    ("in-order", Pick::InOrder),
    ("first-fail", Pick::FirstFail),
    ("anti-first-fail", Pick::AntiFirstFail),
    ("smallest", Pick::Smallest),
    ("largest", Pick::Largest),
    ("most-constrained", Pick::MostConstrained),
    ("max-regret", Pick::MaxRegret),
    ("dom-wdeg", Pick::DomWDeg),
    ("random", Pick::Random),
];

const TRIES: &[(&str, Try)] = &[
    ("min", Try::Min),
    ("max", Try::Max),
    ("median", Try::Median),
    ("lower-half", Try::LowerHalf),
    ("upper-half", Try::UpperHalf),
    ("not-min", Try::NotMin),
    ("not-max", Try::NotMax),
    ("random", Try::Random),
];

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Plan {
    /// For each: the variables, how to pick one, and which value to try.
    branchings: Vec<(Vec<usize>, String, String)>,
    /// With whether less is better.
    objective: Option<(Term, bool)>,
    project: bool,
    learn: bool,
    restarts: Option<u64>,
    seed: u64,
    threads: usize,
    limits: Allowance,
}

#[pyclass(frozen, module = "valenz._native")]
pub struct Search {
    search: Mutex<valenz_solver::Search>,
    /// A projected solution has no value for some.
    variables: Vec<Option<Variable>>,
    objective: Option<IntVar>,
    has_helpers: bool,
    watch: Watch,
}

impl Search {
    pub(super) fn new(model: &Model, plan: &Plan) -> PyResult<Self> {
        let (mut model, watch) = (model.clone(), Watch::default());
        let objective = plan.objective.as_ref().map(|(term, _)| model.int(term)).transpose()?;
        let mut search = std::mem::take(&mut model.space).solutions();
        let all = || model.variables.iter().copied();
        let mut variables: Vec<_> = all().map(|one| (!plan.project).then_some(one)).collect();
        for (numbers, pick, value) in &plan.branchings {
            let some = numbers.iter().map(|&number| model.variable(number));
            let some = some.collect::<PyResult<Vec<_>>>()?;
            numbers.iter().zip(&some).for_each(|(&number, &one)| variables[number] = Some(one));
            let (pick, value) = (chosen("pick", pick, PICKS)?, chosen("value", value, TRIES)?);
            search = search.distribute(Branching::new(some, pick, value).seed(plan.seed));
        }
        search = match (plan.project, plan.learn) {
            (true, _) => search.project(),
            (false, true) if plan.branchings.is_empty() => {
                search.free(all(), plan.seed).learn(all(), plan.seed)
            }
            (false, true) => search.learn(all(), plan.seed),
            (false, false) => search.distribute(Branching::naive(all())),
        };
        if let Some((x, (_, minimizes))) = objective.zip(plan.objective.as_ref()) {
            search = if *minimizes { search.minimize(x) } else { search.maximize(x) };
        }
        if let Some(scale) = plan.restarts {
            search = search.restarts(Restarts::luby(scale));
        }
        let search = Mutex::new(search.threads(plan.threads).limits(watch.limits(plan.limits)));
        Ok(Self { search, variables, objective, has_helpers: plan.threads > 1, watch })
    }

    pub(super) fn explore(self, py: Python, names: Vec<String>) -> PyResult<Page> {
        let search = self.search.into_inner().expect("it has not run");
        if search.stopped() == Some(Stop::Overflow) {
            return Err(too_large());
        }
        self.watch.run(py, || {
            let shown = names.into_iter().zip(self.variables);
            let explorer =
                shown.fold(Explorer::new(), |explorer, (name, variable)| match variable {
                    Some(Variable::Bool(b)) => explorer.boolean(name, b),
                    Some(other) => explorer.variable(name, other),
                    None => explorer,
                });
            page(&explorer.explore(search), "Search tree")
        })
    }

    /// Among helpers, the searching thread may sleep, so it cannot be the one to look for Ctrl-C.
    fn run<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&mut valenz_solver::Search) -> T + Send,
    ) -> PyResult<T> {
        let work = || match &mut *claim(&self.search)? {
            search if search.stopped() == Some(Stop::Overflow) => Err(too_large()),
            search => Ok(work(search)),
        };
        self.watch.run(py, || match self.has_helpers {
            true => self.watch.oversee([work])?.remove(0),
            false => work(),
        })?
    }
}

/// The value of each variable, and of the objective.
type Values = (Vec<Option<Py<PyAny>>>, Option<i64>);

#[pymethods]
impl Search {
    fn next(&self, py: Python) -> PyResult<Option<Values>> {
        let Some(solution) = self.run(py, Iterator::next)? else { return Ok(None) };
        let value = |one: &Option<Variable>| one.map(|one| one.value(py, &solution)).transpose();
        let values = self.variables.iter().map(value).collect::<PyResult<_>>()?;
        Ok(Some((values, self.objective.map(|x| solution.value(x)))))
    }

    fn count_rest(&self, py: Python) -> PyResult<()> {
        self.run(py, |search| while search.advance().is_some() {})
    }

    fn progress(&self) -> PyResult<Progress> {
        let search = claim(&self.search)?;
        let name = |stop| if stop == Stop::Interrupted { INTERRUPT } else { limit(stop) };
        Ok((counts(search.statistics()), search.is_exhausted(), search.stopped().map(name)))
    }
}
