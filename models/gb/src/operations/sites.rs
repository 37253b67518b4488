//! The places that a head offers on its right, and what it hands down to them.

use crate::Sentence;
use crate::label::{ADJUNCT_SLOT, Gap, Node, Position, Site, Subject, SubjectKind, Wh};
use crate::lexicon::{Category, Complement};
use crate::sentence::At;

/// The sites that `host` has for a phrase whose head is the word `at`.
pub(super) fn offered(sentence: &Sentence, host: Node, at: At) -> Vec<Site> {
    let complements =
        (0..2).filter_map(|slot| Some(Position::Complement(slot, complement(host, slot)?)));
    let others = [
        Position::Negation,
        Position::Medial,
        Position::Adjunct,
        Position::Postmodifier,
        Position::Relative,
    ];
    let mut sites = Vec::new();
    if host.own_subject() == Some(at) {
        return vec![Site::at(host.at, Position::Subject)];
    }
    for position in complements.chain(others) {
        let objects = (host.at + 1..at).filter(|&word| sentence.can_be(word, Category::is_nominal));
        let objects = objects.take_while(|_| follows_object(host, position)).map(Some);
        for object in objects.chain([None]) {
            sites.extend([false, true].map(|has_gap| site(host, position, object, has_gap)));
        }
    }
    sites.into_iter().flatten().collect()
}

/// Whether `host` offers this site.
pub(super) fn offers(host: Node, wanted: &Site) -> bool {
    site(host, wanted.position, wanted.object, wanted.chain.is_some()).as_ref() == Some(wanted)
}

/// What must fill a slot. A passive turns exceptional case marking into raising.
fn complement(host: Node, slot: usize) -> Option<Complement> {
    host.frame.complements[slot].filter(|_| host.awaits(slot)).map(|kind| match kind {
        Complement::Ecm if host.is_passive() => Complement::Raising,
        _ => kind,
    })
}

fn follows_object(host: Node, position: Position) -> bool {
    matches!(position, Position::Complement(1, _) | Position::Adjunct)
        && complement(host, 0) == Some(Complement::Np)
}

fn site(host: Node, position: Position, object: Option<At>, has_gap: bool) -> Option<Site> {
    let leads_to = |slot| host.gap == Some(Gap::Inside(slot));
    let is_adjunct_gap_possible = !has_gap || leads_to(ADJUNCT_SLOT);
    let is_auxiliary = host.is(Category::Auxiliary) && !has_gap;
    let exists = match position {
        Position::Complement(slot, kind) => {
            complement(host, slot) == Some(kind) && has_gap == leads_to(slot)
        }
        Position::Adjunct => host.is_main_verb() && is_adjunct_gap_possible,
        Position::Postmodifier => host.is(Category::Noun) && is_adjunct_gap_possible,
        // Nothing above matters to a relative clause.
        Position::Relative if host.is(Category::Noun) => {
            return Some(Site::at(host.at, position)).filter(|_| !has_gap);
        }
        Position::Negation => is_auxiliary && host.is_finite(),
        Position::Medial => is_auxiliary && host.is_main_verb() && host.awaits(0),
        _ => false,
    };
    if !exists || object.is_some() != follows_object(host, position) {
        return None;
    }

    let mut site =
        Site { object, chain: host.chain.filter(|_| has_gap), ..Site::at(host.at, position) };
    let object = match position {
        Position::Complement(0, _) => None,
        _ => object.or(moved_object(host)),
    };
    let asks = host.own_chain().is_some() && host.site.position != Position::Relative;
    site.is_in_question = asks || host.site.is_in_question;
    site.binders =
        if host.subject.is_some() { [host.referent(), object] } else { host.site.binders };
    if let Some(kind) = site.complement() {
        site.subject = subject(host, kind, object);
        site.is_coargument =
            host.subject.is_some() || host.site.is_coargument && !host.is(Category::Noun);
        site.pied_piped = host.wh.filter(|_| host.is(Category::Preposition));
    }
    Some(site)
}

/// What a trace in the object's place stands for.
fn moved_object(host: Node) -> Option<At> {
    let is_wh_trace =
        host.gap == Some(Gap::Slot(0)) && host.frame.complements[0] == Some(Complement::Np);
    if host.has_np_trace {
        host.referent()
    } else {
        host.chain.filter(|_| is_wh_trace).map(|chain| chain.referent)
    }
}

/// What a complement is said of.
fn subject(host: Node, kind: Complement, object: Option<At>) -> Option<Subject> {
    let own = host.subject.or(host.site.subject);
    let controller = own.filter(|_| !host.frame.expletive).and_then(|subject| subject.referent);
    let pro = |referent| Some(Subject { kind: SubjectKind::Pro, referent });
    match kind {
        Complement::Control => pro(object.or(controller)),
        Complement::Question | Complement::SubjectControl => pro(controller),
        Complement::Raising => own,
        _ if kind != Complement::Ap && !kind.is_verb_phrase() => None,
        _ if object.is_some() => Some(Subject { kind: SubjectKind::Overt, referent: object }),
        _ => own.or(pro(None)),
    }
}

/// The kind of operator that a clause's own chain needs.
pub(super) fn operator_kind(site: &Site) -> Wh {
    if site.position == Position::Relative { Wh::Relative } else { Wh::Question }
}
