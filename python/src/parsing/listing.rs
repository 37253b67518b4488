//! A search for readings that goes on when Python asks for the next.

use std::sync::{Arc, Mutex};

use pyo3::prelude::*;
use valenz_report::Analysis;
use valenz_report::conllu::Ending;

use super::held::HeldAnalysis;
use super::outcome::progress;
use super::sentence::Subject;
use super::{Reading, Sentence};
use crate::progress::{INTERRUPT, Progress};
use crate::watch::{Watch, claim};

#[pyclass(frozen, module = "valenz._native")]
pub struct Listing {
    subject: Arc<Subject>,
    analysis: Mutex<HeldAnalysis>,
    watch: Watch,
}

impl Listing {
    pub(super) fn new(mut analysis: HeldAnalysis, watch: Watch) -> Self {
        let subject = analysis.with(|_, subject| subject.clone());
        Self { subject, analysis: Mutex::new(analysis), watch }
    }

    fn run<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&mut Analysis, &Arc<Subject>) -> T + Send,
    ) -> PyResult<T> {
        self.watch.run(py, || Ok(claim(&self.analysis)?.with(work)))?
    }
}

#[pymethods]
impl Listing {
    fn sentence(&self) -> Sentence {
        Sentence(self.subject.clone())
    }

    fn next(&self, py: Python) -> PyResult<Option<Reading>> {
        self.run(py, |analysis, subject| {
            let reading = analysis.next()?;
            Some(Reading::new(subject, reading, analysis.count as usize, Ending::default()))
        })
    }

    fn count_rest(&self, py: Python) -> PyResult<()> {
        self.run(py, |analysis, _| analysis.count_rest())
    }

    fn progress(&self) -> PyResult<Progress> {
        let (counts, is_complete, limit) =
            claim(&self.analysis)?.with(|analysis, _| progress(analysis));
        Ok((counts, is_complete, self.watch.is_interrupted().then_some(INTERRUPT).or(limit)))
    }
}
