//! One sentence and the search for its readings.

use std::collections::VecDeque;

use valenz_dg::{Annotations, Limits, Obstacle, Parser, Reading, Sentence, Sheet, Statistics};
use valenz_text::{Error, printable};

use crate::Answer;
use crate::wording::{self, counted};

/// Finds readings as a format asks for them, so that none has to be kept.
pub struct Analysis<'a> {
    /// Where the sentence starts in the input.
    pub line: usize,
    /// In running text, how many code points precede the sentence.
    pub offset: usize,
    /// How many of them stand on its first line.
    pub column: usize,
    /// The code points of the sentence that start a further line.
    pub breaks: Vec<usize>,
    /// Those of them before which one space stands for the two code points of a CRLF.
    pub wide_breaks: Vec<usize>,
    /// The sentence as it is shown.
    pub text: &'a str,
    /// Its words.
    pub sentence: &'a Sentence,
    /// Its CoNLL-U lines, if the options call for them.
    pub sheet: Option<&'a Sheet>,
    /// Why a reading is missing, if that was asked.
    pub answer: Option<Answer<'a>>,
    /// The tree to show first. If the search finds no reading, it is what comes nearest.
    likeliest: Option<Reading<'a>>,
    /// A ranking that has used up a budget which the user did not set has still done its job.
    pub is_on_budget: bool,
    readings: Annotations<'a, 'a>,
    /// The readings that were found before a format asked for them.
    ahead: VecDeque<Reading<'a>>,
    /// Whether a format has been given one.
    has_begun: bool,
    /// The reading that has changed places with the likeliest.
    displaced: Option<Reading<'a>>,
    /// How many readings are wanted.
    max: Option<u64>,
    /// How many have been found.
    pub count: u64,
}

impl<'a> Analysis<'a> {
    /// It finds at most `max` of the readings.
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
            column: 0,
            breaks: Vec::new(),
            wide_breaks: Vec::new(),
            text,
            sentence,
            sheet: None,
            answer: None,
            likeliest: None,
            is_on_budget: false,
            displaced: None,
            readings: readings.into(),
            ahead: VecDeque::new(),
            has_begun: false,
            max,
            count: 0,
        }
    }

    /// Wants no more than so many readings, unless the user has named a number.
    pub fn default_max(&mut self, max: u64) {
        self.max.get_or_insert(max);
    }

    /// Finds the next few readings now, before other work uses up the time.
    pub fn look_ahead(&mut self, readings: usize) {
        while self.ahead.len() < readings
            && let Some(reading) = self.find()
        {
            self.ahead.push_back(reading);
        }
    }

    fn find(&mut self) -> Option<Reading<'a>> {
        let reading = (self.max != Some(self.count)).then(|| self.readings.next())??;
        self.count += 1;
        Some(reading)
    }

    /// Ranks the [`sheet`](Self::sheet), for the reading to give first or for what comes
    /// [nearest](Self::nearest). [Look ahead](Self::look_ahead) first, as the two share the time.
    pub fn put_likeliest_first<'g: 'a>(
        &mut self,
        parser: &mut Parser<'g>,
        limits: Limits,
    ) -> Result<(), Error> {
        if let Some(sheet) = self.sheet.filter(|_| self.count > 0 || self.answer.is_none()) {
            self.likeliest = parser.likeliest(sheet, limits)?;
        }
        Ok(())
    }

    /// The likeliest of the readings, if there are any.
    pub fn likeliest_reading<'g: 'a>(
        &mut self,
        parser: &mut Parser<'g>,
        limits: Limits,
    ) -> Result<Option<Reading<'a>>, Error> {
        self.look_ahead(1);
        if self.count > 0 {
            self.put_likeliest_first(parser, limits)?;
        }
        Ok(self.next())
    }

    /// Counts the readings that have not been found yet.
    pub fn count_rest(&mut self) {
        while self.max != Some(self.count) && self.readings.advance() {
            self.count += 1;
        }
    }

    /// Whether a reading has been found, be it ahead of time.
    pub fn has_reading(&self) -> bool {
        self.count > 0 || !self.ahead.is_empty()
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
        self.readings.stopped().filter(|_| !self.is_unproven()).map(wording::limit)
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
            _ if self.is_unproven() => format!("{readings}, {}", wording::UNPROVEN),
            _ => format!("{readings}, and there may be more"),
        }
    }

    /// The search so far.
    pub fn statistics(&self) -> Statistics {
        self.readings.statistics()
    }
}

impl<'a> Iterator for Analysis<'a> {
    type Item = Reading<'a>;

    fn next(&mut self) -> Option<Reading<'a>> {
        let reading = self.ahead.pop_front().or_else(|| self.find())?;
        let is_first = !std::mem::replace(&mut self.has_begun, true);
        match self.likeliest.as_ref().filter(|likeliest| !likeliest.is_relaxed()) {
            Some(likeliest) if likeliest.has_tree_of(&reading) => {
                self.displaced.take().or(Some(reading))
            }
            Some(likeliest) if is_first => {
                self.displaced = Some(reading);
                Some(likeliest.clone())
            }
            _ => Some(reading),
        }
    }
}
