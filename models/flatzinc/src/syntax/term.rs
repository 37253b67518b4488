//! Literals, names, arrays and annotations.

use std::rc::Rc;

use valenz_solver::IntSet;
use valenz_text::{Error, unknown};

use super::Parser;
use super::scanner::Number;
use crate::program::{Annotation, Term};

/// How deeply arrays and annotations may be nested.
const MAX_NESTING: usize = 100;

/// Where a term stands. In an annotation, a name that was never declared is another annotation.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Value,
    Annotation,
}

impl<'a> Parser<'a> {
    pub(super) fn term(&mut self, place: Place) -> Result<Term<'a>, Error> {
        match self.scanner.peek() {
            Some(b'0'..=b'9' | b'-' | b'+') => self.number_or_range(),
            Some(b'a'..=b'z' | b'A'..=b'Z' | b'_') => self.named(place),
            Some(b'[') => Ok(Term::Array(self.list("[", "]", place)?)),
            Some(b'{') => self.set(),
            Some(b'"') => self.scanner.skip_string().map(|()| Term::Text),
            _ => Err(self.scanner.expected("a value")),
        }
    }

    /// Terms between brackets, with commas between them.
    pub(super) fn list<T: FromIterator<Term<'a>>>(
        &mut self,
        open: &str,
        close: &str,
        place: Place,
    ) -> Result<T, Error> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(self.scanner.error(format!("this is nested more than {MAX_NESTING} deep")));
        }
        self.scanner.expect(open)?;
        let start = self.pending.len();
        while !self.scanner.eat(close) {
            let term = self.term(place)?;
            self.pending.push(term);
            if !self.scanner.eat(",") && self.scanner.peek() != close.bytes().next() {
                return Err(self.scanner.expected(&format!("`,` or `{close}`")));
            }
        }
        self.depth -= 1;
        Ok(self.pending.drain(start..).collect())
    }

    /// A range of floats reads as a float: neither has any use here.
    fn number_or_range(&mut self) -> Result<Term<'a>, Error> {
        let low = self.scanner.number()?;
        let high = if self.scanner.eat("..") { Some(self.scanner.number()?) } else { None };
        Ok(match (low, high) {
            (Number::Float(value), _) | (_, Some(Number::Float(value))) => Term::Float(value),
            (Number::Int(value), None) => Term::Int(value),
            (Number::Int(low), Some(Number::Int(high))) => Term::Set(Rc::new((low..=high).into())),
        })
    }

    fn set(&mut self) -> Result<Term<'a>, Error> {
        let start = self.scanner.offset;
        let mut ranges = Vec::new();
        for member in self.list::<Vec<_>>("{", "}", Place::Value)? {
            match member {
                Term::Int(value) => ranges.push((value, value)),
                Term::Float(_) => return Ok(member),
                _ => return Err(self.error_at(start, "a set literal must hold integers")),
            }
        }
        Ok(Term::Set(Rc::new(IntSet::union_of(ranges))))
    }

    fn named(&mut self, place: Place) -> Result<Term<'a>, Error> {
        let start = self.scanner.offset;
        let name = self.scanner.name()?;
        if place == Place::Annotation && self.scanner.peek() == Some(b'(') {
            let arguments = self.list("(", ")", place)?;
            return Ok(Term::Annotation(Rc::new(Annotation { name, arguments })));
        }
        if let "true" | "false" = name {
            return Ok(Term::Bool(name == "true"));
        }
        let term = self.meaning(name, place, start)?;
        if self.scanner.eat("[") { self.element(name, &term, start) } else { Ok(term) }
    }

    /// What a name that stands at `start` refers to.
    pub(super) fn meaning(
        &self,
        name: &'a str,
        place: Place,
        start: usize,
    ) -> Result<Term<'a>, Error> {
        match self.names.get(name) {
            Some(term) => Ok(term.clone()),
            _ if place == Place::Annotation => {
                Ok(Term::Annotation(Rc::new(Annotation { name, arguments: Vec::new() })))
            }
            _ => Err(self.error_at(start, unknown("name", name, self.names.keys().copied()))),
        }
    }

    /// `name[index]`, which older compilers write.
    fn element(&mut self, name: &str, array: &Term<'a>, start: usize) -> Result<Term<'a>, Error> {
        let position = match self.scanner.number()? {
            Number::Int(index) => usize::try_from(index.saturating_sub(1)).ok(),
            Number::Float(_) => None,
        };
        self.scanner.expect("]")?;
        let element = position.and_then(|position| array.elements().get(position)).cloned();
        element.ok_or_else(|| self.error_at(start, format!("`{name}` has no such element")))
    }

    /// Passes on the name and the arguments of each annotation that follows.
    pub(super) fn annotations(
        &mut self,
        mut take: impl FnMut(&'a str, Vec<Term<'a>>),
    ) -> Result<(), Error> {
        while self.scanner.eat("::") {
            if self.scanner.peek() == Some(b'"') {
                self.scanner.skip_string()?;
                continue;
            }
            let name = self.scanner.name()?;
            let bare = self.scanner.peek() != Some(b'(');
            take(name, if bare { Vec::new() } else { self.list("(", ")", Place::Annotation)? });
        }
        Ok(())
    }
}
