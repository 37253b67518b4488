//! Reads `[topology]`.

use valenz_solver::Mask;

use super::{Label, Landing, Place, Topology};
use crate::conditions::rules::{Rules, Scope};
use crate::signature::{Signature, distinct, strs};
use crate::source::document::{Node, Result, Text};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Place,
    Slot,
    Field,
}

/// The places and fields in their order, with conditions that are still text.
pub(crate) struct Layout<'a> {
    table: &'a Node,
    order: Vec<(Text<'a>, Kind, Text<'a>)>,
}

impl<'a> Layout<'a> {
    /// Reads the order, and adds its names to the signature.
    pub fn declare(table: &'a Node, signature: &mut Signature) -> Result<Self> {
        table.allow(&["order", "places", "slots", "fields", "landing"])?;
        let mut declared = Vec::new();
        for (key, kind) in [("places", Kind::Place), ("slots", Kind::Slot), ("fields", Kind::Field)]
        {
            for (name, condition) in table.or_empty(key).pairs()? {
                declared.push((name, kind, condition.text()?));
            }
        }
        let names = distinct(declared.iter().map(|&(name, ..)| name))?;
        let listed = table.require("order")?.texts()?;
        let in_order = distinct(listed.iter().copied())?;
        let order =
            listed.iter().map(|name| Ok(declared[name.among("place or field", strs(&names))?]));
        let order = order.collect::<Result<Vec<_>>>()?;

        for &(name, ..) in &declared {
            if !strs(&in_order).any(|listed| listed == name.text) {
                return Err(name.mistake(format!("`{}` is missing from `order`", name.text)));
            }
            if strs(&signature.roles).chain(["root"]).any(|role| role == name.text) {
                return Err(name.mistake(format!("`{}` already names a role", name.text)));
            }
        }
        for &(name, kind, _) in &order {
            let names =
                if kind == Kind::Place { &mut signature.places } else { &mut signature.fields };
            names.push(name.text.to_owned());
        }
        if signature.places.is_empty() {
            return Err(table.at.mistake("a topology needs a place in `[topology.places]`"));
        }
        Ok(Self { table, order })
    }

    pub fn compile(self, signature: &Signature, rules: &mut Rules<'a>) -> Result<Topology> {
        let (mut fields, mut places) = (Vec::new(), Vec::new());
        for (name, kind, condition) in self.order {
            if kind == Kind::Place {
                let rule = rules.rule(name.text, condition, Scope::Word)?;
                places.push(Place { rule, fields_before: fields.len() });
            } else {
                let rule = rules.rule(name.text, condition, Scope::Edge)?;
                fields.push(Label { rule, repeats: kind == Kind::Field });
            }
        }
        let landings = self.table.or_empty("landing").list()?.iter();
        let landings = landings.map(|node| landing(node, signature, rules));
        let landings = landings.collect::<Result<Vec<_>>>()?;
        for (role, name) in signature.roles.iter().enumerate() {
            if !landings.iter().any(|landing| landing.roles.contains(role)) {
                let message = format!("the role `{name}` is in no `[[topology.landing]]`");
                return Err(self.table.require("order")?.at.mistake(message));
            }
        }
        Ok(Topology { fields, places, landings, free_field: None })
    }
}

fn landing<'a>(node: &'a Node, signature: &Signature, rules: &mut Rules<'a>) -> Result<Landing> {
    node.allow(&["roles", "fields", "through", "barrier"])?;
    let mask = |list: &Node, kind: &str, names: &[String]| -> Result<Mask> {
        list.texts()?.iter().map(|name| name.among(kind, strs(names))).collect()
    };
    let barrier = node.text_of("barrier")?.map(|text| rules.rule("barrier", text, Scope::Word));
    Ok(Landing {
        roles: mask(node.require("roles")?, "role", &signature.roles)?,
        fields: mask(node.require("fields")?, "field", &signature.fields)?,
        through: mask(node.or_empty("through"), "role", &signature.roles)?,
        barrier: barrier.transpose()?,
    })
}
