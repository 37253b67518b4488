//! What to find for sentences, and the ways to ask for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use pyo3::prelude::*;
use pyo3::types::PyString;
use valenz_dg::{Limits, Parser, Request, Restriction, Strategy};
use valenz_report::Analysis;
use valenz_text::Error;

use super::explanation::{Explanation, explanation};
use super::held::HeldAnalysis;
use super::scope::{Scopes, scopes};
use super::sentence::Subject;
use super::{Grammar, Listing, Outcome};
use crate::errors::{chosen, exception};
use crate::progress::{Page, page};
use crate::watch::{Allowance, Watch};

const MOST_THREADS: usize = 256;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Options {
    require: Vec<String>,
    forbid: Vec<String>,
    /// By default, only a written grammar's ranking takes them.
    fragments: Option<bool>,
    strategy: String,
    model: String,
    limits: Allowance,
    best: Option<usize>,
    strict: bool,
    constraints: bool,
}

#[pyclass(frozen, module = "valenz._native")]
pub struct Query {
    grammar: Arc<valenz_dg::Grammar>,
    request: Request,
    restriction: Restriction,
    fragments: bool,
    strategy: Strategy,
    has_paper_model: bool,
    allowance: Allowance,
}

#[pymethods]
impl Query {
    #[new]
    fn new(py: Python, grammar: &Grammar, options: Options) -> PyResult<Self> {
        let (grammar, ranks) = (&grammar.loaded, options.best.is_some());
        let mut request = Request::default();
        (request.best, request.ud) = (options.best, grammar.has_ud());
        (request.strict, request.unconstrained) = (options.strict, !options.constraints);
        let strategies = [("first-fail", Strategy::FirstFail), ("paper", Strategy::Paper)];
        let restriction = Restriction::read(grammar, &options.require, &options.forbid);
        let query = Self {
            grammar: grammar.clone(),
            request,
            restriction: restriction.map_err(exception)?,
            fragments: options.fragments.unwrap_or(ranks && !grammar.is_weighted()),
            strategy: chosen("strategy", &options.strategy, &strategies)?,
            has_paper_model: chosen("model", &options.model, &[("fast", false), ("paper", true)])?,
            allowance: options.limits,
        };
        if ranks {
            Watch::default().run(py, || query.check_ranking())?.map_err(exception)?;
        }
        if query.has_paper_model {
            query.parser(grammar).map_err(exception)?;
        }
        Ok(query)
    }

    /// The readings of a sentence, lazily.
    fn start(&self, py: Python, text: &str) -> PyResult<Listing> {
        let watch = Watch::default();
        let limits = watch.limits(self.allowance);
        let start = || HeldAnalysis::new(self, self.subject(text, 1, false)?, limits);
        let analysis = watch.run(py, start)?.map_err(exception)?;
        Ok(Listing::new(analysis, watch))
    }

    /// For each sentence its outcome, or the exception that says why it is refused. Each search
    /// finds `max` readings at most, and builds the first `kept`. Sentences count from `first`.
    fn answer(
        &self,
        py: Python,
        texts: Vec<Bound<PyString>>,
        first: u64,
        kept: Option<usize>,
        max: Option<u64>,
        jobs: Option<usize>,
    ) -> PyResult<Vec<Py<PyAny>>> {
        let surrogate = |_| Error::new("the sentence has a lone surrogate, which is no character");
        let texts: Vec<_> = texts.iter().map(|text| text.to_str().map_err(surrogate)).collect();
        let (watch, taken) = (Watch::default(), AtomicUsize::new(0));
        let work = || {
            let (mut parser, mut answers) = (self.parser(&self.grammar), Vec::new());
            while let index = taken.fetch_add(1, Relaxed)
                && index < texts.len()
                && !watch.is_interrupted()
            {
                let mut answer = || {
                    let (text, limits) = (texts[index].clone()?, watch.limits(self.allowance));
                    let subject = self.subject(text, first + index as u64, false)?;
                    let parser = parser.as_mut().map_err(|error| error.clone())?;
                    let mut analysis = self.analysis(parser, &subject, max, limits)?;
                    Ok(Outcome::of(&mut analysis, &subject, kept.unwrap_or(usize::MAX)))
                };
                answers.push((index, answer()));
            }
            answers
        };
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let jobs = jobs.unwrap_or_else(cores).min(MOST_THREADS).min(texts.len());
        let shares = watch.run(py, || match jobs {
            ..=1 => Ok(vec![work()]),
            _ => watch.oversee(vec![&work; jobs]),
        })??;
        let mut answers: Vec<_> = shares.into_iter().flatten().collect();
        answers.sort_by_key(|answer| answer.0);
        let object = |(_, answer)| match answer {
            Ok(outcome) => Ok(Py::<Outcome>::new(py, outcome)?.into_any()),
            Err(error) => Ok(exception(error).into_value(py).into_any()),
        };
        answers.into_iter().map(object).collect()
    }

    /// The search for one reading, and why there is none if that is so.
    fn explain(&self, py: Python, text: &str) -> PyResult<(Outcome, Option<Explanation>)> {
        self.ask(py, text, false, |analysis, parser, subject, limits| {
            let outcome = Outcome::of(analysis, subject, 1);
            Ok((outcome, explanation(analysis, parser, subject, limits)?))
        })
    }

    /// The search for one reading, and the scopes of the likeliest if there is any.
    fn scope(
        &self,
        py: Python,
        text: &str,
        arguments: bool,
        max: Option<usize>,
    ) -> PyResult<(Outcome, Option<Scopes>)> {
        if !self.grammar.has_scope() {
            let cause = "the grammar has no table [scope], which `de` and `en` have";
            return Err(exception(Error::new(cause)));
        }
        self.ask(py, text, true, |analysis, parser, subject, limits| {
            let best = analysis.likeliest_reading(parser, limits.clone())?;
            let scopes = best.map(|best| scopes(&best, arguments, max, &limits)).transpose()?;
            Ok((Outcome::of(analysis, subject, 0), scopes))
        })
    }

    fn explore(&self, py: Python, text: &str) -> PyResult<Page> {
        let watch = Watch::default();
        let explore = || {
            let (subject, limits) = (self.subject(text, 1, false)?, watch.limits(self.allowance));
            let tree = self.parser(&self.grammar)?.parse(subject.sentence(), limits).explore(None);
            Ok(page(&tree, text))
        };
        watch.run(py, explore)?.map_err(exception)
    }
}

impl Query {
    fn check_ranking(&self) -> Result<(), Error> {
        if !self.grammar.can_rank() {
            return Err(Error::new("ranking needs a grammar with scores or costs"));
        } else if self.has_paper_model {
            return Err(Error::new("the paper's model lists readings, and does not rank them"));
        }
        self.grammar.load_scores().map(drop)
    }

    fn subject(&self, text: &str, number: u64, needs_sheet: bool) -> Result<Arc<Subject>, Error> {
        let needs_sheet = needs_sheet || self.request.best.is_some();
        let subject = Subject::new(&self.grammar, &self.request, text, number, needs_sheet)?;
        self.restriction.check(subject.sentence())?;
        Ok(subject)
    }

    pub(super) fn parser<'g>(&self, grammar: &'g valenz_dg::Grammar) -> Result<Parser<'g>, Error> {
        let parser = Parser::new(grammar).strategy(self.strategy).fragments(self.fragments);
        let parser = parser.restrict(self.restriction.clone());
        if self.has_paper_model { parser.paper_model() } else { Ok(parser) }
    }

    /// A ranking without limits of the user's has a budget of nodes.
    pub(super) fn analysis<'a, 'g: 'a>(
        &self,
        parser: &'a mut Parser<'g>,
        subject: &'a Subject,
        max: Option<u64>,
        limits: Limits,
    ) -> Result<Analysis<'a>, Error> {
        let ranked = subject.sheet().filter(|_| self.request.best.is_some());
        let is_on_budget = ranked.is_some() && matches!(self.allowance, Allowance(None, None));
        let readings = match ranked {
            None => parser.parse(subject.sentence(), limits).into(),
            Some(sheet) => {
                let budget = is_on_budget.then(|| self.request.budget(&self.grammar, sheet));
                let limits = budget.into_iter().fold(limits, Limits::nodes);
                parser.annotate(sheet, &self.request, limits)?
            }
        };
        let mut analysis = Analysis::new(1, &subject.text, subject.sentence(), readings, max);
        (analysis.sheet, analysis.is_on_budget) = (subject.sheet(), is_on_budget);
        Ok(analysis)
    }

    /// Puts a question to the search for one reading. It gets a second parser for its own search.
    fn ask<T: Send>(
        &self,
        py: Python,
        text: &str,
        needs_sheet: bool,
        question: impl Send
        + for<'a> FnOnce(
            &mut Analysis<'a>,
            &mut Parser<'a>,
            &Arc<Subject>,
            Limits,
        ) -> Result<T, Error>,
    ) -> PyResult<T> {
        let watch = Watch::default();
        let limits = watch.limits(self.allowance);
        let ask = || {
            let subject = self.subject(text, 1, needs_sheet)?;
            let (mut first, mut second) =
                (self.parser(&self.grammar)?, self.parser(&self.grammar)?);
            let mut analysis = self.analysis(&mut first, &subject, Some(1), limits.clone())?;
            question(&mut analysis, &mut second, &subject, limits)
        };
        watch.run(py, ask)?.map_err(exception)
    }
}
