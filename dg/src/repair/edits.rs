//! A correction as users see it: the edits, each with its place and its reason.

use std::ops::Range;

use super::advice::Adviser;
use super::correction::Correction;
use super::draft::{Draft, Token};
use crate::explain::{Edit, EditKind, Fault, Repair};
use crate::grammar::Grammar;
use crate::grammar::slips::Slip;
use crate::lexicon::Sentence;

impl Correction {
    /// Each stretch of changed tokens is one edit. `faults` are those of the sentence as it was.
    pub fn repair(&self, grammar: &Grammar, sentence: &Sentence, faults: &[Fault]) -> Repair {
        let (spans, text) =
            (Draft::of(sentence).spans(), sentence.text.chars().collect::<Vec<_>>());
        let (mut edits, mut start) = (Vec::new(), 0);
        // A stretch ends with a token that is as it was.
        for stretch in self.draft.tokens.split_inclusive(|token| !token.is_touched) {
            let Some((anchor, changed)) = stretch.split_last() else { continue };
            let old = std::mem::replace(&mut start, spans[anchor.id].end)..spans[anchor.id].start;
            let is_here = |id| stretch.iter().any(|token: &Token| token.id == id);
            let changes = self.draft.changes.iter().filter(|change| is_here(change.focus));
            let new = changed.iter().flat_map(|token| [&*token.space, &*token.text]);
            let new: Vec<_> = new.chain([&*anchor.space]).flat_map(str::chars).collect();
            if text[old.clone()] == new {
                continue;
            }
            let (span, replacement) = trimmed(&text, old, &new);
            let adviser = Adviser { grammar, correction: self, stretch };
            let mut reasons: Vec<_> =
                changes.clone().filter_map(|change| adviser.advice(change)).collect();
            reasons.dedup();
            let words = underlined(sentence, &span);
            let fault =
                faults.iter().find(|fault| fault.words.iter().any(|word| words.contains(word)));
            let (fault, old) = (fault.or(faults.first()), String::from_iter(&text[span.clone()]));
            if reasons.is_empty() {
                reasons.push(plain_reason(
                    old.trim(),
                    replacement.trim(),
                    fault.filter(|_| grammar.slips.advice.messages.is_empty()),
                ));
            }
            let kind = changes.map(|change| kind(change.slip)).max().unwrap_or(EditKind::Form);
            let (reason, rule) = (reasons.join("; "), fault.and_then(|fault| fault.rule.clone()));
            edits.push(Edit { kind, span, replacement, words, reason, rule });
        }
        Repair { text: self.draft.text(), edits }
    }
}

fn kind(slip: Slip) -> EditKind {
    match slip {
        Slip::Form => EditKind::Form,
        Slip::Word | Slip::Lookalike | Slip::Confusion => EditKind::Word,
        Slip::Missing | Slip::MissingMark => EditKind::Missing,
        Slip::Surplus | Slip::SurplusMark => EditKind::Surplus,
        Slip::Order => EditKind::Order,
    }
}

/// Without the spaces that the old text and the new share at their ends.
fn trimmed(text: &[char], mut old: Range<usize>, mut new: &[char]) -> (Range<usize>, String) {
    let is_shared =
        |a: Option<&char>, b: Option<&char>| a == b && a.is_some_and(|c| c.is_whitespace());
    while is_shared(text[old.clone()].first(), new.first()) {
        (old.start, new) = (old.start + 1, &new[1..]);
    }
    while is_shared(text[old.clone()].last(), new.last()) {
        (old.end, new) = (old.end - 1, &new[..new.len() - 1]);
    }
    (old, String::from_iter(new))
}

/// The words in a span, or else the nearest one.
fn underlined(sentence: &Sentence, span: &Range<usize>) -> Vec<usize> {
    let words = 0..sentence.spans.len();
    let is_inside = |&word: &usize| {
        span.start < sentence.spans[word].end && sentence.spans[word].start < span.end
    };
    let inside: Vec<_> = words.clone().filter(is_inside).collect();
    let gap = |&word: &usize| {
        let own = &sentence.spans[word];
        own.start.saturating_sub(span.end) + span.start.saturating_sub(own.end)
    };
    if inside.is_empty() { words.min_by_key(gap).into_iter().collect() } else { inside }
}

/// For an edit that the grammar has no advice on.
fn plain_reason(old: &str, new: &str, fault: Option<&Fault>) -> String {
    let edit = match (old, new) {
        ("", _) => format!("add \"{new}\""),
        (_, "") => format!("leave out \"{old}\""),
        _ => format!("write \"{new}\" for \"{old}\""),
    };
    fault.map_or(edit.clone(), |fault| format!("{}: {edit}", fault.message))
}
