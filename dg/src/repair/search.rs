//! Tries drafts, the most promising first, and judges those that have a reading.
//!
//! A draft's **total** is the cost of its slips, less what it gains in fluency, plus a share of its
//! best reading's regret. The lowest total wins. The sentence as it stands competes too, and pays
//! for a gap in the grammar if it has no reading. The weights come from a logistic regression,
//! and were then adjusted for fewer false alarms.

use hashbrown::HashSet;
use valenz_solver::{Limits, Mask};
use valenz_text::Error;

use super::correction::{ANOTHER, Correction};
use super::draft::Draft;
use super::steps::{Market, Offer};
use crate::axioms::Analysis;
use crate::lexicon::Sentence;
use crate::search::Parser;

const MOST_EDITS: usize = 3;
/// How much of a gain in fluency counts, and the worst that does.
const FLUENCY: f64 = 0.2;
const WORST_GAIN: f64 = -3.0;
/// A sentence that has a reading as a clause must gain so much.
const CLEAR_GAIN: f64 = 3.0;
/// How much of a regret counts, and the most that does.
const REGRET: f64 = 0.3;
const WORST_REGRET: f64 = 12.0;
/// What it is worth that a sentence has a reading as it stands.
const READING: f64 = 0.3;
/// Grammar and scores err more on long sentences, and on guessed words: so much for each doubling
/// of the length, and for each of the first three guesses.
const SHORT: f64 = 8.0;
const DOUBLING: f64 = 1.4;
const GUESS: f64 = 0.6;
/// A total is seldom lower than its price by more than this.
const SLACK: f64 = 1.5;

/// Counts, not time, bound the search, which keeps the result the same on every run. A trial costs
/// the square of the sentence's length. A language model knows where to look, and needs fewer.
const BUDGET: usize = 100_000;
const TRIALS_WITH_MODEL: usize = 50;
/// So many drafts without a reading get another edit.
const CONTINUED: usize = 16;
const CONTINUED_WITH_MODEL: usize = 4;
const NODES: u64 = 300;

/// Some edits, of which the last is still to be made.
struct Trial {
    price: f64,
    offers: Vec<Offer>,
}

/// How a sentence fares without an edit.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Clause,
    Fragment,
    Rejected,
}

impl Parser<'_> {
    /// `faulty` are the ids of the tokens at fault, which guide the search if no model does.
    pub(super) fn correct(
        &mut self,
        sentence: &Sentence,
        faulty: &Mask,
        limits: &Limits,
    ) -> Result<Option<Correction>, Error> {
        let (grammar, first) = (self.grammar, Draft::of(sentence));
        let (mut bar, standing) = self.as_it_stands(sentence, limits)?;
        let market = Market::new(grammar, grammar.usage()?, faulty, standing == Standing::Clause);
        let trials = (BUDGET / sentence.words.len().max(8).pow(2)).max(1);
        let (trials, mut continued) = match grammar.usage()? {
            Some(_) => (trials.min(TRIALS_WITH_MODEL), CONTINUED_WITH_MODEL),
            None => (trials, CONTINUED),
        };
        let start = |offer: Offer| Trial { price: offer.price, offers: vec![offer] };
        let mut open: Vec<_> = market.offers(&first, bar + SLACK).into_iter().map(start).collect();
        let (fluency, mut best) = (market.fluency(&first), None);
        let mut seen: HashSet<_> = [first.text()].into();
        while seen.len() <= trials
            && limits.expired().is_none()
            && let Some(Trial { price, offers }) = take_cheapest(&mut open, bar + SLACK)
        {
            let mut draft = first.clone();
            offers.iter().for_each(|offer| draft.apply(grammar, offer.slip, &offer.step));
            if !seen.insert(draft.text()) {
                continue;
            } else if let Some((cost, correction)) = self.weigh(&draft, &offers, limits)? {
                let gain = WORST_GAIN.max(market.fluency(&draft) - fluency);
                let total = cost - FLUENCY * gain;
                if total < bar && (standing != Standing::Clause || gain > CLEAR_GAIN) {
                    (bar, best) = (total, Some(correction));
                }
            } else if standing == Standing::Rejected && continued > 0 && offers.len() < MOST_EDITS {
                let paid = price.max(0.0) + ANOTHER;
                let more = |offer: Offer| Trial {
                    price: paid + offer.price,
                    offers: [&offers[..], &[offer]].concat(),
                };
                open.extend(market.offers(&draft, bar - paid).into_iter().map(more));
                continued -= 1;
            }
        }
        Ok(best.filter(|_| limits.expired().is_none()))
    }

    /// The total of the sentence without an edit.
    fn as_it_stands(
        &mut self,
        sentence: &Sentence,
        limits: &Limits,
    ) -> Result<(f64, Standing), Error> {
        let doublings = (sentence.words.len() as f64 / SHORT).log2().max(0.0);
        let benefit = DOUBLING * doublings + GUESS * sentence.guessed().take(3).count() as f64;
        let gap = self.grammar.slips.gap;
        for (fragments, standing) in [(false, Standing::Clause), (true, Standing::Fragment)] {
            if let Some((_, regret)) = self.best_reading(sentence, fragments, limits)? {
                return Ok((gap.min(REGRET * regret - READING) - benefit, standing));
            }
        }
        Ok((gap - benefit, Standing::Rejected))
    }

    /// If a draft has a reading: its total but for fluency. A clause comes before a fragment.
    fn weigh(
        &mut self,
        draft: &Draft,
        offers: &[Offer],
        limits: &Limits,
    ) -> Result<Option<(f64, Correction)>, Error> {
        let Ok(sentence) = self.grammar.sentence(&draft.text()) else { return Ok(None) };
        let (grammar, allows_fragments) = (self.grammar, self.fragments);
        let mut read = |sentence: &Sentence, fragments| -> Result<_, Error> {
            Ok(self.best_reading(sentence, fragments, limits)?.map(|(analysis, regret)| {
                let correction =
                    Correction { draft: draft.clone(), sentence: sentence.clone(), analysis };
                (correction.cost(grammar, offers) + REGRET * regret, correction)
            }))
        };
        let (fragments, best) = match read(&sentence, false)? {
            None if allows_fragments => (true, read(&sentence, true)?),
            clause => (false, clause),
        };
        let faithful = best.as_ref().and_then(|(_, best)| best.faithful(grammar));
        let near = faithful.map(|faithful| read(&faithful, fragments)).transpose()?.flatten();
        Ok(near.into_iter().chain(best).min_by(|a, b| a.0.total_cmp(&b.0)))
    }

    /// With its regret, which is 0 without scores.
    fn best_reading(
        &mut self,
        sentence: &Sentence,
        fragments: bool,
        limits: &Limits,
    ) -> Result<Option<(Analysis, f64)>, Error> {
        let usual = std::mem::replace(&mut self.fragments, fragments);
        let reading = self.ranked_or_first(sentence, limits);
        self.fragments = usual;
        reading
    }

    fn ranked_or_first(
        &mut self,
        sentence: &Sentence,
        limits: &Limits,
    ) -> Result<Option<(Analysis, f64)>, Error> {
        let few = limits.clone().at_most(NODES);
        if sentence.words.is_empty() || !self.parse(sentence, few.clone()).advance() {
            return Ok(None);
        }
        let is_scored = self.grammar.scores()?.is_some();
        if is_scored && let Some((analysis, regret)) = self.least_regret(sentence, &few)? {
            return Ok(Some((analysis, regret.min(WORST_REGRET))));
        }
        let first = self.parse(sentence, limits.clone()).next();
        Ok(first.map(|first| (first.analysis, if is_scored { WORST_REGRET } else { 0.0 })))
    }
}

/// Of equals, the edit that is further right: that is where a reader stumbles.
fn take_cheapest(open: &mut Vec<Trial>, limit: f64) -> Option<Trial> {
    let cheapest =
        (0..open.len()).rev().min_by(|&a, &b| open[a].price.total_cmp(&open[b].price))?;
    (open[cheapest].price < limit).then(|| open.remove(cheapest))
}
