//! Thetamark: a head's complements are those of one of its theta grids, and a subject that gets no
//! role, either where it stands or through a trace, is an expletive.

use crate::label::{Node, SubjectKind};
use crate::lexicon::{Complement, Traits};

fn has_no_role_for_subject(head: Node) -> bool {
    let raises = head.has_np_trace || head.frame.complements[0] == Some(Complement::Ecm);
    if head.is_passive() { !raises } else { head.frame.expletive }
}

pub(super) fn admits(node: Node) -> bool {
    let is_pro = node.subject.is_some_and(|subject| subject.kind == SubjectKind::Pro);
    node.entry.frames.contains(&node.frame) && !(is_pro && has_no_role_for_subject(node))
}

pub(super) fn thetamark(head: Node, phrase: Node) -> bool {
    let is_idle_subject = head.referent() == Some(phrase.at) && has_no_role_for_subject(head);
    // The subject of `seem`, when the infinitive keeps its own.
    let has_not_raised = head.site.complement() == Some(Complement::Raising)
        && head.own_subject().is_some()
        && head.site.subject.is_some_and(|above| above.referent == Some(phrase.at));
    phrase.has(Traits::EXPLETIVE) || !(is_idle_subject || has_not_raised)
}
