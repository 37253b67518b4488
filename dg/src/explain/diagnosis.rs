//! What a near miss violates of the unrelaxed grammar.

use std::cmp::Reverse;

use valenz_solver::Mask;

use super::FaultKind;
use crate::axioms::Analysis;
use crate::conditions::{Attr, Condition, Conjunct, Rule, Tree};
use crate::grammar::Grammar;
use crate::lexicon::Sentence;
use crate::signature::{AGR, CAT};
use crate::syntax::Entry;

/// So many of an entry's values are tried in place of one that it does not have.
const NEAREST_VALUES: usize = 3;

pub(super) struct Diagnosis<'g> {
    /// Its values are all in the lexicon.
    pub analysis: Analysis,
    pub violations: Vec<Violation<'g>>,
    /// How far values had to move for the analysis to be a witness.
    distance: usize,
}

pub(super) struct Violation<'g> {
    pub kind: FaultKind,
    pub cause: Cause<'g>,
    /// How many more violations follow from the same wrong value.
    consequences: usize,
}

pub(super) enum Cause<'g> {
    /// A conjunct is false of the words `at`.
    Conjunct {
        rule: &'g Rule,
        conjunct: &'g Conjunct,
        at: Vec<usize>,
        clash: Option<Clash<'g>>,
    },
    Missing {
        word: usize,
        role: usize,
    },
    Extra {
        word: usize,
        dependent: usize,
    },
    /// The word stands where none of the fields takes it.
    Misplaced(usize),
    /// The word has no role.
    Piece(usize),
    /// The word has an entry that the lexicon lacks.
    Unlisted(usize),
}

/// An atom about values that is to blame for a conjunct.
pub(super) struct Clash<'g> {
    pub atom: &'g Condition,
    /// What the atom should have been.
    pub truth: bool,
    pub at: Vec<usize>,
}

impl Diagnosis<'_> {
    /// Among equals, the fault that is further right comes first: that is where a reader stumbles.
    pub fn cost(&self) -> impl Ord + use<> {
        let gravity: usize = self.violations.iter().map(Violation::gravity).sum();
        let consequences: usize = self.violations.iter().map(|v| v.consequences).sum();
        let places = self.violations.iter().flat_map(|violation| match &violation.cause {
            Cause::Conjunct { at, .. } => at.as_slice(),
            _ => &[],
        });
        // A piece hides whatever else is wrong with it.
        let pieces = self.violations.iter().filter(|v| matches!(v.cause, Cause::Piece(_)));
        (
            self.violations.len() + pieces.count(),
            gravity,
            consequences,
            self.distance,
            Reverse(places.sum::<usize>()),
        )
    }
}

impl<'g> Violation<'g> {
    fn new(kind: FaultKind, cause: Cause<'g>) -> Self {
        Self { kind, cause, consequences: 0 }
    }

    /// A wrong value that upsets several rules is a little graver than word order.
    fn gravity(&self) -> usize {
        match self.consequences {
            0 => 2 * self.kind as usize,
            _ => 2 * self.kind.max(FaultKind::WordOrder) as usize + 1,
        }
    }

    /// The rule and its words. A rule that fails twice on the same words has one fault.
    fn instance(&self) -> Option<(*const Rule, &[usize])> {
        let Cause::Conjunct { rule, at, .. } = &self.cause else { return None };
        Some((*rule, at))
    }

    /// The word and attribute whose relaxed value would have avoided it.
    fn wrong_value(&self, [actual, relaxed]: [&Analysis; 2]) -> Option<(usize, usize)> {
        let Cause::Conjunct { clash: Some(Clash { atom, at, .. }), .. } = &self.cause else {
            return None;
        };
        let attrs = match atom {
            Condition::Has(attr, _) => [attr, attr],
            Condition::Equal(a, b) | Condition::Match(a, b, _) => [a, b],
            _ => return None,
        };
        let values = attrs.map(|attr| (at[attr.word], attr.attribute));
        values.into_iter().find(|&(word, a)| actual.values[word][a] != relaxed.values[word][a])
    }
}

/// Keeps the slightest violation of each rule instance and of each wrong value.
fn merged<'g>(mut all: Vec<Violation<'g>>, analyses: [&Analysis; 2]) -> Vec<Violation<'g>> {
    all.sort_by_key(|violation| violation.kind);
    let mut kept: Vec<Violation> = Vec::new();
    for violation in all {
        let (instance, value) = (violation.instance(), violation.wrong_value(analyses));
        if instance.is_some()
            && kept.iter().any(|k| k.instance() == instance && k.wrong_value(analyses) == value)
        {
            continue;
        }
        match kept.iter_mut().find(|k| value.is_some() && k.wrong_value(analyses) == value) {
            Some(first) => first.consequences += 1,
            None => kept.push(violation),
        }
    }
    kept
}

pub(super) struct Diagnoser<'a, 'g> {
    grammar: &'g Grammar,
    sentence: &'a Sentence,
    fragments: bool,
    /// The attributes that some role compares between two words.
    compared: Mask,
}

impl<'a, 'g> Diagnoser<'a, 'g> {
    pub fn new(grammar: &'g Grammar, sentence: &'a Sentence, fragments: bool) -> Self {
        let mut compared = Mask::new();
        let conjuncts = grammar.syntax.roles.iter().flat_map(|role| &role.rule.conjuncts);
        let mut pending: Vec<_> = conjuncts.map(|conjunct| &conjunct.condition).collect();
        while let Some(condition) = pending.pop() {
            match condition {
                Condition::And(parts) | Condition::Or(parts) => pending.extend(parts),
                Condition::Not(inner) | Condition::Exists(_, _, inner) => pending.push(inner),
                Condition::Equal(a, b) | Condition::Match(a, b, _) => {
                    [a, b].iter().for_each(|attr| compared.insert(attr.attribute));
                }
                _ => {}
            }
        }
        Self { grammar, sentence, fragments, compared }
    }

    fn is_compared(&self, attribute: usize) -> bool {
        self.compared.contains(attribute)
    }

    /// Gives each word values from its entry, as few as possible of which violate anything.
    pub fn diagnose(&self, relaxed: Analysis) -> Diagnosis<'g> {
        let (mut analysis, mut distance) = (relaxed.clone(), 0);
        for (index, word) in self.sentence.words.iter().enumerate() {
            let Some(entry) = word.form.entry(relaxed.entries[index]) else { continue };
            for (attribute, allowed) in entry.values.iter().enumerate() {
                let wanted = relaxed.values[index][attribute];
                if allowed.contains(wanted) {
                    continue;
                }
                let mut values: Vec<_> = allowed
                    .iter()
                    .map(|v| (self.distance(entry, attribute, v, wanted), v))
                    .collect();
                values.sort_unstable();
                values.truncate(NEAREST_VALUES);
                let is_only = values.len() == 1;
                let violations = |&(_, value): &(usize, usize)| {
                    analysis.values[index][attribute] = value;
                    if is_only { 0 } else { self.violations(&analysis, &relaxed).len() }
                };
                let (steps, value) =
                    values.into_iter().min_by_key(violations).unwrap_or((0, wanted));
                (analysis.values[index][attribute], distance) = (value, distance + steps);
                self.bring_along(&mut analysis, &relaxed, (index, attribute));
            }
        }
        let violations = merged(self.violations(&analysis, &relaxed), [&analysis, &relaxed]);
        Diagnosis { violations, analysis, distance }
    }

    /// A dependent that only went along with a word's wrong value follows it to the right one.
    fn bring_along(
        &self,
        analysis: &mut Analysis,
        relaxed: &Analysis,
        (head, attribute): (usize, usize),
    ) {
        let (right, tree) =
            (analysis.values[head][attribute], &relaxed.edges[Tree::Syntax as usize]);
        for word in (0..tree.len()).filter(|&word| tree[word].head == Some(head)) {
            let Some(entry) = self.sentence.words[word].form.entry(relaxed.entries[word]) else {
                continue;
            };
            let (own, allowed) = (analysis.values[word][attribute], &entry.values[attribute]);
            let distance =
                |&value: &usize| (value != right, self.distance(entry, attribute, value, right));
            let nearer =
                allowed.iter().min_by_key(distance).filter(|v| distance(v) < distance(&own));
            if let Some(nearer) = nearer.filter(|_| allowed.contains(own)) {
                let before = self.violations(analysis, relaxed).len();
                analysis.values[word][attribute] = nearer;
                if self.violations(analysis, relaxed).len() >= before {
                    analysis.values[word][attribute] = own;
                }
            }
        }
    }

    /// How far an entry's `value` is from the `wanted` one. Small dimensions are the nearer ones,
    /// and so are values that another word of the same category can have.
    fn distance(&self, entry: &Entry, attribute: usize, value: usize, wanted: usize) -> usize {
        if attribute == AGR {
            let differences = self.grammar.syntax.differences(value, wanted);
            return differences
                .map(|dimension| self.grammar.syntax.dimensions[dimension].values.len())
                .sum();
        }
        let entries = self.sentence.words.iter().flat_map(|word| &word.form.entries);
        let mut alike = entries.filter(|other| other.values[CAT].intersects(&entry.values[CAT]));
        if alike.any(|other| other.values[attribute].contains(wanted)) { 1 } else { 2 }
    }

    fn violations(&self, analysis: &Analysis, relaxed: &Analysis) -> Vec<Violation<'g>> {
        let (grammar, mut found) = (self.grammar, Vec::new());
        let topology = grammar.syntax.topology.as_ref();
        let failing = |rule: &'g Rule, at: &[usize]| -> Vec<Violation<'g>> {
            let failed =
                rule.conjuncts.iter().filter(|c| !analysis.holds(self.sentence, &c.condition, at));
            failed.map(|conjunct| self.violation([analysis, relaxed], rule, conjunct, at)).collect()
        };
        for (word, edge) in analysis.edges[Tree::Syntax as usize].iter().enumerate() {
            let form = &self.sentence.words[word].form;
            if edge.label == grammar.syntax.piece() || form.entry(analysis.entries[word]).is_none()
            {
                found.push(Violation::new(FaultKind::Condition, Cause::Piece(word)));
                continue;
            } else if analysis.entries[word] >= form.entries.len() {
                found.push(Violation::new(FaultKind::UnknownWord, Cause::Unlisted(word)));
            }
            match edge.head {
                Some(head) => {
                    found.extend(failing(&grammar.syntax.roles[edge.label].rule, &[head, word]))
                }
                None if self.fragments && failing(&grammar.syntax.fragment, &[word]).is_empty() => {
                }
                None => found.extend(failing(&grammar.syntax.root, &[word])),
            }
            found.extend(
                grammar.syntax.principles.iter().flat_map(|principle| failing(principle, &[word])),
            );
            found.extend(self.valency(analysis, word));
            if let Some(topology) = topology {
                let landing = analysis.edges[Tree::Topology as usize][word];
                match (landing.head, topology.fields.get(landing.label)) {
                    (Some(host), Some(field)) => found.extend(failing(&field.rule, &[host, word])),
                    (Some(_), None) => {
                        found.push(Violation::new(FaultKind::WordOrder, Cause::Misplaced(word)));
                        continue;
                    }
                    (None, _) => {}
                }
                found.extend(failing(&topology.places[analysis.places[word]].rule, &[word]));
            }
        }
        found
    }

    fn valency(&self, analysis: &Analysis, word: usize) -> Vec<Violation<'g>> {
        let Some(entry) = self.sentence.words[word].form.entry(analysis.entries[word]) else {
            return Vec::new();
        };
        let (mut missing, mut found) = (entry.required.clone(), Vec::new());
        let edges = analysis.edges[Tree::Syntax as usize].iter().enumerate();
        for (dependent, edge) in edges.filter(|(_, edge)| edge.head == Some(word)) {
            missing -= &Mask::only(edge.label);
            if self.grammar.syntax.roles.get(edge.label).is_some_and(|role| !role.repeats)
                && !entry.permitted.contains(edge.label)
            {
                found.push(Violation::new(
                    FaultKind::ExtraComplement,
                    Cause::Extra { word, dependent },
                ));
            }
        }
        let kind = FaultKind::MissingComplement;
        found
            .extend(missing.iter().map(|role| Violation::new(kind, Cause::Missing { word, role })));
        found
    }

    fn violation(
        &self,
        analyses: [&Analysis; 2],
        rule: &'g Rule,
        conjunct: &'g Conjunct,
        at: &[usize],
    ) -> Violation<'g> {
        let clash = self.clash(analyses, &conjunct.condition, true, at);
        let kind_of = |attr: &Attr| match attr.attribute {
            AGR => FaultKind::Agreement,
            attribute if attribute != CAT && self.is_compared(attribute) => FaultKind::Feature,
            _ => FaultKind::Condition,
        };
        let kind = match clash.as_ref().map(|clash| clash.atom) {
            Some(Condition::Equal(a, b) | Condition::Match(a, b, _)) => kind_of(a).max(kind_of(b)),
            // A feature that is only tested for a value says what kind of word this is.
            Some(Condition::Has(attr, _)) if attr.attribute == AGR => FaultKind::Agreement,
            _ if conjunct.is_about_order() => FaultKind::WordOrder,
            _ => FaultKind::Condition,
        };
        Violation::new(kind, Cause::Conjunct { rule, conjunct, at: at.to_vec(), clash })
    }

    /// An atom about values that keeps a condition from having `truth`. Among alternatives, it is
    /// one that the relaxed values satisfy.
    fn clash(
        &self,
        analyses: [&Analysis; 2],
        condition: &'g Condition,
        truth: bool,
        at: &[usize],
    ) -> Option<Clash<'g>> {
        let is_repaired = |condition: &Condition, at: &[usize]| {
            analyses.map(|analysis| analysis.holds(self.sentence, condition, at)) == [!truth, truth]
        };
        match condition {
            Condition::And(parts) | Condition::Or(parts) => {
                let is_wrong =
                    |part: &&Condition| analyses[0].holds(self.sentence, part, at) != truth;
                // Failing that: the first false conjunct, or what an implication concludes.
                let plain = match (condition, &parts[..]) {
                    (Condition::And(_), _) if truth => parts.iter().find(is_wrong),
                    (Condition::Or(_), [Condition::Not(_), conclusion]) if truth => {
                        Some(conclusion)
                    }
                    _ => None,
                };
                self.clash(
                    analyses,
                    parts.iter().find(|part| is_repaired(part, at)).or(plain)?,
                    truth,
                    at,
                )
            }
            Condition::Not(inner) => self.clash(analyses, inner, !truth, at),
            Condition::Exists(variable, set, body) => {
                let mut inner = at.to_vec();
                inner.resize(at.len().max(variable + 1), 0);
                analyses[0].words(self.sentence, set, at).iter().find(|&word| {
                    inner[*variable] = word;
                    is_repaired(body, &inner)
                })?;
                self.clash(analyses, body, truth, &inner)
            }
            Condition::Has(..) | Condition::Equal(..) | Condition::Match(..) => {
                Some(Clash { atom: condition, truth, at: at.to_vec() })
            }
            _ => None,
        }
    }
}
