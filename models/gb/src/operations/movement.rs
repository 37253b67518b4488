//! Move-X: chains that link traces to their antecedents.
//!
//! NP-movement fills the subject position of a passive or a raising predicate. A wh-chain starts
//! at a clause's operator, and is handed down until a phrase has the trace.

use std::collections::BTreeSet;

use super::{Cycle, sites};
use crate::label::{
    ADJUNCT_SLOT, Chain, Gap, Inflection, Label, Node, Position, Subject, SubjectKind, Wh,
};
use crate::lexicon::{Category, Complement};
use crate::sentence::At;

/// The ways to place traces in an elementary tree.
pub(super) fn chains(cycle: &Cycle, tree: Label) -> Vec<Label> {
    let trees = np_movement(tree).into_iter().flat_map(|tree| operators(cycle, tree));
    let trees = trees.filter(|tree| !mistakes_complementizer(cycle, tree));
    trees.flat_map(|tree| gaps(Node::new(cycle.sentence, cycle.at, &tree))).collect()
}

/// Where a chain passes an empty C, a `that` is that C and not the subject. Otherwise `who did John
/// say that left` would ask what something left.
fn mistakes_complementizer(cycle: &Cycle, tree: &Label) -> bool {
    let is_that = |word| cycle.sentence.can_be(word, |own| own == Category::Complementizer);
    let has_empty_operator = tree.own_chain().is_some_and(|chain| chain.operator.is_none());
    let is_passed = tree.site.chain.is_some() && tree.site.complement() == Some(Complement::That);
    (has_empty_operator || is_passed) && tree.own_subject().is_some_and(is_that)
}

fn trace(referent: Option<At>) -> Option<Subject> {
    Some(Subject { kind: SubjectKind::Trace, referent })
}

fn np_movement(tree: Label) -> Vec<Label> {
    use Complement::{Ecm, Np, Plain, Question, Raising, That};
    if tree.site.complement() == Some(Raising) && tree.subject.is_none() {
        let raised = tree.site.subject.and_then(|subject| subject.referent);
        return vec![Label { subject: trace(raised), ..tree }];
    }
    match tree.frame.complements {
        _ if !tree.is_passive() => vec![tree],
        [Some(Np), second] if second != Some(Plain) => {
            vec![Label { has_np_trace: true, ..tree }, tree]
        }
        [Some(Ecm | That | Question), _] if !tree.frame.expletive => vec![tree],
        _ => Vec::new(),
    }
}

/// Opens a chain where a question or a relative clause has one.
fn operators(cycle: &Cycle, tree: Label) -> Vec<Label> {
    let (site, is_clause) = (&tree.site, tree.inflection != Inflection::None);
    let is_complementizer = cycle.entry.category == Category::Complementizer;
    let is_relative = site.position == Position::Relative && (is_clause || is_complementizer);
    let is_question = is_clause && site.complement() == Some(Complement::Question);
    if !is_relative && !is_question && site.position != Position::Root {
        return vec![tree];
    }
    // One phrase carries one chain, so these clauses are islands.
    if site.chain.is_some() {
        return Vec::new();
    }

    let (mut chains, noun) = (BTreeSet::new(), site.host.filter(|_| is_relative));
    let operators = cycle.waiting_as(Position::Operator);
    for operator in
        operators.filter(|operator| is_clause && operator.wh == Some(sites::operator_kind(site)))
    {
        let referent = noun.filter(|_| is_relative_pronoun(operator)).unwrap_or(operator.at);
        chains.insert(Some(Chain { operator: Some(operator.at), referent }));
    }
    chains.extend(noun.map(|referent| Some(Chain { operator: None, referent })));
    if site.position == Position::Root && (tree.inflection != Inflection::Inverted || cycle.at == 0)
    {
        chains.insert(None);
    }
    chains.into_iter().map(|chain| Label { chain, ..tree }).collect()
}

pub(super) fn is_relative_pronoun(operator: Node) -> bool {
    operator.wh == Some(Wh::Relative) && operator.is(Category::Pronoun)
}

/// Puts the chain's trace in the phrase, or hands the chain to one of its slots.
fn gaps(tree: Node) -> Vec<Label> {
    let lacks_subject = tree.inflection != Inflection::None && tree.subject.is_none();
    let Some(chain) = tree.chain else { return Vec::from_iter((!lacks_subject).then_some(*tree)) };
    if lacks_subject {
        // Neither `the man saw Mary slept` nor `who to sleep`.
        let is_visible = tree.own_chain().is_none() || chain.operator.is_some() && tree.is_finite();
        let label =
            Label { subject: trace(Some(chain.referent)), gap: Some(Gap::Subject), ..*tree };
        return Vec::from_iter(is_visible.then_some(label));
    }
    // A direct question inverts, unless it asks for the subject.
    if tree.site.position == Position::Root && tree.inflection != Inflection::Inverted {
        return Vec::new();
    }

    let mut gaps = Vec::new();
    for (slot, kind) in tree.frame.complements.into_iter().enumerate() {
        let Some(kind) = kind.filter(|_| tree.awaits(slot)) else { continue };
        let can_move =
            if chain.operator.is_some() { kind.can_move() } else { kind == Complement::Np };
        gaps.extend([Gap::Inside(slot)].into_iter().chain(can_move.then_some(Gap::Slot(slot))));
    }
    if tree.is_main_verb() || tree.is(Category::Noun) {
        gaps.push(Gap::Inside(ADJUNCT_SLOT));
    }
    if tree.is_main_verb() && chain.operator.is_some() {
        gaps.push(Gap::Slot(ADJUNCT_SLOT));
    }
    gaps.into_iter().map(|gap| Label { gap: Some(gap), ..*tree }).collect()
}
