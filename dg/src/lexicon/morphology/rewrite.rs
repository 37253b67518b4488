//! Rules of the form `OLD > NEW / LEFT _ RIGHT`.

use super::pattern::{Letters, Pattern};
use super::template::END;
use crate::lexicon::case::{fold, is_capitalised, push_recased};
use crate::source::document::{Node, Result, Text};

pub enum Rewrite {
    Rules(Vec<Rule>),
    /// Changes the case of the first letter.
    Recase {
        upper: bool,
    },
    Clear,
}

pub struct Rule {
    old: Vec<char>,
    new: Vec<String>,
    left: Pattern,
    /// The left context reaches the start of the word.
    anchored: bool,
    right: Pattern,
}

impl Rewrite {
    /// The declared rewrites, then the built-in ones, each with its name.
    pub fn read_all(document: &Node) -> Result<(Vec<&str>, Vec<Self>)> {
        let letters = Letters::read(document.or_empty("letters"))?;
        let mut all = Vec::new();
        for (name, rules) in document.or_empty("rewrites").pairs()? {
            let rules = rules.texts()?.into_iter().map(|rule| Rule::read(rule, &letters));
            all.push((name.text, Self::Rules(rules.collect::<Result<_>>()?)));
        }
        all.push(("upper", Self::Recase { upper: true }));
        all.push(("lower", Self::Recase { upper: false }));
        all.push(("clear", Self::Clear));
        Ok(all.into_iter().unzip())
    }

    /// Whether it has a rule for the start of a word that makes the word longer.
    pub fn adds_prefix(&self) -> bool {
        let Self::Rules(rules) = self else { return false };
        let mut initial = rules.iter().filter(|rule| rule.anchored && rule.left.ends("", true));
        initial.any(|rule| rule.new.iter().any(|new| new.chars().count() > rule.old.len()))
    }

    /// Appends each result, followed by [`END`].
    pub fn apply(&self, word: &str, out: &mut String) {
        match self {
            Self::Rules(rules) if rules.iter().any(|rule| rule.apply(word, out)) => return,
            Self::Rules(_) => out.push_str(word),
            Self::Recase { upper } => push_recased(out, word, *upper),
            Self::Clear => {}
        }
        out.push(END);
    }
}

impl Rule {
    fn read(text: Text, letters: &Letters) -> Result<Self> {
        let malformed = || text.mistake("a rule is `OLD > NEW` or `OLD > NEW / LEFT _ RIGHT`");
        let nothing = text.part(&text.text[..0]);
        let (change, (left, right)) = match text.split_once(" / ") {
            Some((change, context)) => (change, context.split_once("_").ok_or_else(malformed)?),
            None => (text, (nothing, nothing)),
        };
        let (old, new) = change.split_once(">").ok_or_else(malformed)?;
        if [old, new].iter().any(|side| side.text.contains(char::is_whitespace)) {
            return Err(malformed());
        }
        let spelled =
            |letters: &str| if letters == "0" { String::new() } else { letters.to_owned() };
        let unanchored = left.text.strip_prefix('#');
        Ok(Self {
            old: spelled(old.text).chars().map(fold).collect(),
            new: new.text.split('/').filter(|&new| new != "-").map(spelled).collect(),
            left: Pattern::read(unanchored.map_or(left, |rest| left.part(rest)), letters)?,
            anchored: unanchored.is_some(),
            right: Pattern::read(right, letters)?,
        })
    }

    /// Applies the rule at its rightmost match, if it has one.
    fn apply(&self, word: &str, out: &mut String) -> bool {
        let (mut states, mut front) = (self.right.start(), word.chars());
        while states != 0 {
            if self.right.accepts(states)
                && let Some(left) = self.without_old(front.as_str())
                && self.left.ends(left, self.anchored)
            {
                let (old, right) = word[left.len()..].split_at(front.as_str().len() - left.len());
                self.new.iter().for_each(|new| replace(left, old, new, right, out));
                return true;
            }
            states = front.next_back().map_or(0, |letter| self.right.step(states, letter));
        }
        false
    }

    fn without_old<'w>(&self, front: &'w str) -> Option<&'w str> {
        let mut letters = front.chars();
        let ends_in_old =
            self.old.iter().rev().all(|&old| letters.next_back().map(fold) == Some(old));
        ends_in_old.then_some(letters.as_str())
    }
}

fn replace(left: &str, old: &str, new: &str, right: &str, out: &mut String) {
    out.push_str(left);
    let mut previous = left.chars().next_back();
    for (at, letter) in new.char_indices() {
        match letter {
            '&' => out.extend(previous),
            _ if at == 0 && is_capitalised(old) => out.extend(letter.to_uppercase()),
            _ => out.push(letter),
        }
        previous = if letter == '&' { previous } else { Some(letter) };
    }
    out.push_str(right);
    out.push(END);
}
