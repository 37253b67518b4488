//! How much likelier the language model finds a draft with an edit than without, as a logarithm.

use std::cell::RefCell;
use std::ops::Range;

use hashbrown::HashMap;
use valenz_network::Word;

use super::draft::{Draft, Step};
use crate::grammar::Grammar;
use crate::grammar::usage::Usage;

/// A class, and the logarithm of a word's share in it.
type Class = (usize, f64);

pub(super) struct Judge<'a> {
    grammar: &'a Grammar,
    pub usage: &'a Usage,
    classes: RefCell<HashMap<String, Class>>,
}

/// What the model makes of one draft.
pub(super) struct Odds<'a> {
    judge: &'a Judge<'a>,
    /// By token.
    forms: Vec<String>,
    words: Vec<Word>,
    classes: Vec<Class>,
    /// By token and class: for its place, and for the gap before it.
    places: Vec<Vec<f32>>,
    gaps: Vec<Vec<f32>>,
}

impl<'a> Judge<'a> {
    pub fn new(grammar: &'a Grammar, usage: &'a Usage) -> Self {
        Self { grammar, usage, classes: RefCell::default() }
    }

    fn class(&self, token: &str) -> Class {
        *self
            .classes
            .borrow_mut()
            .entry_ref(token)
            .or_insert_with(|| self.usage.class(self.grammar, token))
    }

    pub fn read(&self, draft: &Draft) -> Odds<'_> {
        let Self { grammar, usage, .. } = self;
        let forms = draft.forms(grammar);
        let words = grammar.with_clues(&forms.iter().map(String::as_str).collect::<Vec<_>>());
        let (places, gaps) =
            ((0..forms.len()).map(|at| at..at + 1), (0..=forms.len()).map(|at| at..at));
        let slots: Vec<_> = places.chain(gaps).collect();
        let mut places = usage.network.guess(&words.iter().collect::<Vec<_>>(), &slots);
        let classes = forms.iter().map(|form| self.class(form)).collect();
        Odds { judge: self, gaps: places.split_off(forms.len()), places, forms, words, classes }
    }
}

impl Odds<'_> {
    /// The logarithm of the draft's pseudo-likelihood: that of each token and each gap, given all else.
    pub fn fluency(&self) -> f64 {
        let own = self.places.iter().zip(&self.classes).map(|(place, &class)| odds(place, class));
        let total = |slot: &Vec<f32>| {
            f64::from(slot.iter().map(|odds| odds.min(80.0).exp()).sum::<f32>().ln())
        };
        own.sum::<f64>() - self.places.iter().chain(&self.gaps).map(total).sum::<f64>()
    }

    /// Of any step but a move.
    pub fn of(&self, step: &Step) -> f64 {
        let of = |slot: &[f32], word: &str| odds(slot, self.judge.class(word));
        let own = |at: usize| odds(&self.places[at], self.classes[at]);
        match *step {
            Step::Replace(at, ref word) => of(&self.places[at], word) - own(at),
            Step::Insert(at, ref word) => of(&self.gaps[at], word),
            Step::Delete(at) => -own(at),
            Step::Split(at, length, to) => {
                let (prefix, word) = self.forms[at].split_at_checked(length).unwrap_or_default();
                of(&self.places[at], word) - own(at) + of(&self.gaps[to], prefix)
            }
            Step::Move(..) => 0.0,
        }
    }

    /// Of moving a run before each token of a stretch, and to its end. Its outer words stand for it.
    pub fn of_moves(&self, run: &Range<usize>, stretch: &Range<usize>) -> Vec<f64> {
        let rest: Vec<_> = self.words[..run.start].iter().chain(&self.words[run.end..]).collect();
        let gaps: Vec<_> = (stretch.start..=stretch.end - run.len()).map(|at| at..at).collect();
        let fit = |gap: &Vec<f32>| {
            (odds(gap, self.classes[run.start]) + odds(gap, self.classes[run.end - 1])) / 2.0
        };
        let fits: Vec<_> = self.judge.usage.network.guess(&rest, &gaps).iter().map(fit).collect();
        let gap = |to: usize| if to < run.end { to.min(run.start) } else { to - run.len() } - stretch.start;
        (stretch.start..=stretch.end).map(|to| fits[gap(to)] - fits[gap(run.start)]).collect()
    }
}

/// Of a word in a slot, against nothing.
fn odds(slot: &[f32], (class, share): Class) -> f64 {
    f64::from(slot[class]) + share
}
