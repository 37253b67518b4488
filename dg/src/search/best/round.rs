//! Branch and bound among some candidates: the grammar's model, with a score on top.

use valenz_solver::formula::Formula;
use valenz_solver::graph::{WeightedEdge, weighted_tree};
use valenz_solver::prelude::*;
use valenz_solver::{Decision, Domains, MAX_INT, Mask, Restarts, Search, Statistics, Stop};

use super::Task;
use super::candidates::Candidates;
use super::leaders::{Found, Leaders};
use super::regret::{Choice, MaxRegret};
use super::scorer::{Pick, Source, Tie};
use crate::axioms::{Analysis, Edge, Model};
use crate::conditions::Tree;
use crate::lexicon::Sentence;
use crate::search::Parser;
use crate::syntax::{Costs, Lapse, Offer, Sieve, Syntax};

/// One search, under the strict syntax or the graded one.
pub(super) struct Round<'a> {
    pub task: &'a Task<'a>,
    pub candidates: &'a Candidates,
    pub syntax: &'a Syntax,
    pub sentence: &'a Sentence,
}

impl Round<'_> {
    /// Offers the leaders each tree that beats their bar.
    pub fn search(
        &self,
        parser: &mut Parser,
        leaders: &mut Leaders,
        limits: Limits,
    ) -> (Statistics, Option<Stop>) {
        let Self { task, candidates, syntax, sentence } = *self;
        let sources = task.scorer.sources(candidates);
        let table = |all: bool| {
            let sources = sources.iter().filter(|source| all || source.may_lapse);
            admitted(sources, syntax, sentence.words.len())
        };
        let (admitted, with_lapse) = (table(true), syntax.is_graded.then(|| table(false)));
        let entries = |sieve: &Sieve, word| self.entries(sieve, word);
        let offer = Offer {
            admitted: Some(&admitted),
            with_lapse: with_lapse.as_deref(),
            entries: syntax.is_graded.then_some(&entries),
        };
        let (mut space, plan) = (std::mem::take(&mut parser.space), syntax.plan(parser.fragments));
        let mut model = Model::post_structure(&mut space, syntax, plan, sentence, offer, &limits);
        if space.status_within(&limits) == SpaceStatus::Failed {
            let mut search = space.solutions().limits(limits);
            search.advance();
            return finish(parser, search);
        }
        parser.restriction.post(&model, &mut space);
        for fact in task.facts {
            let formula = fact.formula(&model, &mut space);
            space.post(formula);
        }
        let tie = task.scorer.tie(&model, &mut space, candidates);
        let costs = Some(&syntax.costs).filter(|_| syntax.is_graded);
        let lapses = costs.map_or(Vec::new(), |costs| self.lapses(costs, &model, &mut space));
        let picks: Vec<_> = tie.tags.iter().chain(&tie.preferences).chain(&lapses).collect();
        space.status_within(&limits);
        let edges = remaining(candidates, &tie, &space);
        let total = post_score(&mut space, &tie, &edges, &picks);
        leaders.bar().into_iter().for_each(|bar| space.post(Decision::Above(total, bar)));
        model.post_conditions(&mut space, &limits);

        let scored = Choice::of_edges(&tie.heads, &tie.labels, &edges);
        let stages = self.stages(&model, &tie, &scored, costs.map(|costs| (costs, &lapses[..])));
        // Offers the next tree with its best witness, and tells whether there was one.
        let offer = |search: &mut Search, leaders: &mut Leaders| {
            let Some(highest) = search.advance().map(|space| space.max(total)) else {
                return false;
            };
            let mut witness = search.witness(None);
            while let Some(values) = witness {
                let score = values.min(total);
                let mut found = read(&model, &tie, &values, score);
                costs.into_iter().for_each(|costs| found.ungrade(costs, syntax, task.sentence));
                leaders.offer(found);
                let better = (score < highest).then_some(Decision::Above(total, score));
                witness = better.and_then(|better| search.counted_witness(Some(better)));
            }
            leaders.bar().into_iter().for_each(|bar| search.require(Decision::Above(total, bar)));
            true
        };
        let has_costs = parser.grammar.syntax.costs.are_given();
        let climb = |space: Space, limits| {
            let search = space.solutions().limits(limits).distribute(MaxRegret::of(stages.clone()));
            let search = search.project().maximize(total);
            // With a written grammar, propagating from the root again costs more than it gains.
            if has_costs { search } else { search.restarts(Restarts::geometric(1.3, 20)) }
        };
        let mut search = if task.goal.wanted == 1 {
            climb(space, limits)
        } else if syntax.is_graded {
            // Lapses must be chosen along with the edges, so each tree takes a search of its own.
            let mut work = Statistics::default();
            loop {
                let others = self.beyond(leaders, space.clone(), (&model, &tie, total));
                let mut search = climb(others, limits.clone().after(&work));
                let has_found = offer(&mut search, leaders);
                work = work.plus(&search.statistics());
                if !has_found {
                    return (work, search.stopped());
                }
            }
        } else {
            // The trees must differ in their edges, so all else is left to the witness.
            let edges = match task.goal.by_scored_tree {
                true => scored,
                false => own_choices(&model, &space, &sources),
            };
            let search = space.solutions().limits(limits).distribute(MaxRegret::of(vec![edges]));
            search.project().distribute(MaxRegret::of(stages))
        };
        while offer(&mut search, leaders) {}
        finish(parser, search)
    }

    /// The entries of a word in the graded syntax. It takes an unlisted one only for its tag.
    fn entries(&self, sieve: &Sieve, word: usize) -> Mask {
        let (entries, costs) = (&self.sentence.words[word].form.entries, &self.syntax.costs);
        let tagged = self.task.scorer.tagged(sieve, word, self.candidates);
        let unlisted = costs.number(Lapse::Unlisted).map(Mask::only);
        let is_wanted = |&entry: &usize| {
            entries[entry].values.last() != unlisted.as_ref()
                || tagged.as_ref().is_none_or(|tagged| tagged.contains(entry))
        };
        (0..entries.len()).filter(is_wanted).collect()
    }

    /// Leaves what would change the leaders: a new tree above their bar, or a better score for one.
    fn beyond(
        &self,
        leaders: &Leaders,
        mut space: Space,
        (model, tie, total): (&Model, &Tie, IntVar),
    ) -> Space {
        let graph = model.graph(Tree::Syntax);
        let has_edge = |(word, &Edge { head, label }): (usize, &Edge)| {
            let (heads, labels, label) = match self.task.goal.by_scored_tree {
                true => (&tie.heads, &tie.labels, label),
                false => (&graph.mothers, &graph.labels, self.syntax.renumber(label)),
            };
            [(heads[word], head.unwrap_or(heads.len())), (labels[word], label)]
                .map(|(variable, value)| Formula::within(variable, Mask::only(value)))
        };
        for (tree, score) in leaders.trees() {
            let is_same = Formula::all(tree.iter().enumerate().flat_map(has_edge));
            space.post(is_same.implies(total.greater_than(score)));
        }
        leaders.bar().into_iter().for_each(|bar| space.post(Decision::Above(total, bar)));
        space
    }

    /// The order of choices: all that counts for the score and whether a word lapses, then its
    /// lapse, and last what only the grammar sees.
    fn stages(
        &self,
        model: &Model,
        tie: &Tie,
        edges: &[Choice],
        lapses: Option<(&Costs, &[Pick])>,
    ) -> Vec<Vec<Choice>> {
        let picks = tie.tags.iter().chain(&tie.preferences).map(Choice::of_pick);
        let mut stages: Vec<Vec<_>> = vec![edges.iter().cloned().chain(picks).collect()];
        if let Some((costs, lapses)) = lapses {
            let regret = self.task.least_cost(self.task.allowed(costs)).unwrap_or(0);
            stages[0].extend(lapses.iter().map(|pick| Choice::Whether((pick.variable, 0), regret)));
            stages.push(lapses.iter().map(Choice::of_pick).collect());
        }
        let any = |group: &Vec<IntVar>| group.iter().copied().map(Choice::Any).collect();
        stages.extend(model.decisive_variables().iter().map(any));
        stages
    }

    /// Each word pays for its lapse.
    fn lapses(&self, costs: &Costs, model: &Model, space: &mut Space) -> Vec<Pick> {
        let allowed = self.task.allowed(costs);
        let options = allowed.iter().map(|&(_, cost)| -(self.task.whole(cost) as i32));
        let lapse = |word| {
            let variable = model.lapse(space, word)?;
            space.post(Formula::within(variable, Mask::below(allowed.len())));
            Some(Pick { variable, options: options.clone().enumerate().collect() })
        };
        (0..self.sentence.words.len()).filter_map(lapse).collect()
    }
}

fn finish(parser: &mut Parser, search: Search) -> (Statistics, Option<Stop>) {
    let outcome = (search.statistics(), search.stopped());
    parser.space = search.recycle();
    outcome
}

/// Given a head and a label of the syntax, the dependents that some source has.
fn admitted<'s>(
    sources: impl Iterator<Item = &'s Source>,
    syntax: &Syntax,
    words: usize,
) -> Box<dyn Fn(usize, usize) -> Mask> {
    let labels = syntax.roles.len() + 2;
    let mut dependents = vec![Mask::new(); (words + 1) * labels];
    for Source { dependent, head, roles, .. } in sources {
        roles
            .iter()
            .for_each(|role| dependents[head * labels + syntax.renumber(role)].insert(*dependent));
    }
    Box::new(move |head, label| dependents[head * labels + label].clone())
}

/// The candidates that propagation has left.
fn remaining(candidates: &Candidates, tie: &Tie, space: &Space) -> Vec<(WeightedEdge, i64)> {
    let is_left = |(edge, _): &(WeightedEdge, i64)| {
        space.allows(tie.heads[edge.node], edge.parent.unwrap_or(tie.heads.len()) as i64)
            && space.allows(tie.labels[edge.node], edge.label as i64)
    };
    candidates.edges.iter().copied().filter(is_left).collect()
}

/// `total = Σ score(edge) + Σ score(pick)`
fn post_score(
    space: &mut Space,
    tie: &Tie,
    edges: &[(WeightedEdge, i64)],
    picks: &[&Pick],
) -> IntVar {
    let [total, of_tree, of_picks] = [(); 3].map(|()| space.int(-MAX_INT / 4..=MAX_INT / 4));
    let edges: Vec<_> = edges.iter().map(|&(edge, _)| edge).collect();
    space.post(weighted_tree(&tie.heads, &tie.labels, &edges, of_tree));
    let term = |pick: &&Pick| (pick.variable, pick.options.iter().map(|option| option.1).collect());
    space.post(int::weighted_sum(picks.iter().map(term), of_picks));
    space.post((of_tree + of_picks).equals(total));
    total
}

/// The choices of the strict grammar's own edges.
fn own_choices(model: &Model, space: &Space, sources: &[Source]) -> Vec<Choice> {
    let graph = model.graph(Tree::Syntax);
    let mut edges = Vec::new();
    for &Source { dependent, head, ref roles, regret, .. } in sources {
        let parent = Some(head).filter(|&head| head < graph.mothers.len());
        let labels =
            roles.iter().filter(|&label| space.allows(graph.labels[dependent], label as i64));
        edges.extend(
            labels
                .map(|label| (WeightedEdge { node: dependent, parent, label, weight: 0 }, regret)),
        );
    }
    edges.sort_by_key(|&(edge, regret)| (edge.node, regret));
    Choice::of_edges(&graph.mothers, &graph.labels, &edges)
}

fn read(model: &Model, tie: &Tie, witness: &Domains, score: i64) -> Found {
    let tag = |pick: &Pick| pick.options[witness.min(pick.variable) as usize].0;
    Found {
        score,
        analysis: Analysis::of(model, witness),
        scored_tree: Edge::read(&tie.heads, &tie.labels, witness),
        tags: tie.tags.iter().map(tag).collect(),
        lapses: Vec::new(),
    }
}

impl Found {
    /// From the numbers of the graded syntax to those of the strict one.
    fn ungrade(&mut self, costs: &Costs, graded: &Syntax, strict: &Sentence) {
        let Analysis { edges: [roles, fields], entries, values, .. } = &mut self.analysis;
        roles.iter_mut().for_each(|edge| edge.label = graded.renumber(edge.label));
        if let Some(free) = graded.topology.as_ref().and_then(|topology| topology.free_field) {
            let last = fields.iter_mut().filter(|edge| edge.label >= free);
            last.for_each(|edge| edge.label = 2 * free + 1 - edge.label);
        }
        for (entry, word) in entries.iter_mut().zip(&strict.words) {
            *entry = word.form.graded.get().map_or(*entry, |graded| graded.origins[*entry]);
        }
        self.lapses =
            values.iter_mut().filter_map(Vec::pop).map(|lapse| costs.all[lapse].0).collect();
    }
}
