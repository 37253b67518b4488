//! The table `[shown]`: which words really have a dimension of agreement. The others may carry a
//! value for the rules' sake, as a clause that is a subject is in the third person.

use crate::conditions::Rule;
use crate::conditions::rules::{Rules, Scope};
use crate::signature::Signature;
use crate::source::document::{Node, Result};

/// Some dimensions, each with the condition under which it is shown.
pub(super) fn read<'a>(
    table: &'a Node,
    signature: &Signature,
    rules: &mut Rules<'a>,
) -> Result<Vec<(usize, Rule)>> {
    let mut shown = Vec::new();
    for (name, node) in table.pairs()? {
        let dimension = name.among("dimension", signature.dimensions.iter().map(|d| &*d.name))?;
        shown.push((dimension, rules.rule(name.text, node.text()?, Scope::Word)?));
    }
    Ok(shown)
}
