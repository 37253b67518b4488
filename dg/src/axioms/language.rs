//! The constraint language: it turns a condition on given words into a formula.
//!
//! Improvements: all that is already known is left out, and a test that the entry decides is put
//! to the entry.

use valenz_solver::formula::{self, Formula, Union};
use valenz_solver::{Domains, IntVar, Mask, SetVar, Space};

use super::{Graph, Words};
use crate::conditions::{Attr, Condition, Position, Set, Term, Tree};
use crate::syntax::{Binding, Bound, Criterion, Quantifier};

/// `x ∈ values`, or a constant if the domain decides it.
#[inline]
pub(super) fn within(domains: &Domains, x: IntVar, values: &Mask) -> Formula {
    let domain = domains.mask(x);
    if domain.is_subset(values) { true.into() } else { Formula::within(x, &domain & values) }
}

#[inline]
pub(super) fn contains(space: &Space, set: SetVar, word: usize) -> Formula {
    space.membership(set, word as i64).map_or_else(|| Formula::contains(set, word), Formula::from)
}

/// The variables that conditions can speak of.
pub(super) struct Language<'m> {
    pub words: &'m Words<'m>,
    pub graphs: &'m [Graph; 2],
    pub places: &'m [IntVar],
}

impl<'m> Language<'m> {
    #[inline]
    pub fn graph(&self, tree: Tree) -> &'m Graph {
        &self.graphs[tree as usize]
    }

    /// A criterion about one word.
    #[inline]
    pub fn of_word(&self, space: &mut Space, criterion: &Criterion, word: Bound) -> Formula {
        self.translate(space, criterion, true, &mut Binding::of([word]))
    }

    /// The word has one of these entries.
    #[inline]
    pub fn among(&self, word: Bound) -> Formula {
        self.words.sieve.allowance.spend(1);
        Formula::within(self.words[word.word].entry, self.words.sieve.entries(word))
    }

    /// The criterion has this truth value.
    pub fn translate(
        &self,
        space: &mut Space,
        criterion: &Criterion,
        truth: bool,
        at: &mut Binding,
    ) -> Formula {
        match *criterion {
            Criterion::Junction(conjunctive, ref parts) => {
                let parts = parts.iter().map(|part| self.translate(space, part, truth, at));
                if conjunctive == truth { Formula::all(parts) } else { Formula::any(parts) }
            }
            Criterion::Property(sign, x, number) => {
                let (word, truth) = (at[x], sign == truth);
                let entries = |t: bool| self.words.sieve.with_property(word, number, t == truth);
                self.by_entry(entries).unwrap_or_else(|| {
                    let property = &self.words.plan.properties[number];
                    self.translate(space, property, truth, &mut Binding::of([word]))
                })
            }
            Criterion::Atom(sign, ref atom) => {
                let formula = self.atom(space, atom, at);
                self.words.sieve.allowance.spend(formula.constant().is_none().into());
                if sign == truth { formula } else { !formula }
            }
            Criterion::Exists(sign, ref quantifier) => {
                self.exists(space, quantifier, sign == truth, at)
            }
        }
    }

    /// A test that the entry decides, given the entries that may give it each truth value.
    #[inline(always)]
    fn by_entry(&self, entries: impl Fn(bool) -> Bound) -> Option<Formula> {
        let passing = entries(true);
        if !passing.is_possible() {
            return Some(false.into());
        }
        match entries(false) {
            failing if !failing.is_possible() => Some(true.into()),
            failing => (!passing.intersects(failing)).then(|| self.among(passing)),
        }
    }

    fn atom(&self, space: &mut Space, atom: &Condition, at: &Binding) -> Formula {
        match atom {
            Condition::Has(attr, values) => self.has(space, *attr, values, at),
            Condition::Equal(a, b) => self.equal(space, *a, *b, at),
            Condition::Match(a, b, pairs) => {
                let [left, right] = [a, b].map(|x| self.words.sieve.values(*x, at[x.word]));
                match pairs
                    .iter()
                    .find(|pair| left.intersects(&pair.0) && right.intersects(&pair.1))
                {
                    None => false.into(),
                    Some(pair) if left.is_subset(&pair.0) => self.has(space, *b, &pair.1, at),
                    Some(pair) if right.is_subset(&pair.1) => self.has(space, *a, &pair.0, at),
                    Some(_) => {
                        let [x, y] = [a, b]
                            .map(|x| self.words.attribute(space, at[x.word].word, x.attribute));
                        Formula::paired(x, y, pairs.clone())
                    }
                }
            }
            Condition::Labelled(tree, x, labels) => {
                within(space, self.graph(*tree).labels[at[*x].word], labels)
            }
            Condition::Placed(x, places) => within(space, self.places[at[*x].word], places),
            Condition::Less(Position::Word(x), Position::Word(y)) => {
                (at[*x].word < at[*y].word).into()
            }
            Condition::Same(Position::Word(x), Position::Word(y)) => {
                (at[*x].word == at[*y].word).into()
            }
            Condition::Less(a, b) => {
                Formula::less(self.position(space, a, at), self.position(space, b, at))
            }
            Condition::Same(a, b) => {
                Formula::same(self.position(space, a, at), self.position(space, b, at))
            }
            Condition::In(Position::Word(x), set) => self.member(space, at[*x].word, set, at),
            Condition::In(a, set) => {
                Formula::inside(self.position(space, a, at), self.union(space, set, at))
            }
            Condition::Seq(sets) => Formula::seq(sets.iter().map(|set| self.union(space, set, at))),
            Condition::Convex(set) => Formula::convex(self.union(space, set, at)),
            Condition::Empty(set) => Formula::empty(&self.union(space, set, at)),
            _ => unreachable!("a criterion has only atoms as its atoms"),
        }
    }

    fn exists(
        &self,
        space: &mut Space,
        quantifier: &Quantifier,
        truth: bool,
        at: &mut Binding,
    ) -> Formula {
        let (sieve, Quantifier { variable, set, body, .. }) = (&self.words.sieve, quantifier);
        let mut candidates = Mask::new();
        for term in set {
            candidates |= &match *term {
                Term::Mother(tree, x) => self.mothers(space, tree, at[x].word),
                _ => self.union(space, std::slice::from_ref(term), at).candidates(space),
            };
        }
        if candidates.is_empty() || sieve.allowance.is_used_up() {
            return (!truth).into();
        }
        let witnesses = sieve.witnesses(quantifier, &candidates, at);
        let cases = witnesses.iter().map(|word| {
            at.with(*variable, sieve.word(word), |at| self.translate(space, body, truth, at))
        });
        if truth { Formula::any(cases) } else { Formula::all(cases) }
    }

    fn has(&self, space: &mut Space, attr: Attr, values: &Mask, at: &Binding) -> Formula {
        let word = at[attr.word];
        self.by_entry(|truth| self.words.sieve.having(word, attr, values, truth)).unwrap_or_else(
            || {
                let value = self.words.attribute(space, word.word, attr.attribute);
                within(space, value, values)
            },
        )
    }

    fn equal(&self, space: &mut Space, a: Attr, b: Attr, at: &Binding) -> Formula {
        let [left, right] = [a, b].map(|x| self.words.sieve.values(x, at[x.word]));
        if !left.intersects(&right) {
            false.into()
        } else if left.len() == 1 {
            self.has(space, b, &left, at)
        } else if right.len() == 1 {
            self.has(space, a, &right, at)
        } else {
            let [x, y] = [a, b].map(|x| self.words.attribute(space, at[x.word].word, x.attribute));
            Formula::equal(x, y)
        }
    }

    fn position(&self, space: &mut Space, position: &Position, at: &Binding) -> formula::Position {
        match position {
            Position::Word(x) => at[*x].word.into(),
            Position::Min(set) => formula::Position::min(self.union(space, set, at)),
            Position::Max(set) => formula::Position::max(self.union(space, set, at)),
        }
    }

    fn member(&self, space: &mut Space, word: usize, set: &Set, at: &Binding) -> Formula {
        Formula::any(set.iter().map(|term| match *term {
            Term::Mother(tree, x) => contains(space, self.graph(tree).daughters[word], at[x].word),
            Term::Only(x) => (at[x].word == word).into(),
            Term::Words => true.into(),
            _ => match self.variable(term, at) {
                Some(set) => contains(space, set, word),
                None => self.words.sentence.constant_words(term).contains(word).into(),
            },
        }))
    }

    /// The set variable of a term, if it has one.
    #[inline]
    fn variable(&self, term: &Term, at: &Binding) -> Option<SetVar> {
        match *term {
            Term::Yield(tree, x) => Some(self.graph(tree).yields[at[x].word]),
            Term::Daughters(tree, x) => Some(self.graph(tree).daughters[at[x].word]),
            Term::Label(tree, label, x) => self.graph(tree).daughter_set(at[x].word, label),
            _ => None,
        }
    }

    fn union(&self, space: &mut Space, terms: &[Term], at: &Binding) -> Union {
        let mut union = Union::default();
        for term in terms {
            match *term {
                Term::Only(x) => union.insert(at[x].word),
                Term::Mother(tree, x) => union.add(self.mother_set(space, tree, at[x].word)),
                Term::Words | Term::Before(_) | Term::After(_) => {
                    union.insert_all(&self.words.sentence.constant_words(term));
                }
                _ => {
                    let set = self.variable(term, at).filter(|&set| space.card_max(set) > 0);
                    set.into_iter().for_each(|set| union.add(set));
                }
            }
        }
        union
    }

    fn mothers(&self, space: &Space, tree: Tree, word: usize) -> Mask {
        &space.mask(self.graph(tree).mothers[word]) & &Mask::below(self.words.len())
    }

    /// `h ∈ mother(w) ⇔ w ∈ daughters(h)`
    fn mother_set(&self, space: &mut Space, tree: Tree, word: usize) -> SetVar {
        let mothers = self.mothers(space, tree, word);
        let set = space.set_within(&mothers, self.words.len() + 1);
        for head in mothers.iter() {
            let above = Formula::contains(set, head);
            let below = Formula::contains(self.graph(tree).daughters[head], word);
            space.post(Formula::any([
                Formula::all([above.clone(), below.clone()]),
                Formula::all([!above, !below]),
            ]));
        }
        set
    }
}
