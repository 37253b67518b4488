//! Reads FlatZinc, as text or as JSON, and resolves its names.

mod declaration;
mod json;
mod scanner;
mod term;

use std::rc::Rc;

use hashbrown::HashMap;
use scanner::Scanner;
use term::Place;
use valenz_text::{Error, Source};

use crate::program::{Annotation, Call, Goal, Program, Sense, Term};

pub fn parse(source: &Source) -> Result<Program<'_>, Error> {
    let mut parser = Parser {
        scanner: Scanner::new(source),
        program: Program::default(),
        names: HashMap::new(),
        pending: Vec::new(),
        depth: 0,
    };
    if parser.scanner.peek() == Some(b'{') { parser.json() } else { parser.items() }?;
    Ok(parser.program)
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    program: Program<'a>,
    names: HashMap<&'a str, Term<'a>>,
    /// The elements so far of the lists that are open, and the number of those lists.
    pending: Vec<Term<'a>>,
    depth: usize,
}

impl Parser<'_> {
    fn error_at(&self, offset: usize, message: impl Into<String>) -> Error {
        self.scanner.source.error_at(offset, message)
    }

    fn items(&mut self) -> Result<(), Error> {
        loop {
            let offset = self.scanner.offset;
            if self.scanner.keyword("constraint") {
                self.constraint()?;
            } else if self.scanner.keyword("predicate") {
                self.scanner.skip_item()?;
            } else if self.scanner.keyword("solve") {
                return self.goal(offset);
            } else if self.scanner.peek().is_none() {
                return Err(self.scanner.expected("a `solve` item"));
            } else {
                self.declaration()?;
            }
        }
    }

    fn constraint(&mut self) -> Result<(), Error> {
        let offset = self.scanner.offset;
        let mut call = Call::new(self.scanner.name()?, self.list("(", ")", Place::Value)?, offset);
        self.annotations(|name, _| call.annotate(name))?;
        self.program.calls.push(call);
        self.scanner.expect(";")
    }

    fn goal(&mut self, offset: usize) -> Result<(), Error> {
        let mut annotations = Vec::new();
        self.annotations(|name, arguments| {
            annotations.push(Term::Annotation(Rc::new(Annotation { name, arguments })));
        })?;
        let objective = if self.scanner.keyword("satisfy") {
            None
        } else if self.scanner.keyword("minimize") {
            Some((Sense::Minimize, self.term(Place::Value)?))
        } else if self.scanner.keyword("maximize") {
            Some((Sense::Maximize, self.term(Place::Value)?))
        } else {
            return Err(self.scanner.expected("`satisfy`, `minimize` or `maximize`"));
        };
        self.program.goal = Goal { objective, annotations, offset };
        self.scanner.expect(";")?;
        match self.scanner.peek() {
            Some(_) => Err(self.scanner.error("nothing may follow the `solve` item")),
            None => Ok(()),
        }
    }
}
