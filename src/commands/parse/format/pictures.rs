//! What the formats that draw have in common, and the two that do nothing else: SVG and LaTeX.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use valenz_dg::{Explanation, Fault, Reading};
use valenz_text::{Error, printable};

use super::{Analysis, Job, Sink};
use crate::commands::parse::explaining::Answer;
use crate::picture::latex::Latex;
use crate::picture::{Picture, svg};
use crate::tally::{COUNTED, SHOWN, UNPROVEN};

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
    let mut pictures = draw(analysis, &readings, readings.len());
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

/// The first few readings of a search that has ended, and then what is missing and why.
pub fn draw(analysis: &Analysis, readings: &[Reading], drawn: usize) -> Vec<Picture> {
    let mut pictures = Picture::of_readings(readings, drawn);
    for (index, (picture, reading)) in pictures.iter_mut().zip(readings).enumerate() {
        caption(picture, vec![heading(index, reading, analysis)], &reading.faults());
    }
    pictures.extend((readings.is_empty() || analysis.answer.is_some()).then(|| missing(analysis)));
    pictures
}

/// The near miss if there is one, or else just the words. The caption has a line for each cause.
fn missing(analysis: &Analysis) -> Picture {
    if let Some(nearest) = analysis.nearest() {
        let mut picture = Picture::of_reading(nearest);
        let title = format!("{}. {}", analysis.summary(), nearest_title(nearest));
        caption(&mut picture, vec![title], &nearest.faults());
        return picture;
    }
    let explanation = analysis.answer.as_ref().and_then(Answer::explanation);
    let near_miss = explanation.and_then(Explanation::near_miss);
    let mut picture =
        near_miss.map_or_else(|| Picture::of_sentence(analysis.sentence), Picture::of_reading);
    let title = if analysis.count == 0 { analysis.summary() } else { "Why not".to_owned() };
    let mut lines = vec![if near_miss.is_some() { format!("{title}: a near miss") } else { title }];
    lines.extend(analysis.obstacle().map(|obstacle| obstacle.message));
    let faults = explanation.map_or(&[][..], Explanation::faults);
    lines.extend(analysis.answer.iter().filter(|_| faults.is_empty()).map(Answer::message));
    caption(&mut picture, lines, faults);
    picture
}

/// Each fault adds a line, and marks its words.
fn caption(picture: &mut Picture, mut lines: Vec<String>, faults: &[Fault]) {
    for fault in faults {
        fault.words.iter().for_each(|&word| picture.words[word].is_at_fault = true);
        lines.push(printable(&fault.message).into());
    }
    picture.caption = lines.join("\n");
}

pub(super) fn nearest_title(nearest: &Reading) -> &'static str {
    if nearest.is_relaxed() { "Best relaxed tree" } else { "Best tree, as a fragment" }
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

/// Such as `Reading 2 of 5`.
fn heading(index: usize, reading: &Reading, analysis: &Analysis) -> String {
    let total = match analysis.limit() {
        Some(limit) => format!(" of {} found within the {limit}", analysis.count),
        None if reading.score().is_some() => String::new(),
        None if analysis.is_complete() => format!(" of {}", analysis.count),
        None if analysis.count == 1 => " (there may be more)".to_owned(),
        None => format!(" of at least {}", analysis.count),
    };
    let score = reading.score().map_or(String::new(), |score| format!(", score {score:.3}"));
    let relaxed = if reading.is_relaxed() { ", relaxed" } else { "" };
    let unproven = if analysis.is_unproven() { format!(", {UNPROVEN}") } else { String::new() };
    format!("Reading {}{total}{score}{relaxed}{unproven}", index + 1)
}

pub(super) fn refusal(line: usize, error: &Error) -> Picture {
    let mut picture = Picture::default();
    picture.caption = format!("Line {line} is skipped: {}", error.message());
    picture
}
