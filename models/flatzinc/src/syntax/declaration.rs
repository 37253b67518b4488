//! Declarations of parameters, variables and arrays.

use std::rc::Rc;

use valenz_solver::{Bits, IntSet};
use valenz_text::Error;

use super::Parser;
use super::term::Place;
use crate::program::{Call, Kind, Output, Term, Variable};

/// The most variables that an array may declare without listing them.
const MAX_UNLISTED: u64 = 1 << 22;

/// The type of a scalar, or of the elements of an array.
pub(super) struct Type {
    pub variable: bool,
    /// `None` for floats.
    pub kind: Option<Kind>,
    pub domain: IntSet,
}

/// What a declaration says before its value.
pub(super) struct Head<'a> {
    pub name: &'a str,
    /// That of an array.
    pub length: Option<u64>,
    pub scalar: Type,
    pub introduced: bool,
    pub offset: usize,
}

pub(super) fn everything() -> IntSet {
    IntSet::range(i64::MIN, i64::MAX)
}

impl<'a> Parser<'a> {
    pub(super) fn declaration(&mut self) -> Result<(), Error> {
        let offset = self.scanner.offset;
        let (length, scalar) = (self.array_length()?, self.scalar_type()?);
        self.scanner.expect(":")?;
        let name = self.scanner.name()?;
        let (mut shown, mut introduced) = (None, false);
        self.annotations(|annotation, arguments| match annotation {
            "output_var" | "output_array" => shown = Some(arguments),
            "var_is_introduced" | "is_defined_var" => introduced = true,
            _ => {}
        })?;
        let head = Head { name, length, scalar, introduced, offset };
        if head.scalar.kind.is_none() && (head.scalar.variable || shown.is_some()) {
            return Err(self.float_variable(&head));
        }
        let term = if self.scanner.eat("=") { self.value(&head)? } else { self.fresh(&head)? };
        self.scanner.expect(";")?;
        if let Some(arguments) = shown {
            let dimensions = self.dimensions(&head, &arguments)?;
            self.program.outputs.push(Output { name, dimensions, term: term.clone() });
        }
        self.define(name, term, offset)
    }

    pub(super) fn float_variable(&self, &Head { name, offset, .. }: &Head) -> Error {
        self.error_at(offset, format!("floats are not supported, and `{name}` is a float variable"))
    }

    pub(super) fn define(
        &mut self,
        name: &'a str,
        term: Term<'a>,
        offset: usize,
    ) -> Result<(), Error> {
        match self.names.insert(name, term) {
            Some(_) => Err(self.error_at(offset, format!("`{name}` is declared twice"))),
            None => Ok(()),
        }
    }

    fn array_length(&mut self) -> Result<Option<u64>, Error> {
        if !self.scanner.keyword("array") {
            return Ok(None);
        }
        let start = self.scanner.offset;
        let indices = self.list::<Vec<_>>("[", "]", Place::Value)?;
        self.scanner.expect_keyword("of")?;
        match &indices[..] {
            [Term::Set(set)] if **set == IntSet::range(1, set.last().unwrap_or(0)) => {
                Ok(Some(set.len()))
            }
            _ => Err(self.error_at(start, "the indices of an array must be `1..n`")),
        }
    }

    fn scalar_type(&mut self) -> Result<Type, Error> {
        let variable = self.scanner.keyword("var");
        let mut kind = Kind::Int;
        if self.scanner.keyword("set") {
            self.scanner.expect_keyword("of")?;
            kind = Kind::Set;
        }
        let (kind, domain) = match self.scanner.peek() {
            Some(b'0'..=b'9' | b'-' | b'+' | b'{') => match self.term(Place::Value)? {
                Term::Set(values) => (Some(kind), Rc::unwrap_or_clone(values)),
                Term::Float(_) => (None, IntSet::default()),
                _ => return Err(self.scanner.expected("`..`")),
            },
            _ if self.scanner.keyword("int") => (Some(kind), everything()),
            _ if self.scanner.keyword("float") => (None, IntSet::default()),
            _ if kind == Kind::Int && self.scanner.keyword("bool") => {
                (Some(Kind::Bool), IntSet::range(0, 1))
            }
            _ if variable || kind == Kind::Set => return Err(self.scanner.expected("a type")),
            _ => return Err(self.scanner.expected("a declaration, `constraint` or `solve`")),
        };
        Ok(Type { variable, kind, domain })
    }

    /// The variables of a declaration that has no value.
    pub(super) fn fresh(&mut self, head: &Head<'a>) -> Result<Term<'a>, Error> {
        let &Head { name, introduced, offset, .. } = head;
        let Some(kind) = head.scalar.kind.filter(|_| head.scalar.variable) else {
            return Err(self.scanner.expected(&format!("`=` and the value of `{name}`")));
        };
        let variables = &mut self.program.variables;
        let mut declare = || {
            let domain = head.scalar.domain.clone();
            variables.push(Variable { name, kind, domain, introduced, alias: None });
            Term::Var(variables.len() - 1)
        };
        match head.length {
            None => Ok(declare()),
            Some(length @ ..=MAX_UNLISTED) => {
                Ok(Term::Array((0..length).map(|_| declare()).collect()))
            }
            Some(_) => {
                Err(self.error_at(offset, format!("`{name}` is too long to be left unlisted")))
            }
        }
    }

    fn value(&mut self, head: &Head<'a>) -> Result<Term<'a>, Error> {
        let term = self.term(Place::Value)?;
        let scalars = match (head.length, &term) {
            (None, _) => std::slice::from_ref(&term),
            (Some(length), Term::Array(elements)) if elements.len() as u64 == length => elements,
            (Some(length), _) => {
                let cause = format!("`{}` must have {length} elements", head.name);
                return Err(self.error_at(head.offset, cause));
            }
        };
        scalars.iter().try_for_each(|scalar| self.confine(scalar, head))?;
        Ok(term)
    }

    /// Checks the type of a scalar, and keeps it within the declared domain.
    pub(super) fn confine(&mut self, scalar: &Term, head: &Head) -> Result<(), Error> {
        let Type { kind, domain, variable } = &head.scalar;
        let variables = &mut self.program.variables;
        let inside = match (scalar, kind) {
            (Term::Bool(_), Some(Kind::Bool)) | (Term::Float(_) | Term::Int(_), None) => true,
            (Term::Set(_), None) => true,
            (Term::Int(value), Some(Kind::Int)) => domain.contains(*value),
            (Term::Set(value), Some(Kind::Set)) => value.is_subset(domain),
            (&Term::Var(id), &Some(kind)) if *variable && variables[id].kind == kind => {
                variables[id].domain = variables[id].domain.and(domain);
                true
            }
            _ => {
                let cause = format!("the value of `{}` is not of its type", head.name);
                return Err(self.error_at(head.offset, cause));
            }
        };
        if !inside {
            self.program.calls.push(Call::contradiction(head.offset));
        }
        Ok(())
    }

    /// The index ranges that `output_array` gives an array.
    fn dimensions(&self, head: &Head, arguments: &[Term]) -> Result<Option<Vec<IntSet>>, Error> {
        let Some(length) = head.length else { return Ok(None) };
        let range = |term: &Term| match term {
            Term::Set(set) if set.ranges().len() <= 1 => Some(IntSet::clone(set)),
            _ => None,
        };
        let fits = |ranges: &Vec<IntSet>| {
            let size = ranges.iter().map(Bits::len).fold(1, u64::saturating_mul);
            !ranges.is_empty() && size == length
        };
        let ranges = arguments.first().and_then(|list| list.elements().iter().map(range).collect());
        ranges.filter(fits).map(Some).ok_or_else(|| {
            let cause = format!("`output_array` must list index ranges that fit `{}`", head.name);
            self.error_at(head.offset, cause)
        })
    }
}
