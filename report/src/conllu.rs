//! A reading as a CoNLL-U sentence. Comments are added only for what is out of the ordinary.

use valenz_dg::conllu::Record;
use valenz_dg::{Grammar, Reading, Request, Sheet};

use crate::Analysis;

/// The numbers of a sentence and of its reading, both from 1.
pub type Id = (u64, usize);

/// How a search has ended. The default is for one that goes on.
#[derive(Clone, Default)]
pub struct Ending {
    is_pruned: bool,
    is_incomplete: bool,
    reason: Option<String>,
}

impl Ending {
    /// That of an analysis that has given its last reading, or whose readings are ranked.
    pub fn of(analysis: &Analysis) -> Self {
        let unknown: Vec<_> = analysis.sentence.unknown().collect();
        let unknown = (!unknown.is_empty()).then(|| format!("unknown: {}", unknown.join(" ")));
        let reason = unknown
            .or_else(|| analysis.obstacle().map(|obstacle| obstacle.message))
            .or_else(|| analysis.limit().map(|limit| format!("cut short by the {limit}")));
        Self { is_pruned: analysis.is_pruned(), is_incomplete: !analysis.is_complete(), reason }
    }
}

/// The lines of a reading, or of a sentence that has none.
pub fn record(
    grammar: &Grammar,
    (sheet, request): (&Sheet, &Request),
    reading: Option<&Reading>,
    id: Id,
    ending: &Ending,
) -> Record {
    let mut record = match reading {
        Some(reading) => sheet.filled(reading, request),
        None => sheet.unfilled(request),
    };
    identify(sheet, &mut record, id);
    let score = reading.and_then(Reading::score).filter(|_| request.best > Some(1));
    record.set_comment("parse_score", score.map(|score| score.to_string()).as_deref());
    // A weighted grammar's relaxed trees are all alike in this.
    let faults = reading.into_iter().filter(|_| !grammar.is_weighted()).flat_map(Reading::faults);
    let faults = faults.map(|fault| fault.message).collect::<Vec<_>>().join("; ");
    let marks = [
        (reading.is_none() && !ending.is_incomplete, "no reading"),
        (reading.is_some_and(Reading::is_relaxed), "relaxed"),
        (ending.is_pruned, "pruned"),
        (ending.is_incomplete, "incomplete"),
    ];
    let marks: Vec<_> = marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
    record.set_comment("parse_status", Some(&*marks.join(", ")).filter(|_| !marks.is_empty()));
    record.set_comment("parse_reason", ending.reason.as_deref());
    record.set_comment("parse_faults", Some(&*faults).filter(|faults| !faults.is_empty()));
    record
}

/// Gives the lines of a reading the comments that the format requires.
pub fn identify(sheet: &Sheet, record: &mut Record, (sentence, reading): Id) {
    let mut id = record.comment("sent_id").map_or_else(|| sentence.to_string(), String::from);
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
