//! What a search for readings has come to.

use std::sync::Arc;

use pyo3::prelude::*;
use valenz_report::Analysis;
use valenz_report::conllu::Ending;
use valenz_report::picture::Picture;
use valenz_report::picture::svg::Document;

use super::sentence::Subject;
use super::{Reading, Sentence};
use crate::progress::{Progress, counts};

const DRAWN: usize = 20;

#[pyclass(frozen, module = "valenz._native")]
pub struct Outcome {
    subject: Arc<Subject>,
    readings: Vec<Reading>,
    progress: Progress,
    summary: String,
}

/// Its solutions are the readings: a ranking's searches find more than they keep.
pub fn progress(analysis: &Analysis) -> Progress {
    let mut work = analysis.statistics();
    work.solutions = analysis.count;
    (counts(work), analysis.is_complete(), analysis.limit())
}

impl Outcome {
    /// Runs the search to its end, and builds the first few readings.
    pub(super) fn of(analysis: &mut Analysis, subject: &Arc<Subject>, kept: usize) -> Self {
        let found: Vec<_> = analysis.by_ref().take(kept).collect();
        analysis.count_rest();
        let ending = subject.request.best.map(|_| Ending::of(analysis)).unwrap_or_default();
        let held = |(number, reading)| Reading::new(subject, reading, number, ending.clone());
        Self {
            subject: subject.clone(),
            readings: (1..).zip(found).map(held).collect(),
            progress: progress(analysis),
            summary: analysis.summary(),
        }
    }
}

#[pymethods]
impl Outcome {
    fn sentence(&self) -> Sentence {
        Sentence(self.subject.clone())
    }

    fn readings(&self) -> Vec<Reading> {
        self.readings.clone()
    }

    fn progress(&self) -> Progress {
        self.progress
    }

    fn summary(&self) -> &str {
        &self.summary
    }

    /// The first readings, with the edges stressed in which they differ, or else just the words.
    fn svg(&self) -> String {
        let drawn: Vec<_> = self.readings.iter().take(DRAWN).map(|one| one.get().clone()).collect();
        let mut pictures = Picture::of_readings(&drawn, DRAWN);
        for (number, (picture, reading)) in (1..).zip(pictures.iter_mut().zip(&self.readings)) {
            reading.caption(picture, Some(format!("Reading {number}")));
        }
        if pictures.is_empty() {
            pictures.push(Picture::of_sentence(self.subject.sentence()));
        }
        pictures[0].caption.insert_str(0, &format!("{}\n", self.summary));
        Document(&pictures).to_string()
    }
}
