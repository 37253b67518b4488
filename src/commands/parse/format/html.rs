//! One page for all sentences, which needs no other file: their readings, where these differ, and
//! the search tree.

use std::collections::BTreeMap;
use std::io::{self, Write};

use valenz_dg::Reading;
use valenz_report::picture::svg::{self, Escaped, Svg};
use valenz_report::picture::{PAGE_STYLE, open_words};
use valenz_solver::SearchTree;
use valenz_text::{Error, printable};

use super::pictures;
use super::{Analysis, Job, Sink};
use crate::tally::COUNTED;
use crate::terminal::counted;

/// An edge links to so many of the readings that have it.
const LINKS: usize = 12;

pub(super) fn open(title: &str, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">")?;
    writeln!(out, r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#)?;
    writeln!(out, "<title>{}</title>", Escaped(title))?;
    writeln!(out, "<style>\n{PAGE_STYLE}{}</style>", svg::STYLE)?;
    writeln!(out, "<script>{}</script>\n<main>", SearchTree::script())
}

pub(super) const CLOSING: &str = "</main>\n</html>\n";

pub(super) fn write(job: &Job, analysis: &mut Analysis, out: &mut Sink) -> io::Result<()> {
    let readings = pictures::readings(job, analysis, COUNTED as usize);
    let (id, statistics) = (out.number() + 1, analysis.statistics());
    writeln!(out, "<article>\n<h1>{}</h1>", Escaped(&printable(analysis.text.trim())))?;
    write!(out, r#"<p class="faint">{}"#, Escaped(&analysis.summary()))?;
    write!(out, " · {}", counted(statistics.choice_points, "choice point"))?;
    writeln!(out, " · {}</p>", counted(statistics.failures, "failure"))?;
    if readings.len() > 1 {
        write_differences(id, &readings, out)?;
    }
    for (index, picture) in analysis.draw(&readings, readings.len()).iter().enumerate() {
        write!(out, r#"<section class="card" id="s{id}-r{}">"#, index + 1)?;
        for (row, line) in picture.caption.lines().enumerate() {
            write!(out, "<{0}>{1}</{0}>", if row == 0 { "h2" } else { "p" }, Escaped(line))?;
        }
        writeln!(out, "\n<figure>{}</figure></section>", Svg(picture))?;
    }
    // One more reading than was found lets the search come to its end.
    let wanted = analysis.count + u64::from(analysis.is_complete() || analysis.limit().is_some());
    if let Some(tree) = job.search_tree(analysis, Some(wanted)) {
        writeln!(out, r#"<section class="tree"><h2>Search tree</h2>{}</section>"#, tree.element())?;
    }
    writeln!(out, "</article>")
}

/// For each word on which the readings disagree: its edges, and the readings that have each.
fn write_differences(id: u64, readings: &[Reading], out: &mut Sink) -> io::Result<()> {
    let words: Vec<_> = readings[0].sentence().words().map(printable).collect();
    let name = |word: usize| format!("{}<sub>{}</sub>", Escaped(&words[word]), word + 1);
    writeln!(out, r#"<section class="card"><h2>Where the readings differ</h2><table>"#)?;
    for word in open_words(readings) {
        let mut edges = BTreeMap::<_, Vec<_>>::new();
        for (index, reading) in readings.iter().enumerate() {
            edges.entry((reading.head(word), reading.role(word))).or_default().push(index + 1);
        }
        write!(out, "<tr><th>{}<td>", name(word))?;
        for ((head, role), numbers) in edges {
            let head = head.map_or(String::new(), |head| format!(" of {}", name(head)));
            write!(out, r#"<span class="chip"><span><b>{}</b>{head}</span>"#, Escaped(role))?;
            write!(out, "<small>in reading{}</small>", if numbers.len() > 1 { "s" } else { "" })?;
            for number in numbers.iter().take(LINKS) {
                write!(out, r##" <a href="#s{id}-r{number}">{number}</a>"##)?;
            }
            if numbers.len() > LINKS {
                write!(out, " <small>and {} more</small>", numbers.len() - LINKS)?;
            }
            writeln!(out, "</span>")?;
        }
    }
    writeln!(out, "</table></section>")
}

pub(super) fn write_refusal(line: usize, error: &Error, out: &mut Sink) -> io::Result<()> {
    writeln!(out, r#"<p class="error">{}</p>"#, Escaped(&pictures::refusal(line, error).caption))
}
