//! What the formats that draw have in common, and the two that do nothing else: SVG and LaTeX.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use valenz_dg::Reading;
use valenz_report::picture::latex::Latex;
use valenz_report::picture::{Picture, svg};
use valenz_text::Error;

use super::{Analysis, Job, Sink};
use crate::tally::{COUNTED, SHOWN};

/// The pictures of all sentences, by input. An SVG file starts with its size, so they must wait.
#[derive(Default)]
pub struct Gallery(Mutex<BTreeMap<u64, Vec<Picture>>>);

impl Gallery {
    pub(super) fn add(&self, pictures: Vec<Picture>, out: &Sink) -> io::Result<()> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(out.number(), pictures);
        Ok(())
    }

    pub(super) fn write(self, out: &mut impl Write) -> io::Result<()> {
        let pictures = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        write!(out, "{}", svg::Document(&pictures.into_values().flatten().collect::<Vec<_>>()))
    }
}

pub(super) fn write_latex(pictures: &[Picture], out: &mut Sink) -> io::Result<()> {
    pictures.iter().try_for_each(|picture| write!(out, "{}", Latex(picture)))
}

/// Runs the search. A sentence's only reading needs no caption.
pub(super) fn captioned(job: &Job, analysis: &mut Analysis) -> Vec<Picture> {
    let readings = readings(job, analysis, SHOWN);
    let mut pictures = analysis.draw(&readings, readings.len());
    match &readings[..] {
        [only] if analysis.count == 1 && analysis.is_complete() && !only.is_relaxed() => {
            pictures[0].caption.clear();
        }
        _ if analysis.count > readings.len() as u64 => {
            pictures[readings.len() - 1].caption += "; --max N draws more";
        }
        _ => {}
    }
    pictures
}

/// The readings to draw. It counts the others.
pub(super) fn readings<'a>(
    job: &Job,
    analysis: &mut Analysis<'a>,
    by_default: usize,
) -> Vec<Reading<'a>> {
    let is_ranked = job.request.as_ref().is_some_and(|request| request.best.is_some());
    analysis.default_max(if is_ranked { u64::MAX } else { COUNTED });
    let drawn = if is_ranked || job.args.max.is_some() { usize::MAX } else { by_default };
    let readings: Vec<_> = analysis.by_ref().take(drawn).collect();
    analysis.count_rest();
    readings
}

pub(super) fn refusal(line: usize, error: &Error) -> Picture {
    let mut picture = Picture::default();
    picture.caption = format!("Line {line} is skipped: {}", error.message());
    picture
}
