//! Induces roles, their conditions, and principles.

use std::collections::{BTreeMap, BTreeSet};

use super::evidence::{Tally, is_rare, is_safe};
use super::{Treebank, Word, joined, quoted, table};
use crate::conllu::features;
use crate::grammar::names::{NONE, name};

/// Relations that Universal Dependencies defines as unique, so that they need no evidence.
const ARGUMENTS: [&str; 7] = ["nsubj", "csubj", "obj", "iobj", "ccomp", "cop", "expl"];
const SUBJECTS: [&str; 2] = ["nsubj", "csubj"];
const AGREEMENT: [&str; 4] = ["Case", "Gender", "Number", "Person"];

fn is_one_of(word: &Word, relations: &[&str]) -> bool {
    word.label.split(':').next().is_some_and(|relation| relations.contains(&relation))
}

/// The roles that hardly ever repeat under one head.
pub(super) fn complements(treebank: &Treebank) -> BTreeSet<&str> {
    // For each role: a word that has it, its heads, and those that have it more than once.
    let mut counts = BTreeMap::<&str, (&Word, usize, usize)>::new();
    for (_, mut dependents) in treebank.families() {
        dependents.sort_by_key(|word| &word.role);
        for same in dependents.chunk_by(|a, b| a.role == b.role) {
            let (_, heads, repeats) = counts.entry(&same[0].role).or_insert((same[0], 0, 0));
            *heads += 1;
            *repeats += usize::from(same.len() > 1);
        }
    }
    counts.retain(|_, &mut (word, heads, repeats)| {
        is_safe(repeats, heads) || is_one_of(word, &ARGUMENTS) && is_rare(repeats / 2, heads)
    });
    counts.into_keys().collect()
}

fn category_test(word: char, categories: &Tally) -> Option<String> {
    categories.closed().map(|categories| match categories[..] {
        [only] => format!("cat({word}) = {only}"),
        _ => format!("cat({word}) in {{{}}}", categories.join(", ")),
    })
}

pub(super) fn root(treebank: &Treebank) -> String {
    let mut categories = Tally::default();
    let roots = treebank.words().filter(|word| word.head.is_none());
    roots.for_each(|word| categories.add([word.category.as_str()]));
    format!("root = {}\n", quoted(category_test('w', &categories).as_deref().unwrap_or("true")))
}

/// What the edges of one role have been like.
#[derive(Default)]
struct Edges<'a> {
    heads: Tally<'a>,
    dependents: Tally<'a>,
    leftward: usize,
    /// For each of [`AGREEMENT`], the value where both words have the same, and none where they differ.
    shared: [Tally<'a>; AGREEMENT.len()],
}

impl<'a> Edges<'a> {
    fn add(&mut self, head: &'a Word, dependent: &'a Word, leftward: bool) {
        self.heads.add([head.category.as_str()]);
        self.dependents.add([dependent.category.as_str()]);
        self.leftward += usize::from(leftward);
        for (feature, shared) in AGREEMENT.iter().zip(&mut self.shared) {
            let value =
                |word: &'a Word| features(&word.tag.feats).find(|(name, _)| name == feature);
            if let (Some(left), Some(right)) = (value(head), value(dependent)) {
                shared.add((left == right).then_some(left.1));
            }
        }
    }

    fn condition(&self) -> String {
        let mut parts = Vec::from_iter(category_test('h', &self.heads));
        parts.extend(category_test('d', &self.dependents));
        let cases = self.heads.cases;
        for (order, exceptions) in [("d < h", cases - self.leftward), ("h < d", self.leftward)] {
            parts.extend(is_safe(exceptions, cases).then(|| order.to_owned()));
        }
        for (feature, Tally { cases, counts }) in AGREEMENT.iter().zip(&self.shared) {
            // Words that nearly always have one and the same value agree by chance.
            let varies = counts.values().all(|count| 10 * count < 9 * cases);
            if varies && is_safe(cases - counts.values().sum::<usize>(), *cases) {
                let f = name(feature);
                parts.push(format!("({f}(h) = {f}(d) or {f}(h) = {NONE} or {f}(d) = {NONE})"));
            }
        }
        if parts.is_empty() { "true".to_owned() } else { parts.join(" and ") }
    }
}

pub(super) fn roles(treebank: &Treebank, complements: &BTreeSet<&str>) -> String {
    let mut roles = BTreeMap::<&str, Edges>::new();
    for sentence in &treebank.sentences {
        for (position, word) in sentence.iter().enumerate() {
            if let Some(head) = word.head {
                roles.entry(&word.role).or_default().add(&sentence[head], word, position < head);
            }
        }
    }
    let rows = |wanted: bool| {
        let roles = roles.iter().filter(move |(role, _)| complements.contains(*role) == wanted);
        roles.map(|(role, edges)| (role, quoted(&edges.condition())))
    };
    table("complements", rows(true)) + &table("modifiers", rows(false))
}

/// The table comes last in the file, so that a line can be appended to it.
pub(super) fn principles(treebank: &Treebank) -> String {
    // An outer subject stands beside another by definition.
    let is_subject = |word: &&Word| is_one_of(word, &SUBJECTS) && !word.label.ends_with(":outer");
    let (mut heads, mut repeats) = (0, 0);
    for (_, dependents) in treebank.families() {
        let subjects = dependents.into_iter().filter(is_subject).count();
        heads += usize::from(subjects > 0);
        repeats += usize::from(subjects > 1);
    }
    let roles: BTreeSet<_> = treebank.words().filter(is_subject).map(|word| &word.role).collect();
    let sets: Vec<_> = roles.iter().map(|role| format!("{role}(w)")).collect();
    let exclusions = (1..sets.len())
        .map(|next| format!("(empty({}) or empty({}))", sets[next - 1], sets[next..].join(" + ")));
    let holds = sets.len() > 1 && is_rare(repeats / 2, heads);
    table("principles", holds.then(|| ("one_subject", quoted(&joined(exclusions, " and ")))))
}
