//! Pairs the words of two analyses of one text.
//!
//! Plain words pair if they cover the same characters. Where multiword tokens overlap, the words
//! pair along the longest common subsequence of their forms.

use std::ops::Range;

use super::corpus::Word;

/// So many words of either side are compared at once.
const WINDOW: usize = 200;

/// For each predicted word, the gold word that it stands for.
pub(super) fn partners(gold: &[Word], predicted: &[Word]) -> Vec<Option<usize>> {
    let mut partners = vec![None; predicted.len()];
    let (mut g, mut p) = (0, 0);
    while let (Some(left), Some(right)) = (gold.get(g), predicted.get(p)) {
        if left.in_multiword || right.in_multiword {
            let [lefts, rights] = overlap([gold, predicted], [g, p]);
            for (l, r) in common_forms(&gold[lefts.clone()], &predicted[rights.clone()]) {
                partners[rights.start + r] = Some(lefts.start + l);
            }
            (g, p) = (lefts.end, rights.end);
        } else if left.span == right.span {
            partners[p] = Some(g);
            (g, p) = (g + 1, p + 1);
        } else if left.span.start <= right.span.start {
            g += 1;
        } else {
            p += 1;
        }
    }
    partners
}

/// The words on either side that are entangled with the multiword token at one of the positions.
fn overlap(sides: [&[Word]; 2], mut next: [usize; 2]) -> [Range<usize>; 2] {
    let other = usize::from(sides[0][next[0]].in_multiword);
    let (token, facing) = (&sides[1 - other][next[1 - other]], &sides[other][next[other]]);
    next[other] += usize::from(!facing.in_multiword && facing.span.start < token.span.start);
    let (first, mut end) = (next, token.span.end);
    loop {
        let words = [0, 1].map(|side| sides[side].get(next[side]));
        let inside =
            |w: &&Word| if w.in_multiword { w.span.start < end } else { w.span.end <= end };
        // The first step is always taken, so that an empty token does not stall the walk.
        if next != first && !words.iter().flatten().any(inside) {
            return [0, 1].map(|side| first[side]..next[side]);
        }
        let start = |side: usize| words[side].map_or(usize::MAX, |word| word.span.start);
        let side = usize::from(start(1) < start(0));
        if let Some(word) = words[side].filter(|word| word.in_multiword) {
            end = end.max(word.span.end);
        }
        next[side] += 1;
    }
}

/// Longer stretches are paired window by window, so that the time stays linear.
fn common_forms(left: &[Word], right: &[Word]) -> Vec<(usize, usize)> {
    let [left, right] = [left, right]
        .map(|words| words.iter().map(|word| word.row.form.to_lowercase()).collect::<Vec<_>>());
    let (mut l, mut r, mut pairs) = (0, 0, Vec::new());
    while l < left.len() && r < right.len() {
        let (top, side) = (l, r);
        let (bottom, edge) = (left.len().min(l + WINDOW), right.len().min(r + WINDOW));
        let longest = longest_common(&left[top..bottom], &right[side..edge]);
        while l < bottom && r < edge {
            if left[l] == right[r] {
                pairs.push((l, r));
                (l, r) = (l + 1, r + 1);
            } else if longest[l - top][r - side] == longest[l - top + 1][r - side] {
                l += 1;
            } else {
                r += 1;
            }
        }
    }
    pairs
}

/// The length of the longest common subsequence of each two tails.
fn longest_common(left: &[String], right: &[String]) -> Vec<Vec<u16>> {
    let mut longest = vec![vec![0; right.len() + 1]; left.len() + 1];
    for l in (0..left.len()).rev() {
        for r in (0..right.len()).rev() {
            longest[l][r] = if left[l] == right[r] {
                1 + longest[l + 1][r + 1]
            } else {
                longest[l + 1][r].max(longest[l][r + 1])
            };
        }
    }
    longest
}
