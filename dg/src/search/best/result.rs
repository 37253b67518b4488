//! From what the search has found to readings.

use valenz_solver::formula::Formula;
use valenz_solver::{Limits, Mask, SpaceStatus};

use super::candidates::Ceiling;
use super::leaders::Found;
use super::{Ranking, Task};
use crate::axioms::{Analysis, Edge};
use crate::conditions::Tree;
use crate::conllu::Record;
use crate::grammar::Grammar;
use crate::lexicon::Sentence;
use crate::search::{Parser, Reading};
use crate::signature::CAT;
use crate::syntax::Lapse;

/// The search for the witnesses of a given tree may take so many nodes.
const WITNESS_NODES: u64 = 2_000;

/// What a ranked reading has beyond its tree.
#[derive(Clone, Default)]
pub(crate) struct Rank {
    pub score: f64,
    /// It need not satisfy the grammar.
    pub relaxed: bool,
    /// By word, if it is relaxed and the grammar had a say.
    pub lapses: Vec<Lapse>,
    /// Whether a fragment could be its root.
    pub fragments: bool,
    pub scored_tree: Vec<Edge>,
    /// By word, if tags are scored.
    pub tags: Vec<usize>,
    /// Its lines in Universal Dependencies, if the scores have chosen them.
    pub exported: Option<Record>,
}

impl<'s> Ranking<'s> {
    /// The empty tree of a sentence that has only punctuation, which its export may still join.
    pub fn of_marks(grammar: &'s Grammar, sentence: &'s Sentence) -> Self {
        let rank = Some(Rank { relaxed: true, ..Rank::default() });
        let reading = Reading { rank, ..Reading::of(grammar, sentence, Analysis::default()) };
        Self { readings: vec![reading], is_relaxed: true, ..Self::default() }
    }
}

impl<'g> Parser<'g> {
    pub(super) fn reading<'s>(
        &mut self,
        sentence: &'s Sentence,
        task: &Task,
        mut found: Found,
        limits: &Limits,
    ) -> Reading<'s>
    where
        'g: 's,
    {
        let lapsed = found.lapses.iter().any(|&lapse| lapse != Lapse::None);
        let strict = (lapsed || !self.grammar.is_weighted())
            .then(|| self.with_tree(sentence, task, &found.analysis, lapsed, limits))
            .flatten();
        let relaxed = lapsed && strict.is_none();
        found.lapses.retain(|_| relaxed);
        let ranked = ranked(self, sentence, task, found, relaxed);
        match strict {
            Some(strict) if !self.grammar.is_weighted() => Reading { rank: ranked.rank, ..strict },
            _ => ranked,
        }
    }

    /// The strict reading that has the tree of an analysis. It has its lemmas and categories too,
    /// unless those were bought with lapses.
    fn with_tree<'s>(
        &mut self,
        sentence: &'s Sentence,
        task: &Task,
        analysis: &Analysis,
        lapsed: bool,
        limits: &Limits,
    ) -> Option<Reading<'s>>
    where
        'g: 's,
    {
        let (tree, syntax) = (&analysis.edges[Tree::Syntax as usize], &self.grammar.syntax);
        if tree.iter().any(|edge| edge.label == syntax.piece()) {
            return None;
        }
        let admitted = |head, label| {
            let edge = Edge { head: Some(head).filter(|&head| head < tree.len()), label };
            (0..tree.len()).filter(|&word| tree[word] == edge).collect::<Mask>()
        };
        let (model, mut space) = self.model(syntax, sentence, Some(&admitted), limits);
        if space.status_within(limits) == SpaceStatus::Failed {
            return None;
        }
        for fact in task.facts {
            let formula = fact.formula(&model, &mut space);
            space.post(formula);
        }
        for (index, word) in sentence.words.iter().enumerate().filter(|_| !lapsed) {
            let entries = &word.form.entries;
            let (lemma, category) =
                (&entries[analysis.entries[index]].lemma, analysis.values[index][CAT]);
            let is_alike = |&e: &usize| {
                entries[e].lemma == *lemma && entries[e].values[CAT].contains(category)
            };
            space.post(Formula::within(
                model.words[index].entry,
                (0..entries.len()).filter(is_alike).collect(),
            ));
        }
        let search = self.search(&model, space).limits(limits.clone().nodes(WITNESS_NODES));
        self.finish(model, search).next()
    }
}

/// The ceiling as a reading, with each word's first entry.
pub(super) fn unchecked<'s, 'g: 's>(
    parser: &Parser<'g>,
    sentence: &'s Sentence,
    task: &Task,
    ceiling: &Ceiling,
) -> Reading<'s> {
    let tree = &ceiling.edges;
    let edges = tree.iter().map(|edge| Edge { head: edge.parent, label: task.scorer.role(edge) });
    let values = sentence.words.iter().map(|word| match word.form.entries.first() {
        Some(entry) => {
            entry.values.iter().map(|values| values.iter().next().unwrap_or(0)).collect()
        }
        None => vec![0; parser.grammar.syntax.attributes.len()],
    });
    let analysis = Analysis {
        edges: [edges.collect(), Vec::new()],
        places: vec![0; tree.len()],
        entries: vec![0; tree.len()],
        values: values.collect(),
    };
    let found = Found {
        score: ceiling.score,
        analysis,
        scored_tree: tree
            .iter()
            .map(|edge| Edge { head: edge.parent, label: edge.label })
            .collect(),
        tags: ceiling.tags.iter().map(|tag| tag.0).collect(),
        lapses: Vec::new(),
    };
    ranked(parser, sentence, task, found, true)
}

fn ranked<'s, 'g: 's>(
    &Parser { grammar, fragments, .. }: &Parser<'g>,
    sentence: &'s Sentence,
    task: &Task,
    Found { score, mut analysis, scored_tree, tags, lapses }: Found,
    relaxed: bool,
) -> Reading<'s> {
    if let Some(weighted) = &grammar.weighted {
        for (values, &tag) in analysis.values.iter_mut().zip(&tags) {
            let pairs = values.iter_mut().zip(&weighted.tag_values[tag]);
            pairs.for_each(|(value, tagged)| *value = tagged.unwrap_or(*value));
        }
    }
    let score = score as f64 / task.scorer.table().scale;
    let rank = Rank { score, relaxed, lapses, fragments, scored_tree, tags, exported: None };
    Reading { rank: Some(rank), ..Reading::of(grammar, sentence, analysis) }
}
