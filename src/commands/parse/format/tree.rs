//! A reading's outline, in colour.

use std::io::{self, Write};

use valenz_dg::Reading;
use valenz_report::{OutlineRow, outline};

use super::{Job, Sink};
use crate::terminal::{BOLD, DIM, LABEL};

pub(super) fn write(job: &Job, reading: &Reading, out: &mut Sink) -> io::Result<()> {
    let paint = |style, text| job.colours.paint(style, text).to_string();
    outline(reading).into_iter().try_for_each(|row| {
        let (number, role) = (paint(DIM, row.number), paint(LABEL, row.role));
        let (word, details) = (paint(BOLD, row.word), paint(DIM, row.details));
        writeln!(out, "{}", OutlineRow { number, role, word, details, ..row })
    })
}
