//! The context of a rewrite rule, matched from right to left.

use hashbrown::HashMap;
use valenz_solver::Mask;

use crate::lexicon::case::fold;
use crate::source::document::{Node, Result, Text};
use crate::source::limits;

/// The classes in `[letters]`.
pub struct Letters(HashMap<char, Mask>);

fn letter_set(letters: &str) -> Mask {
    letters.chars().filter(|c| !c.is_whitespace()).map(|c| fold(c) as usize).collect()
}

impl Letters {
    pub fn read(table: &Node) -> Result<Self> {
        let class = |(name, letters): (Text, &Node)| {
            let capital = name.text.parse::<char>().ok().filter(|c| c.is_uppercase());
            let capital = capital
                .ok_or_else(|| name.mistake("a class of letters is named by one capital"))?;
            Ok((capital, letter_set(letters.text()?.text)))
        };
        table.pairs()?.map(class).collect::<Result<_>>().map(Self)
    }
}

/// Bit `i` says that the last `i` items may have been matched.
pub type States = u64;

#[derive(Default)]
pub struct Pattern {
    /// From right to left. `None` matches any letter.
    items: Vec<Option<Mask>>,
    skippable: States,
    repeatable: States,
}

impl Pattern {
    pub fn read(text: Text, letters: &Letters) -> Result<Self> {
        let mut pattern = Self::default();
        let mut rest = text.text.trim_start();
        while let Some(c) = rest.chars().next() {
            let here = text.part(rest);
            rest = &rest[c.len_utf8()..];
            let item = match c {
                '.' => None,
                '[' => {
                    let (inside, after) =
                        rest.split_once(']').ok_or_else(|| here.mistake("`]` is missing"))?;
                    rest = after;
                    Some(letter_set(inside))
                }
                '*' | '?' | '#' | ']' | '_' | '(' | ')' | '|' => {
                    return Err(here.mistake(format!("`{c}` cannot stand here in a context")));
                }
                _ if c.is_uppercase() => {
                    let missing = || here.mistake(format!("`{c}` is not declared in `[letters]`"));
                    Some(letters.0.get(&c).ok_or_else(missing)?.clone())
                }
                _ => Some(Mask::only(c as usize)),
            };
            pattern.items.insert(0, item);
            limits::CONTEXT.check(pattern.items.len(), here.at)?;
            pattern.repeatable = pattern.repeatable << 1 | u64::from(rest.starts_with('*'));
            pattern.skippable = pattern.skippable << 1 | u64::from(rest.starts_with(['*', '?']));
            rest = rest.strip_prefix(['*', '?']).unwrap_or(rest).trim_start();
        }
        Ok(pattern)
    }

    pub fn start(&self) -> States {
        self.skipping(1)
    }

    pub fn accepts(&self, states: States) -> bool {
        states >> self.items.len() != 0
    }

    /// The states after one more letter to the left. None are left if it does not fit.
    pub fn step(&self, states: States, letter: char) -> States {
        let letter = fold(letter) as usize;
        let (mut waiting, mut fitting) = (states & !(1 << self.items.len()), 0);
        while waiting != 0 {
            let item = waiting.trailing_zeros() as usize;
            waiting &= waiting - 1;
            let fits = self.items[item].as_ref().is_none_or(|letters| letters.contains(letter));
            fitting |= u64::from(fits) << item;
        }
        self.skipping(fitting << 1 | fitting & self.repeatable)
    }

    /// Whether the pattern matches an end of `text`, or all of it.
    pub fn ends(&self, text: &str, whole: bool) -> bool {
        let mut states = self.start();
        for letter in text.chars().rev() {
            if states == 0 || !whole && self.accepts(states) {
                break;
            }
            states = self.step(states, letter);
        }
        self.accepts(states)
    }

    fn skipping(&self, mut states: States) -> States {
        while (states & self.skippable) << 1 & !states != 0 {
            states |= (states & self.skippable) << 1;
        }
        states
    }
}
