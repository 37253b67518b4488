//! The edits that can be made to a draft, each with its price.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Range;

use hashbrown::HashMap;
use valenz_solver::Mask;

use super::draft::{Draft, Step};
use super::odds::{Judge, Odds};
use super::words::Rival;
use crate::grammar::Grammar;
use crate::grammar::slips::Slip;
use crate::grammar::usage::Usage;

/// The most words that move together.
const LONGEST_RUN: usize = 4;
/// What it costs for each word that moves or is passed, and for each of the first two letters that change.
const PASSING: f64 = 0.15;
const LETTER: f64 = 0.15;
/// What a missing word costs more if it is not the first of its group.
const SECOND_CHOICE: f64 = 1.0;
/// A surplus word is a common one: the cost for each unit by which its logarithmic share is lower.
const RARITY: f64 = 0.6;
const COMMON: f64 = -3.0;
/// How much of the language model's odds counts.
const TRUST: f64 = 0.4;
/// Without a model: what it costs to edit a word that has no fault.
const INNOCENT: f64 = 1.5;

#[derive(Clone)]
pub(super) struct Offer {
    pub slip: Slip,
    pub step: Step,
    /// An estimate of what it adds to the total.
    pub price: f64,
    /// Those that its word may have. The price is that for the cheapest.
    pub categories: Mask,
    /// The part of its cost that no reading changes.
    pub extra: f64,
}

pub(super) struct Market<'a> {
    grammar: &'a Grammar,
    judge: Option<Judge<'a>>,
    /// The ids of the tokens at fault.
    faulty: &'a Mask,
    /// The grammar finds nothing wrong, so only spelling and marks are in question.
    is_sound: bool,
    /// Each function word, with its categories and its extra cost if it is missing.
    stock: BTreeMap<&'a str, (Mask, f64)>,
    /// By token id.
    rivals: RefCell<HashMap<usize, Vec<Rival>>>,
}

/// The offers for one draft.
struct Stall<'a> {
    market: &'a Market<'a>,
    draft: &'a Draft,
    odds: Option<Odds<'a>>,
    limit: f64,
    offers: Vec<Offer>,
}

impl<'a> Market<'a> {
    pub fn new(
        grammar: &'a Grammar,
        usage: Option<&'a Usage>,
        faulty: &'a Mask,
        is_sound: bool,
    ) -> Self {
        let mut stock = BTreeMap::new();
        for group in grammar.function_words().iter().filter(|_| !is_sound) {
            for form in &group.forms {
                let extra = if group.first.contains(form) { 0.0 } else { SECOND_CHOICE };
                stock.entry(&**form).or_insert_with(|| (grammar.categories_of(form), extra));
            }
        }
        let judge = usage.map(|usage| Judge::new(grammar, usage));
        Self { grammar, judge, faulty, is_sound, stock, rivals: RefCell::default() }
    }

    /// It is 0 without a model.
    pub fn fluency(&self, draft: &Draft) -> f64 {
        self.judge.as_ref().map_or(0.0, |judge| judge.read(draft).fluency())
    }

    /// Those whose price is below the limit.
    pub fn offers(&self, draft: &Draft, limit: f64) -> Vec<Offer> {
        let odds = self.judge.as_ref().map(|judge| judge.read(draft));
        let mut stall = Stall { market: self, draft, odds, limit, offers: Vec::new() };
        for (at, token) in draft.tokens.iter().enumerate() {
            let categories = &self.grammar.categories_of(&token.text);
            stall.fill_gap(at, categories);
            let is_settled =
                draft.changes.iter().any(|one| one.focus == token.id && one.slip != Slip::Order);
            if token.is_word && !is_settled {
                stall.change(at, categories);
            }
            // Between two marks, order is mended first or not at all.
            if token.is_word
                && !self.is_sound
                && !draft.tokens[draft.stretch(at)].iter().any(|one| one.is_touched)
            {
                stall.reorder(at, categories);
            }
        }
        stall.offers
    }
}

impl Stall<'_> {
    /// A mark has the categories of the next word.
    fn fill_gap(&mut self, at: usize, categories: &Mask) {
        let (Market { grammar, stock, .. }, tokens) = (self.market, &self.draft.tokens);
        let before = tokens[..at].last();
        let (left, right) = (before.is_some_and(|token| token.is_word), tokens[at].is_word);
        for (word, (categories, extra)) in stock.iter().filter(|_| left || right) {
            self.offer(Slip::Missing, Step::Insert(at, (*word).into()), categories, *extra, 0.0);
        }
        for mark in grammar.slips.marks.iter().filter(|_| right) {
            if left {
                self.offer(Slip::MissingMark, Step::Insert(at, mark.clone()), categories, 0.0, 0.0);
            } else if before.is_some_and(|token| token.text == *mark && !token.is_touched) {
                self.offer(Slip::SurplusMark, Step::Delete(at - 1), categories, 0.0, 0.0);
            }
        }
    }

    fn change(&mut self, at: usize, categories: &Mask) {
        let (market, token) = (self.market, &self.draft.tokens[at]);
        let (grammar, is_initial) = (market.grammar, self.draft.first_word() == Some(at));
        let mut known = market.rivals.borrow_mut();
        let own = token.is_touched.then(|| grammar.rivals(&token.text, is_initial));
        let rivals = own.as_ref().unwrap_or_else(|| {
            known.entry(token.id).or_insert_with(|| grammar.rivals(&token.text, is_initial))
        });
        for Rival { slip, text, letters, apart } in rivals {
            self.offer(
                *slip,
                Step::Replace(at, text.clone()),
                categories,
                LETTER * (*letters).min(2) as f64,
                *apart,
            );
        }
        if grammar.is_function_word(&token.text) {
            let rarity = market
                .judge
                .as_ref()
                .map_or(0.0, |judge| COMMON - judge.usage.frequency(&token.text));
            self.offer(Slip::Surplus, Step::Delete(at), categories, RARITY * rarity, 0.0);
        }
    }

    fn reorder(&mut self, at: usize, categories: &Mask) {
        let stretch = self.draft.stretch(at);
        for prefix in self.market.grammar.prefixes(&self.draft.tokens[at].text) {
            self.offer(Slip::Order, Step::Split(at, prefix, stretch.end), categories, 0.0, 0.0);
        }
        self.shift(&(at..at + 1), &stretch, categories);
        for end in (at + 1..=stretch.end).take(LONGEST_RUN).skip(1) {
            self.shift(&(at..end), &stretch, &Mask::new());
        }
    }

    /// To pass fewer words than a run has is to move those.
    fn shift(&mut self, run: &Range<usize>, stretch: &Range<usize>, categories: &Mask) {
        let is_far = |&to: &usize| to + run.len() <= run.start || to >= run.end + run.len();
        // The model has to read the sentence again for each run, which a dear one is not worth.
        let is_hopeless =
            self.market.grammar.slips.cost(Slip::Order, categories) > self.limit + 2.0;
        let mut all = None;
        for to in (stretch.start..=stretch.end).filter(is_far).filter(|_| !is_hopeless) {
            let step = Step::Move(run.clone(), to);
            let odds = self.odds.as_ref().map_or(0.0, |odds| {
                all.get_or_insert_with(|| odds.of_moves(run, stretch))[to - stretch.start]
            });
            let way = PASSING * step.reach().len() as f64;
            self.offer(Slip::Order, step, categories, way, -TRUST * odds);
        }
    }

    /// `estimate` is for the price alone.
    fn offer(&mut self, slip: Slip, step: Step, categories: &Mask, extra: f64, estimate: f64) {
        if self.market.is_sound && !matches!(slip, Slip::Lookalike | Slip::MissingMark) {
            return;
        }
        let is_guilty =
            || self.draft.tokens[step.reach()].iter().any(|t| self.market.faulty.contains(t.id));
        let extra = extra + if self.odds.is_some() || is_guilty() { 0.0 } else { INNOCENT };
        let odds = self.odds.as_ref().map_or(0.0, |odds| odds.of(&step));
        let price =
            self.market.grammar.slips.cost(slip, categories) + extra + estimate - TRUST * odds;
        if price < self.limit {
            self.offers.push(Offer { slip, step, price, categories: categories.clone(), extra });
        }
    }
}
