//! The constraint language: it turns a condition on given words into a formula.
//!
//! Improvements: all that is already known is left out, and a test that the entry decides is put
//! to the entry.

use smallvec::SmallVec;
use valenz_solver::formula::{self, Formula, Union};
use valenz_solver::{Domains, IntVar, Mask, SetVar, Space};

use super::{Graph, Words};
use crate::conditions::{Attr, Condition, Position, Set, Term, Tree, Var};
use crate::syntax::{Side, Test};

/// A word, with the entries that it can have where the formula matters.
#[derive(Clone, Default)]
pub(super) struct Bound {
    pub word: usize,
    pub entries: Mask,
}

/// The words that a condition's variables stand for.
pub(super) struct Binding(SmallVec<[Bound; 4]>);

impl Binding {
    /// Both `h` and `d` stand for the word.
    #[inline]
    pub fn of_word(word: Bound) -> Self {
        Self::of_edge(word.clone(), word)
    }

    #[inline]
    pub fn of_edge(head: Bound, dependent: Bound) -> Self {
        let mut bound = SmallVec::new();
        bound.push(head);
        bound.push(dependent);
        Self(bound)
    }

    #[inline]
    pub fn word(&self, variable: Var) -> usize {
        self.0[variable].word
    }

    #[inline]
    pub fn get(&self, variable: Var) -> &Bound {
        &self.0[variable]
    }

    /// Keeps the `words` that stand where `x` must stand for a condition to have this truth value.
    pub fn sift(&self, words: &mut Mask, x: Var, condition: &Condition, truth: bool) {
        use Position::Word;
        match condition {
            Condition::Not(inner) => self.sift(words, x, inner, !truth),
            Condition::And(parts) | Condition::Or(parts)
                if matches!(condition, Condition::And(_)) == truth =>
            {
                parts.iter().for_each(|part| self.sift(words, x, part, truth));
            }
            &Condition::Less(Word(a), Word(b)) if (a == x) != (b == x) => {
                let left = Mask::below(if a == x { self.word(b) } else { self.word(a) + 1 });
                if (a == x) == truth { *words &= &left } else { *words -= &left }
            }
            Condition::Convex(set) if truth => {
                if let [Term::Only(a), Term::Only(b)] = set[..]
                    && (a == x) != (b == x)
                {
                    let other = self.word(if a == x { b } else { a });
                    *words &= &(other.saturating_sub(1)..=other + 1).collect();
                }
            }
            _ => {}
        }
    }

    /// Evaluates `inner` with one more variable bound.
    #[inline]
    pub fn with<T>(&mut self, variable: Var, word: Bound, inner: impl FnOnce(&mut Self) -> T) -> T {
        if self.0.len() <= variable {
            self.0.resize(variable + 1, Bound::default());
        }
        let outer = std::mem::replace(&mut self.0[variable], word);
        let result = inner(self);
        self.0[variable] = outer;
        result
    }
}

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

impl Words<'_> {
    #[inline]
    pub(super) fn bind(&self, space: &Space, word: usize, entries: &Mask) -> Bound {
        Bound { word, entries: entries & &space.mask(self[word].entry) }
    }

    /// A word with all its entries.
    #[inline]
    pub(super) fn bind_word(&self, space: &Space, word: usize) -> Binding {
        Binding::of_word(self.bind(space, word, &self[word].profile.viable))
    }

    /// The ends of an edge, with the entries that they can have if it exists.
    #[inline]
    pub(super) fn bind_edge(
        &self,
        space: &Space,
        tree: Tree,
        (head, side): (usize, &Side),
        dependent: usize,
    ) -> Binding {
        let sides = &self[dependent].profile.dependents[tree as usize].sides;
        let other = sides.iter().find(|other| other.label == side.label);
        let entries = &other.expect("a candidate can take its label").entries;
        Binding::of_edge(
            self.bind(space, head, &side.entries),
            self.bind(space, dependent, entries),
        )
    }

    /// The values that an attribute can have.
    #[inline]
    pub(super) fn values(&self, attr: Attr, at: &Binding) -> Mask {
        let Bound { word, entries } = &at.0[attr.word];
        self[*word].profile.columns[attr.attribute].values(entries)
    }
}

/// The variables that conditions can speak of.
pub(super) struct Language<'m> {
    pub words: &'m Words<'m>,
    /// The trees and the places.
    structure: Option<(&'m [Graph; 2], &'m [IntVar])>,
}

impl<'m> Language<'m> {
    /// For the conditions that need no tree.
    pub fn local(words: &'m Words) -> Self {
        Self { words, structure: None }
    }

    /// For all others.
    pub fn structural(words: &'m Words, graphs: &'m [Graph; 2], places: &'m [IntVar]) -> Self {
        Self { words, structure: Some((graphs, places)) }
    }

    /// Whether a test is posted in this language, and not in the other.
    #[inline]
    pub fn posts(&self, test: &Test) -> bool {
        test.local == self.structure.is_none()
    }

    #[inline]
    fn graph(&self, tree: Tree) -> &'m Graph {
        &self.structure.expect("a local condition mentions no tree").0[tree as usize]
    }

    #[inline]
    fn places(&self) -> &'m [IntVar] {
        self.structure.expect("a local condition mentions no place").1
    }

    pub(super) fn translate(
        &self,
        space: &mut Space,
        condition: &Condition,
        at: &mut Binding,
    ) -> Formula {
        match condition {
            Condition::And(parts) => {
                Formula::all(parts.iter().map(|c| self.translate(space, c, at)))
            }
            Condition::Or(parts) => {
                Formula::any(parts.iter().map(|c| self.translate(space, c, at)))
            }
            Condition::Not(inner) => !self.translate(space, inner, at),
            Condition::Exists(variable, set, body) => self.exists(space, *variable, set, body, at),
            Condition::Has(attr, values) => self.has(space, *attr, values, at),
            Condition::Equal(a, b) => self.equal(space, *a, *b, at),
            Condition::Match(a, b, pairs) => {
                let (left, right) = (self.words.values(*a, at), self.words.values(*b, at));
                match pairs
                    .iter()
                    .find(|pair| left.intersects(&pair.0) && right.intersects(&pair.1))
                {
                    None => false.into(),
                    Some(pair) if left.is_subset(&pair.0) => self.has(space, *b, &pair.1, at),
                    Some(pair) if right.is_subset(&pair.1) => self.has(space, *a, &pair.0, at),
                    Some(_) => {
                        let [x, y] = [a, b]
                            .map(|x| self.words.attribute(space, at.word(x.word), x.attribute));
                        Formula::paired(x, y, pairs.clone())
                    }
                }
            }
            Condition::Labelled(tree, x, labels) => {
                within(space, self.graph(*tree).labels[at.word(*x)], labels)
            }
            Condition::Placed(x, places) => within(space, self.places()[at.word(*x)], places),
            Condition::Less(Position::Word(x), Position::Word(y)) => {
                (at.word(*x) < at.word(*y)).into()
            }
            Condition::Same(Position::Word(x), Position::Word(y)) => {
                (at.word(*x) == at.word(*y)).into()
            }
            Condition::Less(a, b) => {
                Formula::less(self.position(space, a, at), self.position(space, b, at))
            }
            Condition::Same(a, b) => {
                Formula::same(self.position(space, a, at), self.position(space, b, at))
            }
            Condition::In(Position::Word(x), set) => self.member(space, at.word(*x), set, at),
            Condition::In(a, set) => {
                Formula::inside(self.position(space, a, at), self.union(space, set, at))
            }
            Condition::Seq(sets) => Formula::seq(sets.iter().map(|set| self.union(space, set, at))),
            Condition::Convex(set) => Formula::convex(self.union(space, set, at)),
            Condition::Empty(set) => Formula::empty(&self.union(space, set, at)),
        }
    }

    fn exists(
        &self,
        space: &mut Space,
        variable: Var,
        set: &Set,
        body: &Condition,
        at: &mut Binding,
    ) -> Formula {
        if self.words.is_late() {
            return false.into();
        }
        let mut candidates = Mask::new();
        for term in set {
            candidates |= &match *term {
                Term::Mother(tree, x) => self.mothers(space, tree, at.word(x)),
                Term::Words => Mask::below(self.words.len()),
                _ => self.union(space, std::slice::from_ref(term), at).candidates(space),
            };
        }
        at.sift(&mut candidates, variable, body, true);
        Formula::any(candidates.iter().map(|word| {
            let bound = self.words.bind(space, word, &self.words[word].profile.viable);
            let holds = at.with(variable, bound, |at| self.translate(space, body, at));
            match holds.constant() {
                Some(false) => holds,
                _ => Formula::all([self.member(space, word, set, at), holds]),
            }
        }))
    }

    fn has(&self, space: &mut Space, attr: Attr, values: &Mask, at: &Binding) -> Formula {
        let Bound { word, entries } = &at.0[attr.word];
        let (possible, certain) = self.words[*word].profile.columns[attr.attribute].having(values);
        let possible = &possible & entries;
        if entries.is_subset(&certain) {
            true.into()
        } else if possible.is_subset(&certain) {
            // The entry decides.
            Formula::within(self.words[*word].entry, possible)
        } else {
            let value = self.words.attribute(space, *word, attr.attribute);
            within(space, value, values)
        }
    }

    fn equal(&self, space: &mut Space, a: Attr, b: Attr, at: &Binding) -> Formula {
        let (left, right) = (self.words.values(a, at), self.words.values(b, at));
        if !left.intersects(&right) {
            false.into()
        } else if left.len() == 1 {
            self.has(space, b, &left, at)
        } else if right.len() == 1 {
            self.has(space, a, &right, at)
        } else {
            let [x, y] = [a, b].map(|x| self.words.attribute(space, at.word(x.word), x.attribute));
            Formula::equal(x, y)
        }
    }

    fn position(&self, space: &mut Space, position: &Position, at: &Binding) -> formula::Position {
        match position {
            Position::Word(x) => at.word(*x).into(),
            Position::Min(set) => formula::Position::min(self.union(space, set, at)),
            Position::Max(set) => formula::Position::max(self.union(space, set, at)),
        }
    }

    fn member(&self, space: &mut Space, word: usize, set: &Set, at: &Binding) -> Formula {
        Formula::any(set.iter().map(|term| match *term {
            Term::Mother(tree, x) => contains(space, self.graph(tree).daughters[word], at.word(x)),
            Term::Only(x) => (at.word(x) == word).into(),
            Term::Words => true.into(),
            _ => match self.variable(term, at) {
                Some(set) => contains(space, set, word),
                None => self.words.sentence.constant_words(term).any(|w| w == word).into(),
            },
        }))
    }

    /// The set variable of a term, if it has one.
    #[inline]
    fn variable(&self, term: &Term, at: &Binding) -> Option<SetVar> {
        match *term {
            Term::Yield(tree, x) => Some(self.graph(tree).yields[at.word(x)]),
            Term::Daughters(tree, x) => Some(self.graph(tree).daughters[at.word(x)]),
            Term::Label(tree, label, x) => self.graph(tree).daughter_set(at.word(x), label),
            _ => None,
        }
    }

    fn union(&self, space: &mut Space, terms: &[Term], at: &Binding) -> Union {
        let mut union = Union::default();
        for term in terms {
            match *term {
                Term::Only(x) => union.insert(at.word(x)),
                Term::Mother(tree, x) => union.add(self.mother_set(space, tree, at.word(x))),
                Term::Words | Term::Before(_) | Term::After(_) => {
                    self.words.sentence.constant_words(term).for_each(|word| union.insert(word));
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
