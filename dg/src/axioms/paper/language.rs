//! The constraint language of `Γρ`, which the paper leaves implicit: the core format's conditions.
//!
//! An atom that the domains have decided becomes a constant.

use valenz_solver::formula::{self, Formula, Union};
use valenz_solver::{Bits, Domains, IntVar, Mask, SetVar, Space, with_bits};

use super::nodes::Nodes;
use crate::axioms::language::within;
use crate::conditions::{Attr, Condition, Position, Rule, Set, Term};
use crate::signature::CAT;

/// A rule, with `h` and `d` as these two words.
#[inline]
pub(super) fn holds(domains: &Domains, nodes: &Nodes, rule: &Rule, words: [usize; 2]) -> Formula {
    let binding = Binding { domains, nodes, words };
    let conditions = rule.conjuncts.iter().map(|conjunct| &conjunct.condition);
    if conditions.clone().any(|condition| binding.is_false(condition)) {
        return false.into();
    }
    Formula::all(conditions.map(|condition| binding.formula(condition)))
}

/// Posts `w ∈ set ⇒ condition(w)` for each word `w`.
#[inline]
pub(super) fn post_for_members(
    space: &mut Space,
    set: SetVar,
    condition: impl Fn(&Domains, usize) -> Formula,
) {
    let mut possible = Mask::new();
    for word in Union::from(set).candidates(space).iter() {
        let condition = condition(space, word);
        if condition.constant() != Some(false) {
            possible.insert(word);
            space.post(implies(Formula::contains(set, word), condition));
        }
    }
    with_bits!(space.width([set]), B => {
        space.narrow(|store| store.keep_only(set, &B::from_mask(&possible)));
    })
}

fn implies(a: Formula, b: Formula) -> Formula {
    Formula::any([!a, b])
}

/// `a ≡ b`
pub(super) fn equivalent(a: Formula, b: Formula) -> Formula {
    match b.constant() {
        Some(true) => a,
        Some(false) => !a,
        None => Formula::all([implies(a.clone(), b.clone()), implies(b, a)]),
    }
}

struct Binding<'a> {
    domains: &'a Domains,
    nodes: &'a Nodes,
    words: [usize; 2],
}

impl Binding<'_> {
    /// A quick test that spares most pairs of words their formula.
    #[inline]
    fn is_false(&self, condition: &Condition) -> bool {
        match condition {
            Condition::Has(attr, values) => !self.domains.mask(self.value(attr)).intersects(values),
            Condition::Less(Position::Word(x), Position::Word(y)) => {
                self.words[*x] >= self.words[*y]
            }
            _ => false,
        }
    }

    fn formula(&self, condition: &Condition) -> Formula {
        match condition {
            Condition::And(parts) => Formula::all(parts.iter().map(|part| self.formula(part))),
            Condition::Or(parts) => Formula::any(parts.iter().map(|part| self.formula(part))),
            Condition::Not(inner) => !self.formula(inner),
            Condition::Has(attr, values) => within(self.domains, self.value(attr), values),
            Condition::Equal(a, b) => Formula::equal(self.value(a), self.value(b)),
            Condition::Match(a, b, pairs) => {
                Formula::paired(self.value(a), self.value(b), pairs.clone())
            }
            Condition::Less(a, b) => Formula::less(self.position(a), self.position(b)),
            Condition::Same(a, b) => Formula::same(self.position(a), self.position(b)),
            Condition::Seq(sets) => Formula::seq(sets.iter().map(|set| self.union(set))),
            Condition::Convex(set) => Formula::convex(self.union(set)),
            Condition::Empty(set) => Formula::empty(&self.union(set)),
            _ => unreachable!("the grammar is in the core format"),
        }
    }

    #[inline]
    fn value(&self, attr: &Attr) -> IntVar {
        let node = &self.nodes.words[self.words[attr.word]];
        if attr.attribute == CAT { node.cat } else { node.agr }
    }

    fn position(&self, position: &Position) -> formula::Position {
        match position {
            Position::Word(x) => self.words[*x].into(),
            Position::Min(set) => formula::Position::min(self.union(set)),
            Position::Max(set) => formula::Position::max(self.union(set)),
        }
    }

    fn union(&self, set: &Set) -> Union {
        let (mut union, node) = (Union::default(), |x: usize| &self.nodes.words[self.words[x]]);
        for term in set {
            let part = match *term {
                Term::Only(x) => {
                    union.insert(self.words[x]);
                    continue;
                }
                Term::Yield(_, x) => node(x).r#yield,
                Term::Daughters(_, x) => node(x).daughters,
                Term::Label(_, role, x) => node(x).daughter_sets[role],
                _ => unreachable!("the grammar is in the core format"),
            };
            if self.domains.card_max(part) > 0 {
                union.add(part);
            }
        }
        union
    }
}
