//! Replaces the word variables of a condition.

use crate::conditions::{Condition, Position, Set, Term, Var};

type Renaming<'a> = &'a dyn Fn(Var) -> Var;

impl Condition {
    pub fn rename(&mut self, new: Renaming) {
        match self {
            Self::And(parts) | Self::Or(parts) => {
                parts.iter_mut().for_each(|part| part.rename(new))
            }
            Self::Not(inner) => inner.rename(new),
            Self::Exists(word, domain, body) => {
                *word = new(*word);
                set(domain, new);
                body.rename(new);
            }
            Self::Has(attr, _) => attr.word = new(attr.word),
            Self::Equal(left, right) | Self::Match(left, right, _) => {
                (left.word, right.word) = (new(left.word), new(right.word));
            }
            Self::Labelled(_, word, _) | Self::Placed(word, _) => *word = new(*word),
            Self::Less(left, right) | Self::Same(left, right) => {
                position(left, new);
                position(right, new);
            }
            Self::In(member, words) => {
                position(member, new);
                set(words, new);
            }
            Self::Seq(sets) => sets.iter_mut().for_each(|words| set(words, new)),
            Self::Convex(words) | Self::Empty(words) => set(words, new),
        }
    }
}

fn position(position: &mut Position, new: Renaming) {
    match position {
        Position::Word(word) => *word = new(*word),
        Position::Min(words) | Position::Max(words) => set(words, new),
    }
}

fn set(set: &mut Set, new: Renaming) {
    set.iter_mut().for_each(|term| term.rename(new));
}

impl Term {
    pub fn rename(&mut self, new: Renaming) {
        match self {
            Self::Only(word)
            | Self::Yield(_, word)
            | Self::Daughters(_, word)
            | Self::Mother(_, word)
            | Self::Label(_, _, word) => *word = new(*word),
            Self::Words | Self::Before(_) | Self::After(_) => {}
        }
    }
}
