//! A reading as phrases, each with one content word. `has been sleeping` is one phrase.

use valenz_text::{Error, printable};

use crate::conditions::Tree;
use crate::grammar::semantics::{Kind, Link, Relation, Semantics};
use crate::search::Reading;

pub(super) struct Phrase<'g> {
    /// The operators that lead to the content word, such as modals. The outermost is first.
    pub operators: Vec<Word<'g>>,
    pub content: Word<'g>,
    pub is_island: bool,
    /// Those of all its words, in the order of the table's relations.
    pub dependents: Vec<(&'g Relation, Phrase<'g>)>,
}

pub(super) struct Word<'g> {
    pub position: usize,
    pub kind: Kind,
    /// With the labels of its parts.
    pub label: String,
    /// For a noun without a determiner.
    pub quantifier: &'g str,
    pub has_gap: bool,
    spelling: &'g str,
}

impl Word<'_> {
    pub fn lacks(&self, construction: &str) -> Error {
        lacks(construction, self.spelling)
    }
}

fn lacks(construction: &str, spelling: &str) -> Error {
    Error::new(format!("the table [scope] lacks {construction}, at \"{}\"", printable(spelling)))
}

/// A dependent, with the number of its relation.
type Edge = (usize, usize);

impl<'g> Phrase<'g> {
    pub fn of(reading: &Reading<'g>, table: &'g Semantics, top: usize) -> Result<Self, Error> {
        let (mut operators, mut edges, mut is_island) = (Vec::new(), Vec::new(), false);
        let heads_island = |word| reading.satisfies(&table.island, word, word);
        let mut position = top;
        let content = loop {
            let (word, mut below) = Word::of(reading, table, position)?;
            is_island |= heads_island(position);
            // An operator such as `seem` has a non-finite clause as its content.
            let is_content =
                |&mut (relation, below): &mut Edge| match table.relations[relation].link {
                    Ok(Link::Clause) => word.kind == Kind::Operator && !heads_island(below),
                    ref link => *link == Ok(Link::Content),
                };
            let contents: Vec<_> = below.extract_if(.., is_content).collect();
            edges.extend(below);
            position = match (&contents[..], word.kind) {
                ([], _) => break word,
                (&[(_, next)], Kind::Silent) => next,
                (&[(_, next)], Kind::Operator) => {
                    operators.push(word);
                    next
                }
                _ => return Err(word.lacks("a meaning for this word with its complement")),
            };
        };
        edges.sort_unstable();
        let dependent = |(relation, word): Edge| {
            Self::of(reading, table, word).map(|phrase| (&table.relations[relation], phrase))
        };
        let dependents = edges.into_iter().map(dependent).collect::<Result<_, _>>()?;
        Ok(Self { operators, content, is_island, dependents })
    }

    pub fn linked(&self, link: Link) -> impl Iterator<Item = &Self> {
        let dependents = self.dependents.iter();
        dependents.filter(move |(relation, _)| relation.link == Ok(link)).map(|(_, phrase)| phrase)
    }

    /// Whether it is just its content word.
    pub fn is_bare(&self) -> bool {
        self.operators.is_empty() && self.dependents.is_empty()
    }
}

impl<'g> Word<'g> {
    /// Also returns the dependents that are no parts of it.
    fn of(
        reading: &Reading<'g>,
        table: &'g Semantics,
        position: usize,
    ) -> Result<(Self, Vec<Edge>), Error> {
        let mut edges = edges(reading, table, position)?;
        let spelling = spelling(reading, position);
        let entry =
            &reading.sentence.words[position].form.entries[reading.analysis.entries[position]];
        let sense = table.words.iter().find(|sense| {
            let fits = sense.lemmas.is_empty() || sense.lemmas.iter().any(|l| *l == *entry.lemma);
            fits && reading.satisfies(&sense.when, position, position)
        });
        let sense = sense.ok_or_else(|| lacks("a meaning for this word", spelling))?;
        let kind = *sense.kind.as_ref().map_err(|construction| lacks(construction, spelling))?;

        let own = sense.label.as_deref().unwrap_or(&entry.lemma);
        let mut labels = vec![(position, own.to_owned())];
        for (_, part) in edges.extract_if(.., |edge| table.relations[edge.0].link == Ok(Link::Part))
        {
            match Self::of(reading, table, part)? {
                (word, below) if !below.is_empty() => {
                    return Err(word.lacks("a phrase as part of a word"));
                }
                (word, _) if word.kind == Kind::Silent => {}
                (word, _) if kind == Kind::Silent => {
                    return Err(word.lacks("a part of a silent word"));
                }
                (word, _) => labels.push((part, word.label)),
            }
        }
        labels.sort_unstable();
        let word = Self {
            position,
            kind,
            label: labels.into_iter().map(|label| label.1).collect::<Vec<_>>().join("_"),
            quantifier: sense.quantifier.as_deref().unwrap_or(&entry.lemma),
            has_gap: reading.satisfies(&table.gap, position, position),
            spelling,
        };
        Ok((word, edges))
    }
}

fn edges(reading: &Reading, table: &Semantics, head: usize) -> Result<Vec<Edge>, Error> {
    let edge = |word: usize| {
        let role = reading.analysis.edges[Tree::Syntax as usize][word].label;
        let fits = |rule: &Relation| {
            rule.roles.contains(role) && reading.satisfies(&rule.when, head, word)
        };
        let found = table.relations.iter().position(fits);
        match found.map(|number| (number, &table.relations[number].link)) {
            Some((number, Ok(_))) => Ok((number, word)),
            Some((_, Err(construction))) => Err(lacks(construction, spelling(reading, word))),
            None => {
                Err(lacks(&format!("the role `{}`", reading.role(word)), spelling(reading, word)))
            }
        }
    };
    (0..reading.sentence.words.len())
        .filter(|&word| reading.head(word) == Some(head))
        .map(edge)
        .collect()
}

fn spelling<'s>(reading: &Reading<'s>, word: usize) -> &'s str {
    reading.sentence.words().nth(word).unwrap_or_default()
}
