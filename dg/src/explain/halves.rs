//! The near miss of a sentence in which the search gets lost: those of its halves, joined.

use std::ops::Range;

use valenz_solver::Limits;
use valenz_text::Error;

use crate::axioms::{Analysis, Edge};
use crate::conditions::Tree;
use crate::lexicon::Sentence;
use crate::search::Parser;

impl Parser<'_> {
    /// The outline is the tree of the scores alone. The half without its root becomes a piece.
    pub(crate) fn in_halves(
        &mut self,
        sentence: &Sentence,
        outline: &Analysis,
        limits: &Limits,
    ) -> Result<Vec<Analysis>, Error> {
        let (edges, length) = (&outline.edges[Tree::Syntax as usize], sentence.words.len());
        let cut = cut(sentence, edges);
        let (syntax, mut whole) = (&self.grammar.syntax, Analysis::default());
        // In the order of the trees.
        let pieces =
            [syntax.piece(), syntax.topology.as_ref().map_or(0, |own| own.fields.len() + 1)];
        for half in [0..cut, cut..length] {
            let heads = || edges[half.clone()].iter().map(|edge| edge.head);
            let is_top = heads().any(|head| head.is_none());
            let above = heads().flatten().find(|head| !is_top && !half.contains(head));
            let (fragments, words) = (self.fragments || !is_top, part(sentence, &half));
            let trees =
                self.with_fragments(fragments, |parser| parser.near_misses(&words, limits))?;
            let Some(tree) = trees.into_iter().next() else { return Ok(Vec::new()) };
            for ((all, own), piece) in whole.edges.iter_mut().zip(tree.edges).zip(pieces) {
                all.extend(own.into_iter().map(|edge| match edge.head {
                    Some(head) => Edge { head: Some(half.start + head), ..edge },
                    None if is_top => edge,
                    None => Edge { head: above, label: piece },
                }));
            }
            whole.places.extend(tree.places);
            whole.entries.extend(tree.entries);
            whole.values.extend(tree.values);
        }
        Ok(vec![whole])
    }
}

/// The gap that the fewest edges cross, and then one with a mark. Each half has a quarter of the words.
fn cut(sentence: &Sentence, edges: &[Edge]) -> usize {
    let length = edges.len();
    let harm = |&gap: &usize| {
        let crosses =
            |&word: &usize| edges[word].head.is_some_and(|head| (head < gap) != (word < gap));
        let is_marked = sentence.marks.iter().any(|mark| mark.0 == gap);
        ((0..length).filter(crosses).count(), !is_marked, gap.abs_diff(length / 2))
    };
    (length / 4..=length - length / 4).min_by_key(harm).unwrap_or(length / 2)
}

/// Without the marks at the cut.
fn part(sentence: &Sentence, words: &Range<usize>) -> Sentence {
    let is_own = |gap: usize| match gap {
        0 => words.start == 0,
        _ if gap == sentence.words.len() => words.end == gap,
        _ => words.start < gap && gap < words.end,
    };
    let marks = sentence.marks.iter().filter(|mark| is_own(mark.0));
    Sentence {
        words: sentence.words[words.clone()].to_vec(),
        marks: marks.map(|&(gap, mark)| (gap - words.start, mark)).collect(),
        spans: sentence.spans[words.clone()].to_vec(),
        text: sentence.text.clone(),
    }
}
