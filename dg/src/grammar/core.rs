//! Whether a grammar keeps to the core format, which is Duchier's 7-tuple.

use crate::conditions::{Condition, Position, Set, Term};
use crate::source::document::{Mistake, Node};
use crate::syntax::Syntax;

/// The tables that extend the model. Those of the lexicon only make entries.
const EXTENSIONS: [&str; 4] = ["topology", "features", "costs", "treebank"];

/// The first construct that the paper's model has no axiom for.
pub(super) fn excess(document: &Node, syntax: &Syntax) -> Option<Mistake> {
    let lacks = |node: &Node, construct: &str| {
        node.at
            .mistake(format!("the paper's model serves the core format, which lacks {construct}"))
    };
    let used = |key: &&str| document.or_empty(key).pairs().is_ok_and(|pairs| pairs.count() > 0);
    if let Some(key) = EXTENSIONS.into_iter().find(used) {
        return Some(lacks(document.or_empty(key), &format!("the table [{key}]")));
    }
    let table = |repeats| document.or_empty(if repeats { "modifiers" } else { "complements" });
    let roles = syntax.roles.iter().map(|role| (table(role.repeats), &role.rule));
    let principles = syntax.principles.iter().map(|rule| (document.or_empty("principles"), rule));
    let tops = [&syntax.root, &syntax.fragment].map(|rule| (document, rule));
    roles.chain(principles).chain(tops).find_map(|(table, rule)| {
        let construct = rule.conjuncts.iter().find_map(|part| in_condition(&part.condition))?;
        Some(lacks(table.or_empty(&rule.name), construct))
    })
}

fn in_condition(condition: &Condition) -> Option<&'static str> {
    match condition {
        Condition::And(parts) | Condition::Or(parts) => parts.iter().find_map(in_condition),
        Condition::Not(inner) => in_condition(inner),
        Condition::Has(..) | Condition::Equal(..) | Condition::Match(..) => None,
        Condition::Less(a, b) | Condition::Same(a, b) => in_position(a).or(in_position(b)),
        Condition::Seq(sets) => sets.iter().find_map(in_set),
        Condition::Convex(set) | Condition::Empty(set) => in_set(set),
        Condition::Exists(..) => Some("the quantifiers `some` and `all`"),
        Condition::Labelled(..) => Some("`role(…)`"),
        Condition::Placed(..) => Some("`place(…)`"),
        Condition::In(..) => Some("`in` between a word and a set"),
    }
}

fn in_position(position: &Position) -> Option<&'static str> {
    match position {
        Position::Word(_) => None,
        Position::Min(set) | Position::Max(set) => in_set(set),
    }
}

fn in_set(set: &Set) -> Option<&'static str> {
    set.iter().find_map(|term| match term {
        Term::Only(_) | Term::Yield(..) | Term::Daughters(..) | Term::Label(..) => None,
        Term::Mother(..) => Some("`mother(…)`"),
        Term::Words => Some("`words`"),
        Term::Before(_) | Term::After(_) => Some("`before(…)` and `after(…)`"),
    })
}
