//! The ranking against enumeration, on random grammars with random scores and costs.

use std::collections::{BTreeMap, BTreeSet};

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use valenz_solver::Mask;

use super::{Constraints, Direct, EdgeScores, Goal, Task};
use crate::axioms::tests::brute_force::{self, product, trees};
use crate::axioms::tests::random_grammar::{Dialect, Generator};
use crate::axioms::{Analysis, Edge};
use crate::conditions::Rule;
use crate::conllu::Record;
use crate::signature::AGR;
use crate::syntax::{Label, Lapse, Syntax, on_categories};
use crate::{Grammar, Limits, Parser, Reading, Sheet};

const ROLES: [&str; 4] = ["r", "s", "m", "root"];
const ROOT: usize = 3;
const PIECE: usize = 4;

struct Case {
    grammar: Grammar,
    sheet: Sheet,
    scores: EdgeScores,
    table: BTreeMap<(usize, Edge), f64>,
    context: String,
}

impl Case {
    fn new(seed: u64, dialect: Dialect, words: usize, has_costs: bool) -> Self {
        let mut generator = Generator { rng: SmallRng::seed_from_u64(seed), dialect };
        let (mut text, sentence) = (generator.grammar(), generator.sentence(words));
        let (rng, spread) = (&mut generator.rng, [2, 9, 200][seed as usize % 3]);
        if has_costs {
            text += "[costs]\n";
            for key in ["agreement", "valency", "order", "role", "principle", "piece", "roles.r"] {
                let cost = f64::from(rng.random_range(1..2 * spread)) / 2.0;
                text.extend(rng.random_bool(0.7).then(|| format!("{key} = {cost}\n")));
            }
        }
        let grammar = Grammar::from_toml(&text).unwrap();
        let (mut table, mut scores) = (BTreeMap::new(), EdgeScores::default());
        for (word, head) in (0..words).flat_map(|d| (0..=words).map(move |h| (d, h))) {
            for (label, role) in ROLES.into_iter().enumerate() {
                let score = f64::from(rng.random_range(-spread..spread)) / 2.0;
                table.insert((word, Edge { head: head.checked_sub(1), label }), score);
                scores.add(word + 1, head, Some(role), score);
            }
        }
        let context = format!("seed {seed}, {sentence:?}\n{text}");
        Self { sheet: grammar.sheet(&sentence).unwrap(), grammar, scores, table, context }
    }

    /// A piece scores as the best role does.
    fn score(&self, tree: &[Edge]) -> f64 {
        let of_edge = |(word, &edge): (usize, &Edge)| {
            let labels = if edge.label == PIECE { 0..ROOT } else { edge.label..edge.label + 1 };
            labels.map(|label| self.table[&(word, Edge { label, ..edge })]).fold(f64::MIN, f64::max)
        };
        tree.iter().enumerate().map(of_edge).sum()
    }

    fn strict_trees(&self) -> BTreeMap<Vec<Edge>, f64> {
        let readings = brute_force::readings(&self.grammar.syntax, self.sheet.sentence());
        readings.into_keys().map(|tree| (tree.clone(), self.score(&tree))).collect()
    }

    /// Each tree that the costs allow, with its score.
    fn graded_trees(&self) -> BTreeMap<Vec<Edge>, f64> {
        let (syntax, sentence) = (&self.grammar.syntax, self.sheet.sentence());
        let choices = product(sentence.words.iter().map(|word| {
            let entries = word.form.entries.iter().enumerate().flat_map(|(index, entry)| {
                let mut wide = entry.values.clone();
                wide[AGR] = Mask::below(syntax.attributes[AGR].values.len());
                product(wide.iter().map(|v| v.iter().collect()))
                    .into_iter()
                    .map(move |v| (index, v))
            });
            entries.collect()
        }));
        let rule = || Rule { name: String::new(), conjuncts: Vec::new() };
        let labels = [false, false, true, true].map(|repeats| Label { rule: rule(), repeats });
        let words = sentence.words.len();
        let scored = trees(words, &labels, |_| (0..words).collect()).into_iter().map(|mut tree| {
            tree.iter_mut().for_each(|edge| edge.label = [0, 1, 2, PIECE, ROOT][edge.label]);
            let mut analysis =
                Analysis { edges: [tree.clone(), Vec::new()], ..Analysis::default() };
            let costs = choices.iter().filter_map(|choice| {
                (analysis.entries, analysis.values) = choice.iter().cloned().unzip();
                (0..words).map(|word| self.cost(syntax, &analysis, word)).sum::<Option<f64>>()
            });
            costs.reduce(f64::min).map(|cost| (tree.clone(), self.score(&tree) - cost))
        });
        scored.flatten().collect()
    }

    /// That of the cheapest lapse that excuses all that is wrong with a word.
    fn cost(&self, syntax: &Syntax, analysis: &Analysis, word: usize) -> Option<f64> {
        let (costs, sentence) = (&syntax.costs, self.sheet.sentence());
        let (tree, mut lapses) = (&analysis.edges[0], Mask::below(costs.allowed));
        let mut needs = |excuses: &[Lapse]| {
            lapses = &lapses & &excuses.iter().filter_map(|&l| costs.number(l)).collect();
        };
        let entry = &sentence.words[word].form.entries[analysis.entries[word]];
        if !entry.values[AGR].contains(analysis.values[word][AGR]) {
            let is_near = |own| syntax.differences(own, analysis.values[word][AGR]).count() == 1;
            needs(if entry.values[AGR].iter().any(is_near) { &[Lapse::Agreement] } else { &[] });
        }
        let complements = tree.iter().filter(|edge| edge.head == Some(word) && edge.label < 2);
        let filled: Mask = complements.map(|edge| edge.label).collect();
        if !entry.required.is_subset(&filled) || !filled.is_subset(&entry.permitted) {
            needs(&[Lapse::Valency, Lapse::Piece]);
        }
        let Edge { head, label } = tree[word];
        let mut rules = vec![(&syntax.principles[0], [word; 2], Lapse::Principle(Some(0)))];
        match head {
            None => rules.push((&syntax.root, [word; 2], Lapse::Role(Some(ROOT)))),
            Some(_) if label == PIECE => needs(&[Lapse::Piece]),
            Some(head) => {
                let rule = &syntax.roles[label].rule;
                let mut firm = rule.conjuncts.iter().map(|c| on_categories(&c.condition, true));
                firm.all(|firm| analysis.holds(sentence, &firm, &[head, word])).then_some(())?;
                rules.push((rule, [head, word], Lapse::Role(Some(label))));
            }
        }
        for (rule, at, lapse) in rules {
            for failed in
                rule.conjuncts.iter().filter(|c| !analysis.holds(sentence, &c.condition, &at))
            {
                needs(&[
                    lapse,
                    Lapse::Piece,
                    if failed.is_about_order() { Lapse::Order } else { lapse },
                ]);
            }
        }
        lapses.iter().map(|lapse| costs.all[lapse].1).reduce(f64::min)
    }

    fn best(&self, wanted: usize, strict: bool) -> Vec<Reading<'_>> {
        let (mut parser, sentence) = (Parser::new(&self.grammar), self.sheet.sentence());
        let words = (&Record::default(), sentence);
        let scorer = &Direct::new(&parser, words, Some(&self.scores), &[]).unwrap();
        let constraints = if strict { Constraints::Strict } else { Constraints::Graded };
        let goal = Goal { wanted, by_scored_tree: false, constraints };
        let task = Task { sentence, scorer, facts: &[], goal };
        let ranking = parser.rank(sentence, &task, &Limits::default());
        assert!(ranking.stopped.is_none() && !ranking.is_pruned, "{}", self.context);
        ranking.readings.into_iter().rev().collect()
    }

    /// Returns how many of the trees that were found are strict, and how many relaxed.
    fn compare(&self, expected: &BTreeMap<Vec<Edge>, f64>, strict: bool) -> [usize; 2] {
        let (context, readings, mut counts) = (&self.context, self.strict_trees(), [0; 2]);
        let mut scores: Vec<_> = expected.values().copied().collect();
        scores.sort_by(|a, b| b.total_cmp(a));
        for best in [1, 2, 7] {
            let found = self.best(best, strict);
            if expected.is_empty() && !strict {
                assert!(matches!(&found[..], [only] if only.is_relaxed()), "{context}");
                continue;
            }
            let found_scores: Vec<_> = found.iter().filter_map(Reading::score).collect();
            assert_eq!(found_scores, scores[..best.min(scores.len())], "{context}");
            let mut seen = BTreeSet::new();
            for reading in &found {
                let tree = &reading.analysis.edges[0];
                assert!(seen.insert(tree), "{context}");
                assert_eq!(reading.score(), expected.get(tree).copied(), "{context}");
                assert_eq!(reading.is_relaxed(), !readings.contains_key(tree), "{context}");
                assert_eq!(reading.is_relaxed(), !reading.faults().is_empty(), "{context}");
                counts[usize::from(reading.is_relaxed())] += 1;
            }
        }
        counts
    }
}

#[test]
fn without_costs_the_best_are_the_best_readings() {
    let ranked = (0..150).map(|seed| {
        let case = Case::new(seed, Dialect::Core, 1 + seed as usize % 4, false);
        case.compare(&case.strict_trees(), seed % 5 == 0)[0]
    });
    assert!(ranked.sum::<usize>() > 150);
}

#[test]
fn with_costs_the_best_are_those_of_enumeration() {
    let (mut strict, mut relaxed) = (0, 0);
    for seed in 0..160 {
        let dialect = [Dialect::Core, Dialect::Extended][seed as usize % 2];
        let case = Case::new(seed, dialect, [2, 3, 2, 1, 3][seed as usize % 5], true);
        let counts = case.compare(&case.graded_trees(), false);
        (strict, relaxed) = (strict + counts[0], relaxed + counts[1]);
        case.compare(&case.strict_trees(), true);
    }
    assert!(strict > 50 && relaxed > 300, "{strict} strict, {relaxed} relaxed");
}

#[test]
fn with_a_topology_costs_lose_no_reading_and_add_only_relaxed_trees() {
    let mut relaxed = 0;
    for seed in 0..40 {
        let case = Case::new(seed, Dialect::Topological, 2 + seed as usize % 2, true);
        let (all, expected) = (case.best(1000, false), case.strict_trees());
        let strict = all.iter().filter(|reading| !reading.is_relaxed());
        let strict = strict.map(|r| (r.analysis.edges[0].clone(), r.score().unwrap()));
        assert_eq!(strict.collect::<BTreeMap<_, _>>(), expected, "{}", case.context);
        assert_eq!(case.best(1, false)[0].score(), all[0].score(), "{}", case.context);
        assert!(all.iter().all(|r| r.is_relaxed() != r.faults().is_empty()), "{}", case.context);
        relaxed += all.len() - expected.len();
    }
    assert!(relaxed > 300, "{relaxed}");
}
