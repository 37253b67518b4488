//! Evaluates a binary condition for a whole row of a matrix at once.

use std::collections::BTreeMap;

use valenz_solver::Mask;

use super::{Binding, Condition, Scope, Word};

/// An atom's address, the variable that stands for the columns, and the values of its other terms.
type Question = (usize, usize, [Option<u32>; 2]);

/// The values of one role, as the columns of its matrices.
pub(crate) struct Columns<'a> {
    words: &'a [Word],
    /// The role without a value.
    open: &'a Binding,
    values: &'a [Binding],
    all: Mask,
    /// Rows ask the same few questions, such as `3 < mod(y)`, again and again.
    answers: BTreeMap<Question, Mask>,
}

impl<'a> Columns<'a> {
    pub fn new(words: &'a [Word], open: &'a Binding, values: &'a [Binding]) -> Self {
        Self { words, open, values, all: Mask::below(values.len()), answers: BTreeMap::new() }
    }

    /// The columns that satisfy each condition, when its given variable stands for them and the
    /// other for `row`.
    pub fn satisfying_all(&mut self, conditions: &[(&'a Condition, usize)], row: &Binding) -> Mask {
        conditions.iter().fold(self.all.clone(), |kept, &(condition, variable)| {
            &kept & &self.satisfying(condition, variable, row)
        })
    }

    fn satisfying(&mut self, condition: &'a Condition, variable: usize, row: &Binding) -> Mask {
        let terms = match condition {
            Condition::All(parts) => {
                let mut kept = self.all.clone();
                for part in parts {
                    kept &= &self.satisfying(part, variable, row);
                    if kept.is_empty() {
                        break;
                    }
                }
                return kept;
            }
            Condition::Any(parts) => {
                let mut found = Mask::new();
                for part in parts {
                    found |= &self.satisfying(part, variable, row);
                    if found == self.all {
                        break;
                    }
                }
                return found;
            }
            Condition::Not(part) => {
                let refuted = self.satisfying(part, variable, row);
                return &self.all - &refuted;
            }
            Condition::Equal(a, b) | Condition::Less(a, b) | Condition::AtMost(a, b) => [a, b],
            Condition::Among(a, _) | Condition::Has(a, _) => [a, a],
        };

        let Self { words, open, values, .. } = *self;
        let scope = |column| Scope {
            words,
            roles: if variable == 0 { [column, row] } else { [row, column] },
        };
        if let Some(truth) = condition.truth(&scope(open)) {
            return if truth { self.all.clone() } else { Mask::new() };
        }
        let known = terms.map(|term| term.value(&scope(open)));
        let question = (std::ptr::from_ref(condition).addr(), variable, known);
        let holds = |&column: &usize| condition.truth(&scope(&values[column])) == Some(true);
        self.answers
            .entry(question)
            .or_insert_with(|| (0..values.len()).filter(holds).collect())
            .clone()
    }
}
