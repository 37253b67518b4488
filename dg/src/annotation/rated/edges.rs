//! Completes a scored tree: it joins the other parts of words and the punctuation, and mends what
//! the [`guidelines`] forbid.

use super::{Rating, guidelines};
use crate::annotation::marks;
use crate::annotation::parts::Part;
use crate::grammar::link::base;
use crate::search::best::Rank;

/// What a mark gains by hanging where the guidelines put it.
const USUAL_HEAD: f32 = 3.0;

/// By row. The root is its own head.
pub(super) struct Edges {
    /// `None` until the row is joined.
    pub heads: Vec<Option<usize>>,
    pub labels: Vec<usize>,
}

impl Rating<'_> {
    pub(super) fn edges_of_rows(&self, rank: &Rank) -> Edges {
        let rows = self.parts.kinds.len();
        let mut edges = Edges { heads: vec![None; rows], labels: vec![0; rows] };
        for (word, edge) in rank.scored_tree.iter().enumerate() {
            let (main, head) =
                (self.main_rows[word], self.head_row(word, edge.head.unwrap_or(word)));
            (edges.heads[main], edges.labels[main]) = (Some(head), edge.label);
            // Each part hangs from one that is nearer to the main row, so there is no cycle.
            for &row in self.rows[word].iter().filter(|&&row| row != main) {
                let is_nearer =
                    |&h: &usize| h != row && (row.min(main)..=row.max(main)).contains(&h);
                let nearer = self.rows[word].iter().copied().filter(is_nearer);
                let is_beside = row == main + 1 && matches!(self.parts.kinds[row], Part::Second(_));
                let head = if is_beside { Some(head) } else { self.likeliest_head(row, nearer) };
                self.join(&mut edges, row, head.unwrap_or(main));
            }
        }
        // Marks must cross no edge, so the others are final before they are joined.
        while (0..rows).any(|row| self.mend(&mut edges, row)) {}
        let usual = marks::attached(&self.parts.record, &edges.heads);
        for (row, &usual) in usual.iter().enumerate() {
            if row > 0 && self.positions[row - 1] == self.positions[row] {
                (edges.heads[row], edges.labels[row]) =
                    (edges.heads[row - 1], edges.labels[row - 1]);
            } else if edges.heads[row].is_none() {
                let score = |&head: &usize| {
                    self.score(row, head) + if head == usual { USUAL_HEAD } else { 0.0 }
                };
                let head = self
                    .visible(row, &edges.heads)
                    .into_iter()
                    .max_by(|a, b| score(a).total_cmp(&score(b)));
                self.join(&mut edges, row, head.unwrap_or(0));
                while self.mend(&mut edges, row) {}
            }
        }
        edges
    }

    /// Changes a row's edge if the guidelines forbid it, and tells whether it did.
    fn mend(&self, edges: &mut Edges, row: usize) -> bool {
        let Some(head) = edges.heads[row].filter(|&head| head != row) else { return false };
        let relation = |row: usize| base(&self.trained.weights.labels[edges.labels[row]]);
        let score = |row: usize| self.label_scores(&[(row, head)])[0][edges.labels[row]];
        let better = if !guidelines::may_hang(relation(row), relation(head)) {
            edges.heads[head]
        } else {
            let mut rivals = self.rivals(edges, row, edges.labels[row]);
            rivals.any(|rival| score(rival) >= score(row)).then_some(head)
        };
        let earlier = (head, edges.labels[row]);
        better.is_some_and(|head| {
            self.join(edges, row, head);
            earlier != (head, edges.labels[row])
        })
    }

    /// Gives a row this head, and the likeliest relation that is still free.
    fn join(&self, edges: &mut Edges, row: usize, head: usize) {
        edges.heads[row] = Some(head);
        let (names, scores) = (&self.trained.weights.labels, &self.label_scores(&[(row, head)])[0]);
        let is_free = |&label: &usize| {
            guidelines::may_join(base(&names[label]), row, head)
                && self.rivals(edges, row, label).next().is_none()
        };
        let best =
            (0..names.len()).filter(is_free).max_by(|&a, &b| scores[a].total_cmp(&scores[b]));
        edges.labels[row] = best.unwrap_or(edges.labels[row]);
    }

    /// The siblings that already are what this label would make a row, if only one can be.
    fn rivals(&self, edges: &Edges, row: usize, label: usize) -> impl Iterator<Item = usize> {
        let slot = |label: usize| guidelines::slot(&self.trained.weights.labels[label]);
        let rows = 0..slot(label).map_or(0, |_| edges.heads.len());
        rows.filter(move |&other| {
            other != row
                && edges.heads[other] == edges.heads[row]
                && slot(edges.labels[other]) == slot(label)
        })
    }

    /// The words that a mark can hang from without crossing an edge, or else its neighbours.
    fn visible(&self, mark: usize, heads: &[Option<usize>]) -> Vec<usize> {
        let is_word = |row: &usize| !matches!(self.parts.kinds[*row], Part::Mark);
        // By row: how far its edges reach. The root's leave the sentence on both sides.
        let mut reach: Vec<_> = (1..=heads.len()).map(|place| (place, place)).collect();
        for (row, head) in heads.iter().enumerate().filter_map(|(row, head)| Some((row, (*head)?)))
        {
            for (end, other) in [(row, head + 1), (head, row + 1)] {
                reach[end] = (reach[end].0.min(other), reach[end].1.max(other));
            }
            if head == row {
                reach[row] = (0, usize::MAX);
            }
        }
        let mut visible = Vec::new();
        let sides: [Vec<_>; 2] = [(0..mark).rev().collect(), (mark + 1..heads.len()).collect()];
        for side in &sides {
            let mut passed = (mark + 1, mark + 1);
            for &row in side {
                let is_clear = mark.min(row) < passed.0 && passed.1 <= mark.max(row) + 1;
                visible.extend(Some(row).filter(|row| is_clear && is_word(row)));
                passed = (passed.0.min(reach[row].0), passed.1.max(reach[row].1));
            }
        }
        if visible.is_empty() {
            visible.extend(sides.into_iter().filter_map(|side| side.into_iter().find(is_word)));
        }
        visible
    }
}
