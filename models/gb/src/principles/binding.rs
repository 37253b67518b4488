//! Antecede: the binding theory.
//!
//! A. A reflexive is coindexed with the subject or the object of its governing category.
//! B. A pronoun is not coindexed with those, if it is an argument of the same predicate.
//! C. A name, a noun or a wh-trace is not coindexed with anything that c-commands it.

use std::ops::RangeInclusive;

use crate::Sentence;
use crate::label::{Gap, Node, Position, Site};
use crate::lexicon::{Category, Complement};
use crate::sentence::At;

/// Principles A and B, for a phrase whose governing category is that of `site`.
fn is_at_home(sentence: &Sentence, phrase: Node, site: &Site) -> bool {
    let mut binders = site.binders.into_iter().flatten();
    match phrase.entry.category {
        Category::Reflexive => binders.any(|binder| phrase.antecedent == Some(binder)),
        Category::Pronoun if site.is_coargument && phrase.site.position != Position::Possessor => {
            site.complement() == Some(Complement::Predicate)
                || !binders.any(|binder| sentence.corefer(binder, phrase.at))
        }
        _ => true,
    }
}

fn is_specifier(node: Node) -> bool {
    matches!(node.site.position, Position::Subject | Position::Possessor)
}

pub(super) fn admits(sentence: &Sentence, node: Node) -> bool {
    let follows_input =
        |antecedent| !sentence.has_typed_index(node.at) || sentence.corefer(node.at, antecedent);
    let crosses_over = node.gap != Some(Gap::Subject)
        && node
            .chain
            .zip(node.referent())
            .is_some_and(|(chain, subject)| sentence.corefer(chain.referent, subject));
    (is_specifier(node) || is_at_home(sentence, node, &node.site))
        && node.antecedent.is_none_or(follows_input)
        && !crosses_over
}

pub(super) fn antecede(sentence: &Sentence, x: Node, y: Node) -> bool {
    if x.governs(y) && is_specifier(y) {
        // A finite clause is its own subject's governing category, and has no binder for it.

        if !is_at_home(sentence, y, &if x.is_finite() { Site::default() } else { x.site }) {
            return false;
        }
    }
    let are_coindexed = y.antecedent == Some(x.at) || sentence.corefer(x.at, y.at);
    !are_coindexed || x.entry.agreement.meets(y.entry.agreement)
}

/// Principle C, for a binder that c-commands these words.
pub(crate) fn leaves_names_free(
    sentence: &Sentence,
    binder: At,
    mut words: RangeInclusive<At>,
) -> bool {
    let is_name =
        |word| sentence.can_be(word, |own| matches!(own, Category::Name | Category::Noun));
    !words.any(|word| word > binder && sentence.corefer(binder, word) && is_name(word))
}
