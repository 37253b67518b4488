//! Why a sentence has no reading.

use std::sync::Arc;

use pyo3::prelude::*;
use valenz_dg::{Limits, Parser};
use valenz_report::picture::svg::Document;
use valenz_report::{Analysis, Answer};

use super::Reading;
use super::reading::{FaultFields, fault_fields};
use super::sentence::Subject;

#[derive(IntoPyObject)]
pub struct Explanation {
    message: String,
    faults: Vec<FaultFields>,
    near_miss: Option<Reading>,
    svg: String,
}

/// For an analysis that has ended. `None` if it has a reading, or if a limit leaves that open.
pub fn explanation<'a>(
    analysis: &mut Analysis<'a>,
    parser: &mut Parser<'a>,
    subject: &Arc<Subject>,
    limits: Limits,
) -> Option<Explanation> {
    let found = (analysis.count == 0).then(|| parser.explain(analysis.sentence, limits))??;
    analysis.answer = Some(Answer::Explained(found.clone()));
    let near_miss = found.near_miss().cloned();
    Some(Explanation {
        message: found.message(),
        faults: found.faults().iter().map(fault_fields).collect(),
        near_miss: near_miss.map(|tree| Reading::near_miss(subject, tree, found.faults())),
        svg: Document(&analysis.draw(&[], 0)).to_string(),
    })
}
