//! The four operations, which generate a new word's labels from the graph so far. They know phrase
//! structure and nothing of the principles, so they overgenerate.

mod adjoin;
mod index;
mod movement;
mod project;
mod sites;
mod structure;

use std::collections::BTreeSet;

pub(crate) use structure::fit_together;

use crate::Sentence;
use crate::label::{Label, Node, Position, Site};
use crate::lexicon::{Category, Entry};
use crate::sentence::At;

/// The word that is being added, under one of its entries.
struct Cycle<'a> {
    sentence: &'a Sentence,
    at: At,
    entry: &'a Entry,
    /// The labels on the left that wait for this word as their host.
    waiting: &'a [Node<'a>],
}

impl Cycle<'_> {
    fn waiting_as(&self, position: Position) -> impl Iterator<Item = Node<'_>> {
        self.waiting.iter().copied().filter(move |node| node.site.position == position)
    }

    /// The later words that the lexicon allows to be of some categories.
    fn later(&self, wanted: impl Fn(Category) -> bool + Copy) -> impl Iterator<Item = At> {
        (self.at + 1..self.sentence.len()).filter(move |&word| self.sentence.can_be(word, wanted))
    }

    fn sites_ahead(&self, position: Position, wanted: fn(Category) -> bool) -> Vec<Site> {
        self.later(wanted).map(|host| Site::at(host, position)).collect()
    }
}

/// The labels of the word `at`, given the labels that are left of the words before it. There is no
/// answer if they are more than `most`.
pub(crate) fn generate(
    sentence: &Sentence,
    at: At,
    graph: &[Node],
    most: usize,
) -> Option<Vec<Label>> {
    let offered: BTreeSet<_> =
        graph.iter().flat_map(|&host| sites::offered(sentence, host, at)).collect();
    let waiting: Vec<_> = graph.iter().copied().filter(|node| node.site.host == Some(at)).collect();
    let mut labels = BTreeSet::new();
    for (homonym, entry) in sentence.entries[at].iter().enumerate() {
        let cycle = Cycle { sentence, at, entry, waiting: &waiting };
        let ahead = project::specifier_sites(&cycle).into_iter().chain(adjoin::sites_ahead(&cycle));
        for site in offered.iter().copied().chain([Site::default()]).chain(ahead) {
            let bare = Label { homonym, site, chain: site.chain, ..Label::default() };
            let projected = project::project(&cycle, bare).into_iter();
            let attached = projected.filter(|label| adjoin::allows(Node::new(sentence, at, label)));
            let moved = attached.flat_map(|label| movement::chains(&cycle, label));
            labels.extend(moved.flat_map(|label| index::indexings(&cycle, label)));
            if labels.len() > most {
                return None;
            }
        }
    }
    Some(labels.into_iter().collect())
}
