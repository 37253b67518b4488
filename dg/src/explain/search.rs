//! Tries relaxations in stages, and keeps the near miss with the fewest and slightest violations.

use valenz_solver::Limits;

use super::FaultKind;
use super::diagnosis::{Diagnoser, Diagnosis};
use super::relaxation::{Relaxation, Swap, relaxed_analyses, swapped_analyses};
use crate::conditions::Rule;
use crate::grammar::Grammar;
use crate::lexicon::Sentence;
use crate::search::Parser;
use crate::signature::AGR;

/// A trial costs the square of the sentence's length. Counting that, not time, keeps the result
/// the same on every run.
const BUDGET: usize = 400_000;
/// The shorter of two runs that are swapped has at most so many words.
const MOVED_WORDS: usize = 4;
const SWAPS: usize = 500;

pub(super) fn closest<'g>(
    parser: &mut Parser<'g>,
    sentence: &Sentence,
    limits: Limits,
) -> Option<Diagnosis<'g>> {
    let (grammar, words) = (parser.grammar, 0..sentence.words.len());
    let diagnoser = Diagnoser::new(grammar, sentence, parser.fragments);
    let any_value =
        |attribute| words.clone().map(move |word| Relaxation::AnyValue { word, attribute });
    let (compared, others): (Vec<_>, Vec<_>) = (AGR + 1..grammar.syntax.attributes.len())
        .partition(|&attribute| diagnoser.is_compared(attribute));
    let without = |rule: &'g Rule| rule.conjuncts.iter().map(Relaxation::Without);
    let mut trials = Trials { parser, sentence, diagnoser, limits, budget: BUDGET, best: None };

    trials.stage(FaultKind::Agreement, [any_value(AGR)]);
    trials.stage(FaultKind::Feature, compared.iter().map(|&attribute| any_value(attribute)));
    trials.stage(FaultKind::MissingComplement, [words.clone().map(Relaxation::NoneRequired)]);
    trials.swap_runs();
    trials.stage(
        FaultKind::ExtraComplement,
        words.clone().map(|word| [Relaxation::AllPermitted(word)]),
    );
    trials.stage(FaultKind::Condition, others.iter().map(|&attribute| any_value(attribute)));
    let slightest =
        if grammar.syntax.topology.is_some() { FaultKind::Condition } else { FaultKind::WordOrder };
    trials.stage(slightest, rules(grammar).map(without));

    // Faults of several kinds: relax more and more at once.
    let mut all: Vec<_> = any_value(AGR).collect();
    let on_order = rules(grammar).flat_map(|rule| &rule.conjuncts).filter(|c| c.is_about_order());
    let more: [Vec<_>; 6] = [
        words.clone().map(Relaxation::NoneRequired).collect(),
        on_order.map(Relaxation::Without).chain([Relaxation::FreeOrder]).collect(),
        compared.iter().flat_map(|&attribute| any_value(attribute)).collect(),
        grammar.syntax.principles.iter().flat_map(without).collect(),
        words.clone().map(Relaxation::AllPermitted).collect(),
        grammar
            .syntax
            .roles
            .iter()
            .map(|role| &role.rule)
            .chain([&grammar.syntax.root])
            .flat_map(without)
            .collect(),
    ];
    trials.budget = trials.budget.max(BUDGET / 2);
    for relaxations in more {
        all.extend(relaxations);
        if trials.best.is_none() && trials.attempt(&all) == Outcome::Parsed {
            trials.shrink(all.clone());
        }
    }
    trials.best
}

fn rules(grammar: &Grammar) -> impl Iterator<Item = &Rule> {
    let topology = grammar.syntax.topology.iter();
    let order = topology
        .flat_map(|t| t.fields.iter().map(|f| &f.rule).chain(t.places.iter().map(|p| &p.rule)));
    let roles = grammar.syntax.roles.iter().map(|role| &role.rule);
    grammar.syntax.principles.iter().chain([&grammar.syntax.root]).chain(roles).chain(order)
}

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Parsed,
    Undecided,
    Failed,
}

struct Trials<'a, 'g> {
    parser: &'a mut Parser<'g>,
    sentence: &'a Sentence,
    diagnoser: Diagnoser<'a, 'g>,
    limits: Limits,
    budget: usize,
    best: Option<Diagnosis<'g>>,
}

impl<'g> Trials<'_, 'g> {
    /// Whether a single fault has been found that is at least as slight as `kind`.
    fn is_settled(&self, kind: FaultKind) -> bool {
        self.best.as_ref().is_some_and(
            |best| matches!(&best.violations[..], [only] if only.gravity() <= 2 * kind as usize),
        )
    }

    fn afford_trial(&mut self) -> bool {
        self.budget = self.budget.saturating_sub(self.sentence.words.len().max(8).pow(2));
        self.budget > 0 && self.limits.expired().is_none()
    }

    fn consider(&mut self, diagnosis: Diagnosis<'g>) {
        if self.best.as_ref().is_none_or(|best| diagnosis.cost() < best.cost()) {
            self.best = Some(diagnosis);
        }
    }

    fn attempt(&mut self, relaxations: &[Relaxation]) -> Outcome {
        if !self.afford_trial() {
            return Outcome::Failed;
        }
        let (found, open) = relaxed_analyses(self.parser, self.sentence, relaxations, &self.limits);
        let outcome = match (found.is_empty(), open) {
            (false, _) => Outcome::Parsed,
            (true, true) => Outcome::Undecided,
            (true, false) => Outcome::Failed,
        };
        found.into_iter().for_each(|analysis| self.consider(self.diagnoser.diagnose(analysis)));
        outcome
    }

    /// Relaxing more never loses a reading, so a group that fails as a whole is done with.
    fn stage(
        &mut self,
        kind: FaultKind,
        groups: impl IntoIterator<Item: IntoIterator<Item = Relaxation<'g>>>,
    ) {
        if self.is_settled(kind) {
            return;
        }
        for group in groups {
            let group: Vec<_> = group.into_iter().collect();
            if group.is_empty() {
                continue;
            }
            let outcome = self.attempt(&group);
            if outcome != Outcome::Failed
                && group.len() > 1
                && !self.bisect(&group)
                && outcome == Outcome::Parsed
            {
                self.shrink(group);
            }
        }
    }

    /// Tries each member of a group that may be enough alone, and tells whether one was.
    fn bisect(&mut self, group: &[Relaxation]) -> bool {
        let (left, right) = group.split_at(group.len() / 2);
        let found = [left, right].map(|half| match self.attempt(half) {
            outcome if half.len() == 1 => outcome == Outcome::Parsed,
            outcome => outcome != Outcome::Failed && self.bisect(half),
        });
        found.contains(&true)
    }

    /// Takes back every relaxation that a group which parses can do without, the last ones first.
    fn shrink(&mut self, mut group: Vec<Relaxation>) {
        let (mut end, mut step) = (group.len(), group.len().div_ceil(2));
        while end > 0 {
            let start = end.saturating_sub(step);
            let rest = [&group[..start], &group[end..]].concat();
            if self.attempt(&rest) == Outcome::Parsed {
                (group, end) = (rest, start);
            } else if end - start == 1 {
                (end, step) = (start, start.div_ceil(2));
            } else {
                step = (end - start) / 2;
            }
        }
    }

    /// Swaps adjacent runs of words, the shortest first, until the sentence parses.
    fn swap_runs(&mut self) {
        let n = self.sentence.words.len();
        let swaps = (2..=n).flat_map(|length| {
            let cuts = (1..length).filter(move |&cut| cut.min(length - cut) <= MOVED_WORDS);
            let at = move |cut| {
                (0..=n - length).map(move |i| Swap { left: i..i + cut, right: i + cut..i + length })
            };
            cuts.flat_map(at)
        });
        for swap in swaps.take(SWAPS) {
            if self.is_settled(FaultKind::WordOrder) || !self.afford_trial() {
                return;
            }
            let found = swapped_analyses(self.parser, self.sentence, &swap, &self.limits);
            let Some(analysis) = found.into_iter().next() else { continue };
            // Without a topology, order is a matter of conditions, and those can be named.
            return self.consider(match self.parser.grammar.syntax.topology {
                Some(_) => Diagnosis::of_swap(analysis, swap),
                None => self.diagnoser.diagnose(analysis),
            });
        }
    }
}
