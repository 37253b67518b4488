//! The list `[[repair.advice]]`: how to tell a learner the reason for an edit.

use hashbrown::HashMap;
use valenz_solver::Mask;

use super::slips::SLIPS;
use crate::conditions::Rule;
use crate::conditions::rules::{Rules, Scope};
use crate::signature::{AGR, Signature, strs};
use crate::source::document::{Node, Result, Text};

pub(crate) struct Advice {
    /// The first that applies is given.
    pub messages: Vec<Message>,
    /// What to call a value.
    pub names: HashMap<String, String>,
}

/// It speaks of the edited word, and of an edge from `h` to `d`, in the corrected sentence.
pub(crate) struct Message {
    pub slips: Mask,
    /// The edit must change one of these, if there are any.
    pub changes: Vec<Property>,
    pub word: Rule,
    pub path: Path,
    pub edge: Rule,
    pub text: Vec<Piece>,
}

/// How to get from the edited word to `d`.
pub(crate) enum Path {
    /// Up, as long as the role is one of these.
    Above(Mask),
    /// Down, to a dependent in one of these roles.
    Below(Mask),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Property {
    Dimension(usize),
    Attribute(usize),
}

#[derive(Clone)]
pub(crate) enum Piece {
    Literal(String),
    Old,
    New,
    Head,
    Dependent,
    /// `d` with what depends on it to its left.
    Phrase,
    /// The corrected words with a neighbour on either side.
    Context,
    /// That of `d`.
    Value(Property),
}

const PIECES: [(&str, Piece); 6] = [
    ("old", Piece::Old),
    ("new", Piece::New),
    ("h", Piece::Head),
    ("d", Piece::Dependent),
    ("phrase", Piece::Phrase),
    ("context", Piece::Context),
];

impl Advice {
    pub fn read<'a>(table: &'a Node, signature: &Signature, rules: &mut Rules<'a>) -> Result<Self> {
        let messages = table.or_empty("advice").list()?.iter();
        let messages = messages.map(|node| Message::read(node, signature, rules));
        let names = table.or_empty("names").pairs()?;
        let names = names.map(|(value, name)| Ok((value.text.into(), name.text()?.text.into())));
        Ok(Self {
            messages: messages.collect::<Result<_>>()?,
            names: names.collect::<Result<_>>()?,
        })
    }
}

impl Message {
    fn read<'a>(node: &'a Node, signature: &Signature, rules: &mut Rules<'a>) -> Result<Self> {
        node.allow(&["slip", "changes", "word", "above", "below", "edge", "text"])?;
        let numbers = |node: &Node, kind, names: &[&str]| -> Result<Mask> {
            node.texts()?.iter().map(|name| name.among(kind, names.iter().copied())).collect()
        };
        let roles = |node| numbers(node, "role", &strs(&signature.roles).collect::<Vec<_>>());
        let path = match (node.get("above"), node.get("below")) {
            (_, None) => Path::Above(roles(node.or_empty("above"))?),
            (None, Some(below)) => Path::Below(roles(below)?),
            (Some(both), _) => return Err(both.at.mistake("give `above` or `below`, not both")),
        };
        let changes = node
            .or_empty("changes")
            .texts()?
            .into_iter()
            .map(|name| Property::named(name, signature, &[]));
        Ok(Self {
            slips: numbers(node.require("slip")?, "slip", &SLIPS.map(|slip| slip.0))?,
            changes: changes.collect::<Result<_>>()?,
            word: rules.of_key(node, "word", "true", Scope::Word)?,
            edge: rules.of_key(node, "edge", "true", Scope::Edge)?,
            text: pieces(node.require("text")?.text()?, signature)?,
            path,
        })
    }
}

impl Property {
    /// `others` are valid names too, but no properties.
    fn named(name: Text, signature: &Signature, others: &[&str]) -> Result<Self> {
        let dimensions = signature.dimensions.iter().map(|dimension| &*dimension.name);
        let attributes = signature.attributes.iter().map(|attribute| &*attribute.name);
        let valid = dimensions.chain(attributes).chain(others.iter().copied());
        let number = name.among("dimension or feature", valid)?;
        match number.checked_sub(signature.dimensions.len()) {
            None => Ok(Self::Dimension(number)),
            Some(AGR) => Err(name.mistake("name one dimension of agreement")),
            Some(attribute) => Ok(Self::Attribute(attribute)),
        }
    }
}

fn pieces(text: Text, signature: &Signature) -> Result<Vec<Piece>> {
    let (mut pieces, mut rest) = (Vec::new(), text.text);
    while let Some((before, open)) = rest.split_once('{') {
        let (name, after) =
            open.split_once('}').ok_or_else(|| text.part(open).mistake("`}` is missing"))?;
        let piece = match PIECES.into_iter().find(|piece| piece.0 == name) {
            Some((_, piece)) => piece,
            None => {
                Piece::Value(Property::named(text.part(name), signature, &PIECES.map(|p| p.0))?)
            }
        };
        pieces.extend([Piece::Literal(before.to_owned()), piece]);
        rest = after;
    }
    pieces.push(Piece::Literal(rest.to_owned()));
    Ok(pieces)
}
