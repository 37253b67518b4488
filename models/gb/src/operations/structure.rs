//! When two labels can be parts of one tree. Unlike the principles, this cannot be switched off.

use super::{adjoin, movement, project, sites};
use crate::label::{Gap, Inflection, Node, Position};
use crate::lexicon::{Agreement, Category, Complement, Traits};

/// `left` comes before `right` in the sentence.
pub(crate) fn fit_together(left: Node, right: Node) -> bool {
    let siblings = left.site.host == right.site.host;
    stays_inside(left, right)
        && stays_inside(right, left)
        && (!siblings || are_in_order(left, right))
        && (!left.governs(right) || takes_on_right(left, right))
        && (!right.governs(left) || takes_on_left(right, left))
        && finds_in_place(left, right)
        && finds_in_place(right, left)
}

/// Branches do not cross or close a circle: a word under `outer`'s arc has its host under it too,
/// and the arc's head has not.
fn stays_inside(outer: Node, other: Node) -> bool {
    let Some(head) = outer.site.host else { return true };
    let span = outer.at.min(head)..=outer.at.max(head);
    let is_hosted_inside = other.site.host.is_some_and(|host| span.contains(&host));
    !span.contains(&other.at) || is_hosted_inside != (other.at == head)
}

/// Linear precedence among the phrases of one host.
fn are_in_order(first: Node, second: Node) -> bool {
    let rank = |node: Node| match node.site.position {
        Position::Root | Position::Operator | Position::Fronted => 0,
        Position::Subject | Position::Possessor | Position::Determiner => 1,
        Position::Modifier => 2,
        Position::Negation | Position::Medial => 3,
        Position::Complement(slot, _) => 4 + slot,
        Position::Adjunct | Position::Postmodifier | Position::Relative => 6,
    };
    match (first.site.position, second.site.position) {
        (Position::Root, _) => false,
        // Redundant with the slot's variable, through which only path consistency would see it.
        _ if first.site.slot().is_some() && first.site.slot() == second.site.slot() => false,
        (Position::Adjunct, Position::Complement(_, Complement::Pp(_))) => {
            first.is(Category::Adverb)
        }
        (Position::Adjunct, Position::Complement(_, kind)) => kind.is_heavy(),
        _ => rank(first) <= rank(second),
    }
}

fn takes_on_right(host: Node, dependent: Node) -> bool {
    match dependent.site.position {
        Position::Subject => host.own_subject() == Some(dependent.at),
        Position::Adjunct if adjoin::is_selected(host, dependent) => false,
        _ => sites::offers(host, &dependent.site),
    }
}

fn takes_on_left(host: Node, dependent: Node) -> bool {
    let (at, is_noun) = (Some(dependent.at), host.is(Category::Noun));
    match dependent.site.position {
        Position::Subject => host.own_subject() == at && !is_noun,
        Position::Possessor => host.own_subject() == at && is_noun && host.wh == dependent.wh,
        Position::Determiner => host.determiner == at && host.wh == dependent.wh,
        Position::Operator => host.own_chain().is_some_and(|chain| {
            chain.operator == at
                && dependent.wh == Some(sites::operator_kind(&host.site))
                && movement::is_relative_pronoun(dependent) == (Some(chain.referent) != at)
        }),
        Position::Fronted => {
            let is_open = host.site.position == Position::Root
                || host.site.complement() == Some(Complement::Clause);
            host.inflection == Inflection::Finite && is_open && host.chain.is_none()
        }
        _ => {
            let entry = dependent.entry;
            adjoin::modifies(entry.category, entry.traits, host.entry.category)
                && host.inflection != Inflection::Inverted
                && host.wh.is_none_or(|_| is_noun)
        }
    }
}

/// If `node`'s label mentions `other`, then `other` is what the label takes it for.
fn finds_in_place(node: Node, other: Node) -> bool {
    let (at, site) = (Some(other.at), &other.site);
    let is_specifier =
        |positions: &[Position]| node.governs(other) && positions.contains(&site.position);
    let is_operator = node.chain.is_some_and(|chain| chain.operator == at);
    let is_object = |host| site.is(host, Position::Complement(0, Complement::Np));
    (node.own_subject() != at || is_specifier(&[Position::Subject, Position::Possessor]))
        && (node.determiner != at || is_specifier(&[Position::Determiner]))
        && (node.site.object != at || node.site.host.is_some_and(is_object))
        && (node.antecedent != at || other.entry.category.is_nominal())
        && (!is_operator || node.own_chain().is_none() || is_specifier(&[Position::Operator]))
        && (!is_operator || matches_trace(node, other))
}

/// A phrase moves only from where it could stand.
fn matches_trace(node: Node, operator: Node) -> bool {
    match node.gap {
        // The first of two objects is a recipient, so `what did John give Mary` has one reading.
        Some(Gap::Slot(0)) if node.frame.complements == [Some(Complement::Np); 2] => {
            operator.entry.category.is_nominal() && operator.entry.agreement != Agreement::NEUTER
        }
        Some(Gap::Subject) => operator.entry.category.is_nominal(),
        Some(Gap::Slot(slot)) => match node.frame.complements.get(slot) {
            Some(kind) => kind.is_some_and(|kind| project::satisfies(operator.entry, kind)),
            None => operator.has(Traits::AFTER_VERB) && !adjoin::is_selected(node, operator),
        },
        _ => true,
    }
}
