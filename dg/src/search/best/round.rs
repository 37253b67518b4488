//! Branch and bound among some candidates: the grammar's model, with a score on top.

use hashbrown::HashMap;
use valenz_solver::graph::{WeightedEdge, weighted_tree};
use valenz_solver::prelude::*;
use valenz_solver::{Decision, MAX_INT, Mask, Search, Statistics, Stop};

use super::candidates::Candidates;
use super::leaders::{Found, Leaders};
use super::regret::{Choice, MaxRegret};
use crate::axioms::{Analysis, Model};
use crate::conditions::Tree;
use crate::grammar::Grammar;
use crate::lexicon::Sentence;
use crate::search::Parser;
use crate::search::given::{Claim, Fact};
use crate::signature::CAT;

/// The tags that a word may have, and the variable that picks one.
struct TagChoice {
    variable: IntVar,
    tags: Vec<(usize, i32)>,
}

/// Offers the leaders each tree that beats their bar.
pub(super) fn search(
    parser: &mut Parser,
    sentence: &Sentence,
    facts: &[Fact],
    candidates: &Candidates,
    leaders: &mut Leaders,
    limits: Limits,
) -> (Statistics, Option<Stop>) {
    let count = sentence.words.len();
    let mut dependents = HashMap::<_, Mask>::new();
    for (edge, _) in &candidates.edges {
        dependents.entry((edge.parent.unwrap_or(count), edge.label)).or_default().insert(edge.node);
    }
    let admitted = |head, role| dependents.get(&(head, role)).cloned().unwrap_or_default();
    let (mut model, mut space) = parser.model(sentence, Some(&admitted), &limits);
    if space.status() == SpaceStatus::Failed {
        let mut search = space.solutions().limits(limits);
        search.advance();
        return finish(parser, model, search);
    }
    for fact in facts {
        let formula = fact.formula(&mut model, &mut space);
        space.post(formula);
    }
    let tags = candidates.tags.iter().enumerate();
    let tags: Vec<_> = tags
        .filter_map(|(word, tags)| {
            post_tags(parser.grammar, &mut model, &mut space, word, facts, tags)
        })
        .collect();
    let edges: Vec<_> = candidates.edges.iter().map(|&(edge, _)| edge).collect();
    let total = post_score(&model, &mut space, &edges, &tags);
    leaders.bar().into_iter().for_each(|bar| space.post(Decision::Above(total, bar)));

    // Several trees must differ in their edges, so then tags are left to the witness.
    let mut choices = edge_choices(&model, &candidates.edges);
    let mut tag_choices: Vec<_> = tags.iter().map(TagChoice::choice).collect();
    if leaders.wanted == 1 {
        choices.append(&mut tag_choices);
    }
    let search = space.solutions().limits(limits).distribute(MaxRegret(choices.into())).project();
    let mut search =
        Parser::find_topology(&model, search.distribute(MaxRegret(tag_choices.into())));
    while let Some(highest) = search.advance().map(|space| space.max(total)) {
        let mut better = None;
        while let Some(witness) = search.witness(better) {
            let score = witness.min(total);
            let tags =
                tags.iter().map(|word| word.tags[witness.min(word.variable) as usize].0).collect();
            leaders.offer(Found { score, analysis: Analysis::of(&model, &witness), tags });
            if score == highest {
                break;
            }
            better = Some(Decision::Above(total, score));
        }
        leaders.bar().into_iter().for_each(|bar| search.require(Decision::Above(total, bar)));
    }
    finish(parser, model, search)
}

fn finish<'s, 'g: 's>(
    parser: &mut Parser<'g>,
    model: Model<'s>,
    search: Search,
) -> (Statistics, Option<Stop>) {
    let parse = parser.finish(model, search);
    (parse.statistics(), parse.stopped())
}

/// Ties a word's tag to those of its attributes that matter to the grammar and are not given. Of
/// the tags that agree on them all, only the best is a candidate.
fn post_tags(
    grammar: &Grammar,
    model: &mut Model,
    space: &mut Space,
    word: usize,
    facts: &[Fact],
    tags: &[(usize, i32)],
) -> Option<TagChoice> {
    let values = &grammar.weighted.as_ref()?.tag_values;
    let is_given = |attribute| {
        facts.iter().any(|fact| match &fact.claim {
            Claim::Values(given) if fact.word == word => {
                given.iter().any(|pair| pair.0 == attribute)
            }
            _ => false,
        })
    };
    let matters = |&attribute: &usize| {
        let all = grammar.syntax.attributes[attribute].values.len();
        let groups = &model.words[word].profile.columns[attribute].groups;
        let is_limited = attribute == CAT || groups.iter().any(|(values, _)| values.len() < all);
        (is_limited || model.existing_attribute(word, attribute).is_some()) && !is_given(attribute)
    };
    let attributes: Vec<_> = (0..grammar.syntax.attributes.len()).filter(matters).collect();
    let mut distinct: Vec<(usize, i32)> = Vec::new();
    for &(tag, score) in tags {
        let is_same = |&(other, _): &(usize, i32)| {
            attributes.iter().all(|&a| values[tag][a] == values[other][a])
        };
        if !distinct.iter().any(is_same) {
            distinct.push((tag, score));
        }
    }
    let variable = space.int_in(&Mask::below(distinct.len()));
    for attribute in attributes {
        // A tag may be silent on a feature, but it needs a category that the grammar has.
        let silent =
            if attribute == CAT { 0 } else { grammar.syntax.attributes[attribute].values.len() };
        let option = |&(tag, _): &(usize, i32)| {
            values[tag][attribute].map_or_else(|| Mask::below(silent), Mask::only)
        };
        let value = model.attribute(space, word, attribute);
        space.post(int::select_constants(distinct.iter().map(option).collect(), variable, value));
    }
    Some(TagChoice { variable, tags: distinct })
}

/// `total = Σ score(edge) + Σ score(tag)`
fn post_score(
    model: &Model,
    space: &mut Space,
    edges: &[WeightedEdge],
    tags: &[TagChoice],
) -> IntVar {
    let [total, of_tree, of_tags] = [(); 3].map(|()| space.int(-MAX_INT / 4..=MAX_INT / 4));
    let graph = model.graph(Tree::Syntax);
    space.post(weighted_tree(&graph.mothers, &graph.labels, edges, of_tree));
    let terms =
        tags.iter().map(|word| (word.variable, word.tags.iter().map(|tag| tag.1).collect()));
    space.post(int::weighted_sum(terms, of_tags));
    space.post((of_tree + of_tags).equals(total));
    total
}

fn edge_choices(model: &Model, edges: &[(WeightedEdge, i64)]) -> Vec<Choice> {
    let graph = model.graph(Tree::Syntax);
    let option = |&(edge, regret): &(WeightedEdge, i64)| {
        ([edge.parent.unwrap_or(graph.mothers.len()) as i64, edge.label as i64], regret)
    };
    let choice = |rivals: &[(WeightedEdge, i64)]| Choice {
        variables: [graph.mothers[rivals[0].0.node], graph.labels[rivals[0].0.node]],
        options: rivals.iter().map(option).collect(),
    };
    edges
        .chunk_by(|a, b| a.0.node == b.0.node)
        .filter(|rivals| rivals.len() > 1)
        .map(choice)
        .collect()
}

impl TagChoice {
    fn choice(&self) -> Choice {
        let options = self.tags.iter().zip(0..).map(|(tag, index)| ([index; 2], -i64::from(tag.1)));
        Choice { variables: [self.variable; 2], options: options.collect() }
    }
}
