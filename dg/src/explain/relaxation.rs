//! Ways to ask less of a sentence, and parsing under them.

use std::ops::Range;

use valenz_solver::{Limits, SpaceStatus};

use crate::axioms::Model;
use crate::axioms::{Analysis, Edge};
use crate::conditions::Conjunct;
use crate::lexicon::{Form, Sentence};
use crate::search::{Parser, Reading};
use crate::syntax::{Entry, Plan, Syntax, mentions_topology};

/// So many near misses are drawn from one relaxation, with so many nodes.
const NEAR_MISSES: usize = 6;
const NODES: u64 = 400;

#[derive(Clone, Copy)]
pub(super) enum Relaxation<'g> {
    /// The word may have any value of the attribute.
    AnyValue { word: usize, attribute: usize },
    /// The word requires no complement.
    NoneRequired(usize),
    /// The word permits every complement.
    AllPermitted(usize),
    /// The conjunct need not hold.
    Without(&'g Conjunct),
    /// There need be no topological tree.
    FreeOrder,
}

/// Two adjacent runs of words that change places.
#[derive(Clone)]
pub(super) struct Swap {
    pub left: Range<usize>,
    pub right: Range<usize>,
}

/// The first analyses under some relaxations, and whether there may be others.
pub(super) fn relaxed_analyses(
    parser: &mut Parser,
    sentence: &Sentence,
    relaxations: &[Relaxation],
    limits: &Limits,
) -> (Vec<Analysis>, bool) {
    let (grammar, fragments) = (parser.grammar, parser.fragments);
    let free_order =
        relaxations.iter().any(|relaxation| matches!(relaxation, Relaxation::FreeOrder));
    let dropped = relaxations.iter().filter_map(|relaxation| match *relaxation {
        Relaxation::Without(conjunct) => Some(std::ptr::from_ref(conjunct)),
        _ => None,
    });
    let dropped: Vec<_> = dropped.collect();
    let is_kept = |conjunct: &Conjunct| {
        !(dropped.contains(&std::ptr::from_ref(conjunct))
            || free_order && mentions_topology(&conjunct.condition))
    };
    let plan = (free_order || !dropped.is_empty())
        .then(|| Plan::of_some(&grammar.syntax, fragments, !free_order, &is_kept));

    let mut relaxed = sentence.clone();
    for (index, word) in relaxed.words.iter_mut().enumerate() {
        let own: Vec<_> = relaxations.iter().filter(|r| r.word() == Some(index)).collect();
        // A form's profile depends on the plan too.
        if plan.is_some() || !own.is_empty() {
            let widen =
                |entry: &Entry| own.iter().fold(entry.clone(), |e, r| r.widen(&grammar.syntax, e));
            word.form = Form::new(word.form.entries.iter().map(widen).collect());
        }
    }
    analyses(
        parser,
        plan.as_ref().unwrap_or(grammar.syntax.plan(fragments)),
        &relaxed,
        true,
        limits,
    )
}

/// The first syntactic analyses of the sentence with two runs swapped, in its own word order.
pub(super) fn swapped_analyses(
    parser: &mut Parser,
    sentence: &Sentence,
    swap: &Swap,
    limits: &Limits,
) -> Vec<Analysis> {
    let mut order: Vec<_> = (0..sentence.words.len()).collect();
    order[swap.left.start..swap.right.end].rotate_left(swap.left.len());
    let mut swapped = sentence.clone();
    swapped.words = order.iter().map(|&word| sentence.words[word].clone()).collect();
    let (mut found, _) =
        analyses(parser, parser.grammar.syntax.plan(parser.fragments), &swapped, false, limits);
    for analysis in &mut found {
        let moved = std::mem::take(analysis);
        let mut at: Vec<_> = (0..order.len()).collect();
        at.sort_by_key(|&position| order[position]);
        for position in at {
            let Edge { head, label } = moved.edges[0][position];
            analysis.edges[0].push(Edge { head: head.map(|head| order[head]), label });
            analysis.entries.push(moved.entries[position]);
            analysis.values.push(moved.values[position].clone());
        }
    }
    found.retain(|analysis| {
        parser.restriction.allows(&Reading::of(parser.grammar, sentence, analysis.clone()))
    });
    found
}

fn analyses(
    parser: &mut Parser,
    plan: &Plan,
    sentence: &Sentence,
    restricted: bool,
    limits: &Limits,
) -> (Vec<Analysis>, bool) {
    let mut space = std::mem::take(&mut parser.space);
    let model = Model::post(&mut space, &parser.grammar.syntax, plan, sentence, None, limits);
    if restricted && space.status() != SpaceStatus::Failed {
        parser.restriction.post(&model, &mut space);
    }
    let mut search = parser.search(&model, space).limits(limits.clone().nodes(NODES));
    let next = || {
        search.advance()?;
        Some(Analysis::of(&model, &*search.witness(None)?))
    };
    let found = std::iter::from_fn(next).take(NEAR_MISSES).collect();
    let open = !search.is_exhausted();
    parser.space = search.recycle();
    (found, open)
}

impl Relaxation<'_> {
    fn word(self) -> Option<usize> {
        match self {
            Self::AnyValue { word, .. } | Self::NoneRequired(word) | Self::AllPermitted(word) => {
                Some(word)
            }
            Self::Without(_) | Self::FreeOrder => None,
        }
    }

    fn widen(self, syntax: &Syntax, entry: Entry) -> Entry {
        match self {
            Self::AnyValue { attribute, .. } => syntax.with_any_value(entry, attribute),
            Self::NoneRequired(_) => entry.requiring_nothing(),
            Self::AllPermitted(_) => syntax.permitting_all(entry),
            Self::Without(_) | Self::FreeOrder => entry,
        }
    }
}
