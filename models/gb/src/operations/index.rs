//! Index-X: a reflexive takes the index of any noun phrase before it, or a new one.
//!
//! Other noun phrases keep an index of their own, unless the input gives two of them the same.

use super::Cycle;
use crate::label::Label;
use crate::lexicon::Category;

pub(super) fn indexings(cycle: &Cycle, tree: Label) -> impl Iterator<Item = Label> {
    let earlier = if cycle.entry.category == Category::Reflexive { 0..cycle.at } else { 0..0 };
    let antecedents = earlier.filter(|&word| cycle.sentence.can_be(word, Category::is_nominal));
    antecedents.map(Some).chain([None]).map(move |antecedent| Label { antecedent, ..tree })
}
