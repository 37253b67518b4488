//! The pictures of an analysis, whose captions say how the search ended and what is at fault.

use valenz_dg::{Explanation, Fault, Reading};
use valenz_text::printable;

use crate::picture::Picture;
use crate::wording::{UNPROVEN, nearest_title};
use crate::{Analysis, Answer};

impl Analysis<'_> {
    /// The first few readings of a search that has ended, and then what is missing and why.
    pub fn draw(&self, readings: &[Reading], drawn: usize) -> Vec<Picture> {
        let mut pictures = Picture::of_readings(readings, drawn);
        for (index, (picture, reading)) in pictures.iter_mut().zip(readings).enumerate() {
            picture.blame(vec![heading(index, reading, self)], &reading.faults());
        }
        pictures.extend((readings.is_empty() || self.answer.is_some()).then(|| missing(self)));
        pictures
    }
}

impl Picture {
    /// Sets the caption. Each fault adds a line to it, and marks its words.
    pub fn blame(&mut self, mut lines: Vec<String>, faults: &[Fault]) {
        for fault in faults {
            fault.words.iter().for_each(|&word| self.words[word].is_at_fault = true);
            lines.push(printable(&fault.message).into());
        }
        self.caption = lines.join("\n");
    }
}

/// The near miss if there is one, or else just the words. The caption has a line for each cause.
fn missing(analysis: &Analysis) -> Picture {
    if let Some(nearest) = analysis.nearest() {
        let mut picture = Picture::of_reading(nearest);
        let title = format!("{}. {}", analysis.summary(), nearest_title(nearest));
        picture.blame(vec![title], &nearest.faults());
        return picture;
    }
    let explanation = analysis.answer.as_ref().and_then(Answer::explanation);
    let near_miss = explanation.and_then(Explanation::near_miss);
    let mut picture =
        near_miss.map_or_else(|| Picture::of_sentence(analysis.sentence), Picture::of_reading);
    let title = if analysis.count == 0 {
        analysis.summary()
    } else if analysis.repair().is_some() {
        "Likelier than any reading".to_owned()
    } else {
        "Why not".to_owned()
    };
    let mut lines = vec![if near_miss.is_some() { format!("{title}: a near miss") } else { title }];
    lines.extend(analysis.obstacle().map(|obstacle| obstacle.message));
    let faults = explanation.map_or(&[][..], Explanation::faults);
    lines.extend(analysis.answer.iter().filter(|_| faults.is_empty()).map(Answer::message));
    picture.blame(lines, faults);
    if let Some(repair) = analysis.repair() {
        picture.caption += &format!("\nRepair: {}", printable(repair.text.trim()));
    }
    picture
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
