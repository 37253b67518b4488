//! Casemark: each overt noun phrase and each wh-trace gets a case from its governor.
//!
//! Finite I gives nominative, and a verb or a preposition accusative. A passive has no case for
//! its object, and an infinitive none for its subject unless one comes from outside.

use crate::label::{Gap, Node, Position};
use crate::lexicon::{Cases, Complement};

fn subject_case(clause: Node) -> Cases {
    match clause.site.complement() {
        _ if clause.is_finite() => Cases::NOMINATIVE,
        Some(Complement::Ecm) => Cases::ACCUSATIVE,
        _ => Cases::default(),
    }
}

/// `None` if what stands in the slot needs no case.
fn slot_case(head: Node, slot: usize) -> Option<Cases> {
    match (*head.frame.complements.get(slot)?)? {
        Complement::Np if slot == 0 && head.is_passive() => Some(Cases::default()),
        Complement::Np => Some(Cases::ACCUSATIVE),
        Complement::Predicate => Some(Cases::NOMINATIVE | Cases::ACCUSATIVE),
        _ => None,
    }
}

fn trace_case(head: Node) -> Option<Cases> {
    match head.gap? {
        Gap::Subject => Some(subject_case(head)),
        Gap::Slot(slot) => slot_case(head, slot),
        Gap::Inside(_) => None,
    }
}

pub(super) fn admits(node: Node) -> bool {
    trace_case(node) != Some(Cases::default())
}

pub(super) fn casemark(head: Node, phrase: Node) -> bool {
    let assigned = match phrase.site.position {
        Position::Operator if head.chain.is_some_and(|chain| chain.operator == Some(phrase.at)) => {
            trace_case(head)
        }
        Position::Subject if head.governs(phrase) => Some(subject_case(head)),
        Position::Complement(slot, _) if head.governs(phrase) => slot_case(head, slot),
        _ => None,
    };
    assigned.is_none_or(|case| phrase.can_bear(case))
}
