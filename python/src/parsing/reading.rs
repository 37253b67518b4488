//! One tree of a sentence. Python asks for each of its aspects when that is first needed.

use std::sync::Arc;

use pyo3::prelude::*;
use valenz_dg::conllu::Record;
use valenz_dg::{Fault, FaultKind};
use valenz_report::conllu::{Ending, record};
use valenz_report::outline;
use valenz_report::picture::Picture;
use valenz_report::picture::svg::Document;
use valenz_text::{tidy, untidy};

use super::Sentence;
use super::held::HeldReading;
use super::sentence::{Subject, on_one_line};
use crate::errors::exception;

#[derive(Clone)]
#[pyclass(frozen, module = "valenz._native")]
pub struct Reading(Arc<Tree>);

struct Tree {
    reading: HeldReading,
    /// Among the readings of its sentence, from 1.
    number: usize,
    ending: Ending,
    /// The faults of a near miss, which its explanation knows.
    missed: Option<Vec<Fault>>,
}

/// The fields of `valenz.Fault`.
pub type FaultFields = (&'static str, Option<String>, Vec<usize>, String);

pub fn fault_fields(fault: &Fault) -> FaultFields {
    let kind = match fault.kind {
        FaultKind::Agreement => "agreement",
        FaultKind::Feature => "feature",
        FaultKind::MissingComplement => "missing complement",
        FaultKind::WordOrder => "word order",
        FaultKind::ExtraComplement => "extra complement",
        FaultKind::UnknownWord => "unknown word",
        _ => "condition",
    };
    let words = fault.words.iter().map(|word| word + 1).collect();
    (kind, fault.rule.clone(), words, fault.message.clone())
}

impl Reading {
    pub(super) fn new(
        subject: &Arc<Subject>,
        reading: valenz_dg::Reading,
        number: usize,
        ending: Ending,
    ) -> Self {
        let reading = HeldReading::new(subject, reading);
        Self(Arc::new(Tree { reading, number, ending, missed: None }))
    }

    pub(super) fn near_miss(
        subject: &Arc<Subject>,
        reading: valenz_dg::Reading,
        faults: &[Fault],
    ) -> Self {
        let (reading, missed) = (HeldReading::new(subject, reading), Some(faults.to_vec()));
        Self(Arc::new(Tree { reading, number: 1, ending: Ending::default(), missed }))
    }

    pub(super) fn get(&self) -> &valenz_dg::Reading<'_> {
        self.0.reading.get()
    }

    /// Captions its picture with a title and its faults.
    pub(super) fn caption(&self, picture: &mut Picture, title: Option<String>) {
        let title = match (title, self.relaxed()) {
            (Some(title), true) => Some(title + ", relaxed"),
            (None, true) => Some("A relaxed tree".into()),
            (title, false) => title,
        };
        picture.blame(title.into_iter().collect(), &self.own_faults());
    }

    fn own_faults(&self) -> Vec<Fault> {
        self.0.missed.clone().unwrap_or_else(|| self.get().faults())
    }

    fn by_word<'a, T>(&'a self, of: impl Fn(&valenz_dg::Reading<'a>, usize) -> T) -> Vec<T> {
        (0..self.get().sentence().words().len()).map(|word| of(self.get(), word)).collect()
    }

    fn record(&self) -> PyResult<Record> {
        let Tree { reading, number, ending, missed } = &*self.0;
        let Subject { grammar, request, number: sentence, .. } = &**reading.subject();
        let record = reading.subject().with_sheet(|sheet| {
            record(grammar, (sheet, request), Some(reading.get()), (*sentence, *number), ending)
        });
        let mut record = record.map_err(exception)?;
        if missed.is_some() {
            record.set_comment("parse_status", Some("relaxed"));
        }
        Ok(record)
    }
}

#[pymethods]
impl Reading {
    fn sentence(&self) -> Sentence {
        Sentence(self.0.reading.subject().clone())
    }

    fn heads(&self) -> Vec<usize> {
        self.by_word(|reading, word| reading.head(word).map_or(0, |head| head + 1))
    }

    fn roles(&self) -> Vec<&str> {
        self.by_word(|reading, word| reading.role(word))
    }

    fn lemmas(&self) -> Vec<Vec<&str>> {
        self.by_word(|reading, word| reading.lemmas(word))
    }

    fn categories(&self) -> Vec<Vec<&str>> {
        self.by_word(|reading, word| reading.categories(word).collect())
    }

    fn agreement(&self) -> Vec<String> {
        self.by_word(|reading, word| reading.agreement_summary(word))
    }

    fn score(&self) -> Option<f64> {
        self.get().score()
    }

    fn relaxed(&self) -> bool {
        self.0.missed.is_some() || self.get().is_relaxed()
    }

    fn faults(&self) -> Vec<FaultFields> {
        self.own_faults().iter().map(fault_fields).collect()
    }

    fn conllu(&self) -> PyResult<String> {
        Ok(self.record()?.to_string())
    }

    /// Where each word of the CoNLL-U stands in the text.
    fn row_spans(&self) -> PyResult<Vec<(usize, usize)>> {
        let text = on_one_line(&self.0.reading.subject().text);
        let mut spans = self.record()?.spans(&tidy(&text));
        untidy(&text, &mut spans);
        Ok(spans.into_iter().map(|span| (span.start, span.end)).collect())
    }

    fn outline(&self) -> Vec<String> {
        outline(self.get()).iter().map(ToString::to_string).collect()
    }

    fn svg(&self) -> String {
        let mut picture = Picture::of_reading(self.get());
        self.caption(&mut picture, None);
        Document(&[picture]).to_string()
    }
}
