//! What a paradigm says, together with what it inherits.

use hashbrown::HashMap;

use crate::signature::Chain;
use crate::source::document::{Node, Result, Text};
use crate::source::limits;

const KEYS: &[&str] =
    &["inherits", "class", "principal", "stems", "forms", "separable", "inseparable"];

/// Keys and values, of which a later one replaces an earlier one with the same key.
pub type Pairs<'a> = Vec<(Text<'a>, Text<'a>)>;

#[derive(Clone, Default)]
pub struct Declaration<'a> {
    pub class: Option<Text<'a>>,
    pub principal: Option<&'a Node>,
    pub stems: Pairs<'a>,
    pub forms: Pairs<'a>,
    pub separable: Pairs<'a>,
    pub inseparable: Pairs<'a>,
    pub is_inherited: bool,
}

impl<'a> Declaration<'a> {
    fn own(node: &'a Node) -> Result<Self> {
        node.allow(KEYS)?.or_empty("separable").allow(&["feature", "detached", "joined"])?;
        let pairs = |key| -> Result<Pairs> {
            let pairs = node.or_empty(key).pairs()?;
            limits::SLOTS.check(pairs.clone().count(), node.at)?;
            pairs.map(|(name, value)| Ok((name, value.text()?))).collect()
        };
        Ok(Self {
            class: node.text_of("class")?,
            principal: node.get("principal"),
            stems: pairs("stems")?,
            forms: pairs("forms")?,
            separable: pairs("separable")?,
            inseparable: pairs("inseparable")?,
            is_inherited: false,
        })
    }

    fn update(&mut self, later: &Self) {
        self.class = later.class.or(self.class);
        self.principal = later.principal.or(self.principal);
        for (pairs, more) in [
            (&mut self.stems, &later.stems),
            (&mut self.forms, &later.forms),
            (&mut self.separable, &later.separable),
            (&mut self.inseparable, &later.inseparable),
        ] {
            for &(key, value) in more {
                match pairs.iter_mut().find(|(earlier, _)| earlier.text == key.text) {
                    Some(pair) => *pair = (key, value),
                    None => pairs.push((key, value)),
                }
            }
        }
    }
}

/// The declarations of all paradigms, in the order of the table.
pub fn declarations(table: &Node) -> Result<Vec<Declaration<'_>>> {
    limits::NAMES.check(table.pairs()?.count(), table.at)?;
    let mut done = HashMap::new();
    for (name, _) in table.pairs()? {
        declare(name, table, &mut Chain::default(), &mut done)?;
    }
    Ok(table.pairs()?.filter_map(|(name, _)| done.remove(name.text)).collect())
}

fn declare<'a>(
    name: Text<'a>,
    table: &'a Node,
    chain: &mut Chain<'a>,
    done: &mut HashMap<&'a str, Declaration<'a>>,
) -> Result<()> {
    if done.contains_key(name.text) {
        return Ok(());
    }
    let names = table.pairs()?.map(|(name, _)| name.text);
    let node = table.get(name.text).ok_or_else(|| name.unknown("paradigm", names))?;
    let own = Declaration::own(node)?;
    let mut declaration = Declaration::default();
    chain.enter(name.text, name.at)?;
    for parent in node.or_empty("inherits").texts()? {
        declare(parent, table, chain, done)?;
        done.entry(parent.text).and_modify(|parent| parent.is_inherited = true);
        declaration.update(&done[parent.text]);
        limits::STEMS.check(declaration.stems.len(), parent.at)?;
        limits::SLOTS.check(declaration.forms.len(), parent.at)?;
    }
    chain.leave();
    declaration.update(&own);
    done.insert(name.text, declaration);
    Ok(())
}
