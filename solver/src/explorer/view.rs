//! How a model words its domains and decisions.

use std::collections::HashMap;

use crate::search::choices;
use crate::{Bits, Decision, Domains, IntSet, Var};

/// A worded domain lists this many values at most.
const MOST_WORDS: usize = 200;

type Word<'a> = Box<dyn Fn(i64) -> String + 'a>;
type Describe<'a> = Box<dyn Fn(&Domains) -> String + 'a>;

#[derive(Default)]
pub(super) struct View<'a> {
    pub rows: Vec<Row<'a>>,
    pub decisions: Option<Box<dyn Fn(Decision) -> Option<String> + 'a>>,
    row_of: HashMap<Var, usize>,
}

pub(super) struct Row<'a> {
    name: String,
    source: Source<'a>,
}

enum Source<'a> {
    Variable(Var, Option<Word<'a>>),
    Text(Describe<'a>),
}

impl<'a> View<'a> {
    pub fn add_variable(&mut self, name: String, variable: Var, word: Option<Word<'a>>) {
        self.row_of.entry(variable).or_insert(self.rows.len());
        self.rows.push(Row { name, source: Source::Variable(variable, word) });
    }

    pub fn add_text(&mut self, name: String, describe: Describe<'a>) {
        self.rows.push(Row { name, source: Source::Text(describe) });
    }

    pub fn into_names(self) -> Vec<String> {
        self.rows.into_iter().map(|row| row.name).collect()
    }

    pub fn word(&self, decision: Decision) -> String {
        if let Some(text) = self.decisions.as_ref().and_then(|word| word(decision)) {
            return text;
        }
        let (variable, value) = decision.operands();
        match self.row_of.get(&variable).map(|&row| &self.rows[row]) {
            Some(Row { name, source: Source::Variable(_, Some(word)) }) => {
                decision.worded(name, &word(value))
            }
            Some(Row { name, .. }) => decision.worded(name, &value),
            None => decision.to_string(),
        }
    }
}

impl Row<'_> {
    /// A number that falls whenever the row's domain shrinks, and spares wording it if it has not.
    pub fn measure(&self, domains: &Domains) -> Option<u64> {
        let Source::Variable(variable, _) = self.source else { return None };
        let sizes = match variable {
            Var::Int(_) => 0,
            Var::Set(set) => domains.card_max(set) - domains.card_min(set),
        };
        Some(choices(domains, variable) + sizes)
    }

    pub fn text(&self, domains: &Domains) -> String {
        match self.source {
            Source::Text(ref describe) => describe(domains),
            Source::Variable(variable, None) => domains.describe(variable),
            Source::Variable(Var::Int(x), Some(ref word)) => {
                domains.fixed(x).map_or_else(|| list(&domains.domain(x), word), word)
            }
            Source::Variable(Var::Set(set), Some(ref word)) => {
                let lower = list(&domains.lower(set), word);
                if domains.is_fixed(set) {
                    return lower;
                }
                let (min, max) = (domains.card_min(set), domains.card_max(set));
                format!("{lower} ⊆ · ⊆ {}, size {min}..{max}", list(&domains.upper(set), word))
            }
        }
    }
}

fn list(values: &IntSet, word: &Word) -> String {
    let mut words: Vec<_> = values.iter().take(MOST_WORDS).map(word).collect();
    if values.len() > MOST_WORDS as u64 {
        words.push(format!("and {} more", values.len() - MOST_WORDS as u64));
    }
    format!("{{{}}}", words.join(", "))
}
