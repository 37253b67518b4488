//! The table `[ud]` of a grammar.

use valenz_solver::Mask;

use crate::conditions::rules::{Rules, Scope};
use crate::conditions::{Condition, Rule};
use crate::conllu::{BLANK, features};
use crate::source::document::{Node, Result, Text};

pub(crate) struct Mapping {
    pub upos: Vec<(String, Rule)>,
    pub feats: Vec<(String, Rule)>,
    pub relations: Vec<Relation>,
    pub contractions: Vec<Contraction>,
    pub split_hyphens: bool,
    /// These keep their hyphen even so. They are in lower case.
    pub prefixes: Vec<String>,
}

pub(crate) struct Relation {
    pub roles: Mask,
    pub deprel: String,
    pub when: Rule,
    pub head: Rule,
    pub dependent: Rule,
    /// It has `head` or `dependent`.
    pub is_late: bool,
    pub invert: bool,
    pub stay: bool,
    pub beside: bool,
    pub under: Option<usize>,
}

pub(crate) struct Contraction {
    /// In lower case.
    pub forms: Vec<String>,
    pub when: Rule,
    pub words: [String; 2],
    /// The columns of the second word.
    pub lemma: String,
    pub upos: String,
    pub feats: String,
    pub deprel: String,
}

/// Text that can stand in a column.
fn cell(text: Text) -> Result<String> {
    if text.text.is_empty() || text.text.contains(char::is_whitespace) {
        return Err(text.mistake("expected a value without spaces"));
    }
    Ok(text.text.to_owned())
}

fn pairs<'a>(list: &'a Node, rules: &mut Rules<'a>) -> Result<Vec<(String, Rule)>> {
    let pair = |node: &'a Node| match node.list()? {
        [value, when] => {
            let value = cell(value.text()?)?;
            rules.rule(&value, when.text()?, Scope::Word).map(|rule| (value, rule))
        }
        _ => Err(node.at.mistake("expected a pair: [\"value\", \"condition\"]")),
    };
    list.list()?.iter().map(pair).collect()
}

impl Mapping {
    pub fn read<'a>(table: &'a Node, roles: &[&str], rules: &mut Rules<'a>) -> Result<Self> {
        table.allow(&[
            "upos",
            "feats",
            "relations",
            "contractions",
            "split_hyphens",
            "prefixes",
            "scores",
        ])?;
        let relations = table.or_empty("relations").list()?.iter();
        let contractions = table.or_empty("contractions").list()?.iter();
        let prefixes = table.or_empty("prefixes").texts()?.into_iter().flat_map(Text::words);
        Ok(Self {
            upos: pairs(table.or_empty("upos"), rules)?,
            feats: pairs(table.or_empty("feats"), rules)?,
            relations: relations
                .map(|node| Relation::read(node, roles, rules))
                .collect::<Result<_>>()?,
            contractions: contractions
                .map(|node| Contraction::read(node, rules))
                .collect::<Result<_>>()?,
            split_hyphens: table.flag_of("split_hyphens")?,
            prefixes: prefixes.map(|prefix| prefix.text.to_lowercase()).collect(),
        })
    }
}

impl Relation {
    fn read<'a>(table: &'a Node, roles: &[&str], rules: &mut Rules<'a>) -> Result<Self> {
        table.allow(&[
            "role",
            "deprel",
            "when",
            "head",
            "dependent",
            "invert",
            "stay",
            "beside",
            "under",
        ])?;
        let role = |name: Text| name.among("role", roles.iter().copied());
        let invert = table.flag_of("invert")?;
        for key in ["head", "dependent", "stay", "beside"] {
            if let Some(node) = table.get(key).filter(|_| invert) {
                return Err(node.at.mistake(format!("`{key}` does not go with `invert`")));
            }
        }
        let names = table.require("role")?.texts()?.into_iter().flat_map(Text::words);
        Ok(Self {
            roles: names.map(role).collect::<Result<_>>()?,
            deprel: cell(table.require("deprel")?.text()?)?,
            when: rules.of_key(table, "when", "true", Scope::Edge)?,
            head: rules.of_key(table, "head", "true", Scope::Word)?,
            dependent: rules.of_key(table, "dependent", "true", Scope::Word)?,
            is_late: table.get("head").or(table.get("dependent")).is_some(),
            invert,
            stay: table.flag_of("stay")?,
            beside: table.flag_of("beside")?,
            under: table.text_of("under")?.map(role).transpose()?,
        })
    }
}

impl Contraction {
    fn read<'a>(table: &'a Node, rules: &mut Rules<'a>) -> Result<Self> {
        table.allow(&["form", "when", "words", "lemma", "upos", "feats", "deprel"])?;
        let words = table.require("words")?.text()?;
        let parts: Vec<_> = words.words().map(|word| word.text.to_owned()).collect();
        let forms = table.require("form")?.texts()?.into_iter().flat_map(Text::words);
        let column = |key| table.text_of(key)?.map_or(Ok(BLANK.to_owned()), cell);
        Ok(Self {
            forms: forms.map(|form| form.text.to_lowercase()).collect(),
            when: rules.of_key(table, "when", "true", Scope::Word)?,
            words: parts.try_into().map_err(|_| words.mistake("expected two words"))?,
            lemma: column("lemma")?,
            upos: column("upos")?,
            feats: column("feats")?,
            deprel: cell(table.require("deprel")?.text()?)?,
        })
    }
}

impl Mapping {
    /// The condition under which a word gets this UPOS.
    pub fn has_upos(&self, upos: &str) -> Condition {
        first_is(self.upos.iter().map(|(value, rule)| (value == upos, rule)), upos == "X")
    }

    /// The condition under which a word gets no other value of a feature.
    pub fn admits(&self, feature: &str, values: &str) -> Condition {
        let rules = self.feats.iter().filter_map(|(feats, rule)| {
            let (_, value) = features(feats).find(|&(name, _)| name == feature)?;
            Some((value.split(',').any(|value| values.split(',').any(|v| v == value)), rule))
        });
        first_is(rules, true)
    }
}

/// The first rule that holds is a wanted one; `otherwise` decides if none holds.
fn first_is<'a>(rules: impl Iterator<Item = (bool, &'a Rule)>, otherwise: bool) -> Condition {
    let rules: Vec<_> = rules.collect();
    let deciding = rules.iter().rposition(|rule| rule.0 != otherwise).map_or(0, |last| last + 1);
    let holds = |(_, rule): &(bool, &Rule)| {
        Condition::And(rule.conjuncts.iter().map(|c| c.condition.clone()).collect())
    };
    let last = if otherwise { Condition::And(Vec::new()) } else { Condition::Or(Vec::new()) };
    rules[..deciding].chunk_by(|a, b| a.0 == b.0).rfold(last, |later, alike| {
        let any = Condition::Or(alike.iter().map(holds).collect());
        match alike[0].0 {
            true => Condition::Or(vec![any, later]),
            false => Condition::And(vec![Condition::Not(any.into()), later]),
        }
    })
}
