//! What the rules leave possible in a sentence, worked out on bit sets before any variable exists.
//!
//! A criterion is evaluated for all the entries of many words at once. The answer is a bound: an
//! entry that passes *may* satisfy it. [`narrow`] drops entries and edges that cannot. Later
//! answers rely on that, so a model must post all that the sieve has found.

mod allowance;
mod atoms;
mod binding;
mod narrow;
mod page;
mod sift;

use valenz_solver::{Limits, Mask};

use super::{Plan, Profile};
use crate::conditions::{Attr, Tree};
use allowance::Allowance;
pub(crate) use binding::{Binding, Bound};
use narrow::Bundle;
pub(crate) use narrow::{Admitted, Offer};
use page::{CAPACITY, Items, Page, Slot};

pub(crate) struct Sieve<'a> {
    plan: &'a Plan,
    /// The sentence's punctuation. `None` if the words are no sentence, and each stands for itself.
    marks: Option<&'a [(usize, char)]>,
    /// By word.
    slots: Vec<Slot<'a>>,
    pages: Vec<Page>,
    /// By tree: the candidate edges, ordered by head and label.
    edges: [Vec<Bundle>; 2],
    pub allowance: Allowance,
}

impl<'a> Sieve<'a> {
    /// It knows only what the entries say.
    pub fn new(
        plan: &'a Plan,
        words: impl Iterator<Item = &'a Profile>,
        marks: Option<&'a [(usize, char)]>,
        limits: &Limits,
    ) -> Self {
        let (mut page, mut end) = (0, 0);
        let slot = |profile: &'a Profile| {
            let size = profile.count.clamp(1, CAPACITY);
            if end + size > CAPACITY {
                (page, end) = (page + 1, 0);
            }
            end += size;
            Slot { profile, page, start: end - size, all: ((1 << size) - 1) << (end - size) }
        };
        let (slots, mut first): (Vec<_>, _) = (words.map(slot).collect(), 0);
        let pages = slots.chunk_by(|a, b| a.page == b.page).map(|words| {
            first += words.len();
            Page::new(plan, first - words.len()..first, &slots)
        });
        let (pages, allowance) = (pages.collect(), Allowance::new(limits));
        Self { plan, marks, slots, pages, edges: Default::default(), allowance }
    }

    #[inline]
    pub fn profile(&self, word: usize) -> &'a Profile {
        self.slots[word].profile
    }

    #[inline]
    fn page_of(&self, word: usize) -> &Page {
        &self.pages[self.slots[word].page]
    }

    #[inline]
    fn bound(&self, word: usize, items: impl FnOnce(&Page) -> Items) -> Bound {
        let page = self.page_of(word);
        Bound { word, items: items(page) & page.alive & self.slots[word].all }
    }

    /// A word with all the entries that it may have.
    #[inline]
    pub fn word(&self, word: usize) -> Bound {
        self.bound(word, |page| page.alive)
    }

    /// A word with the entries that it may have as the head of an edge.
    #[inline]
    pub fn head(&self, tree: Tree, label: usize, word: usize) -> Bound {
        self.bound(word, |page| page.heads[tree as usize][label])
    }

    #[inline]
    pub fn dependent(&self, tree: Tree, label: usize, word: usize) -> Bound {
        self.bound(word, |page| page.dependents[tree as usize][label])
    }

    #[inline]
    pub fn placed(&self, place: usize, word: usize) -> Bound {
        self.bound(word, |page| page.places[place])
    }

    #[inline]
    pub fn entries(&self, bound: Bound) -> Mask {
        self.slots[bound.word].entries(bound.items)
    }

    /// The values that an attribute may have.
    #[inline]
    pub fn values(&self, attr: Attr, Bound { word, items }: Bound) -> Mask {
        let slot = &self.slots[word];
        slot.profile.columns[attr.attribute].values(&slot.entries(items))
    }

    /// The words that some items of a page belong to, each with its share.
    #[inline]
    fn owners(&self, page: &Page, mut items: Items) -> impl Iterator<Item = Bound> {
        std::iter::from_fn(move || {
            let word = (items != 0).then(|| page.owner(items.trailing_zeros()))?;
            let own = items & self.slots[word].all;
            items ^= own;
            Some(Bound { word, items: own })
        })
    }

    /// The items of some words on a page.
    #[inline]
    fn items_of(&self, page: &Page, words: impl Iterator<Item = usize>) -> Items {
        words.filter(|word| page.words.contains(word)).fold(0, |all, w| all | self.slots[w].all)
    }

    /// The items on a page that lie before a word, and maybe some bits that are no items.
    #[inline]
    fn items_before(&self, page: &Page, word: usize) -> Items {
        match word {
            _ if word <= page.words.start => 0,
            _ if word >= page.words.end => Items::MAX,
            _ => (1 << self.slots[word].start) - 1,
        }
    }
}
