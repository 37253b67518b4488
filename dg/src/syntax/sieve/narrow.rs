//! Drops the entries, labels and edges that the rules refute.

use valenz_solver::Mask;

use super::sift::Sifting;
use super::{Binding, Bound, Items, Page, Sieve};
use crate::conditions::{DEPENDENT, HEAD, Tree};
use crate::syntax::Criterion;

/// Given a head and a label, the words that may be such dependents. The root's head is the number
/// of words, and its label is the last.
pub(crate) type Admitted<'a> = &'a dyn Fn(usize, usize) -> Mask;

/// Given a word, the entries that it may have.
type Entries<'a> = &'a dyn Fn(&Sieve, usize) -> Mask;

/// The edges and entries that a model is to choose from. `None` stands for all.
#[derive(Clone, Copy, Default)]
pub(crate) struct Offer<'a> {
    pub admitted: Option<Admitted<'a>>,
    /// In a graded syntax: those whose dependent may have a lapse.
    pub with_lapse: Option<Admitted<'a>>,
    pub entries: Option<Entries<'a>>,
}

/// An edge's propagator takes as much memory as so many atoms.
const PARTS_OF_AN_EDGE: usize = 4;

/// The edges with one head and one label whose dependents are on one page.
pub(super) struct Bundle {
    head: usize,
    label: usize,
    page: usize,
    dependents: Items,
}

impl<'a> Sieve<'a> {
    /// Finds the candidates of the syntactic tree. A third pass would find little more.
    pub fn narrow_syntax(&mut self, offer: Offer) {
        if let Some(entries) = offer.entries {
            (0..self.slots.len()).for_each(|word| self.keep_entries(word, &entries(self, word)));
            self.reconsider();
        }
        self.narrow_words();
        self.join(Tree::Syntax, offer);
        self.narrow_edges(Tree::Syntax);
        if self.reconsider() {
            self.narrow_words();
            self.narrow_edges(Tree::Syntax);
        }
        self.count_edges(Tree::Syntax);
    }

    pub fn narrow_topology(&mut self, admitted: Admitted) {
        self.join(Tree::Topology, Offer { admitted: Some(admitted), ..Offer::default() });
        self.narrow_edges(Tree::Topology);
        self.count_edges(Tree::Topology);
    }

    fn count_edges(&self, tree: Tree) {
        let count = |bundle: &Bundle| self.pages[bundle.page].count_owners(bundle.dependents);
        self.allowance
            .spend(PARTS_OF_AN_EDGE * self.edges[tree as usize].iter().map(count).sum::<usize>());
    }

    /// Applies the rules about one word. Each step may use what the steps before it have found.
    pub fn narrow_words(&mut self) {
        let plan = self.plan;
        for page in 0..self.pages.len() {
            for &tree in plan.trees() {
                if tree == Tree::Topology {
                    for (place, criterion) in plan.places.iter().enumerate() {
                        self.narrow(page, criterion, |page| &mut page.places[place]);
                    }
                    self.pages[page].land(&plan.landing_fields);
                }
                for (label, rule) in plan.labels(tree).iter().enumerate() {
                    let tree = tree as usize;
                    self.narrow(page, &rule.on_head, |page| &mut page.heads[tree][label]);
                    self.narrow(page, &rule.on_dependent, |page| &mut page.dependents[tree][label]);
                }
            }
            self.narrow(page, &plan.principles, |page| &mut page.alive);
            self.pages[page].drop_unusable();
        }
    }

    #[inline]
    fn narrow(
        &mut self,
        page: usize,
        criterion: &Criterion,
        items: impl for<'p> Fn(&'p mut Page) -> &'p mut Items,
    ) {
        let before = *items(&mut self.pages[page]) & self.pages[page].alive;
        *items(&mut self.pages[page]) = self.sift(&self.pages[page], criterion, true, before);
    }

    /// Offers the edges between all ends that are left.
    fn join(&mut self, tree: Tree, offer: Offer) {
        let (words, mut edges) = (self.slots.len(), Vec::with_capacity(4 * self.slots.len()));
        let Some((_, labels)) = self.plan.labels(tree).split_last() else { return };
        for head in 0..words {
            for (label, rule) in labels.iter().enumerate() {
                if !self.head(tree, label, head).is_possible() {
                    continue;
                }
                let offered = offer.items(head, label);
                for (number, page) in self.pages.iter().enumerate() {
                    let left = if rule.rightward { 0 } else { self.items_before(page, head) };
                    let right = if rule.leftward { 0 } else { !self.items_before(page, head + 1) };
                    let able = page.dependents[tree as usize][label] & (left | right);
                    let dependents = if able == 0 { 0 } else { able & offered(self, page) };
                    if dependents != 0 {
                        edges.push(Bundle { head, label, page: number, dependents });
                    }
                }
            }
        }
        self.edges[tree as usize] = edges;
        let offered = offer.items(words, labels.len());
        for page in 0..self.pages.len() {
            let roots = offered(self, &self.pages[page]);
            self.pages[page].dependents[tree as usize][labels.len()] &= roots;
        }
    }

    /// Applies the rules about both ends of an edge. Then an entry keeps only the labels for which
    /// it has an edge.
    fn narrow_edges(&mut self, tree: Tree) {
        let (labels, mut edges) =
            (self.plan.labels(tree), std::mem::take(&mut self.edges[tree as usize]));
        // By page and label: the heads and the dependents that have an edge.
        let mut used = vec![[0; 2]; self.pages.len() * labels.len()];
        edges.retain_mut(|Bundle { head, label, page: number, dependents }| {
            let (head, page) = (self.head(tree, *label, *head), &self.pages[*number]);
            if !head.is_possible() {
                return false;
            }
            *dependents &= page.alive & page.dependents[tree as usize][*label];
            let sifting = Sifting { sieve: self, subject: DEPENDENT, page };
            let criterion = &labels[*label].on_both;
            *dependents = sifting.sift(criterion, true, *dependents, &mut Binding::of([head]));
            used[*number * labels.len() + *label][1] |= *dependents;
            let heads = &mut used[self.slots[head.word].page * labels.len() + *label][0];
            let sifting = Sifting { sieve: self, subject: HEAD, page: self.page_of(head.word) };
            for dependent in self.owners(page, *dependents) {
                if head.items & !*heads == 0 {
                    break;
                }
                let sift =
                    |at: &mut Binding| sifting.sift(criterion, true, head.items & !*heads, at);
                *heads |= Binding::default().with(DEPENDENT, dependent, sift);
            }
            *dependents != 0
        });
        self.edges[tree as usize] = edges;
        for (page, used) in self.pages.iter_mut().zip(used.chunks(labels.len())) {
            for (label, &[heads, dependents]) in used[..labels.len() - 1].iter().enumerate() {
                page.heads[tree as usize][label] = heads;
                page.dependents[tree as usize][label] = dependents;
            }
            page.drop_unusable();
        }
    }

    /// Takes in what propagation has found.
    #[inline]
    pub fn keep_entries(&mut self, word: usize, entries: &Mask) {
        let slot = &self.slots[word];
        self.pages[slot.page].alive &= slot.items(entries) | !slot.all;
    }

    /// If entries have been dropped, has the properties evaluated again, and says so.
    pub fn reconsider(&mut self) -> bool {
        let has_changed = self.pages.iter().any(|page| page.alive != page.considered);
        for page in self.pages.iter_mut().filter(|_| has_changed) {
            for number in self.plan.unsettled.iter().copied() {
                page.properties[number] = Default::default();
            }
            page.considered = page.alive;
        }
        has_changed
    }

    /// The label and the two ends of each edge that was left. An end may have
    /// lost all its entries since.
    #[inline]
    pub fn edges(&self, tree: Tree) -> impl Iterator<Item = (usize, Bound, Bound)> {
        self.edges[tree as usize].iter().flat_map(
            move |&Bundle { head, label, page, dependents }| {
                let (head, page) = (self.head(tree, label, head), &self.pages[page]);
                let left = page.alive & page.dependents[tree as usize][label];
                let dependents = self.owners(page, dependents);
                dependents.map(move |d| (label, head, Bound { items: d.items & left, ..d }))
            },
        )
    }

    /// In order, each head and label that has candidates, with those.
    #[inline]
    pub fn daughter_sets(&self, tree: Tree) -> impl Iterator<Item = (usize, usize, Mask)> {
        let sets =
            self.edges[tree as usize].chunk_by(|a, b| (a.head, a.label) == (b.head, b.label));
        let sets = sets.map(move |bundles| {
            let dependents = bundles.iter().flat_map(|bundle| self.dependents(tree, bundle));
            (bundles[0].head, bundles[0].label, dependents.map(|d| d.word).collect::<Mask>())
        });
        sets.filter(|set| !set.2.is_empty())
    }

    #[inline]
    fn dependents(&self, tree: Tree, bundle: &Bundle) -> impl Iterator<Item = Bound> + use<'_, 'a> {
        let page = &self.pages[bundle.page];
        let left = bundle.dependents & page.alive & page.dependents[tree as usize][bundle.label];
        let has_head = self.head(tree, bundle.label, bundle.head).is_possible();
        self.owners(page, if has_head { left } else { 0 })
    }
}

impl Offer<'_> {
    /// The items on a page that are offered as the dependents with a head and a label.
    #[inline]
    fn items(self, head: usize, label: usize) -> impl Fn(&Sieve, &Page) -> Items + use<> {
        let [admitted, with_lapse] =
            [self.admitted, self.with_lapse].map(|f| Some(f?(head, label)));
        move |sieve, page| {
            let items = |words: &Mask| sieve.items_of(page, words.iter());
            let admitted = admitted.as_ref().map_or(Items::MAX, items);
            match &with_lapse {
                Some(words) if admitted != 0 => {
                    admitted & (items(words) | page.flawless(&sieve.slots))
                }
                _ => admitted,
            }
        }
    }
}

impl Page {
    /// An entry lands only in the fields of the roles that it can fill.
    fn land(&mut self, landing_fields: &[Mask]) {
        let [roles, fields] = &mut self.dependents;
        let mut landing = vec![0; fields.len()];
        for (items, fields) in roles.iter().zip(landing_fields) {
            fields.iter().for_each(|field| landing[field] |= items);
        }
        fields.iter_mut().zip(landing).for_each(|(items, landing)| *items &= landing);
    }

    /// An entry needs a role, a field, a place and its required complements.
    fn drop_unusable(&mut self) {
        for choices in self.dependents.iter().chain([&self.places]).filter(|c| !c.is_empty()) {
            self.alive &= choices.iter().fold(0, |all, items| all | items);
        }
        for (required, heads) in self.required.iter().zip(&self.heads[Tree::Syntax as usize]) {
            self.alive &= !required | heads;
        }
    }
}
