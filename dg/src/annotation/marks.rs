//! Where punctuation hangs, by the guidelines of Universal Dependencies.

use std::iter::successors;

use valenz_text::plain_quotes;

use crate::conllu::Record;

/// The marks that open and close a phrase.
const PAIRS: [(&str, &str); 4] = [("(", ")"), ("[", "]"), ("\"", "\""), ("``", "''")];

/// The head of each row, given those of the words. The root is its own head, and without any word
/// it is the first mark.
///
/// A pair of marks hangs from the phrase that it encloses, and no mark hangs out of it. Any other
/// mark hangs from the phrase that it sets off from its head, or at either end from the root.
pub(super) fn attached(record: &Record, words: &[Option<usize>]) -> Vec<usize> {
    let path = |word: Option<usize>| {
        let mut path: Vec<_> = successors(word, |&w| words[w].filter(|&head| head != w)).collect();
        path.reverse();
        path
    };
    let mut heads = Vec::with_capacity(words.len());
    for run in words.chunk_by(|a, b| a.is_none() && b.is_none()) {
        if let [Some(head)] = run {
            heads.push(*head);
            continue;
        }
        let rows = heads.len()..heads.len() + run.len();
        let left = path(rows.start.checked_sub(1));
        let right = path(Some(rows.end).filter(|&row| row < words.len()));
        let shared = left.iter().zip(&right).take_while(|(a, b)| a == b).count();
        // An extraposed phrase lies across the mark from its head.
        let before = left[shared..].iter().find(|&&row| row < rows.start);
        let after = (shared..right.len()).find(|&step| right[step] >= rows.end);
        let follows = after.filter(|&step| step == 0 || right[step] > right[step - 1]);
        let phrase = |step: usize| &right[step];
        let head = follows.map(phrase).or(before).or(after.map(phrase));
        heads.resize(rows.end, head.copied().unwrap_or(0));
    }
    for (open, close) in pairs(record, words) {
        let inside = open..=close;
        // The words inside at which an edge enters or leaves. A phrase has one.
        let mut doors = words.iter().enumerate().filter_map(|(row, &head)| {
            match (inside.contains(&row), head.filter(|&h| h != row && inside.contains(&h))) {
                (true, None) => head.map(|_| row),
                (false, Some(head)) => Some(head),
                _ => None,
            }
        });
        let Some(top) = doors.next().filter(|&top| doors.all(|door| door == top)) else { continue };
        for row in inside.clone().filter(|&row| words[row].is_none()) {
            if row == open || row == close || !inside.contains(&heads[row]) {
                heads[row] = top;
            }
        }
    }
    heads
}

/// The rows of the marks that belong together.
fn pairs(record: &Record, words: &[Option<usize>]) -> Vec<(usize, usize)> {
    let (mut open, mut pairs) = (Vec::new(), Vec::new());
    for (row, form) in record.forms().enumerate().filter(|&(row, _)| words[row].is_none()) {
        let form = plain_quotes(form);
        match open.pop_if(|(_, closing)| *closing == form) {
            Some((start, _)) => pairs.push((start, row)),
            None => open.extend(PAIRS.iter().find(|pair| pair.0 == form).map(|pair| (row, pair.1))),
        }
    }
    pairs
}
