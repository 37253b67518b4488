//! The atoms of conditions: properties, positions and sets.

use valenz_solver::Mask;

use super::Reader;
use crate::conditions::{Attr, Condition, Position, Set, Term, Tree};
use crate::signature::{AGR, Property, strs};
use crate::source::document::{Mistake, Result, Text};

const PREDICATES: [&str; 8] = ["seq", "convex", "empty", "min", "max", "role", "field", "place"];
const TERMS: [&str; 9] =
    ["yield", "daughters", "mother", "span", "guests", "host", "before", "after", "words"];

impl<'a> Reader<'_, 'a> {
    pub(super) fn atom(&mut self) -> Result<Condition> {
        let signature = self.rules.signature;
        if self.scanner.take("true") {
            return Ok(Condition::And(Vec::new()));
        }
        // A core grammar may have a dimension of that name.
        if self.scanner.ahead(1) != "(" && self.scanner.take("false") {
            return Ok(Condition::Or(Vec::new()));
        }
        let start = self.scanner;
        let name = self.scanner.name("a condition")?;
        let is_applied = self.scanner.peek() == "(";
        if let Some(property) = signature.property(name.text).filter(|_| is_applied) {
            return self.property(property);
        }
        match name.text {
            "seq" => self.in_parentheses(|this| this.several(",", Self::set)).map(Condition::Seq),
            "convex" => self.in_parentheses(Self::set).map(Condition::Convex),
            "empty" => self.in_parentheses(Self::set).map(Condition::Empty),
            "role" | "field" | "place" if is_applied => self.label(name),
            _ if !is_applied || matches!(name.text, "min" | "max") => {
                self.scanner = start;
                self.comparison()
            }
            set if TERMS.contains(&set) || strs(&signature.roles).any(|role| role == set) => {
                Err(name.mistake(format!("`{set}(…)` is a set; try `not empty({set}(…))`")))
            }
            _ => {
                let mut named: Vec<_> = self.rules.written.keys().copied().collect();
                named.sort_unstable();
                let properties = signature.properties().map(|property| property.name);
                Err(name
                    .unknown("property or condition", properties.chain(named).chain(PREDICATES)))
            }
        }
    }

    /// `= VALUE` or `in {VALUE, …}`
    fn values(&mut self) -> Result<Vec<Text<'a>>> {
        if self.scanner.take("=") {
            return Ok(vec![self.scanner.name("a value")?]);
        }
        if !self.scanner.take("in") {
            return Err(self.scanner.expected("`=` or `in`"));
        }
        self.scanner.need("{")?;
        let values = self.several(",", |this| this.scanner.name("a value"))?;
        self.scanner.need("}")?;
        Ok(values)
    }

    fn property(&mut self, property: Property) -> Result<Condition> {
        let signature = self.rules.signature;
        let attr = Attr { word: self.in_parentheses(Self::word)?, attribute: property.attribute };
        if self.scanner.peek() == "=" && self.scanner.ahead(2) == "(" {
            self.scanner.advance();
            return self.equation(property, attr);
        }
        if property.attribute != AGR || property.is_dimension() {
            return Ok(Condition::Has(attr, property.any_of(&self.values()?)?));
        }
        let mut tuples = Mask::new();
        if self.scanner.ahead(1) == "[" {
            self.scanner.need("in")?;
            self.scanner.need("[")?;
            tuples = signature.agreement_set(&mut self.scanner)?;
            self.scanner.need("]")?;
        } else {
            for value in self.values()? {
                tuples |= &signature.agreement_value(value)?;
            }
        }
        Ok(Condition::Has(attr, tuples))
    }

    /// The right side of `property = property`.
    fn equation(&mut self, left: Property, left_attr: Attr) -> Result<Condition> {
        let name = self.scanner.name("a property")?;
        let right = self.rules.signature.need_property(name)?;
        let right_attr =
            Attr { word: self.in_parentheses(Self::word)?, attribute: right.attribute };
        let numbered_alike = left.values.iter().zip(right.values).all(|(a, b)| a == b);
        if numbered_alike && !left.is_dimension() && !right.is_dimension() {
            return Ok(Condition::Equal(left_attr, right_attr));
        }
        let pairs = left.values.iter().enumerate().filter_map(|(number, value)| {
            let other = right.values.iter().position(|other| other == value)?;
            Some((left.mask(number), right.mask(other)))
        });
        let pairs: Vec<_> = pairs.collect();
        if pairs.is_empty() {
            let message = format!("`{}` and `{}` have no value in common", left.name, right.name);
            return Err(name.mistake(message));
        }
        self.grow(pairs.len())?;
        Ok(Condition::Match(left_attr, right_attr, pairs.into()))
    }

    /// What follows `role`, `field` or `place`.
    fn label(&mut self, kind: Text) -> Result<Condition> {
        let signature = self.rules.signature;
        let (names, tree) = match kind.text {
            "role" => (&signature.roles, Some(Tree::Syntax)),
            "field" => (&signature.fields, Some(Tree::Topology)),
            _ => (&signature.places, None),
        };
        if tree != Some(Tree::Syntax) && signature.places.is_empty() {
            return Err(needs_topology(kind));
        }
        let word = self.in_parentheses(Self::word)?;
        let valid = strs(names).chain(tree.map(|_| "root"));
        let numbers = self.values()?.into_iter().map(|value| value.among(kind.text, valid.clone()));
        let mask = numbers.collect::<Result<_>>()?;
        Ok(match tree {
            Some(tree) => Condition::Labelled(tree, word, mask),
            None => Condition::Placed(word, mask),
        })
    }

    fn comparison(&mut self) -> Result<Condition> {
        let left = self.position()?;
        if self.scanner.take("<") {
            Ok(Condition::Less(left, self.position()?))
        } else if self.scanner.take("=") {
            Ok(Condition::Same(left, self.position()?))
        } else if self.scanner.take("in") {
            Ok(Condition::In(left, self.set()?))
        } else {
            Err(self.scanner.expected("`<`, `=` or `in`"))
        }
    }

    fn position(&mut self) -> Result<Position> {
        if self.scanner.take("min") {
            self.in_parentheses(Self::set).map(Position::Min)
        } else if self.scanner.take("max") {
            self.in_parentheses(Self::set).map(Position::Max)
        } else {
            self.word().map(Position::Word)
        }
    }

    pub(super) fn set(&mut self) -> Result<Set> {
        self.several("+", Self::term)
    }

    fn term(&mut self) -> Result<Term> {
        self.grow(1)?;
        if self.scanner.take("{") {
            let word = self.word()?;
            return self.scanner.need("}").map(|()| Term::Only(word));
        }
        let name = self.scanner.name("a set")?;
        let signature = self.rules.signature;
        let number = |names| strs(names).position(|label| label == name.text);
        let term: &dyn Fn(_) -> _ =
            match (name.text, number(&signature.roles), number(&signature.fields)) {
                ("words", ..) if self.scanner.peek() != "(" => return Ok(Term::Words),
                ("yield", ..) => &|word| Term::Yield(Tree::Syntax, word),
                ("daughters", ..) => &|word| Term::Daughters(Tree::Syntax, word),
                (_, Some(role), _) => &move |word| Term::Label(Tree::Syntax, role, word),
                (_, _, Some(field)) => &move |word| Term::Label(Tree::Topology, field, word),
                ("mother", ..) => &|word| Term::Mother(Tree::Syntax, word),
                ("span" | "guests" | "host", ..) if signature.places.is_empty() => {
                    return Err(needs_topology(name));
                }
                ("span", ..) => &|word| Term::Yield(Tree::Topology, word),
                ("guests", ..) => &|word| Term::Daughters(Tree::Topology, word),
                ("host", ..) => &|word| Term::Mother(Tree::Topology, word),
                ("before", ..) => return self.in_parentheses(Self::mark).map(Term::Before),
                ("after", ..) => return self.in_parentheses(Self::mark).map(Term::After),
                _ => {
                    let valid = strs(&signature.roles).chain(strs(&signature.fields)).chain(TERMS);
                    return Err(name.unknown("role or set", valid));
                }
            };
        self.in_parentheses(Self::word).map(term)
    }

    fn mark(&mut self) -> Result<char> {
        const WANTED: &str = "one punctuation mark in quotes";
        let mark = self.scanner.name(WANTED)?;
        let found = mark.text.parse().ok().and_then(crate::source::mark);
        found.ok_or_else(|| mark.mistake(format!("expected {WANTED}")))
    }
}

fn needs_topology(name: Text) -> Mistake {
    name.mistake(format!("`{}` needs a `[topology]`", name.text))
}
