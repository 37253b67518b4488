//! A search tree in preorder. Each node keeps only the rows that differ from its parent's, and
//! each text is kept once.

use std::collections::HashMap;

use super::view::View;
use crate::search::{Engine, NodeKind};

/// Recording ends when texts and changes take about this much of the page, whatever the cap.
const MOST_BYTES: usize = 48 << 20;
const BYTES_PER_CHANGE: usize = 8;

/// A recorded search, to be written as a [`page`](Self::page) or a [`fragment`](Self::fragment).
#[derive(Clone, Debug, Default)]
pub struct SearchTree {
    pub(super) nodes: Vec<Node>,
    /// A row and its new text, node after node.
    pub(super) changes: Vec<[usize; 2]>,
    pub(super) texts: Vec<String>,
    pub(super) names: Vec<String>,
    cut: bool,
    complete: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub kind: NodeKind,
    /// The root is its own parent. A restart is the last child of the node that it returns to.
    pub parent: usize,
    /// The text of the decision that leads here.
    pub label: usize,
    pub changes: usize,
}

impl SearchTree {
    /// The number of recorded nodes.
    pub fn nodes(&self) -> usize {
        self.nodes.len()
    }

    /// Whether search went on after the last recorded node.
    pub fn is_cut(&self) -> bool {
        self.cut
    }

    /// Whether this is the whole tree: it is not cut, and search did not stop early.
    pub fn is_complete(&self) -> bool {
        self.complete && !self.cut
    }
}

#[derive(Clone, Copy, Default)]
struct Shown {
    measure: Option<u64>,
    text: Option<usize>,
}

#[derive(Default)]
pub(super) struct Recording {
    tree: SearchTree,
    cap: usize,
    bytes: usize,
    texts: HashMap<String, usize>,
    /// By row, at the latest node.
    shown: Vec<Shown>,
    /// What rows showed before the nodes on the path changed them.
    undo: Vec<(usize, Shown)>,
    /// By depth: a node on the path, and the length of `undo` after it.
    path: Vec<(usize, usize)>,
    restarts: u64,
}

impl Recording {
    pub fn new(cap: usize) -> Self {
        Self { cap, ..Self::default() }
    }

    /// Whether a node has been turned away.
    pub fn is_full(&self) -> bool {
        self.tree.cut
    }

    /// Records the node at which `engine` stands, and tells whether there was room.
    pub fn add(&mut self, view: &View, engine: &Engine, kind: NodeKind) -> bool {
        self.tree.cut |= self.tree.nodes() >= self.cap || self.bytes > MOST_BYTES;
        if self.tree.cut {
            return false;
        }
        let (depth, restarts) = (engine.decisions.len(), engine.statistics().restarts);
        let restarted = std::mem::replace(&mut self.restarts, restarts) != restarts;
        self.path.truncate(depth + usize::from(restarted));
        let (parent, kept) = self.path.last().copied().unwrap_or_default();
        self.path.truncate(depth);
        self.shown.resize(view.rows.len(), Shown::default());
        self.undo.drain(kept..).rev().for_each(|(row, shown)| self.shown[row] = shown);

        let label = self.intern(match engine.decisions.last() {
            _ if restarted => "restart".into(),
            Some(&decision) => view.word(decision),
            None => String::new(),
        });
        let earlier = self.tree.changes.len();
        if kind != NodeKind::Failure {
            self.note_changes(view, engine);
        }
        self.path.push((self.tree.nodes(), self.undo.len()));
        let changes = self.tree.changes.len() - earlier;
        self.tree.nodes.push(Node { kind, parent, label, changes });
        self.tree.complete = engine.is_exhausted();
        true
    }

    fn note_changes(&mut self, view: &View, engine: &Engine) {
        for (index, row) in view.rows.iter().enumerate() {
            let (former, measure) = (self.shown[index], row.measure(&engine.space));
            if measure.is_some() && measure == former.measure {
                continue;
            }
            let text = self.intern(row.text(&engine.space));
            if former.text != Some(text) {
                self.undo.push((index, former));
                self.shown[index] = Shown { measure, text: Some(text) };
                self.tree.changes.push([index, text]);
                self.bytes += BYTES_PER_CHANGE;
            }
        }
    }

    fn intern(&mut self, text: String) -> usize {
        let next = self.texts.len();
        *self.texts.entry(text).or_insert_with_key(|text| {
            self.bytes += text.len();
            next
        })
    }

    pub fn into_tree(self, names: Vec<String>) -> SearchTree {
        let mut texts = vec![String::new(); self.texts.len()];
        self.texts.into_iter().for_each(|(text, index)| texts[index] = text);
        SearchTree { texts, names, ..self.tree }
    }
}
