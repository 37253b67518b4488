//! Project-X: `X″ = {X′, Y″}` and `X′ = {X⁰, Y″}`. A word projects a phrase with a specifier and
//! complements, and a finite verb or `to` projects a clause above that.

use std::collections::BTreeSet;

use super::Cycle;
use crate::label::{Inflection, Label, Position, Site, Subject, SubjectKind, Wh};
use crate::lexicon::{Cases, Category, Complement, Entry, Forms, Frame, Traits};
use crate::sentence::At;

/// What X-bar theory lets any verb take. Thetamark holds it to its own frames.
const FREE_FRAMES: [Frame; 7] = {
    use Complement::{Control, Np, OvertThat, Raising};
    [
        Frame::of(None, None),
        Frame::of(Some(Np), None),
        Frame::of(Some(Np), Some(Np)),
        Frame::of(Some(OvertThat), None),
        Frame::of(Some(Np), Some(OvertThat)),
        Frame::of(Some(Control), None),
        Frame::of(Some(Raising), None),
    ]
};

/// The specifiers of later words that this word's phrase might be.
pub(super) fn specifier_sites(cycle: &Cycle) -> Vec<Site> {
    let of_clause = |position| cycle.sites_ahead(position, Category::is_verbal);
    let of_noun = |position| cycle.sites_ahead(position, |host| host == Category::Noun);
    match cycle.entry.category {
        Category::Determiner => of_noun(Position::Determiner),
        // A clause is a subject only at the start of a sentence.
        Category::Complementizer if cycle.at == 0 => of_clause(Position::Subject),
        Category::Preposition | Category::Adverb => of_clause(Position::Operator),
        category if category.is_nominal() => {
            let mut sites = [of_clause(Position::Subject), of_clause(Position::Operator)].concat();
            if cycle.entry.cases.meets(Cases::GENITIVE) {
                sites.extend(of_noun(Position::Possessor));
            }
            sites
        }
        _ => Vec::new(),
    }
}

/// The elementary trees with which the word can stand at the site of `bare`.
pub(super) fn project(cycle: &Cycle, bare: Label) -> Vec<Label> {
    let entry = cycle.entry;
    if bare.site.complement().is_some_and(|kind| !satisfies(entry, kind)) {
        return Vec::new();
    }
    let mut trees = match entry.category {
        category if category.is_nominal() => noun_phrases(cycle, bare),
        category if category.is_verbal() => clauses(cycle, bare),
        Category::Preposition if bare.site.position == Position::Operator => {
            [Wh::Question, Wh::Relative].map(|wh| Label { wh: Some(wh), ..bare }).into()
        }
        Category::Adjective => vec![Label { subject: bare.site.subject, ..bare }],
        Category::Determiner | Category::Adverb => vec![Label { wh: Wh::of(entry), ..bare }],
        _ => vec![bare],
    };
    trees.retain(|tree| stands_at_site(entry, tree));
    let free = FREE_FRAMES
        .iter()
        .filter(|free| entry.category == Category::Verb && !has_wider(entry, free));
    let frames = entry.frames.iter().chain(free);
    frames.flat_map(|&frame| trees.iter().map(move |&tree| Label { frame, ..tree })).collect()
}

/// Whether one of the word's own frames builds all that this one does.
fn has_wider(entry: &Entry, frame: &Frame) -> bool {
    let widened = |kind| if kind == Complement::OvertThat { Complement::That } else { kind };
    let [first, second] = frame.complements.map(|kind| kind.map(widened));
    entry.frames.contains(&Frame::of(first, second))
}

/// Whether a word can head this kind of complement.
pub(super) fn satisfies(entry: &Entry, kind: Complement) -> bool {
    use {Category as Head, Complement::*};
    let has = |wanted| entry.traits.meets(wanted);
    let takes = |kind| entry.frames.iter().any(|frame| frame.complements[0] == Some(kind));
    match (entry.category, kind) {
        (category, Np | Predicate) => category.is_nominal(),
        (Head::Adjective, Ap) => true,
        (Head::Preposition, Pp(number)) => entry.preposition == Some(number) && takes(Np),
        (Head::Preposition, AnyPp) => takes(Np),
        (Head::Preposition | Head::Adverb, Place | AnyPp) => has(Traits::PLACE),
        (Head::Complementizer, That | OvertThat) => Wh::of(entry).is_none() && takes(Clause),
        (Head::Complementizer, Question) => has(Traits::QUESTION),
        (Head::Complementizer, For) => takes(Ecm),
        (Head::Infinitive, Control | SubjectControl | Raising | Ecm | Question) => true,
        (Head::Auxiliary, Plain | Passive) => false,
        (Head::Auxiliary, Base) => entry.forms.meets(Forms::BASE),
        (Head::Verb | Head::Auxiliary, _) => entry.forms.meets(match kind {
            That | Question | Clause => Forms::FINITE,
            // It is Agree that rules out `will sleeps`.
            Base | Plain => Forms::BASE | Forms::FINITE,
            Perfect | Passive => Forms::PARTICIPLE,
            Progressive => Forms::PROGRESSIVE,
            _ => Forms::default(),
        }),
        _ => false,
    }
}

/// The root is a finite clause. A wh-phrase moves, unless another has done so.
fn stands_at_site(entry: &Entry, tree: &Label) -> bool {
    let site = &tree.site;
    match site.position {
        Position::Root => tree.is_finite(),
        Position::Operator => tree.wh.is_some(),
        Position::Determiner | Position::Possessor => true,
        Position::Subject if entry.category == Category::Complementizer => {
            !entry.traits.meets(Traits::RELATIVE)
        }
        Position::Subject => entry.category.is_nominal() && tree.wh.is_none(),
        _ if site.pied_piped.is_some() => tree.wh == site.pied_piped,
        _ => tree.wh.is_none_or(|wh| wh == Wh::Question && site.is_in_question),
    }
}

fn overt(head: At) -> Option<Subject> {
    Some(Subject { kind: SubjectKind::Overt, referent: Some(head) })
}

fn noun_phrases(cycle: &Cycle, bare: Label) -> Vec<Label> {
    let mut trees = BTreeSet::from([Label { wh: Wh::of(cycle.entry), ..bare }]);
    if cycle.entry.category == Category::Noun {
        let determiners = cycle.waiting_as(Position::Determiner);
        trees.extend(determiners.map(|word| Label {
            determiner: Some(word.at),
            wh: word.wh,
            ..bare
        }));
        let possessors = cycle.waiting_as(Position::Possessor);
        trees.extend(possessors.map(|word| Label { subject: overt(word.at), wh: word.wh, ..bare }));
    }
    trees.into_iter().collect()
}

/// A verb phrase, or a clause. Move-X fills the subject position if this leaves it empty.
fn clauses(cycle: &Cycle, bare: Label) -> Vec<Label> {
    let Site { position, subject: controlled, .. } = bare.site;
    let (category, complement) = (cycle.entry.category, bare.site.complement());
    let inflection = match complement {
        Some(kind) if kind.is_verb_phrase() => return vec![Label { subject: controlled, ..bare }],
        Some(_) if category == Category::Infinitive => Inflection::Infinitive,
        Some(_) => Inflection::Finite,
        None if matches!(position, Position::Root | Position::Relative)
            && satisfies(cycle.entry, Complement::Clause) =>
        {
            Inflection::Finite
        }
        None => return Vec::new(),
    };
    let with = |inflection, subject| Label { inflection, subject, ..bare };
    let mut trees = BTreeSet::from([with(inflection, None)]);
    let subjects =
        cycle.waiting_as(Position::Subject).filter(|word| bare.site.host < Some(word.at));
    trees.extend(subjects.map(|word| with(inflection, overt(word.at))));
    if inflection == Inflection::Infinitive && complement != Some(Complement::Raising) {
        trees.insert(with(inflection, controlled));
    }
    if position == Position::Root && category == Category::Auxiliary {
        trees.extend(
            cycle.later(Category::is_nominal).map(|word| with(Inflection::Inverted, overt(word))),
        );
    }
    trees.into_iter().collect()
}
