//! Reading graphs from text. No format nests, so no reader recurses.

mod domcon;
mod prolog;
mod scanner;
mod simple;

use scanner::Scanner;
pub(crate) use scanner::{Fault, Word};
use valenz_text::{Error, Source};

use crate::graph::Graph;

/// A way to write down an underspecified description.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Format {
    /// Utool's domcon-oz (`.clls`).
    Domcon,
    /// SimpleMRS, as ACE and PyDelphin write it (`.mrs`).
    SimpleMrs,
    /// MRS as a Prolog term (`.mrs.pl`).
    PrologMrs,
}

impl Format {
    /// The format that a text starts in, or else the one that its name promises.
    fn of(source: &Source) -> Self {
        let mut scanner = Scanner::new(source.text());
        simple::skip_remarks(&mut scanner);
        if scanner.rest().starts_with("psoa") {
            return Self::PrologMrs;
        }
        if scanner.eat('[') {
            let rest = scanner.rest();
            match rest.trim_start_matches(|c: char| c.is_ascii_alphabetic()).chars().next() {
                Some(':' | '<' | '"') => return Self::SimpleMrs,
                Some('(') => return Self::Domcon,
                _ => {}
            }
        }
        match source.name().rsplit('.').next() {
            Some("mrs") => Self::SimpleMrs,
            Some("pl") => Self::PrologMrs,
            _ => Self::Domcon,
        }
    }

    fn starts_item(self, line: &str) -> bool {
        line.starts_with(if self == Self::PrologMrs { "psoa" } else { "[" })
    }
}

/// What the labels of a graph keep of an MRS's predications.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Labels {
    /// Only the predicates, as in Utool: `_chase_v_1`.
    #[default]
    Predicates,
    /// Variables and constants too: `_chase_v_1[e2;x3;x8]`.
    WithArguments,
}

/// One description in a text.
#[derive(Debug)]
#[non_exhaustive]
pub struct Item {
    /// The line on which it starts, counted from 1.
    pub line: usize,
    /// Its graph, or why it is malformed.
    pub graph: Result<Graph, Error>,
}

/// The descriptions in a text of domcon-oz, SimpleMRS or MRS as Prolog terms, in order.
///
/// A malformed one does not hide those after it.
pub fn items(source: &Source, labels: Labels) -> impl Iterator<Item = Item> + '_ {
    let format = Format::of(source);
    let mut scanner = Scanner::new(source.text());
    let (mut line, mut counted) = (1, 0);
    std::iter::from_fn(move || {
        if format == Format::SimpleMrs {
            simple::skip_remarks(&mut scanner);
        }
        if scanner.rest().is_empty() {
            return None;
        }
        let start = scanner.offset();
        line += source.text()[counted..start].matches('\n').count();
        counted = start;
        let translate = |mrs: crate::mrs::Mrs| mrs.translate(labels, start);
        let parsed = match format {
            Format::Domcon => domcon::graph(&mut scanner).map(Ok),
            Format::SimpleMrs => simple::mrs(&mut scanner).map(translate),
            Format::PrologMrs => prolog::mrs(&mut scanner).map(translate),
        };
        let graph = parsed.unwrap_or_else(|fault| {
            scanner.resume_after(start, |line| format.starts_item(line));
            Err(fault)
        });
        Some(Item { line, graph: graph.map_err(|fault| locate(source, start, line, fault)) })
    })
}

/// Counts lines from the item's `start`, so that a long file of bad items takes linear time.
fn locate(source: &Source, start: usize, line: usize, fault: Fault) -> Error {
    let before = &source.text()[..fault.offset];
    let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
    let text = source.text()[line_start..].lines().next().unwrap_or_default();
    let line = line + before[start..].matches('\n').count();
    source.error(fault.message).on_line(line).quoting(text, Some(fault.offset - line_start))
}

impl Graph {
    /// Adds atoms in the domcon-oz format, such as `dom(x y) neq(y z)`, about existing nodes.
    pub fn add_text(&mut self, source: &Source) -> Result<(), Error> {
        let mut scanner = Scanner::new(source.text());
        while !scanner.rest().is_empty() {
            let (start, known) = (scanner.offset(), self.len());
            domcon::atom(&mut scanner, self).map_err(|fault| locate(source, 0, 1, fault))?;
            if let Some(new) = self.nodes().nth(known) {
                let names = self.nodes().take(known).map(|node| self.name(node));
                return Err(
                    source.error_at(start, valenz_text::unknown("node", self.name(new), names))
                );
            }
        }
        Ok(())
    }
}

/// Reads a text that holds one description, in any of the formats that [`items`] reads.
impl std::str::FromStr for Graph {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let source = Source::new("<text>", text.to_owned());
        let mut items = items(&source, Labels::default());
        let graph = items.next().ok_or_else(|| source.error("there is no description"))?.graph?;
        match items.next() {
            Some(more) => Err(source.error_on_line(more.line, "expected only one description")),
            None => Ok(graph),
        }
    }
}
