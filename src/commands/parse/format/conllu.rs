//! Each reading as a CoNLL-U sentence.

use std::io::{self, Write};
use std::sync::Once;

use valenz_dg::Sheet;
use valenz_dg::conllu::Record;
use valenz_report::conllu::{Ending, record};

use super::{Analysis, Job, Sink};
use crate::terminal;

pub(super) fn write(job: &Job, analysis: &mut Analysis, out: &mut Sink) -> io::Result<()> {
    let (sheet, request) =
        analysis.sheet.zip(job.request.as_ref()).expect("this format gets sheets");
    let mut reading = analysis.next();
    for number in 1.. {
        // How the search ended is known only at the last reading, unless they are ranked.
        let next = reading.as_ref().and_then(|_| analysis.next());
        let is_known = next.is_none() || request.best.is_some();
        let ending = if is_known { Ending::of(analysis) } else { Ending::default() };
        let id = (out.number() + 1, number);
        let record = record(job.grammar, (sheet, request), reading.as_ref(), id, &ending);
        if record.forms().len() == 0 {
            break;
        }
        warn_of_stale_deps(job, sheet, &record);
        write!(out, "{record}")?;
        reading = next;
        if reading.is_none() {
            break;
        }
    }
    Ok(())
}

pub(super) fn warn_of_stale_deps(job: &Job, sheet: &Sheet, record: &Record) {
    static WARNING: Once = Once::new();
    if sheet.has_stale_deps(record) {
        let cause = "heads or relations have changed, so the DEPS column no longer fits them";
        WARNING.call_once(|| terminal::note(&format_args!("warning: {}: {cause}", job.file)));
    }
}
