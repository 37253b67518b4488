//! Evaluates a condition in three values, on all entries of a word at once.

use valenz_solver::Mask;

use super::{Column, Entry, Plan};
use crate::conditions::{Condition, Set, Term, Var};

/// What is known about a word form so far. Each mask is the set of entries that allow something.
pub(super) struct Knowledge<'a> {
    columns: &'a [Column],
    all: Mask,
    /// By role: the entries that require it.
    pub required: Vec<Mask>,
    /// By tree and label.
    pub heads: [Vec<Mask>; 2],
    /// By tree and label.
    pub dependents: [Vec<Mask>; 2],
    pub places: Vec<Mask>,
}

impl<'a> Knowledge<'a> {
    pub fn new(plan: &Plan, columns: &'a [Column], entries: &[Entry]) -> Self {
        let all = Mask::below(entries.len());
        let anything = plan.labels.each_ref().map(|labels| vec![all.clone(); labels.len()]);
        let (mut heads, mut required) = (anything.clone(), vec![Mask::new(); anything[0].len()]);
        for (permitted, role) in heads[0].iter_mut().zip(&plan.labels[0]) {
            if !role.repeats {
                *permitted = Mask::new();
            }
        }
        for (index, entry) in entries.iter().enumerate() {
            entry.permitted.iter().for_each(|role| heads[0][role].insert(index));
            entry.required.iter().for_each(|role| required[role].insert(index));
        }
        let places = vec![all.clone(); plan.places.len()];
        Self { columns, all, required, heads, dependents: anything, places }
    }

    /// The entries of `word` under which the condition may hold, and those under which it must.
    pub fn verdict(&self, condition: &Condition, word: Var) -> (Mask, Mask) {
        let all = &self.all;
        match condition {
            Condition::And(parts) => {
                let mut found = (all.clone(), all.clone());
                for part in parts {
                    let (possible, certain) = self.verdict(part, word);
                    found = (&found.0 & &possible, &found.1 & &certain);
                    if found.0.is_empty() {
                        break;
                    }
                }
                found
            }
            Condition::Or(parts) => {
                let mut found = (Mask::new(), Mask::new());
                for part in parts {
                    let (possible, certain) = self.verdict(part, word);
                    found = (&found.0 | &possible, &found.1 | &certain);
                    if found.1 == *all {
                        break;
                    }
                }
                found
            }
            Condition::Not(inner) => {
                let (possible, certain) = self.verdict(inner, word);
                (all - &certain, all - &possible)
            }
            Condition::Has(attr, values) if attr.word == word => {
                self.columns[attr.attribute].having(values)
            }
            Condition::Labelled(tree, x, labels) if *x == word => {
                self.one_of(&self.dependents[*tree as usize], labels)
            }
            Condition::Placed(x, places) if *x == word => self.one_of(&self.places, places),
            Condition::Empty(set) => {
                let (possible, certain) = self.inhabited(set, word);
                (all - &certain, all - &possible)
            }
            // These hold of one set alone, and of one word alone.
            Condition::Seq(sets) => {
                let (mut one, mut two) = (Mask::new(), Mask::new());
                for (possible, _) in sets.iter().map(|set| self.inhabited(set, word)) {
                    two |= &(&one & &possible);
                    one |= &possible;
                }
                (all.clone(), all - &two)
            }
            Condition::Convex(set) => {
                let others =
                    set.iter().filter(|&term| *term != Term::Only(word)).cloned().collect();
                (all.clone(), all - &self.inhabited(&others, word).0)
            }
            Condition::Exists(_, set, body) => {
                (&self.inhabited(set, word).0 & &self.verdict(body, word).0, Mask::new())
            }
            _ => (all.clone(), Mask::new()),
        }
    }

    fn one_of(&self, choices: &[Mask], wanted: &Mask) -> (Mask, Mask) {
        let (mut inside, mut outside) = (Mask::new(), Mask::new());
        for (label, entries) in choices.iter().enumerate().filter(|(_, e)| !e.is_empty()) {
            *(if wanted.contains(label) { &mut inside } else { &mut outside }) |= entries;
        }
        let certain = &inside - &outside;
        (inside, certain)
    }

    fn inhabited(&self, set: &Set, word: Var) -> (Mask, Mask) {
        let (mut possible, mut certain) = (Mask::new(), Mask::new());
        for term in set {
            match *term {
                Term::Label(tree, label, x) if x == word => {
                    possible |= &self.heads[tree as usize][label];
                    if tree as usize == 0 {
                        certain |= &self.required[label];
                    }
                }
                _ => possible |= &self.all,
            }
        }
        let certain = &certain & &possible;
        (possible, certain)
    }
}
