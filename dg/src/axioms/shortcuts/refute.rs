//! Rules out edges before they get variables, from the words' entries and positions alone.

use valenz_solver::{Mask, Space};

use crate::axioms::Words;
use crate::axioms::language::Binding;
use crate::conditions::{Condition, Position, Set, Term};
use crate::syntax::{Side, Test};

impl Words<'_> {
    /// Whether this sentence fails one of the tests that the word's entries leave open.
    #[inline]
    pub(super) fn refutes_side(
        &self,
        space: &Space,
        word: usize,
        side: &Side,
        tests: &[Test],
    ) -> bool {
        if side.open.is_empty() {
            return false;
        }
        let mut at = Binding::of_word(self.bind(space, word, &side.entries));
        side.open.iter().any(|index| self.refutes(space, &tests[index].condition, true, &mut at))
    }

    /// Whether no tree can give the condition this truth value.
    pub(super) fn refutes(
        &self,
        space: &Space,
        condition: &Condition,
        truth: bool,
        at: &mut Binding,
    ) -> bool {
        match condition {
            Condition::And(parts) | Condition::Or(parts) => {
                let refuted = |part| self.refutes(space, part, truth, at);
                let needs_all = matches!(condition, Condition::And(_)) == truth;
                if needs_all { parts.iter().any(refuted) } else { parts.iter().all(refuted) }
            }
            Condition::Not(inner) => self.refutes(space, inner, !truth, at),
            Condition::Exists(variable, set, body) if !self.is_late() => {
                let (certain, possible) = self.members(set, at);
                let mut words = if truth { possible } else { certain };
                at.sift(&mut words, *variable, body, true);
                let refuted = |word: usize| {
                    let bound = self.bind(space, word, &self[word].profile.viable);
                    at.with(*variable, bound, |at| self.refutes(space, body, truth, at))
                };
                if truth { words.iter().all(refuted) } else { words.iter().any(refuted) }
            }
            Condition::Has(attr, values) => {
                let bound = at.get(attr.word);
                let mut groups = self[bound.word].profile.columns[attr.attribute].groups.iter();
                !groups.any(|(allowed, entries)| {
                    entries.intersects(&bound.entries)
                        && if truth {
                            allowed.intersects(values)
                        } else {
                            !allowed.is_subset(values)
                        }
                })
            }
            Condition::Equal(a, b) => {
                truth && !self.values(*a, at).intersects(&self.values(*b, at))
            }
            Condition::Match(a, b, pairs) if truth => {
                let (left, right) = (self.values(*a, at), self.values(*b, at));
                !pairs.iter().any(|pair| left.intersects(&pair.0) && right.intersects(&pair.1))
            }
            Condition::Less(Position::Word(x), Position::Word(y)) => {
                (at.word(*x) < at.word(*y)) != truth
            }
            Condition::Less(a, b) | Condition::Same(a, b) => {
                let (Some(a), Some(b)) = (self.fixed_position(a, at), self.fixed_position(b, at))
                else {
                    return false;
                };
                (if matches!(condition, Condition::Less(..)) { a < b } else { a == b }) != truth
            }
            Condition::In(position, set) => {
                let (certain, possible) = self.members(set, at);
                match self.fixed_position(position, at) {
                    Some(word) if truth => !possible.contains(word),
                    Some(word) => certain.contains(word),
                    None => truth && possible.is_empty(),
                }
            }
            Condition::Empty(set) => {
                let (certain, possible) = self.members(set, at);
                if truth { !certain.is_empty() } else { possible.is_empty() }
            }
            _ => false,
        }
    }

    /// The words that are in a set in every tree, and those that are in some.
    fn members(&self, set: &Set, at: &Binding) -> (Mask, Mask) {
        let (mut certain, mut open) = (Mask::new(), false);
        for term in set {
            match *term {
                Term::Only(x) => certain.insert(at.word(x)),
                Term::Words => certain = Mask::below(self.len()),
                Term::Before(_) | Term::After(_) => {
                    self.sentence.constant_words(term).for_each(|word| certain.insert(word));
                }
                _ => open = true,
            }
        }
        let possible = if open { Mask::below(self.len()) } else { certain.clone() };
        (certain, possible)
    }

    fn fixed_position(&self, position: &Position, at: &Binding) -> Option<usize> {
        let ends = |set| match self.members(set, at) {
            (certain, possible) if certain == possible => certain.bounds(),
            _ => None,
        };
        match position {
            Position::Word(x) => Some(at.word(*x)),
            Position::Min(set) => Some(ends(set)?.0),
            Position::Max(set) => Some(ends(set)?.1),
        }
    }
}
