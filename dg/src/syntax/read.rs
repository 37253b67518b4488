//! Reads the roles, the principles and the conditions on the root.

use super::{Costs, Label, Layout, Syntax};
use crate::conditions::rules::{Rules, Scope};
use crate::signature::Signature;
use crate::source::document::{Node, Result, Text};

impl Syntax {
    pub fn read<'a>(
        document: &'a Node,
        signature: &Signature,
        layout: Option<Layout<'a>>,
        rules: &mut Rules<'a>,
    ) -> Result<Self> {
        let mut roles = Vec::new();
        for (key, repeats) in [("complements", false), ("modifiers", true)] {
            for (name, node) in document.or_empty(key).pairs()? {
                roles.push(Label {
                    rule: rules.rule(name.text, node.text()?, Scope::Edge)?,
                    repeats,
                });
            }
        }
        let mut principles = Vec::new();
        for (name, node) in document.or_empty("principles").pairs()? {
            principles.push(rules.rule(name.text, node.text()?, Scope::Word)?);
        }
        let mut top = |key| {
            let text = document.text_of(key)?.unwrap_or(Text { text: "true", at: document.at });
            rules.rule(key, text, Scope::Word)
        };
        let (root, fragment) = (top("root")?, top("fragment")?);
        let topology = layout.map(|layout| layout.compile(signature, rules)).transpose()?;
        let costs = Costs::read(document.or_empty("costs"), &roles, &principles)?;
        Ok(Self {
            attributes: signature.attributes.clone(),
            dimensions: signature.dimensions.clone(),
            roles,
            principles,
            root,
            fragment,
            topology,
            costs,
            is_graded: false,
            graded: Default::default(),
            plans: Default::default(),
        })
    }
}
