//! What the formats that draw have in common, and the two that do nothing else: SVG and LaTeX.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use valenz_dg::Reading;
use valenz_text::Error;

use super::{Analysis, Job, Sink};
use crate::picture::latex::Latex;
use crate::picture::{Picture, svg};

/// Without `--max`, so many readings are drawn, and so many counted.
const DRAWN: usize = 20;
pub(super) const COUNTED: u64 = 1_000;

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
    let (readings, is_all_drawn) = readings(job, analysis, DRAWN);
    let mut pictures = Picture::of_readings(&readings, readings.len());
    for (index, (picture, reading)) in pictures.iter_mut().zip(&readings).enumerate() {
        if analysis.count > 1 || !analysis.is_complete() || reading.is_relaxed() {
            picture.caption = heading(index, reading, analysis);
        }
    }
    match pictures.last_mut() {
        Some(last) if !is_all_drawn => last.caption += "; --max N draws more",
        Some(_) => {}
        None => pictures.push(Picture::of_failure(analysis)),
    }
    pictures
}

/// The readings to draw, and whether they are all that were counted.
pub(super) fn readings<'a>(
    job: &Job,
    analysis: &mut Analysis<'a>,
    by_default: usize,
) -> (Vec<Reading<'a>>, bool) {
    let is_ranked = job.request.as_ref().is_some_and(|request| request.best.is_some());
    analysis.default_max(if is_ranked { u64::MAX } else { COUNTED });
    let drawn = if is_ranked || job.args.max.is_some() { usize::MAX } else { by_default };
    let readings: Vec<_> = analysis.by_ref().take(drawn).collect();
    analysis.count_rest();
    let is_all = analysis.count == readings.len() as u64;
    (readings, is_all)
}

/// Such as `Reading 2 of 5`. The search must have ended.
pub fn heading(index: usize, reading: &Reading, analysis: &Analysis) -> String {
    let total = match analysis.limit() {
        Some(limit) => format!(" of {} found within the {limit}", analysis.count),
        None if reading.score().is_some() => String::new(),
        None if analysis.is_complete() => format!(" of {}", analysis.count),
        None if analysis.count == 1 => " (there may be more)".to_owned(),
        None => format!(" of at least {}", analysis.count),
    };
    let score = reading.score().map_or(String::new(), |score| format!(", score {score:.3}"));
    let relaxed =
        if reading.is_relaxed() { ", relaxed: it need not satisfy the grammar" } else { "" };
    format!("Reading {}{total}{score}{relaxed}", index + 1)
}

pub(super) fn refusal(line: usize, error: &Error) -> Picture {
    let mut picture = Picture::default();
    picture.caption = format!("Line {line} is skipped: {}", error.message());
    picture
}

impl Picture {
    /// A sentence without a reading. The caption says why.
    pub fn of_failure(analysis: &Analysis) -> Self {
        let mut picture = Self::of_sentence(analysis.sentence);
        picture.caption = analysis.summary();
        if let Some(obstacle) = analysis.obstacle() {
            picture.caption += &format!("\n{}", obstacle.message);
        }
        picture
    }
}
