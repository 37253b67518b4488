//! The tree that a writer meant: that of the correction, on the words as they were written.

use super::correction::Correction;
use super::draft::Draft;
use crate::axioms::{Analysis, Edge};
use crate::conditions::Tree;
use crate::lexicon::Sentence;
use crate::syntax::{Entry, Syntax};

impl Correction {
    /// A word that has lost its head, or has no counterpart, is a piece.
    pub fn intent(&self, syntax: &Syntax, sentence: &Sentence) -> Analysis {
        let (first, right) = (Draft::of(sentence), &self.analysis);
        let mut counterparts = vec![None; sentence.words.len()];
        for token in &first.tokens {
            let new = self.draft.words_of(token.id, &self.sentence);
            for (old, new) in first.words_of(token.id, sentence).into_iter().zip(new) {
                counterparts[old] = Some(new);
            }
        }
        let back = |new: usize| counterparts.iter().position(|&own| own == Some(new));
        let depth = |word: &usize| {
            counterparts[*word].map_or(usize::MAX, |new| right.path(Tree::Syntax, new).count())
        };
        let top = (0..counterparts.len()).min_by_key(depth);
        let edge = |tree: Tree, word: usize, root: usize, piece: usize| {
            let own = counterparts[word].map(|new| (new, right.edges[tree as usize][new]));
            match own {
                _ if top == Some(word) => Edge { head: None, label: root },
                Some((_, Edge { head: Some(head), label })) if back(head).is_some() => {
                    Edge { head: back(head), label }
                }
                Some((new, _)) => Edge {
                    head: right.path(tree, new).skip(1).find_map(back).or(top),
                    label: piece,
                },
                None => Edge { head: top, label: piece },
            }
        };
        let mut intent = Analysis::default();
        for (word, &new) in counterparts.iter().enumerate() {
            intent.edges[0].push(edge(Tree::Syntax, word, syntax.roles.len(), syntax.piece()));
            if let Some(fields) = syntax.topology.as_ref().map(|topology| topology.fields.len()) {
                intent.edges[1].push(edge(Tree::Topology, word, fields, fields + 1));
                intent.places.push(new.map_or(0, |new| right.places[new]));
            }
            let entries = &sentence.words[word].form.entries;
            let meant = new.map(|new| {
                (&self.sentence.words[new].form.entries[right.entries[new]], &right.values[new])
            });
            let nearest =
                (0..entries.len()).min_by_key(|&e| meant.map(|meant| distance(&entries[e], meant)));
            let own = |entry: &Entry| {
                entry.values.iter().map(|all| all.iter().next().unwrap_or(0)).collect()
            };
            let values = meant.map(|meant| meant.1.clone()).or(entries.first().map(own));
            intent.entries.push(nearest.unwrap_or(0));
            intent.values.push(values.unwrap_or(vec![0; syntax.attributes.len()]));
        }
        intent
    }
}

/// In how many respects an entry differs from the one that was meant, with its values.
fn distance(entry: &Entry, (meant, values): (&Entry, &Vec<usize>)) -> usize {
    let lacking = entry.values.iter().zip(values).filter(|(own, value)| !own.contains(**value));
    lacking.count()
        + usize::from((&entry.required, &entry.permitted) != (&meant.required, &meant.permitted))
}
