//! How the commands that list readings word the end of a search.

use std::fmt::Display;

pub use valenz_report::wording::{UNPROVEN, limit};
use valenz_solver::Statistics;
use valenz_text::{Error, printable};

use crate::terminal::{BAD, Colours, counted};

/// Without `--max`, people are shown so many readings, and so many are counted.
pub const SHOWN: usize = 20;
pub const COUNTED: u64 = 1_000;

/// After a count that `--max` has ended.
pub const STOPPED_THERE: &str = "stopped there; there may be more";

pub fn cut_short(colours: Colours, limit: &str) -> String {
    format!("{} by the {limit}", colours.paint(BAD, "cut short"))
}

/// Such as `2 readings (REMARK), 1 choice point, 0 failures`.
pub fn counts(readings: u64, remark: Option<&str>, statistics: &Statistics) -> String {
    format!(
        "{}{}, {}, {}",
        counted(readings, "reading"),
        remark.map(|remark| format!(" ({remark})")).unwrap_or_default(),
        counted(statistics.choice_points, "choice point"),
        counted(statistics.failures, "failure"),
    )
}

/// What stands for the counts if there are unknown words.
pub fn unknown<'w>(colours: Colours, words: impl Iterator<Item = &'w str>) -> Option<String> {
    let words: Vec<_> = words.map(printable).collect();
    let noun = match words.len() {
        0 => return None,
        1 => "unknown word",
        _ => "unknown words",
    };
    Some(format!("0 readings, {}: {}", colours.paint(BAD, noun), words.join(" ")))
}

pub fn first_shown(shown: impl Display) -> String {
    format!("The first {shown} are shown. --max N shows N, and --count counts them all.")
}

pub fn skipped(line: usize, error: &Error) -> String {
    format!("Line {line} is skipped: {}", error.message())
}
