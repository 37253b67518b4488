//! One line for each finding, as compilers write them, so that editors can jump there.

use std::io::{self, Write};

use valenz_dg::FaultKind;
use valenz_report::Answer;
use valenz_report::wording::NOT_COVERED;
use valenz_text::printable;

use super::{Analysis, Job, Sink};

pub(super) fn write(job: &Job, analysis: &mut Analysis, out: &mut Sink) -> io::Result<()> {
    // The first reading decides the exit status.
    analysis.next();
    let spans = analysis.sentence.spans();
    let start = |word: Option<&usize>| spans.get(*word.unwrap_or(&0)).map_or(0, |span| span.start);
    let mut finding = |at: usize, message: &str| {
        let (line, column) = analysis.place(at);
        writeln!(out, "{}:{line}:{column}: {}", printable(&job.file), printable(message))
    };
    let explanation = analysis.answer.as_ref().and_then(Answer::explanation);
    if let Some(repair) = analysis.repair() {
        for edit in &repair.edits {
            let rule = edit.rule.as_ref().map_or(String::new(), |rule| format!(" [{rule}]"));
            finding(edit.span.start, &format!("{}{rule}", edit.reason))?;
        }
    } else if analysis.sentence.unknown().next().is_some() {
        let faults = explanation.iter().flat_map(|explanation| explanation.faults());
        for fault in faults.filter(|fault| fault.kind == FaultKind::UnknownWord) {
            finding(start(fault.words.first()), &fault.message)?;
        }
    } else if let Some(limit) = analysis.limit().filter(|_| analysis.count == 0) {
        finding(start(None), &format!("note: cut short by the {limit}"))?;
    } else if let Some(explanation) = explanation.filter(|_| !spans.is_empty()) {
        finding(start(explanation.words().first()), &format!("note: {NOT_COVERED}"))?;
    }
    Ok(())
}
