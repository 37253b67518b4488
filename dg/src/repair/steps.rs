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
/// What it costs for each word that moves or is passed, and that the sentence then begins otherwise.
const PASSING: f64 = 0.2;
const OPENING: f64 = 1.5;
/// What a missing word costs more if it is not the first of its group.
const SECOND_CHOICE: f64 = 1.3;
/// A surplus word is a common one: the cost for each unit by which its logarithmic share is lower.
const RARITY: f64 = 0.8;
const COMMON: f64 = -3.0;
/// How much of the language model's odds counts.
const TRUST: f64 = 0.4;
/// The model prefers an edit that has such odds.
const CLEAR_ODDS: f64 = 0.5;
/// Without a model: what it costs to edit a word that has no fault.
const INNOCENT: f64 = 1.5;

/// Which edits are in question.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    All,
    /// Those that the language model prefers, but no move.
    Preferred,
    /// Of those, only a lookalike or a missing mark.
    Spelling,
}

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
    /// By how much the language model prefers it.
    pub odds: f64,
}

pub(super) struct Market<'a> {
    grammar: &'a Grammar,
    judge: Option<Judge<'a>>,
    /// The ids of the tokens at fault.
    faulty: &'a Mask,
    scope: Scope,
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
        scope: Scope,
    ) -> Self {
        let mut stock = BTreeMap::new();
        for group in grammar.function_words() {
            for form in &group.forms {
                let extra = if group.first.contains(form) { 0.0 } else { SECOND_CHOICE };
                stock.entry(&**form).or_insert_with(|| (grammar.categories_of(form), extra));
            }
        }
        let judge = usage.map(|usage| Judge::new(grammar, usage));
        Self { grammar, judge, faulty, scope, stock, rivals: RefCell::default() }
    }

    /// What the language model makes of a draft, if there is one.
    pub fn read(&self, draft: &Draft) -> Option<Odds<'_>> {
        self.judge.as_ref().map(|judge| judge.read(draft))
    }

    /// Those whose price is below the limit. The odds are the draft's.
    pub fn offers(&self, draft: &Draft, odds: Option<Odds>, limit: f64) -> Vec<Offer> {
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
                && self.scope == Scope::All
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
        for Rival { slip, text, categories, extra, apart } in rivals {
            self.offer(*slip, Step::Replace(at, text.clone()), categories, *extra, *apart);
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
            let is_opening = self.draft.first_word() == Some(step.reach().start);
            let way = PASSING * step.reach().len() as f64 + OPENING * f64::from(is_opening);
            self.offer_at(odds, Slip::Order, step, categories, way, 0.0);
        }
    }

    fn offer(&mut self, slip: Slip, step: Step, categories: &Mask, extra: f64, estimate: f64) {
        let odds = self.odds.as_ref().map_or(0.0, |odds| odds.of(&step));
        self.offer_at(odds, slip, step, categories, extra, estimate);
    }

    /// `estimate` is for the price alone.
    fn offer_at(
        &mut self,
        odds: f64,
        slip: Slip,
        step: Step,
        categories: &Mask,
        extra: f64,
        estimate: f64,
    ) {
        let is_in_scope = match self.market.scope {
            Scope::All => true,
            Scope::Preferred => odds > CLEAR_ODDS,
            Scope::Spelling => {
                odds > CLEAR_ODDS && matches!(slip, Slip::Lookalike | Slip::MissingMark)
            }
        };
        if !is_in_scope {
            return;
        }
        let is_guilty =
            || self.draft.tokens[step.reach()].iter().any(|t| self.market.faulty.contains(t.id));
        let extra = extra + if self.odds.is_some() || is_guilty() { 0.0 } else { INNOCENT };
        let price =
            self.market.grammar.slips.cost(slip, categories) + extra + estimate - TRUST * odds;
        if price < self.limit {
            self.offers.push(Offer {
                slip,
                step,
                price,
                categories: categories.clone(),
                extra,
                odds,
            });
        }
    }
}
