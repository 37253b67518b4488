//! One sentence and the search for its readings.

use valenz_dg::{Annotations, Obstacle, Reading, Sentence, Sheet};
use valenz_solver::Statistics;
use valenz_text::printable;

use super::explaining::Answer;
use crate::outcome::Status;
use crate::tally;
use crate::terminal::counted;

/// Finds readings as a format asks for them, so that none has to be kept.
pub struct Analysis<'a> {
    pub line: usize,
    /// In running text, how many code points precede the sentence.
    pub offset: usize,
    pub text: &'a str,
    pub sentence: &'a Sentence,
    /// Its CoNLL-U lines, if the options call for them.
    pub sheet: Option<&'a Sheet>,
    /// Why a reading is missing, if that was asked.
    pub answer: Option<Answer<'a>>,
    /// The tree to show first. If the search finds no reading, it is what comes nearest.
    pub likeliest: Option<Reading<'a>>,
    /// A ranking that has used up a budget which the user did not set has still done its job.
    pub is_on_budget: bool,
    readings: Annotations<'a, 'a>,
    /// The first reading, or that there is none, if it was sought before a format asked for it.
    first: Option<Option<Reading<'a>>>,
    /// The reading that has changed places with the likeliest.
    displaced: Option<Reading<'a>>,
    /// How many readings are wanted.
    max: Option<u64>,
    /// How many have been found.
    pub count: u64,
}

impl<'a> Analysis<'a> {
    pub fn new(
        line: usize,
        text: &'a str,
        sentence: &'a Sentence,
        readings: impl Into<Annotations<'a, 'a>>,
        max: Option<u64>,
    ) -> Self {
        Self {
            line,
            offset: 0,
            text,
            sentence,
            sheet: None,
            answer: None,
            likeliest: None,
            is_on_budget: false,
            displaced: None,
            readings: readings.into(),
            first: None,
            max,
            count: 0,
        }
    }

    /// Wants no more than so many readings, unless the user has named a number.
    pub fn default_max(&mut self, max: u64) {
        self.max.get_or_insert(max);
    }

    /// Seeks the first reading now, before other work uses up the time.
    pub fn begin(&mut self) {
        self.first = Some(self.readings.next());
    }

    /// Counts the readings that have not been asked for.
    pub fn count_rest(&mut self) {
        if self.first.is_some() && self.next().is_none() {
            return;
        }
        while self.max != Some(self.count) && self.readings.advance() {
            self.count += 1;
        }
    }

    /// Whether all readings have been found.
    pub fn is_complete(&self) -> bool {
        self.readings.is_complete()
    }

    /// Whether a ranking dropped candidates that might have been better.
    pub fn is_pruned(&self) -> bool {
        self.readings.is_pruned()
    }

    /// Whether the best tree is no reading of the strict grammar.
    pub fn is_relaxed(&self) -> bool {
        self.readings.is_relaxed()
    }

    /// Why the annotation that was to be kept allows no reading.
    pub fn obstacle(&self) -> Option<Obstacle> {
        self.readings.obstacle()
    }

    /// The limit that cut the search short.
    pub fn limit(&self) -> Option<&'static str> {
        self.readings.stopped().filter(|_| !self.is_unproven()).map(tally::limit)
    }

    /// Whether a ranking has found trees within its budget, but no proof that they are the best.
    pub fn is_unproven(&self) -> bool {
        self.is_on_budget && self.count > 0 && !self.is_complete()
    }

    /// What comes nearest to a reading, once it is known that there is none.
    pub fn nearest(&self) -> Option<&Reading<'a>> {
        self.likeliest.as_ref().filter(|_| self.count == 0 && self.answer.is_none())
    }

    /// How the search ended, such as `2 readings`.
    pub fn summary(&self) -> String {
        let unknown: Vec<_> = self.sentence.unknown().map(printable).collect();
        let readings = counted(self.count, "reading");
        match (self.count, self.limit()) {
            (0, _) if !unknown.is_empty() => format!("No reading; unknown: {}", unknown.join(" ")),
            (_, Some(limit)) => format!("{readings}, cut short by the {limit}"),
            (0, None) => "No reading".to_owned(),
            _ if self.is_complete() => readings.to_string(),
            _ if self.is_unproven() => format!("{readings}, {}", tally::UNPROVEN),
            _ => format!("{readings}, and there may be more"),
        }
    }

    pub fn statistics(&self) -> Statistics {
        self.readings.statistics()
    }

    pub fn status(&self) -> Status {
        Status::of_search(self.count > 0, self.limit().is_some())
    }
}

impl<'a> Iterator for Analysis<'a> {
    type Item = Reading<'a>;

    fn next(&mut self) -> Option<Reading<'a>> {
        if self.max == Some(self.count) {
            return None;
        }
        let reading = self.first.take().unwrap_or_else(|| self.readings.next())?;
        self.count += 1;
        match self.likeliest.as_ref().filter(|likeliest| !likeliest.is_relaxed()) {
            Some(likeliest) if likeliest.has_tree_of(&reading) => {
                self.displaced.take().or(Some(reading))
            }
            Some(likeliest) if self.count == 1 => {
                self.displaced = Some(reading);
                Some(likeliest.clone())
            }
            _ => Some(reading),
        }
    }
}
