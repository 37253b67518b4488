//! Decides whether a row of a suite holds.

use valenz_dg::{EdgePattern, Grammar, Parser};
use valenz_report::Analysis;
use valenz_solver::Statistics;

use super::suite::Case;
use crate::limits::LimitArgs;
use crate::outcome::Status;
use crate::terminal::counted;

#[derive(Default)]
pub struct Verdict {
    /// Solved if the row holds, and cut short if a limit left that open.
    pub status: Status,
    /// Why it does not hold.
    pub cause: Option<String>,
    pub count: u64,
    pub complete: bool,
    pub has_unknown: bool,
    pub statistics: Statistics,
}

impl Verdict {
    /// Whether the grammar, and not a gap in the lexicon or a limit, left no reading.
    pub fn is_rejection(&self) -> bool {
        self.count == 0 && self.complete && !self.has_unknown
    }

    fn failed(self, status: Status, cause: impl Into<String>) -> Self {
        Self { status, cause: Some(cause.into()), ..self }
    }
}

pub struct Judge<'g> {
    pub grammar: &'g Grammar,
    pub parser: Parser<'g>,
    pub limits: LimitArgs,
    pub max: u64,
}

impl Judge<'_> {
    pub fn judge(&mut self, case: &Case) -> Verdict {
        let sentence = match self.grammar.sentence(&case.sentence) {
            Ok(sentence) => sentence,
            Err(error) => return Verdict::default().failed(Status::BadInput, error.message()),
        };
        let unknown: Vec<_> = sentence.unknown().collect();
        if !unknown.is_empty() {
            let verdict = Verdict { has_unknown: true, complete: true, ..Verdict::default() };
            return verdict.failed(Status::NoSolution, format!("unknown: {}", unknown.join(" ")));
        }
        let mut edges = case.wanted.iter().chain(&case.unwanted);
        if let Err(error) = edges.try_for_each(|edge| edge.check(&sentence)) {
            return Verdict::default().failed(Status::NoSolution, error.message());
        }

        let readings = self.parser.parse(&sentence, self.limits.start());
        let mut analysis = Analysis::new(case.line, &case.sentence, &sentence, readings, None);
        // The fewest wanted edges that a reading has lacked, and an unwanted one that it had.
        let mut lacking: Vec<_> = case.wanted.iter().collect();
        let mut intruder = None;
        while (!lacking.is_empty() || !case.unwanted.is_empty() && intruder.is_none())
            && let Some(reading) = analysis.next()
        {
            let has = |edge: &&EdgePattern| edge.matches(&reading);
            let lacks: Vec<_> = case.wanted.iter().filter(|edge| !has(edge)).collect();
            lacking = std::cmp::min_by_key(lacking, lacks, Vec::len);
            intruder = intruder.or(case.unwanted.iter().find(has));
        }
        let enough = case.readings.map_or(0, |readings| readings.saturating_add(1));
        analysis.default_max(self.max.max(enough).max(analysis.count));
        analysis.count_rest();

        let (count, complete, statistics) =
            (analysis.count, analysis.is_complete(), analysis.statistics());
        let verdict = Verdict { count, complete, statistics, ..Verdict::default() };
        let found =
            format!("{}{}", if complete { "" } else { "at least " }, counted(count, "reading"));
        let is_open = count == 0
            || !lacking.is_empty()
            || !case.unwanted.is_empty()
            || case.readings.is_some();
        let cause = match (case.readings, intruder, analysis.limit()) {
            (Some(expected), ..) if count > expected => format!("{found}, not {expected}"),
            (_, Some(edge), _) => format!("a reading has {edge}"),
            (.., Some(limit)) if is_open => {
                return verdict.failed(Status::CutShort, format!("cut short by the {limit}"));
            }
            _ if count == 0 && case.is_grammatical() => "no reading".to_owned(),
            (Some(expected), ..) if count < expected => format!("{found}, not {expected}"),
            _ if lacking.is_empty() => return verdict,
            _ => lacking
                .iter()
                .fold("the nearest reading lacks".to_owned(), |all, edge| format!("{all} {edge}")),
        };
        verdict.failed(Status::NoSolution, cause)
    }
}
