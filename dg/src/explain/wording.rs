//! Says what is violated, in the names that the grammar declares.

use valenz_solver::Mask;

use super::diagnosis::{Cause, Clash, Diagnosis, Violation};
use super::{Fault, FaultKind};
use crate::axioms::Analysis;
use crate::conditions::{Attr, Condition, Tree};
use crate::grammar::Grammar;
use crate::lexicon::Sentence;
use crate::signature::{AGR, CAT};

const LONGEST_QUOTE: usize = 100;

pub(super) fn unknown(sentence: &Sentence, word: usize) -> Fault {
    let message = format!("\"{}\" is not in the lexicon", sentence.words[word].text);
    Fault { kind: FaultKind::UnknownWord, rule: None, words: vec![word], message }
}

pub(super) fn no_words() -> Fault {
    general("the sentence has no words")
}

/// For which no word is to blame.
pub(super) fn general(message: impl Into<String>) -> Fault {
    Fault { kind: FaultKind::Condition, rule: None, words: Vec::new(), message: message.into() }
}

pub(super) fn faults(grammar: &Grammar, sentence: &Sentence, found: &Diagnosis) -> Vec<Fault> {
    found.violations.iter().map(|violation| fault(grammar, sentence, found, violation)).collect()
}

fn fault(
    grammar: &Grammar,
    sentence: &Sentence,
    found: &Diagnosis,
    violation: &Violation,
) -> Fault {
    let speaker = Speaker { grammar, sentence, analysis: &found.analysis };
    let role_name = |role: usize| grammar.syntax.roles[role].rule.name.as_str();
    let (rule, mut words, message) = match &violation.cause {
        Cause::Conjunct { rule, conjunct, at, clash } => {
            let name = rule.name.as_str();
            match clash.as_ref().and_then(|clash| speaker.clash(clash, at)) {
                Some((words, need)) => (Some(name), words, format!("`{name}` needs {need}")),
                None => (Some(name), at.clone(), speaker.failure(name, &conjunct.text, at)),
            }
        }
        &Cause::Missing { word, role } => {
            let role = role_name(role);
            (Some(role), vec![word], format!("{} lacks its required `{role}`", speaker.word(word)))
        }
        &Cause::Extra { word, dependent } => {
            let role = role_name(found.analysis.edges[Tree::Syntax as usize][dependent].label);
            let (head, extra) = (speaker.word(word), speaker.word(dependent));
            (
                Some(role),
                vec![word, dependent],
                format!("{head} takes no `{role}` here, so {extra} is left over"),
            )
        }
        &Cause::Misplaced(word) => (
            None,
            vec![word],
            format!("word order: no field takes {} where it stands", speaker.word(word)),
        ),
        &Cause::Piece(word) if !sentence.words[word].known => return unknown(sentence, word),
        &Cause::Piece(word) => {
            let head = found.analysis.edges[Tree::Syntax as usize][word].head;
            let head = head.map_or("the top".to_owned(), |head| speaker.word(head));
            (None, vec![word], format!("no role joins {} to {head}", speaker.word(word)))
        }
        &Cause::Unlisted(word) => {
            let category = speaker.properties(word, CAT, &[])[0].value;
            (
                None,
                vec![word],
                format!("the lexicon lacks this use of {} as `{category}`", speaker.word(word)),
            )
        }
    };
    words.sort_unstable();
    words.dedup();
    Fault { kind: violation.kind, rule: rule.map(str::to_owned), words, message }
}

struct Speaker<'a> {
    grammar: &'a Grammar,
    sentence: &'a Sentence,
    analysis: &'a Analysis,
}

/// A dimension, a feature or the category, with one word's value of it.
struct Property<'a> {
    name: &'a str,
    value: &'a str,
}

impl Speaker<'_> {
    fn word(&self, word: usize) -> String {
        format!("\"{}\"", self.sentence.words[word].text)
    }

    /// Says that a conjunct is false, and quotes it unless it is long.
    fn failure(&self, rule: &str, conjunct: &str, at: &[usize]) -> String {
        let text = conjunct.split_whitespace().collect::<Vec<_>>().join(" ");
        let names = if at.len() == 1 { &["w"][..] } else { &["h", "d"] };
        let bound =
            names.iter().zip(at).map(|(name, &word)| format!("{name} = {}", self.word(word)));
        let bound = bound.collect::<Vec<_>>().join(" and ");
        match text.len() <= LONGEST_QUOTE {
            true => format!("`{rule}` needs `{text}`, which fails for {bound}"),
            false => format!("`{rule}` does not hold for {bound}"),
        }
    }

    /// One property for each of the `dimensions` if the attribute is agreement, else one.
    fn properties(&self, word: usize, attribute: usize, dimensions: &[usize]) -> Vec<Property<'_>> {
        let value = self.analysis.values[word][attribute];
        if attribute != AGR {
            let attribute = &self.grammar.syntax.attributes[attribute];
            return vec![Property { name: &attribute.name, value: &attribute.values[value] }];
        }
        let property = |&dimension: &usize| {
            let syntax = &self.grammar.syntax;
            Some(Property {
                name: &syntax.dimensions[dimension].name,
                value: syntax.value_in(dimension, value)?,
            })
        };
        dimensions.iter().filter_map(property).collect()
    }

    /// The words at fault, and what is needed of them.
    fn clash(
        &self,
        Clash { atom, truth, at }: &Clash,
        ends: &[usize],
    ) -> Option<(Vec<usize>, String)> {
        let value = |attr: &Attr| self.analysis.values[at[attr.word]][attr.attribute];
        let dimension_of = |tuples: &Mask| -> Vec<_> {
            self.grammar
                .syntax
                .dimensions
                .iter()
                .position(|d| d.tuples.contains(tuples))
                .into_iter()
                .collect()
        };
        let (a, b, dimensions) = match atom {
            Condition::Has(attr, values) if *truth => {
                return self.wrong_value(at[attr.word], attr.attribute, values, ends);
            }
            Condition::Equal(a, b) if *truth => {
                let differing: Vec<_> =
                    self.grammar.syntax.differences(value(a), value(b)).collect();
                (a, b, [differing.clone(), differing])
            }
            Condition::Match(a, b, pairs) if *truth => {
                let (left, right) = pairs.first()?;
                (a, b, [dimension_of(left), dimension_of(right)])
            }
            _ => return None,
        };
        // The dependent comes first.
        let mut sides = [(a, &dimensions[0]), (b, &dimensions[1])];
        sides.sort_by_key(|side| std::cmp::Reverse(side.0.word));
        let [(first, names), (second, other_names)] = sides.map(|(attr, dimensions)| {
            let properties = self.properties(at[attr.word], attr.attribute, dimensions);
            let names = properties.iter().map(|p| p.name).collect::<Vec<_>>().join(" and ");
            let values = properties.iter().map(|p| p.value).collect::<Vec<_>>().join(" ");
            (format!("{} ({values})", self.word(at[attr.word])), names)
        });
        let need = match names == other_names {
            true => format!("{first} to agree in {names} with {second}"),
            false => format!("the {names} of {first} to be the {other_names} of {second}"),
        };
        Some((vec![at[a.word], at[b.word]], need))
    }

    fn wrong_value(
        &self,
        word: usize,
        attribute: usize,
        wanted: &Mask,
        ends: &[usize],
    ) -> Option<(Vec<usize>, String)> {
        let value = self.analysis.values[word][attribute];
        let differences = |other| self.grammar.syntax.differences(value, other).collect::<Vec<_>>();
        let dimensions = wanted.iter().map(differences).min_by_key(Vec::len)?;
        let properties = self.properties(word, attribute, &dimensions);
        let has = properties.iter().map(|p| p.value).collect::<Vec<_>>().join(" ");
        let other = ends.iter().copied().find(|&end| end != word);
        let partner =
            other.map(|other| format!(" to go with {}", self.word(other))).unwrap_or_default();
        let owner = if attribute == AGR {
            String::new()
        } else {
            format!("the {} of ", properties[0].name)
        };
        let shown = self.grammar.syntax.show_values(attribute, wanted);
        let need = format!("{owner}{} ({has}) to be {shown}{partner}", self.word(word));
        Some(([word].into_iter().chain(other).collect(), need))
    }
}
