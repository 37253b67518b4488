//! Cuts running text into sentences.

use valenz_text::{plain_quotes, tidy};

use super::pattern::{Pattern, footnote, is_item, is_raised};
use super::shape::{is_address, is_emoji, is_letter, is_space, offset};
use super::stop::Stop;
use crate::lexicon::Lexicon;
use crate::lexicon::case::is_capitalised;

const STOPS: [char; 7] = ['.', '!', '?', '…', '。', '！', '？'];
const CLOSERS: [char; 7] = ['"', '\'', ')', ']', '*', '_', '>'];
/// How many runs after a stop are looked at.
const LOOKAHEAD: usize = 8;
/// The verb of a reporting clause is among so many of its first words.
const REPORTING_WORDS: usize = 4;
/// So many signs alike are a rule across the page.
const SHORTEST_RULE: usize = 8;

/// Characters between spaces.
struct Run {
    /// The byte offset in the paragraph.
    start: usize,
    /// Tidy, and with plain quotes.
    text: String,
    starts_line: bool,
}

impl Lexicon {
    /// Cuts a paragraph into sentences.
    pub fn split<'t>(&self, paragraph: &'t str) -> Vec<&'t str> {
        let runs = runs(paragraph);
        let (mut starts, mut first) = (vec![0], 0);
        // The run that may end the sentence: what trails it does not count.
        let mut last = 0;
        for next in 1..runs.len() {
            if self.is_laid_out(&runs[first..next], &runs[next..]) {
                first = next;
            } else if self.trails(&runs[next].text) {
                last = if self.has_stop(&runs[last].text) { last } else { next };
                continue;
            } else if self.divides(&runs[first..=last], &runs[next..]) {
                first = next;
            }
            starts.extend((first == next).then_some(runs[next].start));
            last = next;
        }
        let ends = starts.iter().skip(1).copied().chain([paragraph.len()]);
        let sentences = starts.iter().zip(ends).map(|(&start, end)| paragraph[start..end].trim());
        sentences.filter(|sentence| !tidy(sentence).trim().is_empty()).collect()
    }

    /// Whether a list, a heading or a rule puts `rest` apart from the sentence before it.
    fn is_laid_out(&self, sentence: &[Run], rest: &[Run]) -> bool {
        let (first, last, next) = (&sentence[0], &sentence[sentence.len() - 1], &rest[0]);
        let is_rule = |run: &Run| {
            run.text.len() >= SHORTEST_RULE && run.text.chars().all(|c| "-=_*~+".contains(c))
        };
        // In wrapped text, a number with a full stop may start a line by chance.
        let is_new_item = is_item(&next.text)
            && (!next.text.ends_with('.') || is_item(&first.text) || last.text.ends_with(':'));
        let ends_heading = first.text.starts_with('#') && is_item(&first.text);
        let opens_list = || {
            let is_apart = |after: &Run| self.stop("1.", &after.text) == Stop::Apart;
            last.text.ends_with(':') && next.text == "1." && rest.get(1).is_some_and(is_apart)
        };
        self.tokens.has(Pattern::Item)
            && (opens_list()
                || is_rule(last)
                || is_rule(next)
                || next.starts_line && (is_new_item || ends_heading))
    }

    /// Whether the run belongs to the sentence before it, even after a stop.
    fn trails(&self, run: &str) -> bool {
        is_emoji(run)
            || run.chars().all(|c| STOPS.contains(&c) || ")]".contains(c))
            || footnote(".", run) == Some(run.len())
    }

    fn has_stop(&self, run: &str) -> bool {
        bare(run).ends_with(STOPS)
    }

    /// Whether the sentence is over before `rest`.
    fn divides(&self, sentence: &[Run], rest: &[Run]) -> bool {
        let (first, last) = (&sentence[0].text, &sentence[sentence.len() - 1].text);
        let (run, is_face) = (bare(last), is_emoji(last));
        if !run.ends_with(STOPS) && !is_face {
            return false;
        }
        let rest = &rest[..rest.len().min(LOOKAHEAD)];
        let following: String = rest.iter().flat_map(|run| [" ", &run.text]).collect();
        let mut words = rest.iter().map(|run| run.text.trim_start_matches(|c| !is_letter(c)));
        let Some(next) = words.find(|word| !word.is_empty()) else { return false };
        let is_lower = next.starts_with(char::is_lowercase) && !is_address(next);
        let word = run.trim_start_matches(|c| !is_letter(c));
        let closers = &last[run.len()..];
        // 1. and (!)
        let is_label =
            sentence.len() == 1 && is_item(run) || word.is_empty() && run.starts_with(['(', '[']);

        if following.starts_with(" ,") || following.starts_with(" ;") {
            false
        } else if is_face || run.ends_with("..") || run.ends_with('…') {
            !is_lower && (sentence.len() > 1 || !word.is_empty())
        } else if is_label
            || closers.contains(['"', '\'']) && !run.ends_with('.') && self.is_report(rest)
            || word.ends_with('.') && self.stop(inner_word(word), &following) == Stop::Inner
        {
            false
        } else {
            // Some write no capitals. A name such as Yahoo! and an unknown abbreviation have one.
            let stem = word.trim_end_matches(STOPS);
            let is_plain =
                stem.len() > 1 && !is_capitalised(stem) && self.index.find(stem).is_some();
            !is_lower || closers.is_empty() && (is_plain || first.starts_with(char::is_lowercase))
        }
    }

    /// Whether the runs start with a short clause such as `Mary asked.`
    fn is_report(&self, runs: &[Run]) -> bool {
        let is_verb = |run: &Run| {
            let word = run.text.trim_end_matches(|c| !is_letter(c));
            self.entries_of(word).iter().any(|entry| self.tokens.reporting.contains(&*entry.lemma))
        };
        let ends = |run: &Run| {
            run.text.ends_with(',') || self.has_stop(&run.text) && !self.is_abbreviation(&run.text)
        };
        let clause = &runs[..runs.iter().position(ends).map_or(0, |last| last + 1)];
        !runs[0].text.starts_with(['"', '\'']) && clause.iter().take(REPORTING_WORDS).any(is_verb)
    }
}

fn runs(paragraph: &str) -> Vec<Run> {
    let mut runs = Vec::new();
    for line in paragraph.split(['\n', '\r']) {
        let first = runs.len();
        for run in line.split(|c: char| is_space(c) || c.is_whitespace()) {
            let text = plain_quotes(&tidy(run)).into_owned();
            if !text.is_empty() {
                let starts_line = runs.len() == first;
                runs.push(Run { start: offset(paragraph, run), text, starts_line });
            }
        }
    }
    runs
}

/// The run without the closing quotes, brackets and footnote marks at its end.
fn bare(mut run: &str) -> &str {
    while let Some(at) = run.rfind('[')
        && footnote(&run[..at], &run[at..]) == Some(run.len() - at)
    {
        run = &run[..at];
    }
    run.trim_end_matches(|c| CLOSERS.contains(&c) || is_raised(c))
}

/// The last word in `Bonn/St.` or `said—Dr.`
fn inner_word(run: &str) -> &str {
    run.rsplit(['/', '(', '"', '–', '—']).next().filter(|word| *word != ".").unwrap_or(run)
}
