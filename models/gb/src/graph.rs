//! The packed graph, and the cycle that adds a word to it: generate, constrain, filter.

use valenz_solver::binary::Network;
use valenz_solver::{Limits, Stop};
use valenz_text::Error;

use crate::label::{ADJUNCT_SLOT, Label, Node};
use crate::principles::binding;
use crate::{Principle, Principles, Readings, Sentence, Size, Step, operations};

/// The most labels that the operations make for a word, and that are in the network at one time.
const MAX_GENERATED: usize = 100_000;
const MAX_LABELS: usize = 20_000;
/// A slot's other values are the words that might fill it, which never include the first.
const EMPTY: usize = 0;

/// All the analyses of a sentence, as one network of binary constraints.
pub struct Graph<'s> {
    pub(crate) sentence: &'s Sentence,
    principles: Principles,
    pub(crate) network: Network,
    pub(crate) words: Vec<Word>,
    steps: Vec<Step>,
    pub(crate) stopped: Option<Stop>,
}

/// A word's variables. The labels determine the others.
pub(crate) struct Word {
    pub labels: Vec<Label>,
    /// Its values number the labels.
    pub variable: usize,
    /// For each slot that a label awaits, the word that fills it.
    slots: [Option<usize>; ADJUNCT_SLOT + 1],
    /// The last word of its phrase, if Principle C has to know.
    end: Option<usize>,
}

impl<'s> Graph<'s> {
    /// Builds the graph from left to right. It is an error if it grows too large.
    pub fn new(
        sentence: &'s Sentence,
        principles: Principles,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let (network, words, steps) = (Network::new(), Vec::new(), Vec::new());
        let mut graph = Self { sentence, principles, network, words, steps, stopped: None };
        if sentence.len() == 0 || sentence.unknown().next().is_some() {
            graph.network.add_variable(0);
        }
        while graph.words.len() < sentence.len() && !graph.network.has_failed() {
            graph.stopped = limits.expired();
            if graph.stopped.is_some() {
                break;
            }
            graph.add_word()?;
        }
        Ok(graph)
    }

    /// The graph's size at each word, up to the one at which nothing was left.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Searches for the readings.
    pub fn readings(&self, limits: Limits) -> Readings<'_> {
        Readings::new(self, limits)
    }

    /// The labels that are left, word by word.
    fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.words.iter().enumerate().flat_map(move |(at, word)| {
            let left = self.network.domain(word.variable).iter();
            left.map(move |label| Node::new(self.sentence, at, &word.labels[label]))
        })
    }

    fn add_word(&mut self) -> Result<(), Error> {
        let (sentence, at) = (self.sentence, self.words.len());
        let mut nodes: Vec<_> = self.nodes().collect();
        let room = MAX_LABELS - nodes.len();
        let labels = operations::generate(sentence, at, &nodes, MAX_GENERATED);
        let mut labels = labels.ok_or_else(|| too_large(MAX_GENERATED, "labels for one word"))?;
        nodes.extend(labels.iter().map(|label| Node::new(sentence, at, label)));
        let before = Size::of(&nodes);

        labels.retain(|label| self.principles.admit(sentence, Node::new(sentence, at, label)));
        if labels.len() > room {
            return Err(too_large(MAX_LABELS, "labels"));
        }
        let variable = self.network.add_variable(labels.len());
        let mut word = Word { labels, variable, slots: Default::default(), end: None };
        self.link(&word);
        self.add_slots(&mut word);
        self.add_end(&mut word);
        self.words.push(word);

        let filtered = self.network.make_arc_consistent();
        let filtered =
            filtered.and_then(|()| self.network.make_path_consistent(&self.government_domain()));
        let after = filtered.map(|()| Size::of(&self.nodes().collect::<Vec<_>>()));
        self.steps.push(Step { before, after: after.unwrap_or_default() });
        Ok(())
    }

    /// Constrains the new word against each earlier one, nearest first, as those delete most.
    fn link(&mut self, word: &Word) {
        let Self { sentence, principles, ref mut network, ref words, .. } = *self;
        let at = words.len();
        for (head, earlier) in words.iter().enumerate().rev() {
            network.constrain(earlier.variable, word.variable, |a, b| {
                let left = Node::new(sentence, head, &earlier.labels[a]);
                let right = Node::new(sentence, at, &word.labels[b]);
                operations::fit_together(left, right)
                    && principles.admit_pair(sentence, left, right)
            });
            for (slot, filler) in earlier.slots.into_iter().enumerate() {
                let Some(filler) = filler else { continue };
                network.constrain(filler, word.variable, |filler, label| {
                    let site = &word.labels[label].site;
                    // Redundant once the filler has come: no branch crosses the one that it will have.
                    let is_enclosed = site.host.is_some_and(|host| (head..=filler).contains(&host));
                    (filler == at) == (site.host == Some(head) && site.slot() == Some(slot))
                        && (filler <= at || is_enclosed)
                });
            }
            if let Some(end) = earlier.end {
                network.constrain(end, word.variable, |end, label| {
                    let host = word.labels[label].site.host;
                    (at <= end) == host.is_some_and(|host| (head..=end).contains(&host))
                });
            }
            if network.make_arc_consistent().is_err() {
                return;
            }
        }
    }

    /// A slot's variable makes "some later word fills it" a binary constraint.
    fn add_slots(&mut self, word: &mut Word) {
        let at = self.words.len();
        for slot in 0..word.slots.len() {
            if self
                .network
                .domain(word.variable)
                .iter()
                .any(|label| word.labels[label].awaits(slot))
            {
                let filler = self.network.add_variable(self.sentence.len());
                self.network.constrain(word.variable, filler, |label, filler| {
                    if word.labels[label].awaits(slot) { filler > at } else { filler == EMPTY }
                });
                word.slots[slot] = Some(filler);
            }
        }
    }

    /// A head's subject and its object c-command the rest of its phrase.
    fn add_end(&mut self, word: &mut Word) {
        let (sentence, at) = (self.sentence, self.words.len());
        let binds = |binder, end| !binding::leaves_names_free(sentence, binder, at + 1..=end);
        let is_needed = (0..sentence.len()).any(|binder| binds(binder, sentence.len() - 1));
        if !is_needed || !self.principles.contains(Principle::Binding) {
            return;
        }
        let end = self.network.add_variable(sentence.len());
        self.network.constrain(word.variable, end, |label, end| {
            end >= at && !word.labels[label].referent().is_some_and(|subject| binds(subject, end))
        });
        if let Some(object) = word.slots[0] {
            self.network
                .constrain(object, end, |object, end| object == EMPTY || !binds(object, end));
        }
        word.end = Some(end);
    }

    /// The variables of the newest word, and of the words that may govern it or that it may govern.
    fn government_domain(&self) -> Vec<usize> {
        let newest = self.words.len() - 1;
        let members = self.nodes().filter_map(|node| match node.site.host {
            host if node.at == newest => host.filter(|&host| host < newest),
            host => (host == Some(newest)).then_some(node.at),
        });
        let words = members.chain([newest]).map(|at| &self.words[at]);
        words.flat_map(|word| word.slots.into_iter().flatten().chain([word.variable])).collect()
    }
}

fn too_large(most: usize, what: &str) -> Error {
    Error::new(format!("the graph has more than {most} {what}, which is the limit"))
}
