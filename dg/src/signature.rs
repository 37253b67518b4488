//! The names that a grammar declares: categories, agreement, features, roles, fields and places.

use hashbrown::HashSet;
use valenz_solver::Mask;

use crate::source::document::{At, Node, Result, Text, Value};
use crate::source::limits;
use crate::source::scanner::Scanner;

/// The attribute that holds a word's category.
pub(crate) const CAT: usize = 0;
/// The attribute that holds a word's agreement tuple.
pub(crate) const AGR: usize = 1;

/// Something of which each word takes one value.
#[derive(Clone)]
pub(crate) struct Attribute {
    pub name: String,
    /// An agreement tuple's name is its values, separated by spaces.
    pub values: Vec<String>,
}

/// One factor of the agreement tuples.
#[derive(Clone)]
pub(crate) struct Dimension {
    pub name: String,
    pub values: Vec<String>,
    /// For each value, the tuples that have it.
    pub tuples: Vec<Mask>,
}

pub(crate) struct Signature {
    pub attributes: Vec<Attribute>,
    pub dimensions: Vec<Dimension>,
    /// For each attribute, the values of an entry that does not mention it.
    pub defaults: Vec<Mask>,
    /// Complements, then modifiers.
    pub roles: Vec<String>,
    pub complements: usize,
    pub fields: Vec<String>,
    pub places: Vec<String>,
}

/// The category, a feature, the agreement tuple or one of its dimensions.
#[derive(Clone, Copy)]
pub(crate) struct Property<'a> {
    pub name: &'a str,
    pub attribute: usize,
    pub values: &'a [String],
    /// For a dimension, the tuples that have each value.
    tuples: Option<&'a [Mask]>,
}

impl Property<'_> {
    pub fn is_dimension(&self) -> bool {
        self.tuples.is_some()
    }

    /// The values of the attribute under which the property has its value number `value`.
    pub fn mask(&self, value: usize) -> Mask {
        self.tuples.map_or_else(|| Mask::only(value), |tuples| tuples[value].clone())
    }

    /// The number of a value.
    pub fn number(&self, value: Text) -> Result<usize> {
        self.values.iter().position(|name| name == value.text).ok_or_else(|| {
            let kind = format!("value of {}", self.name);
            value.unknown(if self.attribute == CAT { "category" } else { &kind }, strs(self.values))
        })
    }

    /// The mask for any of these values.
    pub fn any_of(&self, values: &[Text]) -> Result<Mask> {
        values.iter().try_fold(Mask::new(), |all, &one| Ok(&all | &self.mask(self.number(one)?)))
    }
}

pub(crate) fn strs(names: &[String]) -> impl Iterator<Item = &str> + Clone {
    names.iter().map(String::as_str)
}

/// Checks that the names differ from each other and are not too many.
pub(crate) fn distinct<'a>(names: impl IntoIterator<Item = Text<'a>>) -> Result<Vec<String>> {
    let mut seen = HashSet::new();
    let check = |name: Text<'a>| {
        if !seen.insert(name.text) {
            return Err(name.mistake(format!("`{}` is declared twice", name.text)));
        }
        limits::NAMES.check(seen.len(), name.at).map(|()| name.text.to_owned())
    };
    names.into_iter().map(check).collect()
}

/// The values of something of which each word takes one.
fn value_list(node: &Node) -> Result<Vec<String>> {
    let values = distinct(node.texts()?)?;
    if values.is_empty() { Err(node.at.mistake("the list needs a value")) } else { Ok(values) }
}

impl Signature {
    /// Reads everything but the fields and places.
    pub fn read(document: &Node) -> Result<Self> {
        let complements = document.or_empty("complements").pairs()?;
        let roles = complements.clone().chain(document.or_empty("modifiers").pairs()?);
        let mut signature = Self {
            attributes: Vec::new(),
            dimensions: Vec::new(),
            defaults: Vec::new(),
            roles: distinct(roles.map(|(name, _)| name))?,
            complements: complements.count(),
            fields: Vec::new(),
            places: Vec::new(),
        };
        signature.add_attribute("cat", value_list(document.require("categories")?)?);
        signature.add_attribute("agr", vec![String::new()]);
        signature.read_agreement(document.or_empty("agreement"))?;
        for (name, node) in document.or_empty("features").pairs()? {
            signature.read_feature(name, node)?;
        }
        Ok(signature)
    }

    fn add_attribute(&mut self, name: &str, values: Vec<String>) {
        self.defaults.push(Mask::below(values.len()));
        self.attributes.push(Attribute { name: name.to_owned(), values });
    }

    /// Checks that a new property or named condition can be told from the properties.
    pub fn check_free(&self, name: Text) -> Result<()> {
        match self.property(name.text) {
            Some(_) => Err(name.mistake(format!("`{}` already names a property", name.text))),
            None => Ok(()),
        }
    }

    fn read_agreement(&mut self, table: &Node) -> Result<()> {
        let (mut count, mut all_values) = (1, Vec::new());
        for (name, node) in table.pairs()? {
            self.check_free(name)?;
            let values = value_list(node)?;
            all_values.extend(node.texts()?);
            count *= values.len();
            limits::TUPLES.check(count, name.at)?;
            self.dimensions.push(Dimension { name: name.text.to_owned(), values, tuples: vec![] });
            limits::FEATURES.check(self.dimensions.len(), name.at)?;
        }
        distinct(all_values)?;

        // The last dimension varies fastest.
        let mut names = vec![Vec::new(); count];
        let mut stride = count;
        for Dimension { values, tuples, .. } in &mut self.dimensions {
            stride /= values.len();
            tuples.resize(values.len(), Mask::new());
            for (tuple, name) in names.iter_mut().enumerate() {
                let value = tuple / stride % values.len();
                tuples[value].insert(tuple);
                name.push(values[value].as_str());
            }
        }
        self.attributes[AGR].values = names.iter().map(|values| values.join(" ")).collect();
        self.defaults[AGR] = Mask::below(count);
        Ok(())
    }

    fn read_feature(&mut self, name: Text, node: &Node) -> Result<()> {
        self.check_free(name)?;
        limits::FEATURES.check(self.attributes.len() - 1, name.at)?;
        let values = match node.value {
            Value::Table(_) => self.borrowed_values(node.allow(&["values", "like", "default"])?)?,
            _ => value_list(node)?,
        };
        self.add_attribute(name.text, values);
        if let Some(default) = node.get("default") {
            let feature = self.need_property(name)?;
            let attribute = feature.attribute;
            value_list(default)?;
            self.defaults[attribute] = feature.any_of(&default.texts()?)?;
        }
        Ok(())
    }

    fn borrowed_values(&self, feature: &Node) -> Result<Vec<String>> {
        let Some(like) = feature.text_of("like")? else {
            return value_list(feature.require("values")?);
        };
        let borrowed = strs(self.need_property(like)?.values).map(|text| Text { text, ..like });
        distinct(borrowed.chain(feature.or_empty("values").texts()?))
    }

    pub fn properties(&self) -> impl Iterator<Item = Property<'_>> {
        let attributes = self.attributes.iter().enumerate().map(|(attribute, declared)| Property {
            name: &declared.name,
            attribute,
            values: &declared.values,
            tuples: None,
        });
        attributes.chain(self.dimensions.iter().map(|Dimension { name, values, tuples }| {
            Property { name, attribute: AGR, values, tuples: Some(tuples) }
        }))
    }

    pub fn property(&self, name: &str) -> Option<Property<'_>> {
        self.properties().find(|property| property.name == name)
    }

    pub fn need_property(&self, name: Text) -> Result<Property<'_>> {
        let names = self.properties().map(|property| property.name);
        self.property(name.text).ok_or_else(|| name.unknown("feature or dimension", names))
    }

    pub fn all(&self, attribute: usize) -> Mask {
        Mask::below(self.attributes[attribute].values.len())
    }

    pub fn complement(&self, name: Text) -> Result<usize> {
        if strs(&self.roles[self.complements..]).any(|modifier| modifier == name.text) {
            return Err(
                name.mistake(format!("`{}` is a modifier, which no entry lists", name.text))
            );
        }
        name.among("complement role", strs(&self.roles[..self.complements]))
    }

    pub fn agreement_values(&self) -> impl Iterator<Item = &str> {
        self.dimensions.iter().flat_map(|dimension| strs(&dimension.values))
    }

    /// The tuples that have a value.
    pub fn tuples_with(&self, value: &str) -> Option<&Mask> {
        let mut all = self.dimensions.iter().flat_map(|one| one.values.iter().zip(&one.tuples));
        all.find(|(name, _)| *name == value).map(|(_, tuples)| tuples)
    }

    pub fn agreement_value(&self, name: Text) -> Result<Mask> {
        let tuples = self.tuples_with(name.text).cloned();
        tuples.ok_or_else(|| name.unknown("agreement value", self.agreement_values()))
    }

    /// Parses `!`, `&` and `|` over agreement values.
    pub fn agreement_set(&self, scanner: &mut Scanner) -> Result<Mask> {
        let mut union = Mask::new();
        loop {
            let mut intersection = self.agreement_atom(scanner)?;
            while scanner.take("&") {
                intersection &= &self.agreement_atom(scanner)?;
            }
            union |= &intersection;
            if !scanner.take("|") {
                return Ok(union);
            }
        }
    }

    fn agreement_atom(&self, scanner: &mut Scanner) -> Result<Mask> {
        scanner.descend()?;
        let tuples = if scanner.take("!") {
            &self.all(AGR) - &self.agreement_atom(scanner)?
        } else if scanner.take("(") {
            let tuples = self.agreement_set(scanner)?;
            scanner.need(")")?;
            tuples
        } else {
            self.agreement_value(scanner.name("an agreement value")?)?
        };
        scanner.depth -= 1;
        Ok(tuples)
    }
}

/// The definitions that are being worked out, each of which the one before it uses.
#[derive(Default)]
pub(crate) struct Chain<'a>(Vec<&'a str>);

impl<'a> Chain<'a> {
    /// Fails if the definition uses itself.
    pub fn enter(&mut self, name: &'a str, used_at: At) -> Result<()> {
        if let Some(start) = self.0.iter().position(|&open| open == name) {
            let cycle = self.0[start..].join(" → ");
            return Err(used_at.mistake(format!("`{name}` uses itself: {cycle} → {name}")));
        }
        self.0.push(name);
        limits::NESTING.check(self.0.len(), used_at)
    }

    pub fn leave(&mut self) {
        self.0.pop();
    }

    pub fn innermost(&self) -> Option<&'a str> {
        self.0.last().copied()
    }
}
