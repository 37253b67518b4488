//! Adjoin-X: `Xⁿ = {Xⁿ, Y″}`. The lexicon says which words head adjuncts, and of what.

use super::Cycle;
use crate::label::{Node, Position, Site};
use crate::lexicon::{Category, Complement, Frame, Traits};

/// The later words to which this word's phrase might adjoin.
pub(super) fn sites_ahead(cycle: &Cycle) -> Vec<Site> {
    let category = cycle.entry.category;
    let mut sites = Vec::new();
    if matches!(category, Category::Adjective | Category::Adverb | Category::Negation) {
        sites = cycle.sites_ahead(Position::Modifier, |_| true);
        sites.retain(|site| {
            let is_modified = |host| modifies(category, cycle.entry.traits, host);
            site.host.is_some_and(|host| cycle.sentence.can_be(host, is_modified))
        });
    }
    if cycle.entry.traits.meets(Traits::FRONTED) {
        sites.extend(cycle.sites_ahead(Position::Fronted, Category::is_verbal));
    }
    sites
}

/// Whether a word can adjoin on the left of a head.
pub(super) fn modifies(category: Category, traits: Traits, host: Category) -> bool {
    match (category, host) {
        (Category::Adjective, Category::Noun) | (Category::Negation, Category::Infinitive) => true,
        (Category::Adverb, Category::Verb | Category::Auxiliary) => {
            traits.meets(Traits::BEFORE_VERB)
        }
        (Category::Adverb, Category::Adjective | Category::Adverb) => traits.meets(Traits::DEGREE),
        _ => false,
    }
}

/// Whether the phrase can be what its position asks for, if that is an adjunct's.
pub(super) fn allows(node: Node) -> bool {
    let is_preposition = node.is(Category::Preposition);
    let takes_noun = node.frame.complements[0] == Some(Complement::Np);
    match node.site.position {
        Position::Modifier => node.frame == Frame::default(),
        Position::Negation => node.is(Category::Negation),
        Position::Medial => node.is(Category::Adverb) && node.has(Traits::BEFORE_VERB),
        Position::Adjunct => node.has(Traits::AFTER_VERB),
        Position::Postmodifier => is_preposition && takes_noun && node.has(Traits::AFTER_NOUN),
        Position::Relative => {
            node.is_finite() || node.is(Category::Complementizer) && node.has(Traits::RELATIVE)
        }
        // A preposition with a clause is an adjunct and nothing else.
        Position::Complement(..) | Position::Operator => takes_noun || !is_preposition,
        _ => true,
    }
}

/// A head takes no adjunct with a preposition that it can select.
pub(super) fn is_selected(host: Node, adjunct: Node) -> bool {
    let mut complements = host.entry.frames.iter().flat_map(|frame| frame.complements).flatten();
    adjunct
        .entry
        .preposition
        .is_some_and(|number| complements.any(|kind| kind == Complement::Pp(number)))
}
