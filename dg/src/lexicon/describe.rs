//! Reads descriptions and classes.

use hashbrown::HashMap;
use valenz_solver::Mask;

use super::description::{Description, Descriptions, Expression, Frame};
use crate::signature::{AGR, CAT, Chain, Signature, strs};
use crate::source::document::{At, Mistake, Node, Result, Text};
use crate::source::limits;
use crate::source::scanner::Scanner;

/// A description with at most so many alternatives is safe to multiply out later.
const SMALL: usize = 200;

struct Class<'a> {
    at: At,
    alternatives: Vec<Text<'a>>,
    compiled: Option<Description>,
    used: bool,
}

pub struct Describer<'a> {
    pub signature: &'a Signature,
    pub descriptions: Descriptions,
    classes: HashMap<&'a str, Class<'a>>,
    chain: Chain<'a>,
    /// Many rows and paradigms say the same.
    by_text: HashMap<&'a str, Description>,
    by_parts: HashMap<(Description, Description), Description>,
    /// How many frames have been made.
    size: usize,
}

impl<'a> Describer<'a> {
    pub fn new(signature: &'a Signature, classes: &'a Node) -> Result<Self> {
        let mut describer = Self {
            signature,
            descriptions: Descriptions::new(),
            classes: HashMap::new(),
            chain: Chain::default(),
            by_text: HashMap::new(),
            by_parts: HashMap::new(),
            size: 0,
        };
        for (name, node) in classes.pairs()? {
            let class =
                Class { at: name.at, alternatives: node.texts()?, compiled: None, used: false };
            describer.classes.insert(name.text, class);
        }
        for (name, _) in classes.pairs()? {
            describer.class(name, 0)?;
        }
        Ok(describer)
    }

    /// Points out the classes that nothing has used, and those that allow nothing.
    pub fn doubts(&self) -> impl Iterator<Item = Mistake> {
        self.classes.iter().filter_map(|(name, class)| {
            let is_empty = self.descriptions.bound(class.compiled?) == 0;
            let fault = if is_empty { "contradictory" } else { "unused" };
            let message = || format!("the class `{name}` is {fault}");
            (is_empty || !class.used).then(|| class.at.mistake(message()))
        })
    }

    pub fn describe(&mut self, text: Text<'a>) -> Result<Description> {
        if let Some(&known) = self.by_text.get(text.text) {
            return Ok(known);
        }
        let description = match self.expression(text, 0)? {
            Expression::Stored(class) => class,
            expression => self.store(expression, text.at)?,
        };
        self.by_text.insert(text.text, description);
        Ok(description)
    }

    /// The description under a key that may be left out.
    pub fn describe_key(&mut self, table: &'a Node, key: &str) -> Result<Description> {
        table.text_of(key)?.map_or(Ok(Description::ANYTHING), |text| self.describe(text))
    }

    pub fn both(&mut self, left: Description, right: Description, at: At) -> Result<Description> {
        if left == Description::ANYTHING || right == Description::ANYTHING {
            return Ok(if left == Description::ANYTHING { right } else { left });
        }
        if let Some(&known) = self.by_parts.get(&(left, right)) {
            return Ok(known);
        }
        let parts = vec![Expression::Stored(left), Expression::Stored(right)];
        let both = self.store(Expression::All(parts), at)?;
        self.by_parts.insert((left, right), both);
        Ok(both)
    }

    pub fn store(&mut self, expression: Expression, at: At) -> Result<Description> {
        let description = self.descriptions.add(expression);
        if self.descriptions.bound(description) > SMALL {
            self.expand(description, at)?;
        }
        Ok(description)
    }

    /// Multiplies a description out, and returns how many alternatives it has.
    pub fn expand(&mut self, description: Description, at: At) -> Result<usize> {
        let is_new = !self.descriptions.is_expanded(description);
        let size = self.descriptions.expand_now(description, limits::ALTERNATIVES.0);
        let size = size.unwrap_or(usize::MAX);
        limits::ALTERNATIVES.check(size, at)?;
        self.size += if is_new { size } else { 0 };
        limits::ALL_ALTERNATIVES.check(self.size, at).map(|()| size)
    }

    /// The expression for `property=values`, where a table gives the two apart.
    pub fn cell(&self, property: Text, values: Text) -> Result<Expression> {
        let mut scanner = Scanner::new(values);
        let expression = self.values(property, false, &mut scanner)?;
        scanner.finish("`/`").map(|()| expression)
    }

    /// The expression for an agreement set that stands alone.
    pub fn agreement(&self, set: Text) -> Result<Expression> {
        let mut scanner = Scanner::new(set);
        let tuples = self.signature.agreement_set(&mut scanner)?;
        scanner.finish("`&`, `|`").map(|()| allowing(AGR, tuples))
    }

    fn class(&mut self, name: Text<'a>, depth: usize) -> Result<Description> {
        let class = &self.classes[name.text];
        if let Some(compiled) = class.compiled {
            return Ok(compiled);
        }
        self.chain.enter(name.text, name.at)?;
        let texts = class.alternatives.clone();
        let alternatives = texts.iter().map(|&text| self.expression(text, depth));
        let expression = Expression::Any(alternatives.collect::<Result<_>>()?);
        self.chain.leave();
        // Classes are multiplied out at once, so that no later expansion recurses deeply.
        let compiled = self.descriptions.add(expression);
        self.expand(compiled, self.classes[name.text].at)?;
        self.classes.entry(name.text).and_modify(|class| class.compiled = Some(compiled));
        Ok(compiled)
    }

    fn expression(&mut self, text: Text<'a>, depth: usize) -> Result<Expression> {
        let mut scanner = Scanner::new(text);
        scanner.depth = depth;
        let expression = self.alternatives(&mut scanner)?;
        scanner.finish("a class, `|`").map(|()| expression)
    }

    fn alternatives(&mut self, scanner: &mut Scanner<'a>) -> Result<Expression> {
        let one_or = |mut parts: Vec<_>, several: fn(_) -> _| {
            if parts.len() == 1 { parts.remove(0) } else { several(parts) }
        };
        scanner.descend()?;
        let mut alternatives = Vec::new();
        loop {
            let mut items = Vec::new();
            while !matches!(scanner.peek(), "" | "|" | ")") {
                items.push(self.item(scanner)?);
            }
            alternatives.push(one_or(items, Expression::All));
            if !scanner.take("|") {
                scanner.depth -= 1;
                return Ok(one_or(alternatives, Expression::Any));
            }
        }
    }

    fn item(&mut self, scanner: &mut Scanner<'a>) -> Result<Expression> {
        if scanner.take("(") {
            let inner = self.alternatives(scanner)?;
            return scanner.need(")").map(|()| inner);
        }
        if scanner.take("[") {
            let tuples = self.signature.agreement_set(scanner)?;
            return scanner.need("]").map(|()| allowing(AGR, tuples));
        }
        if let sign @ ("+" | "?" | "-") = scanner.peek() {
            scanner.advance();
            let mut frame = Frame::default();
            let roles = match sign {
                "+" => &mut frame.required,
                "?" => &mut frame.optional,
                _ => &mut frame.forbidden,
            };
            roles.insert(self.signature.complement(scanner.name("a role")?)?);
            return Ok(Expression::Frame(frame));
        }
        let name = scanner.name("a class, `feature=value`, `+role` or `[agreement]`")?;
        match scanner.peek() {
            "=" | "!=" => self.values(name, scanner.advance() == "!=", scanner),
            _ => self.bare_name(name, scanner.depth),
        }
    }

    fn values(&self, name: Text, negated: bool, scanner: &mut Scanner) -> Result<Expression> {
        let property = self.signature.need_property(name)?;
        let all = self.signature.all(property.attribute);
        let mut values = all.clone();
        if !scanner.take("*") {
            let mut names = vec![scanner.name("a value")?];
            while scanner.take("/") {
                names.push(scanner.name("a value")?);
            }
            values = property.any_of(&names)?;
        }
        Ok(allowing(property.attribute, if negated { &all - &values } else { values }))
    }

    fn bare_name(&mut self, name: Text<'a>, depth: usize) -> Result<Expression> {
        let signature = self.signature;
        let categories = strs(&signature.attributes[CAT].values);
        let value = || match categories.clone().position(|category| category == name.text) {
            Some(category) => Some(allowing(CAT, Mask::only(category))),
            None => signature.tuples_with(name.text).map(|tuples| allowing(AGR, tuples.clone())),
        };
        let is_own_name = self.chain.innermost() == Some(name.text);
        match self.classes.get_mut(name.text) {
            Some(class) if !is_own_name || value().is_none() => {
                class.used = true;
                self.class(name, depth).map(Expression::Stored)
            }
            _ => value().ok_or_else(|| {
                let has_it = |values| strs(values).any(|value| value == name.text);
                if let Some(feature) = signature.properties().find(|one| has_it(one.values)) {
                    return name.mistake(format!("write `{}={}`", feature.name, name.text));
                }
                let mut valid: Vec<_> = self.classes.keys().copied().collect();
                valid.sort_unstable();
                valid.extend(categories.clone().chain(signature.agreement_values()));
                name.unknown("class, category or agreement value", valid)
            }),
        }
    }
}

/// The expression that narrows one attribute.
pub fn allowing(attribute: usize, values: Mask) -> Expression {
    if values.is_empty() {
        Expression::Any(Vec::new())
    } else {
        Expression::Frame(Frame::with(attribute, values))
    }
}
