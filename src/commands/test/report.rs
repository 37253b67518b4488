//! Prints the rows that fail, and the totals by phenomenon.

use std::collections::HashMap;
use std::io::{self, Write};

use serde_json::json;
use valenz_text::printable;

use super::suite::Case;
use super::verdict::Verdict;
use crate::outcome::Status;
use crate::terminal::{BAD, BOLD, Colours, DIM};

pub fn write_failure(
    case: &Case,
    verdict: &Verdict,
    colours: Colours,
    out: &mut impl Write,
) -> io::Result<()> {
    let Some(cause) = &verdict.cause else { return Ok(()) };
    let place = colours.paint(DIM, format!("{}:{}:", printable(&case.file), case.line));
    let star = if case.is_grammatical() { "" } else { "*" };
    let cause = colours.paint(BAD, printable(cause));
    writeln!(out, "{place} {star}{}  [{cause}]", printable(&case.sentence))
}

pub fn write_json(case: &Case, verdict: &Verdict, out: &mut impl Write) -> io::Result<()> {
    let row = json!({
        "file": case.file,
        "line": case.line,
        "id": case.id,
        "phenomenon": case.phenomenon,
        "sentence": case.sentence,
        "grammatical": case.is_grammatical(),
        "holds": verdict.cause.is_none(),
        "cause": verdict.cause,
        "count": verdict.count,
        "complete": verdict.complete,
        "choice_points": verdict.statistics.choice_points,
        "failures": verdict.statistics.failures,
    });
    writeln!(out, "{row}")
}

/// How many of how many.
#[derive(Clone, Copy, Default)]
struct Share(u64, u64);

impl Share {
    fn add(&mut self, counts: bool) {
        *self = Self(self.0 + u64::from(counts), self.1 + 1);
    }

    fn cell(self) -> String {
        let Self(part, whole) = self;
        // Rounded down, so that only all is 100%.
        let per_mille = (1000 * part).checked_div(whole);
        per_mille.map_or("-".to_owned(), |share| {
            format!("{part}/{whole} {:3}.{}%", share / 10, share % 10)
        })
    }
}

#[derive(Clone, Copy, Default)]
struct Score {
    holding: Share,
    accepted: Share,
    rejected: Share,
}

#[derive(Default)]
pub struct Report<'a> {
    /// In the order of their first rows.
    phenomena: Vec<&'a str>,
    scores: HashMap<&'a str, Score>,
    total: Score,
    unknown: u64,
    cut_short: u64,
    choice_points: u64,
    failures: u64,
}

impl<'a> Report<'a> {
    pub fn new(cases: &[&'a Case]) -> Self {
        let mut report = Self::default();
        for case in cases {
            if report.scores.insert(&case.phenomenon, Score::default()).is_none() {
                report.phenomena.push(&case.phenomenon);
            }
        }
        report
    }

    pub fn add(&mut self, case: &'a Case, verdict: &Verdict) {
        for score in [self.scores.entry(&case.phenomenon).or_default(), &mut self.total] {
            score.holding.add(verdict.cause.is_none());
            if case.is_grammatical() {
                score.accepted.add(verdict.count > 0);
            } else {
                score.rejected.add(verdict.is_rejection());
            }
        }
        self.unknown += u64::from(verdict.has_unknown);
        self.cut_short += u64::from(verdict.status == Status::CutShort);
        self.choice_points += verdict.statistics.choice_points;
        self.failures += verdict.statistics.failures;
    }

    pub fn write(&self, colours: Colours, out: &mut impl Write) -> io::Result<()> {
        let width = self.phenomena.iter().map(|name| name.chars().count()).fold(10, usize::max);
        let line = |name: &str, [a, b, c]: [String; 3]| {
            format!("{name:width$}  {a:>18}  {b:>18}  {c:>18}")
        };
        let cells = |score: Score| [score.holding, score.accepted, score.rejected].map(Share::cell);
        let header =
            line("phenomenon", ["rows that hold", "ok accepted", "bad rejected"].map(Into::into));
        writeln!(out, "\n{}", colours.paint(DIM, header))?;
        for name in &self.phenomena {
            writeln!(out, "{}", line(&printable(name), cells(self.scores[name])))?;
        }
        writeln!(out, "{}", colours.paint(BOLD, line("total", cells(self.total))))?;

        let Self { unknown, cut_short, .. } = self;
        let parsed = (self.total.holding.1 - unknown).max(1) as f64;
        let (choice_points, failures) =
            (self.choice_points as f64 / parsed, self.failures as f64 / parsed);
        writeln!(out, "\n{unknown} with unknown words, {cut_short} cut short")?;
        writeln!(
            out,
            "{choice_points:.2} choice points and {failures:.2} failures a parsed sentence"
        )
    }
}
