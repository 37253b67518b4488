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
use super::odds::Odds;
use super::steps::{Market, Offer, Scope};
use crate::axioms::Analysis;
use crate::lexicon::Sentence;
use crate::search::Parser;

const MOST_EDITS: usize = 3;
/// How much of a gain in fluency counts, and the worst that does.
const FLUENCY: f64 = 0.24;
const WORST_GAIN: f64 = -3.0;
/// A sentence that has a reading must gain so much.
const CLEAR_GAIN: f64 = 3.0;
/// How much of a regret counts, and the most that does.
const REGRET: f64 = 0.25;
const WORST_REGRET: f64 = 12.0;
/// A reading with so much regret is far-fetched, and may be an accident of any slip.
const FAR_FETCHED: f64 = 3.9;
/// What it costs to keep a sentence that has a reading, and one that has only a fragment's.
const READING: f64 = 1.0;
const FRAGMENT: f64 = 3.8;
/// The grammar has more gaps in some sentences: so much for each doubling of the length, for each
/// of the first three guessed words and inner marks, and for each unit by which the model finds the
/// average token less fluent than that of plain text.
const SHORT: f64 = 8.0;
const DOUBLING: f64 = 1.6;
const GUESS: f64 = 0.9;
const MARK: f64 = 0.3;
const STRANGE: f64 = 1.2;
const PLAIN: f64 = -4.0;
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
pub(super) enum Standing {
    Clause,
    Fragment,
    Rejected,
}

impl Parser<'_> {
    /// `None` if the limits end the search before it is known whether the sentence has a reading.
    pub(super) fn standing(&mut self, sentence: &Sentence, limits: &Limits) -> Option<Standing> {
        if self.has_reading(sentence, false, limits.clone())? {
            return Some(Standing::Clause);
        }
        let is_fragment = match self.fragments {
            true => self.has_reading(sentence, true, limits.clone())?,
            false => self.has_reading(sentence, true, limits.clone().at_most(NODES)) == Some(true),
        };
        Some(if is_fragment { Standing::Fragment } else { Standing::Rejected })
    }

    /// `faulty` are the ids of the tokens at fault, which guide the search if no model does.
    pub(super) fn correct(
        &mut self,
        sentence: &Sentence,
        standing: Standing,
        faulty: &Mask,
        limits: &Limits,
    ) -> Result<Option<Correction>, Error> {
        let (grammar, first) = (self.grammar, Draft::of(sentence));
        let (total, scope) = self.as_it_stands(sentence, standing, limits)?;
        let market = Market::new(grammar, grammar.usage()?, faulty, scope);
        let trials = (BUDGET / sentence.words.len().max(8).pow(2)).max(1);
        let (trials, mut continued) = match grammar.usage()? {
            Some(_) => (trials.min(TRIALS_WITH_MODEL), CONTINUED_WITH_MODEL),
            None => (trials, CONTINUED),
        };
        let start = |offer: Offer| Trial { price: offer.price, offers: vec![offer] };
        let odds = market.read(&first);
        let (fluency, mut best) = (odds.as_ref().map_or(0.0, Odds::fluency), None);
        let mut bar = total - doubt(sentence, fluency / first.tokens.len() as f64);
        let mut open: Vec<_> =
            market.offers(&first, odds, bar + SLACK).into_iter().map(start).collect();
        let mut seen: HashSet<_> = [first.text()].into();
        while seen.len() <= trials
            && limits.expired().is_none()
            && let Some(Trial { price, offers }) = take_cheapest(&mut open, bar + SLACK)
        {
            let mut draft = first.clone();
            offers.iter().for_each(|offer| draft.apply(grammar, offer.slip, &offer.step));
            if !seen.insert(draft.text()) {
                continue;
            }
            let gain = || market.read(&draft).map_or(0.0, |odds| odds.fluency()) - fluency;
            if scope != Scope::All && gain() < CLEAR_GAIN {
                continue;
            } else if let Some((cost, correction)) = self.weigh(&draft, &offers, limits)? {
                let gain = WORST_GAIN.max(gain());
                let total = cost - FLUENCY * gain;
                if total < bar {
                    (bar, best) = (total, Some(correction));
                }
            } else if standing == Standing::Rejected && continued > 0 && offers.len() < MOST_EDITS {
                let paid = price.max(0.0) + ANOTHER;
                let more = |offer: Offer| Trial {
                    price: paid + offer.price,
                    offers: [&offers[..], &[offer]].concat(),
                };
                open.extend(
                    market.offers(&draft, market.read(&draft), bar - paid).into_iter().map(more),
                );
                continued -= 1;
            }
        }
        Ok(best.filter(|_| limits.expired().is_none()))
    }

    /// The total of the sentence without an edit, but for [`doubt`], and the edits that may beat it.
    fn as_it_stands(
        &mut self,
        sentence: &Sentence,
        standing: Standing,
        limits: &Limits,
    ) -> Result<(f64, Scope), Error> {
        let reading = match standing {
            Standing::Rejected => None,
            _ => self.best_reading(sentence, standing == Standing::Fragment, limits)?,
        };
        let regret = reading.map_or(f64::INFINITY, |(_, regret)| regret);
        let (cost, scope) = match standing {
            Standing::Clause if regret < FAR_FETCHED => (READING, Scope::Spelling),
            _ if self.accepts(standing) => (READING, Scope::Preferred),
            _ => (FRAGMENT, Scope::All),
        };
        Ok((self.grammar.slips.gap.min(cost + REGRET * regret), scope))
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
            let few = limits.clone().at_most(NODES);
            if sentence.words.is_empty() || self.has_reading(sentence, fragments, few) != Some(true)
            {
                return Ok(None);
            }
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

    fn has_reading(
        &mut self,
        sentence: &Sentence,
        fragments: bool,
        limits: Limits,
    ) -> Option<bool> {
        self.with_fragments(fragments, |parser| {
            let mut parse = parser.parse(sentence, limits);
            let has_reading = parse.advance();
            (has_reading || parse.is_complete()).then_some(has_reading)
        })
    }

    /// Of a sentence that has one. It comes with its regret, which is 0 without scores.
    fn best_reading(
        &mut self,
        sentence: &Sentence,
        fragments: bool,
        limits: &Limits,
    ) -> Result<Option<(Analysis, f64)>, Error> {
        let (is_scored, few) = (self.grammar.scores()?.is_some(), limits.clone().at_most(NODES));
        self.with_fragments(fragments, |parser| {
            if is_scored && let Some((analysis, regret)) = parser.least_regret(sentence, &few)? {
                return Ok(Some((analysis, regret.min(WORST_REGRET))));
            }
            let first = parser.parse(sentence, limits.clone()).next();
            Ok(first.map(|first| (first.analysis, if is_scored { WORST_REGRET } else { 0.0 })))
        })
    }
}

/// How much likelier than usual it is that the grammar lacks something. The fluency is a token's.
fn doubt(sentence: &Sentence, fluency: f64) -> f64 {
    let words = sentence.words.len();
    let inner = sentence.marks.iter().filter(|&&(gap, _)| 0 < gap && gap < words);
    DOUBLING * (words as f64 / SHORT).log2().max(0.0)
        + GUESS * sentence.guessed().take(3).count() as f64
        + MARK * inner.take(3).count() as f64
        + STRANGE * (PLAIN - fluency).max(0.0)
}

/// Of equals, the edit that is further right: that is where a reader stumbles.
fn take_cheapest(open: &mut Vec<Trial>, limit: f64) -> Option<Trial> {
    let cheapest =
        (0..open.len()).rev().min_by(|&a, &b| open[a].price.total_cmp(&open[b].price))?;
    (open[cheapest].price < limit).then(|| open.remove(cheapest))
}
