//! Why a literal is true, or why a propagator has failed. Nothing is explained until it is needed.

use smallvec::SmallVec;

use super::Learner;
use super::history::{Cause, Time};
use super::literals::Literal;
use crate::propagator::{Agent, Listener};
use crate::{Bits, Decision, Reason, Space, Var, Watch};

/// An integer with no more values than this may be refuted one value at a time.
const MOST_CASES: u64 = 64;
/// Citing so many facts costs about as much as running a propagator.
const FACTS_PER_RUN: u64 = 4;

impl Learner {
    /// True literals that cannot all hold, after a propagator has failed.
    pub(super) fn explain_failure(
        &mut self,
        space: &Space,
        cause: Cause,
    ) -> SmallVec<[Literal; 4]> {
        self.refute(space, cause, self.journal.history.now(), None)
    }

    /// Makes sure that a true literal, which is no decision, has its reason: earlier literals that
    /// imply it.
    pub(super) fn explain(&mut self, space: &Space, literal: Literal) {
        let atom = &self.journal.literals[literal];
        if atom.is_explained {
            return;
        }
        let (time, fact) = (atom.time, self.journal.literals.fact(literal));
        let reason = match (self.journal.history.events[time as usize].cause, fact) {
            (Cause::Nogood(nogood), _) => {
                self.nogoods.literals(nogood).filter(|&other| other != !literal).collect()
            }
            (Cause::Cut { cut, inference }, _) => {
                let facts = self.relaxation.iter().flat_map(|it| it.reason(cut, inference));
                facts.map(|fact| self.journal.literal(fact)).collect()
            }
            (_, Decision::Equal(x, value)) => {
                self.facts.clear();
                let mut why =
                    Reason::new(space, &self.journal.history, time, None, &mut self.facts);
                let bounds = [Decision::AtMost(x, value), Decision::Above(x, value - 1)];
                assert!(why.cite(bounds), "the bounds meet before a value is taken");
                self.facts.iter().map(|&fact| self.journal.literal(fact)).collect()
            }
            (cause, _) => self.refute(space, cause, time, Some(!fact)),
        };
        let atom = &mut self.journal.literals[literal];
        (atom.reason, atom.is_explained) = (reason, true);
    }

    /// Literals from before `time` under which the cause rules out the assumption.
    fn refute(
        &mut self,
        space: &Space,
        cause: Cause,
        time: Time,
        assumption: Option<Decision>,
    ) -> SmallVec<[Literal; 4]> {
        self.facts.clear();
        let Self { journal, facts, .. } = self;
        let mut why = Reason::new(space, &journal.history, time, assumption, facts);
        let mut reason = SmallVec::new();
        let is_refuted = why.has_no_size()
            || match cause {
                Cause::Literal(literal) => {
                    reason.push(literal);
                    why.cite([!journal.literals.fact(literal)])
                }
                Cause::Propagator { index, start } => {
                    let propagator = &*space.propagators[index as usize];
                    why.attempt(|why| propagator.explain(why))
                        || by_cases(&mut why, |why| propagator.explain(why))
                        || by_domains(&mut why, propagator, start)
                }
                _ => false,
            };
        self.explaining += 1 + why.reads.into_inner() + facts.len() as u64 / FACTS_PER_RUN;
        if !is_refuted {
            let is_earlier = |it: &Literal| journal.literals[*it].time < time;
            return journal.decisions.iter().copied().take_while(is_earlier).collect();
        }
        reason.extend(facts.iter().map(|&fact| journal.literal(fact)));
        reason
    }
}

/// Cites all that was known of a propagator's variables when its run began.
fn by_domains(why: &mut Reason, propagator: &dyn Agent, start: Time) -> bool {
    let mut variables = Vec::from_iter(why.suspect());
    Watch::collect(propagator, Listener::List(&mut variables));
    why.at(start, None, |why| variables.into_iter().all(|variable| why.cite_domain(variable)))
}

/// Refutes each value that the assumption leaves to its integer.
fn by_cases(why: &mut Reason, explain: impl Fn(&mut Reason) -> bool) -> bool {
    let Some(Var::Int(x)) = why.suspect() else { return false };
    let (values, time) = (why.domain(x), why.time);
    (2..=MOST_CASES).contains(&values.len())
        && why.attempt(|why| {
            values.iter().all(|value| why.at(time, Some(Decision::Equal(x, value)), &explain))
                && why.cite_domain(x.into())
        })
}
