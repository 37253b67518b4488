//! Each reading as a CoNLL-U sentence. Comments are added only for what is out of the ordinary.

use std::io::{self, Write};
use std::sync::Once;

use valenz_dg::conllu::Record;
use valenz_dg::{Reading, Sheet};

use super::{Analysis, Job, Sink};
use crate::terminal;

/// Gives the lines of a reading the comments that the format requires. Readings count from 1.
pub(super) fn identify(job: &Job, sheet: &Sheet, record: &mut Record, reading: usize, out: &Sink) {
    static WARNING: Once = Once::new();
    if sheet.has_stale_deps(record) {
        let cause = "heads or relations have changed, so the DEPS column no longer fits them";
        WARNING.call_once(|| terminal::note(&format_args!("warning: {}: {cause}", job.file)));
    }
    let mut id =
        record.comment("sent_id").map_or_else(|| (out.number() + 1).to_string(), String::from);
    if reading > 1 {
        id += &format!("-reading{reading}");
        record.drop_landmarks();
    }
    if sheet.is_from_text() {
        record.set_comment("text", None);
    }
    for (key, value) in [("sent_id", id), ("text", sheet.text())] {
        if record.comment(key) != Some(&value) {
            record.set_comment(key, Some(&value));
        }
    }
}

pub(super) fn write(job: &Job, analysis: &mut Analysis, out: &mut Sink) -> io::Result<()> {
    let (sheet, request) =
        analysis.sheet.zip(job.request.as_ref()).expect("this format gets sheets");
    let mut reading = analysis.next();
    for number in 1.. {
        // How the search ended is known only at the last reading, unless they are ranked.
        let next = reading.as_ref().and_then(|_| analysis.next());
        let is_known = next.is_none() || request.best.is_some();
        let mut record = match &reading {
            Some(reading) => sheet.filled(reading, request),
            None => sheet.unfilled(request),
        };
        if record.forms().len() == 0 {
            break;
        }
        identify(job, sheet, &mut record, number, out);
        let score =
            reading.as_ref().and_then(|reading| reading.score()).filter(|_| request.best > Some(1));
        record.set_comment("parse_score", score.map(|score| score.to_string()).as_deref());
        // A weighted grammar's relaxed trees are all alike in this.
        let faults =
            reading.iter().filter(|_| !job.grammar.is_weighted()).flat_map(Reading::faults);
        let faults = faults.map(|fault| fault.message).collect::<Vec<_>>().join("; ");
        let marks = [
            (reading.is_none() && analysis.is_complete(), "no reading"),
            (reading.is_some_and(|reading| reading.is_relaxed()), "relaxed"),
            (analysis.is_pruned(), "pruned"),
            (is_known && !analysis.is_complete(), "incomplete"),
        ];
        let marks: Vec<_> = marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
        record.set_comment("parse_status", Some(&*marks.join(", ")).filter(|_| !marks.is_empty()));
        record.set_comment("parse_reason", is_known.then(|| reason(analysis)).flatten().as_deref());
        record.set_comment("parse_faults", Some(&*faults).filter(|faults| !faults.is_empty()));
        write!(out, "{record}")?;
        reading = next;
        if reading.is_none() {
            break;
        }
    }
    Ok(())
}

fn reason(analysis: &Analysis) -> Option<String> {
    let unknown: Vec<_> = analysis.sentence.unknown().collect();
    if !unknown.is_empty() {
        return Some(format!("unknown: {}", unknown.join(" ")));
    }
    let limit = || analysis.limit().map(|limit| format!("cut short by the {limit}"));
    analysis.obstacle().map(|obstacle| obstacle.message).or_else(limit)
}
