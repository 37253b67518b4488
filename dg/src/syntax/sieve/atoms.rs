//! The items under which an atom may have a truth value.

use valenz_solver::Mask;

use super::sift::{Sifting, uniform};
use super::{Binding, Items, Page};
use crate::conditions::{Attr, Condition, Position, Set, Term, Tree, Var};

const ANY: Items = Items::MAX;
/// Further than any two words are apart.
const FAR: isize = isize::MAX / 2;

/// What is known of a position.
#[derive(Clone, Copy)]
enum Spot {
    Subject,
    At(usize),
    Unknown,
}

impl Sifting<'_, '_> {
    pub fn atom(&self, atom: &Condition, truth: bool, at: &Binding) -> Items {
        let one_of = |table: &[Items], wanted: &Mask| match truth {
            true => wanted.iter().filter_map(|label| table.get(label)).fold(0, |a, b| a | b),
            false => (0..table.len()).filter(|&k| !wanted.contains(k)).fold(0, |a, k| a | table[k]),
        };
        match atom {
            Condition::Has(attr, values) => self.has(*attr, values, truth, at),
            Condition::Equal(a, b) => self.related([*a, *b], truth, at, |_, values| {
                (truth || values.len() == 1).then_some(values)
            }),
            Condition::Match(a, b, pairs) => self.related([*a, *b], truth, at, |side, values| {
                let mut pairs = pairs.iter().map(|(a, b)| if side == 0 { (a, b) } else { (b, a) });
                if !truth {
                    return pairs.find(|pair| values.is_subset(pair.0)).map(|pair| pair.1.clone());
                }
                let met = pairs.filter(|pair| values.intersects(pair.0));
                Some(met.fold(Mask::new(), |all, pair| &all | pair.1))
            }),
            Condition::Labelled(tree, x, labels) => {
                self.of(*x, at, |page| one_of(&page.dependents[*tree as usize], labels))
            }
            Condition::Placed(x, places) => self.of(*x, at, |page| one_of(&page.places, places)),
            Condition::Less(a, b) => self.apart([a, b].map(|p| self.spot(p, at)), 1, FAR, truth),
            Condition::Same(a, b) => self.apart([a, b].map(|p| self.spot(p, at)), 0, 0, truth),
            Condition::In(Position::Word(x), set) => {
                let members = set.iter().map(|term| self.member(*x, term, truth, at));
                if truth { members.fold(0, |a, b| a | b) } else { members.fold(ANY, |a, b| a & b) }
            }
            Condition::In(position, set) => self.inside(position, set, truth, at),
            Condition::Empty(set) if truth => {
                set.iter().fold(ANY, |all, term| all & self.may_be_empty(term, at))
            }
            Condition::Empty(set) => self.inhabited(set.iter(), at),
            // These hold of one set alone, and of one word alone.
            Condition::Seq(sets) if !truth => {
                let inhabited = sets.iter().map(|set| self.inhabited(set.iter(), at));
                inhabited.fold((0, 0), |(one, two), set| (one | set, two | one & set)).1
            }
            Condition::Convex(set) => match set[..] {
                [Term::Only(a), Term::Only(b)] => {
                    self.apart([a, b].map(|x| self.word(x, at)), -1, 1, truth)
                }
                _ if truth => ANY,
                _ => {
                    let word = set.iter().find(|term| matches!(term, Term::Only(_)));
                    self.inhabited(set.iter().filter(|&term| Some(term) != word), at)
                }
            },
            _ => ANY,
        }
    }

    #[inline]
    fn has(&self, attr: Attr, values: &Mask, truth: bool, at: &Binding) -> Items {
        self.of(attr.word, at, |page| page.having(&self.sieve.slots, attr.attribute, values, truth))
    }

    /// Given the values of one side, `partners` are those of the other that decide the atom.
    #[inline]
    fn related(
        &self,
        sides: [Attr; 2],
        truth: bool,
        at: &Binding,
        partners: impl FnOnce(usize, Mask) -> Option<Mask>,
    ) -> Items {
        let bound = (0..2).find_map(|side| Some((side, *at.get(sides[side].word)?)));
        let Some((side, word)) = bound else { return ANY };
        partners(side, self.sieve.values(sides[side], word))
            .map_or(ANY, |values| self.has(sides[1 - side], &values, truth, at))
    }

    #[inline]
    fn word(&self, x: Var, at: &Binding) -> Spot {
        match at.get(x) {
            Some(bound) => Spot::At(bound.word),
            None if x == self.subject => Spot::Subject,
            None => Spot::Unknown,
        }
    }

    #[inline]
    fn spot(&self, position: &Position, at: &Binding) -> Spot {
        let end = match position {
            Position::Word(x) => return self.word(*x, at),
            Position::Min(set) => self.constant(set).and_then(|words| words.iter().next()),
            Position::Max(set) => self.constant(set).and_then(|words| Some(words.bounds()?.1)),
        };
        end.map_or(Spot::Unknown, Spot::At)
    }

    /// The words of a set that the sentence alone decides.
    fn constant(&self, set: &[Term]) -> Option<Mask> {
        let marks = self.sieve.marks.filter(|_| set.iter().all(Term::is_constant))?;
        Some(set.iter().fold(Mask::new(), |all, t| &all | &t.words(self.sieve.slots.len(), marks)))
    }

    /// `least ≤ b − a ≤ most`
    #[inline]
    fn apart(&self, spots: [Spot; 2], least: isize, most: isize, truth: bool) -> Items {
        let before = |word: usize, offset: isize| {
            self.sieve.items_before(self.page, word.saturating_add_signed(offset))
        };
        let holds = match spots {
            [Spot::Unknown, _] | [_, Spot::Unknown] => return ANY,
            [Spot::Subject, Spot::Subject] => uniform((least..=most).contains(&0)),
            [Spot::At(a), Spot::At(b)] => {
                uniform((least..=most).contains(&(b as isize - a as isize)))
            }
            [Spot::At(a), Spot::Subject] => before(a, most + 1) & !before(a, least),
            [Spot::Subject, Spot::At(b)] => before(b, 1 - least) & !before(b, -most),
        };
        if truth { holds } else { !holds }
    }

    /// `x ∈ term`
    fn member(&self, x: Var, term: &Term, truth: bool, at: &Binding) -> Items {
        let from = |y, least, most, truth| {
            self.apart([self.word(y, at), self.word(x, at)], least, most, truth)
        };
        match *term {
            Term::Only(y) => from(y, 0, 0, truth),
            Term::Words | Term::Before(_) | Term::After(_) => {
                let Some(words) = self.constant(std::slice::from_ref(term)) else { return ANY };
                let members = |page: &Page| self.sieve.items_of(page, words.iter());
                self.of(x, at, |page| if truth { members(page) } else { !members(page) })
            }
            Term::Yield(_, y) if !truth => from(y, 0, 0, false),
            Term::Daughters(_, y) | Term::Mother(_, y) if truth => from(y, 0, 0, false),
            Term::Label(tree, label, y) if truth => {
                let plan = &self.sieve.plan.labels(tree)[label];
                let side = match (plan.leftward, plan.rightward) {
                    (true, _) => from(y, -FAR, -1, true),
                    (_, true) => from(y, 1, FAR, true),
                    _ => from(y, 0, 0, false),
                };
                side & self.of(x, at, |page| page.dependents[tree as usize][label])
                    & self.of(y, at, |page| page.heads[tree as usize][label])
            }
            _ => ANY,
        }
    }

    /// An end of one set is in another.
    fn inside(&self, position: &Position, set: &Set, truth: bool, at: &Binding) -> Items {
        let Some(words) = self.constant(set) else { return ANY };
        if let Spot::At(word) = self.spot(position, at) {
            return uniform(words.contains(word) == truth);
        }
        let Some((first, last)) = words.bounds() else { return uniform(!truth) };
        // A yield reaches its own word.
        let (Position::Min(set) | Position::Max(set)) = position else { return ANY };
        let [Term::Yield(_, x)] = set[..] else { return ANY };
        let spots = match position {
            Position::Min(_) => [Spot::At(first), self.word(x, at)],
            _ => [self.word(x, at), Spot::At(last)],
        };
        self.apart(spots, 0, FAR, true) | uniform(!truth)
    }

    fn may_be_empty(&self, term: &Term, at: &Binding) -> Items {
        match *term {
            Term::Only(_) | Term::Yield(..) => 0,
            Term::Label(Tree::Syntax, role, x) => self.of(x, at, |page| !page.required[role]),
            _ => {
                uniform(self.constant(std::slice::from_ref(term)).is_none_or(|set| set.is_empty()))
            }
        }
    }

    fn inhabited<'t>(&self, terms: impl Iterator<Item = &'t Term>, at: &Binding) -> Items {
        let inhabited = |term: &Term| match *term {
            Term::Label(tree, label, x) => self.of(x, at, |page| page.heads[tree as usize][label]),
            _ => {
                uniform(self.constant(std::slice::from_ref(term)).is_none_or(|set| !set.is_empty()))
            }
        };
        terms.fold(0, |all, term| all | inhabited(term))
    }
}
