//! Antecede for wh-traces: Subjacency and the Empty Category Principle.

use crate::label::{Gap, Node, Position};
use crate::lexicon::{Category, Complement, Traits};

/// A chain enters neither an indirect question nor a noun's adjunct, unless that is one which only
/// nouns have, as in `a picture of`.
pub(super) fn admits(node: Node) -> bool {
    node.site.chain.is_none()
        || match node.site.position {
            Position::Complement(_, kind) => kind != Complement::Question,
            Position::Postmodifier => !node.has(Traits::AFTER_VERB),
            _ => true,
        }
}

/// A chain enters no clause that belongs to a noun or a preposition, and a complementizer keeps it
/// from the subject, except in a relative clause.
pub(super) fn governs_chain(head: Node, phrase: Node) -> bool {
    if !head.governs(phrase) || phrase.site.chain.is_none() {
        return true;
    }
    match head.entry.category {
        Category::Noun => phrase.is(Category::Preposition),
        Category::Preposition => phrase.entry.category.is_nominal(),
        Category::Complementizer => {
            phrase.gap != Some(Gap::Subject) || head.site.position == Position::Relative
        }
        _ => true,
    }
}
