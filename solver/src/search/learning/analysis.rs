//! From a conflict to a nogood: resolution up to the first unique implication point, and then
//! minimisation (Sörensson and Biere, 2009).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Learner;
use super::history::{Cause, Time};
use super::literals::Literal;
use crate::{Cost, Space};

/// Minimisation follows reasons this far back.
const DEEPEST: u32 = 16;
/// Resolving with so many literals costs about as much as running a propagator.
const LITERALS_PER_RUN: u64 = 4;

#[derive(Clone, Copy, Default, PartialEq)]
enum Mark {
    #[default]
    Unseen,
    /// It is in the nogood, or follows from earlier literals that are.
    Covered,
    Uncovered,
}

#[derive(Clone, Default)]
pub(super) struct Scratch {
    /// By atom.
    marks: Vec<Mark>,
    marked: Vec<Literal>,
    /// The nogood so far, latest first.
    front: BinaryHeap<(Time, Literal)>,
    /// By level, whether the nogood has a literal there.
    levels: Vec<bool>,
}

impl Scratch {
    fn mark_of(&self, literal: Literal) -> Mark {
        self.marks.get(literal.atom()).copied().unwrap_or_default()
    }

    fn mark(&mut self, literal: Literal, mark: Mark) {
        self.marks.resize(self.marks.len().max(literal.atom() + 1), Mark::Unseen);
        self.marks[literal.atom()] = mark;
        self.marked.push(literal);
    }
}

impl Learner {
    /// A nogood, latest literal first, in which that literal is the only one of its level. It is
    /// empty if the conflict needs no decision.
    pub(super) fn analyse(&mut self, space: &Space, conflict: &[Literal]) -> Vec<Literal> {
        conflict.iter().for_each(|&literal| self.admit(literal));
        let mut nogood = Vec::new();
        while let Some((time, latest)) = self.scratch.front.pop() {
            let next_level = self.scratch.front.peek().map(|next| self.journal.level(next.1));
            if next_level < Some(self.journal.level(latest)) {
                nogood.push(latest);
                break;
            }
            if let Cause::Nogood(nogood) = self.journal.history.events[time as usize].cause {
                self.nogoods.touch(nogood);
            }
            self.explain(space, latest);
            self.explaining += self.journal.literals[latest].reason.len() as u64 / LITERALS_PER_RUN;
            for position in 0..self.journal.literals[latest].reason.len() {
                self.admit(self.journal.literals[latest].reason[position]);
            }
        }
        nogood.extend(self.scratch.front.drain().map(|entry| entry.1));
        self.minimise(space, &mut nogood);
        nogood.sort_unstable_by_key(|&literal| Reverse(self.journal.literals[literal].time));
        let Scratch { marks, marked, .. } = &mut self.scratch;
        marked.drain(..).for_each(|literal| marks[literal.atom()] = Mark::Unseen);
        self.activity.decay();
        nogood
    }

    fn admit(&mut self, literal: Literal) {
        if self.scratch.mark_of(literal) == Mark::Unseen && self.journal.level(literal) > 0 {
            self.scratch.mark(literal, Mark::Covered);
            self.scratch.front.push((self.journal.literals[literal].time, literal));
            self.activity.bump(literal);
        }
    }

    /// Drops the literals that follow from others. The first stays.
    fn minimise(&mut self, space: &Space, nogood: &mut Vec<Literal>) {
        let Some(&first) = nogood.first() else { return };
        self.scratch.levels.clear();
        self.scratch.levels.resize(self.journal.decisions.len() + 1, false);
        nogood.iter().for_each(|&it| self.scratch.levels[self.journal.level(it) as usize] = true);
        nogood.retain(|&literal| literal == first || !self.follows(space, literal, 0));

        let fact = |literal| self.journal.literals.fact(literal);
        nogood.sort_by_cached_key(|&literal| fact(literal).operands().0.id());
        let groups = nogood.chunk_by(|&a, &b| fact(a).operands().0 == fact(b).operands().0);
        let strongest = groups.flat_map(|group| {
            let bounds: Vec<_> = match group {
                [_] => Vec::new(),
                _ => group.iter().copied().filter(|&it| fact(it).entails_others()).collect(),
            };
            let is_implied = move |it| bounds.iter().any(|&b| b != it && fact(b).entails(fact(it)));
            group.iter().copied().filter(move |&it| it == first || !is_implied(it))
        });
        *nogood = strongest.collect();
    }

    /// Whether the reasons of a literal lead back to the nogood alone. Dear ones are not asked for.
    fn follows(&mut self, space: &Space, literal: Literal, depth: u32) -> bool {
        let event = &self.journal.history.events[self.journal.literals[literal].time as usize];
        let is_in_reach = self.scratch.levels[event.level as usize] && depth <= DEEPEST;
        let is_cheap = match event.cause {
            Cause::Decision => false,
            Cause::Cut { .. } => self.journal.literals[literal].is_explained,
            Cause::Propagator { index, .. } if !self.journal.literals[literal].is_explained => {
                space.propagators[index as usize].cost() == Cost::Constant
            }
            _ => true,
        };
        if !is_in_reach || !is_cheap {
            return false;
        }
        self.explain(space, literal);
        (0..self.journal.literals[literal].reason.len()).all(|position| {
            let earlier = self.journal.literals[literal].reason[position];
            if self.scratch.mark_of(earlier) == Mark::Unseen {
                let follows =
                    self.journal.level(earlier) == 0 || self.follows(space, earlier, depth + 1);
                self.scratch.mark(earlier, if follows { Mark::Covered } else { Mark::Uncovered });
            }
            self.scratch.mark_of(earlier) == Mark::Covered
        })
    }
}
