//! Tells a learner the reason for an edit, in the words that the grammar has for it.

use valenz_solver::Mask;

use super::correction::Correction;
use super::draft::{Change, Token};
use crate::conditions::Tree;
use crate::grammar::Grammar;
use crate::grammar::advice::{Message, Path, Piece, Property};
use crate::signature::AGR;
use crate::syntax::Entry;

/// A context has up to so many words on either side of the edit.
const CONTEXT: usize = 5;

pub(super) struct Adviser<'a> {
    pub grammar: &'a Grammar,
    pub correction: &'a Correction,
    /// The changed tokens, and the next one.
    pub stretch: &'a [Token],
}

impl Adviser<'_> {
    /// The first message that applies.
    pub fn advice(&self, change: &Change) -> Option<String> {
        let (Correction { sentence, analysis, .. }, word) =
            (self.correction, self.correction.word(change));
        let edges = &analysis.edges[Tree::Syntax as usize];
        let say = |message: &Message| {
            let applies = message.slips.contains(change.slip as usize)
                && analysis.satisfies(sentence, &message.word, &[word; 2])
                && (message.changes.is_empty() || self.has_changed(change, word, &message.changes));
            let has_role = |d: usize, roles: &Mask| roles.contains(edges[d].label);
            let dependent = match Some(&message.path).filter(|_| applies)? {
                Path::Above(roles) => {
                    analysis.path(Tree::Syntax, word).find(|&d| !has_role(d, roles))
                }
                Path::Below(roles) => {
                    (0..edges.len()).find(|&d| edges[d].head == Some(word) && has_role(d, roles))
                }
            }?;
            let edge = [edges[dependent].head.unwrap_or(dependent), dependent];
            let pieces = message.text.iter().map(|piece| self.fill(piece, change, edge));
            analysis.satisfies(sentence, &message.edge, &edge).then(|| pieces.collect())
        };
        self.grammar.slips.advice.messages.iter().find_map(say)
    }

    /// Whether one of the properties is among the fewest in which the old word differs from the new.
    fn has_changed(&self, change: &Change, word: usize, properties: &[Property]) -> bool {
        let (syntax, values) = (&self.grammar.syntax, &self.correction.analysis.values[word]);
        let differences = |entry: &Entry, tuple: usize| {
            let features =
                (0..values.len()).filter(|&a| a != AGR && !entry.values[a].contains(values[a]));
            let dimensions = syntax.differences(tuple, values[AGR]).map(Property::Dimension);
            features.map(Property::Attribute).chain(dimensions).collect::<Vec<_>>()
        };
        let Some(old) = self.grammar.host(&change.old) else { return false };
        let uses = old
            .form
            .entries
            .iter()
            .flat_map(|entry| entry.values[AGR].iter().map(move |tuple| (entry, tuple)));
        let all: Vec<_> = uses.map(|(entry, tuple)| differences(entry, tuple)).collect();
        let fewest = all.iter().map(Vec::len).min();
        all.iter().any(|some| {
            Some(some.len()) == fewest && some.iter().any(|one| properties.contains(one))
        })
    }

    fn fill(&self, piece: &Piece, change: &Change, [head, dependent]: [usize; 2]) -> String {
        let Correction { draft, sentence, analysis } = self.correction;
        let between = |start: usize, end: usize| {
            String::from_iter(sentence.text.chars().take(end).skip(start))
        };
        let (spans, position) =
            (draft.spans(), |token: &Token| draft.position(token.id).unwrap_or(0));
        let (first, next) =
            (position(&self.stretch[0]), position(&self.stretch[self.stretch.len() - 1]));
        match *piece {
            Piece::Literal(ref text) => text.clone(),
            Piece::Old => change.old.clone(),
            Piece::New => draft
                .position(change.focus)
                .map_or(String::new(), |at| draft.tokens[at].text.clone()),
            Piece::Head => sentence.words[head].text.clone(),
            Piece::Dependent => sentence.words[dependent].text.clone(),
            Piece::Phrase => {
                let is_below =
                    |&word: &usize| analysis.path(Tree::Syntax, word).any(|w| w == dependent);
                let start = (0..dependent).rev().take_while(is_below).last().unwrap_or(dependent);
                between(sentence.spans[start].start, sentence.spans[dependent].end)
            }
            Piece::Context => {
                let is_word = |&at: &usize| draft.tokens[at].is_word;
                let start =
                    (0..first).rev().take_while(is_word).take(CONTEXT).last().unwrap_or(first);
                let end = (next..spans.len()).take_while(is_word).take(CONTEXT).last();
                let end = end.unwrap_or(next.saturating_sub(1));
                let before =
                    if start.checked_sub(1).is_some_and(|at| is_word(&at)) { "… " } else { "" };
                let after = if draft.tokens.get(end + 1).is_some_and(|token| token.is_word) {
                    " …"
                } else {
                    ""
                };
                format!("{before}{}{after}", between(spans[start].start, spans[end].end))
            }
            Piece::Value(property) => {
                let name = self.value(dependent, property);
                self.grammar.slips.advice.names.get(name).map_or(name, |name| name).to_owned()
            }
        }
    }

    fn value(&self, word: usize, property: Property) -> &str {
        let (syntax, values) = (&self.grammar.syntax, &self.correction.analysis.values[word]);
        match property {
            Property::Attribute(attribute) => {
                &syntax.attributes[attribute].values[values[attribute]]
            }
            Property::Dimension(dimension) => {
                syntax.value_in(dimension, values[AGR]).unwrap_or_default()
            }
        }
    }
}
