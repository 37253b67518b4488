//! Results for people: the sentence, a tree for each reading, and the counts.

use std::io::{self, Write};

use valenz_dg::Reading;
use valenz_report::wording::{NOT_COVERED, nearest_title};
use valenz_text::{Error, printable};

use super::{Analysis, Job, Sink, tree};
use crate::tally::{self, COUNTED, SHOWN};
use crate::terminal::{BAD, BOLD, DIM};

pub(super) fn write(job: &Job, analysis: &mut Analysis, out: &mut Sink) -> io::Result<()> {
    write_readings(job, analysis, out)?;
    if let Some(nearest) = analysis.nearest() {
        writeln!(out, "\n{}", job.colours.paint(BAD, nearest_title(nearest)))?;
        write_tree(job, nearest, out)?;
    }
    let Some(answer) = &analysis.answer else { return Ok(()) };
    let Some(explanation) = answer.explanation().filter(|found| !found.faults().is_empty()) else {
        return writeln!(out, "\n{}", printable(&answer.message()));
    };
    let at_fault = explanation.words();
    write!(out, "\n ")?;
    for (index, word) in analysis.sentence.words().map(printable).enumerate() {
        match at_fault.contains(&index) {
            true => write!(out, " {}", job.colours.paint(BAD, format_args!("[{word}]")))?,
            false => write!(out, " {word}")?,
        }
    }
    writeln!(out)?;
    for fault in explanation.faults() {
        writeln!(out, "  {}", printable(&fault.message))?;
    }
    let Some(near_miss) = explanation.near_miss() else { return Ok(()) };
    if let Some(repair) = explanation.repair() {
        writeln!(out, "\n{}", job.colours.paint(DIM, "Repair"))?;
        writeln!(out, "  {}", job.colours.paint(BOLD, printable(repair.text.trim())))?;
        repair.edits.iter().try_for_each(|edit| writeln!(out, "  {}", printable(&edit.reason)))?;
    } else if job.restriction.is_empty() && job.why_not.is_none() {
        writeln!(out, "\nNo repair: {NOT_COVERED}.")?;
    }
    writeln!(out, "\n{}", job.colours.paint(DIM, "Near miss"))?;
    tree::write(job, near_miss, out)
}

fn write_readings(job: &Job, analysis: &mut Analysis, out: &mut Sink) -> io::Result<()> {
    let text = job.colours.paint(BOLD, printable(analysis.text.trim()));
    if job.args.count {
        analysis.count_rest();
        write!(out, "{text}\t")?;
        return write_counts(job, analysis, out);
    }
    writeln!(out, "{}{text}", if out.number() > 0 { "\n" } else { "" })?;
    let is_ranked = job.request.as_ref().is_some_and(|request| request.best.is_some());
    analysis.default_max(if is_ranked { u64::MAX } else { COUNTED });
    let mut drawn = 0;
    while (job.args.max.is_some() || is_ranked || drawn < SHOWN)
        && let Some(reading) = analysis.next()
    {
        drawn += 1;
        let score = reading.score().map_or(String::new(), |score| format!(", score {score:.3}"));
        write!(out, "\n{}", job.colours.paint(DIM, format_args!("Reading {drawn}{score}")))?;
        if reading.is_relaxed() {
            write!(out, " ({})", job.colours.paint(BAD, "relaxed"))?;
        }
        writeln!(out)?;
        write_tree(job, &reading, out)?;
    }
    analysis.count_rest();
    if drawn > 0 {
        writeln!(out)?;
    }
    write_counts(job, analysis, out)?;
    if analysis.count > drawn as u64 {
        writeln!(out, "{}", tally::first_shown(drawn))?;
    }
    Ok(())
}

/// With the faults of a relaxed tree.
fn write_tree(job: &Job, reading: &Reading, out: &mut Sink) -> io::Result<()> {
    tree::write(job, reading, out)?;
    let faults = reading.faults();
    faults.iter().try_for_each(|fault| {
        writeln!(out, "  {} {}", job.colours.paint(BAD, "Fault:"), printable(&fault.message))
    })
}

fn write_counts(job: &Job, analysis: &Analysis, out: &mut Sink) -> io::Result<()> {
    let unknown = tally::unknown(job.colours, analysis.sentence.unknown());
    if let Some(unknown) = unknown.filter(|_| analysis.count == 0) {
        return writeln!(out, "{unknown}");
    }
    let remark = match analysis.limit() {
        Some(limit) => Some(tally::cut_short(job.colours, limit)),
        None if analysis.is_unproven() && analysis.is_relaxed() => {
            Some(format!("relaxed, {}", tally::UNPROVEN))
        }
        None if analysis.is_unproven() => Some(tally::UNPROVEN.to_owned()),
        None if analysis.is_relaxed() => Some("relaxed".to_owned()),
        None if analysis.is_pruned() => Some("candidates were pruned".to_owned()),
        None if analysis.is_complete() => None,
        None => Some(tally::STOPPED_THERE.to_owned()),
    };
    write!(out, "{}", tally::counts(analysis.count, remark.as_deref(), &analysis.statistics()))?;
    // A weighted grammar lists only frequent words.
    let guessed = analysis.sentence.guessed().filter(|_| !job.grammar.is_weighted());
    for (index, word) in guessed.enumerate() {
        write!(out, "{} {}", if index == 0 { "; guessed:" } else { "" }, printable(word))?;
    }
    writeln!(out)
}

pub(super) fn write_refusal(line: usize, error: &Error, out: &mut Sink) -> io::Result<()> {
    writeln!(out, "{}", tally::skipped(line, error))
}
