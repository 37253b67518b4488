//! Agree: a finite verb shares person and number with its subject, and a noun with its determiner
//! and its relative pronoun. The empty determiner goes with plurals and mass nouns.

use crate::Sentence;
use crate::label::{Chain, Node};
use crate::lexicon::{Agreement, Category, Complement, Forms, Traits};

pub(super) fn admits(sentence: &Sentence, node: Node) -> bool {
    let is_bare = node.is(Category::Noun) && node.determiner.is_none() && node.subject.is_none();
    let may_be_bare = node.has(Traits::MASS) || node.entry.agreement.meets(Agreement::THIRD_PLURAL);
    let is_uninflected =
        matches!(node.site.complement(), Some(Complement::Base | Complement::Plain));
    (!is_bare || may_be_bare)
        && (!is_uninflected || node.entry.forms.meets(Forms::BASE))
        && node.own_chain().is_none_or(|chain| fits_its_noun(sentence, chain))
}

fn fits_its_noun(sentence: &Sentence, Chain { operator, referent }: Chain) -> bool {
    let Some(pronoun) = operator.filter(|&operator| operator != referent) else { return true };
    let mut pronouns =
        sentence.entries[pronoun].iter().filter(|entry| entry.traits.meets(Traits::RELATIVE));
    let nouns = sentence.entries[referent].iter().filter(|entry| entry.category == Category::Noun);
    pronouns.any(|pronoun| nouns.clone().any(|noun| noun.agreement.meets(pronoun.agreement)))
}

pub(super) fn agree(head: Node, phrase: Node) -> bool {
    let at = Some(phrase.at);
    let must_agree = head.determiner == at || head.is_finite() && head.referent() == at;
    !must_agree || head.entry.agreement.meets(phrase.entry.agreement)
}
