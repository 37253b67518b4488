//! Why a sentence has no reading, and its repair.

use std::sync::Arc;

use pyo3::prelude::*;
use valenz_dg::{Edit, Limits, Parser};
use valenz_report::picture::svg::Document;
use valenz_report::{Analysis, Answer};
use valenz_text::Error;

use super::Reading;
use super::reading::{FaultFields, fault_fields};
use super::sentence::Subject;

#[derive(IntoPyObject)]
pub struct Explanation {
    message: String,
    faults: Vec<FaultFields>,
    near_miss: Option<Reading>,
    repair: Option<String>,
    edits: Vec<EditFields>,
    svg: String,
}

/// The fields of `valenz.Edit`.
type EditFields = (&'static str, (usize, usize), String, Vec<usize>, String, Option<String>);

fn edit_fields(edit: &Edit) -> EditFields {
    let Edit { kind, span, replacement, words, reason, rule, .. } = edit.clone();
    let words = words.iter().map(|word| word + 1).collect();
    (kind.name(), (span.start, span.end), replacement, words, reason, rule)
}

/// The repair's own text has spaces for the user's line breaks.
fn edited(text: &str, edits: &[Edit]) -> String {
    let mut text: Vec<_> = text.chars().collect();
    for edit in edits.iter().rev() {
        text.splice(edit.span.clone(), edit.replacement.chars());
    }
    text.into_iter().collect()
}

/// For an analysis that has ended. `None` if it has a good reading, or if a limit leaves that open.
pub fn explanation<'a>(
    analysis: &mut Analysis<'a>,
    parser: &mut Parser<'a>,
    subject: &Arc<Subject>,
    limits: Limits,
) -> Result<Option<Explanation>, Error> {
    let Some(found) = parser.check(analysis.sentence, limits)? else { return Ok(None) };
    analysis.answer = Some(Answer::Explained(found.clone()));
    let near_miss = found.near_miss().cloned();
    Ok(Some(Explanation {
        message: found.message(),
        faults: found.faults().iter().map(fault_fields).collect(),
        near_miss: near_miss.map(|tree| Reading::near_miss(subject, tree, found.faults())),
        repair: found.repair().map(|repair| edited(&subject.text, &repair.edits)),
        edits: found.repair().iter().flat_map(|repair| &repair.edits).map(edit_fields).collect(),
        svg: Document(&analysis.draw(&[], 0)).to_string(),
    }))
}
