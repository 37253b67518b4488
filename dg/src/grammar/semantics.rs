//! The table `[scope]` of a grammar: what words and edges mean.

use valenz_solver::Mask;

use crate::conditions::Rule;
use crate::conditions::rules::{Rules, Scope};
use crate::source::document::{Node, Result, Text};

pub(crate) struct Semantics {
    /// The first that fits a word decides.
    pub words: Vec<Sense>,
    /// The first that fits an edge decides. Arguments come in this order.
    pub relations: Vec<Relation>,
    /// No quantifier or operator leaves the phrase of such a word.
    pub island: Rule,
    /// Such a word has the antecedent of its relative clause as an object.
    pub gap: Rule,
}

/// A meaning, or the name of a construction that has none.
pub(crate) type Meaning<T> = std::result::Result<T, String>;

pub(crate) struct Sense {
    pub when: Rule,
    /// Any lemma fits if there are none.
    pub lemmas: Vec<String>,
    pub kind: Meaning<Kind>,
    /// It replaces the lemma.
    pub label: Option<String>,
    /// That of a noun without a determiner.
    pub quantifier: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Silent,
    Name,
    Noun,
    /// It stands for the noun that its relative clause modifies.
    Relative,
    /// It stands for the subject.
    Reflexive,
    Predicate,
    /// A predicate whose subject is its second argument.
    Passive,
    Operator,
}

const KINDS: [(&str, Kind); 8] = [
    ("silent", Kind::Silent),
    ("name", Kind::Name),
    ("noun", Kind::Noun),
    ("relative", Kind::Relative),
    ("reflexive", Kind::Reflexive),
    ("predicate", Kind::Predicate),
    ("passive", Kind::Passive),
    ("operator", Kind::Operator),
];

pub(crate) struct Relation {
    pub roles: Mask,
    pub when: Rule,
    pub link: Meaning<Link>,
    /// The predicate that relates an argument to its head, if the head does not take it itself.
    pub label: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Link {
    /// The dependent is what its silent or operator head is about.
    Content,
    /// The dependent belongs to its head's label.
    Part,
    Determiner,
    Subject,
    Argument,
    /// An argument that is the subject of the head's clause too.
    Controller,
    /// Only the subject of that clause.
    Raised,
    Clause,
    Modifier,
    Relative,
}

const LINKS: [(&str, Link); 10] = [
    ("content", Link::Content),
    ("part", Link::Part),
    ("determiner", Link::Determiner),
    ("subject", Link::Subject),
    ("argument", Link::Argument),
    ("controller", Link::Controller),
    ("raised", Link::Raised),
    ("clause", Link::Clause),
    ("modifier", Link::Modifier),
    ("relative", Link::Relative),
];

impl Semantics {
    pub fn read<'a>(table: &'a Node, roles: &[&str], rules: &mut Rules<'a>) -> Result<Self> {
        table.allow(&["words", "relations", "island", "gap"])?;
        let (words, relations) = (table.require("words")?, table.require("relations")?);
        let words = words.list()?.iter().map(|node| Sense::read(node, rules));
        let words = words.collect::<Result<_>>()?;
        let relations = relations.list()?.iter().map(|node| Relation::read(node, roles, rules));
        Ok(Self {
            words,
            relations: relations.collect::<Result<_>>()?,
            island: rules.of_key(table, "island", "false", Scope::Word)?,
            gap: rules.of_key(table, "gap", "false", Scope::Word)?,
        })
    }
}

impl Sense {
    fn read<'a>(table: &'a Node, rules: &mut Rules<'a>) -> Result<Self> {
        table.allow(&["when", "lemma", "is", "lacks", "label", "quantifier"])?;
        let lemmas = table.or_empty("lemma").texts()?.into_iter().flat_map(Text::words);
        Ok(Self {
            when: rules.of_key(table, "when", "true", Scope::Word)?,
            lemmas: lemmas.map(|lemma| lemma.text.to_owned()).collect(),
            kind: meaning(table, &KINDS)?,
            label: string(table, "label")?,
            quantifier: string(table, "quantifier")?,
        })
    }
}

impl Relation {
    fn read<'a>(table: &'a Node, roles: &[&str], rules: &mut Rules<'a>) -> Result<Self> {
        table.allow(&["role", "when", "is", "lacks", "label"])?;
        let names = table.require("role")?.texts()?.into_iter().flat_map(Text::words);
        let link = meaning(table, &LINKS)?;
        if let Some(label) = table.get("label").filter(|_| link != Ok(Link::Argument)) {
            return Err(label.at.mistake("`label` goes with `is = \"argument\"` only"));
        }
        let numbers = names.map(|name| name.among("role", roles.iter().copied()));
        Ok(Self {
            roles: numbers.collect::<Result<_>>()?,
            when: rules.of_key(table, "when", "true", Scope::Edge)?,
            link,
            label: string(table, "label")?,
        })
    }
}

fn string(table: &Node, key: &str) -> Result<Option<String>> {
    Ok(table.text_of(key)?.map(|value| value.text.to_owned()))
}

fn meaning<T: Copy>(table: &Node, options: &[(&str, T)]) -> Result<Meaning<T>> {
    match (table.text_of("is")?, string(table, "lacks")?) {
        (Some(name), None) => {
            Ok(Ok(options[name.among("meaning", options.iter().map(|option| option.0))?].1))
        }
        (None, Some(construction)) => Ok(Err(construction)),
        _ => Err(table.at.mistake("expected either `is` or `lacks`")),
    }
}
