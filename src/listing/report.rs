//! The result for one sentence, as text or as a JSON object that is written piece by piece.

use std::fmt::Display;
use std::io::{self, Write};
use std::num::NonZero;

use serde::Serialize;
use valenz_solver::{Statistics, Stop};
use valenz_text::{Error, printable};

use super::ListingArgs;
use crate::outcome::Status;
use crate::tally::{self, COUNTED, SHOWN};
use crate::terminal::{BOLD, Colours, PlainFormat};

/// A lazy search for readings.
pub trait Search: Iterator {
    /// Moves past a reading without building it.
    fn skip_one(&mut self) -> bool;
    fn statistics(&self) -> Statistics;
    fn stopped(&self) -> Option<Stop>;
    fn is_exhausted(&self) -> bool;
}

/// Each format ignores what is written for the other.
pub struct Report<'a> {
    args: &'a ListingArgs,
    line: usize,
    is_first: bool,
    out: &'a mut dyn Write,
    colours: Colours,
    /// The sentence, until text has printed it.
    title: Option<String>,
    unknown: Vec<String>,
}

impl<'a> Report<'a> {
    pub fn new(args: &'a ListingArgs, line: usize, is_first: bool, out: &'a mut dyn Write) -> Self {
        let colours = Colours::of(&io::stdout());
        Self { args, line, is_first, out, colours, title: None, unknown: Vec::new() }
    }

    fn is_json(&self) -> bool {
        self.args.format == PlainFormat::Json
    }

    pub fn start<'w>(
        &mut self,
        text: &str,
        words: &[String],
        unknown: impl Iterator<Item = &'w str>,
    ) -> io::Result<()> {
        self.title = Some(self.colours.paint(BOLD, printable(text.trim())).to_string());
        self.unknown = unknown.map(str::to_owned).collect();
        if self.is_json() {
            write!(self.out, r#"{{"line":{}"#, self.line)?;
        }
        self.field("words", words)?;
        self.field("unknown", self.unknown.clone())
    }

    /// For JSON.
    pub fn field(&mut self, name: &str, value: impl Serialize) -> io::Result<()> {
        if self.is_json() {
            write!(self.out, r#","{name}":"#)?;
            serde_json::to_writer(&mut *self.out, &value)?;
        }
        Ok(())
    }

    /// For text.
    pub fn say(&mut self, line: impl Display) -> io::Result<()> {
        if self.is_json() {
            return Ok(());
        }
        if let Some(title) = self.title.take() {
            writeln!(self.out, "{}{title}", if self.is_first { "" } else { "\n" })?;
        }
        writeln!(self.out, "{line}")
    }

    /// Lists and counts the readings as the options ask.
    pub fn readings<S: Search, J: Serialize>(
        &mut self,
        mut search: S,
        as_text: impl Fn(S::Item) -> String,
        as_json: impl Fn(S::Item) -> J,
    ) -> io::Result<Status> {
        let (shown, most) = match self.args.max.map(NonZero::get) {
            max if self.args.count => (0, max.unwrap_or(u64::MAX)),
            None if !self.is_json() => (SHOWN as u64, COUNTED),
            max => (max.unwrap_or(u64::MAX), max.unwrap_or(u64::MAX)),
        };
        let mut count = 0;
        let mut listed = std::iter::from_fn(|| {
            let reading = (count < shown).then(|| search.next())??;
            count += 1;
            Some((count, reading))
        });
        if self.is_json() && shown > 0 {
            self.out.write_all(br#","readings":"#)?;
            let mut serializer = serde_json::Serializer::new(&mut *self.out);
            serde::Serializer::collect_seq(
                &mut serializer,
                listed.map(|(_, reading)| as_json(reading)),
            )?;
        } else {
            listed.try_for_each(|(number, reading)| {
                self.say(format_args!("{number:3}. {}", as_text(reading)))
            })?;
        }
        while (shown..most).contains(&count) && search.skip_one() {
            count += 1;
        }
        self.counts(count, &search)?;
        if shown > 0 && count > shown {
            self.say(tally::first_shown(shown))?;
        }
        Ok(Status::of_search(count > 0, search.stopped().is_some()))
    }

    fn counts(&mut self, count: u64, search: &impl Search) -> io::Result<()> {
        let statistics = search.statistics();
        self.field("count", count)?;
        self.field("complete", search.is_exhausted())?;
        self.field("choice_points", statistics.choice_points)?;
        self.field("failures", statistics.failures)?;
        let remark = match search.stopped() {
            Some(stop) => Some(self.cut_short(stop)?),
            None if search.is_exhausted() => None,
            None => Some(tally::STOPPED_THERE.to_owned()),
        };
        self.conclude(tally::counts(count, remark.as_deref(), &statistics))
    }

    /// Records the limit for JSON, and words it for text.
    pub fn cut_short(&mut self, stop: Stop) -> io::Result<String> {
        let limit = tally::limit(stop);
        self.field("stopped", limit)?;
        Ok(tally::cut_short(self.colours, limit))
    }

    /// The line that sums the result up, unless unknown words say it all.
    pub fn conclude(&mut self, summary: String) -> io::Result<()> {
        let unknown = self.unknown.iter().map(String::as_str);
        let summary = tally::unknown(self.colours, unknown).unwrap_or(summary);
        match self.title.take_if(|_| self.args.count) {
            Some(title) => self.say(format_args!("{title}\t{summary}")),
            None => self.say(summary),
        }
    }

    pub(super) fn finish(self) -> io::Result<()> {
        if self.is_json() { self.out.write_all(b"}\n") } else { Ok(()) }
    }

    pub(super) fn refuse(mut self, error: &Error) -> io::Result<()> {
        if !self.is_json() {
            return writeln!(self.out, "{}", tally::skipped(self.line, error));
        }
        self.start("", &[], std::iter::empty())?;
        self.field("error", error.message())?;
        write!(
            self.out,
            r#","readings":[],"count":0,"complete":false,"choice_points":0,"failures":0"#
        )?;
        self.finish()
    }
}

macro_rules! search {
    ($Readings:ty) => {
        impl Search for $Readings {
            fn skip_one(&mut self) -> bool {
                self.skip_one()
            }

            fn statistics(&self) -> Statistics {
                self.statistics()
            }

            fn stopped(&self) -> Option<Stop> {
                self.stopped()
            }

            fn is_exhausted(&self) -> bool {
                self.is_exhausted()
            }
        }
    };
}

search!(valenz_cdg::Readings<'_, '_>);
search!(valenz_gb::Readings<'_>);
