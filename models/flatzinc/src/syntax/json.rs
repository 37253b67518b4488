//! FlatZinc as JSON, which MiniZinc writes with `--fzn-format json`.
//!
//! Items stay raw text until their turn, so that each knows where it stands.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde::Deserialize;
use serde_json::value::RawValue;
use valenz_solver::IntSet;
use valenz_text::{Error, unknown};

use super::Parser;
use super::declaration::{Head, Type, everything};
use super::term::Place;
use crate::program::{Annotation, Call, Goal, Kind, Output, Sense, Term};

#[derive(Deserialize)]
struct File<'a> {
    #[serde(borrow, default)]
    variables: BTreeMap<&'a str, &'a RawValue>,
    #[serde(default)]
    arrays: BTreeMap<&'a str, &'a RawValue>,
    #[serde(default)]
    constraints: Vec<&'a RawValue>,
    #[serde(default)]
    output: Vec<&'a RawValue>,
    solve: &'a RawValue,
}

#[derive(Deserialize)]
struct Variable<'a> {
    r#type: &'a str,
    domain: Option<&'a RawValue>,
    rhs: Option<Value<'a>>,
    #[serde(default)]
    introduced: bool,
    #[serde(default)]
    defined: bool,
}

#[derive(Deserialize)]
struct Array<'a> {
    #[serde(borrow)]
    a: Vec<Value<'a>>,
}

#[derive(Deserialize)]
struct Constraint<'a> {
    id: &'a str,
    args: Vec<Value<'a>>,
    #[serde(default)]
    ann: Vec<Value<'a>>,
}

#[derive(Deserialize)]
struct Solve<'a> {
    method: &'a str,
    objective: Option<Value<'a>>,
    #[serde(default)]
    ann: Vec<Value<'a>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a number, Boolean, name, array, set, string or annotation")]
enum Value<'a> {
    Name(&'a str),
    Int(i64),
    Bool(bool),
    Float(f64),
    Array(Vec<Value<'a>>),
    Set {
        set: Vec<(i64, i64)>,
    },
    Annotation {
        id: &'a str,
        #[serde(default)]
        args: Vec<Value<'a>>,
    },
    Text {
        #[serde(rename = "string")]
        _string: String,
    },
}

impl<'a> Parser<'a> {
    pub(super) fn json(&mut self) -> Result<(), Error> {
        let file: File = self.read(&self.scanner.source.text()[self.scanner.offset..])?;
        // The order of the variables is that of the default search.
        let mut variables: Vec<_> = file.variables.into_iter().collect();
        variables.sort_by_key(|(_, item)| item.get().as_ptr());
        for (name, item) in variables {
            self.json_variable(name, item.get())?;
        }
        for (name, item) in file.arrays {
            let (Array { a }, offset) = self.item(item.get())?;
            let elements = self.resolve_all(a, Place::Value, offset)?;
            self.define(name, Term::Array(elements), offset)?;
        }
        for item in file.constraints {
            let (Constraint { id, args, ann }, offset) = self.item(item.get())?;
            let mut call = Call::new(id, self.resolve_all(args, Place::Value, offset)?, offset);
            for annotation in ann {
                if let Value::Name(name) = annotation {
                    call.annotate(name);
                }
            }
            self.program.calls.push(call);
        }
        for item in file.output {
            let (name, offset) = self.item(item.get())?;
            let term = self.resolve(Value::Name(name), Place::Value, offset)?;
            let dimensions = matches!(term, Term::Array(_))
                .then(|| vec![(1..=term.elements().len() as i64).into()]);
            self.program.outputs.push(Output { name, dimensions, term });
        }
        self.json_goal(file.solve.get())
    }

    fn json_variable(&mut self, name: &'a str, text: &'a str) -> Result<(), Error> {
        let (variable, offset): (Variable, _) = self.item(text)?;
        let (kind, domain) = match variable.r#type {
            "bool" => (Some(Kind::Bool), (0..=1).into()),
            "int" => (Some(Kind::Int), self.json_domain(variable.domain)?),
            "set of int" => (Some(Kind::Set), self.json_domain(variable.domain)?),
            "float" => (None, IntSet::default()),
            other => {
                let cause = unknown("type", other, ["bool", "int", "set of int"]);
                return Err(self.error_at(offset, cause));
            }
        };
        let (scalar, introduced) =
            (Type { variable: true, kind, domain }, variable.introduced || variable.defined);
        let head = Head { name, length: None, scalar, introduced, offset };
        let term = match variable.rhs {
            _ if kind.is_none() => return Err(self.float_variable(&head)),
            Some(value) => {
                let term = self.resolve(value, Place::Value, offset)?;
                self.confine(&term, &head).map(|()| term)?
            }
            None => self.fresh(&head)?,
        };
        self.define(name, term, offset)
    }

    fn json_domain(&self, ranges: Option<&'a RawValue>) -> Result<IntSet, Error> {
        ranges.map_or(Ok(everything()), |it| self.read::<Vec<_>>(it.get()).map(IntSet::union_of))
    }

    fn json_goal(&mut self, text: &'a str) -> Result<(), Error> {
        let (Solve { method, objective, ann }, offset) = self.item(text)?;
        let objective = objective.map(|it| self.resolve(it, Place::Value, offset)).transpose()?;
        let objective = match (method, objective) {
            ("satisfy", _) => None,
            ("minimize", Some(term)) => Some((Sense::Minimize, term)),
            ("maximize", Some(term)) => Some((Sense::Maximize, term)),
            _ => {
                let cause = "expected `satisfy`, or `minimize` or `maximize` with an objective";
                return Err(self.error_at(offset, cause));
            }
        };
        let annotations = self.resolve_all(ann, Place::Annotation, offset)?;
        self.program.goal = Goal { objective, annotations, offset };
        Ok(())
    }

    fn resolve(&self, value: Value<'a>, place: Place, offset: usize) -> Result<Term<'a>, Error> {
        Ok(match value {
            Value::Name(name) => self.meaning(name, place, offset)?,
            Value::Int(value) => Term::Int(value),
            Value::Bool(truth) => Term::Bool(truth),
            Value::Float(value) => Term::Float(value),
            Value::Array(values) => Term::Array(self.resolve_all(values, place, offset)?),
            Value::Set { set } => Term::Set(Rc::new(IntSet::union_of(set))),
            Value::Annotation { id, args } => {
                let arguments = self.resolve_all(args, place, offset)?;
                Term::Annotation(Rc::new(Annotation { name: id, arguments }))
            }
            Value::Text { .. } => Term::Text,
        })
    }

    fn resolve_all<T: FromIterator<Term<'a>>>(
        &self,
        values: Vec<Value<'a>>,
        place: Place,
        offset: usize,
    ) -> Result<T, Error> {
        values.into_iter().map(|value| self.resolve(value, place, offset)).collect()
    }

    /// Where a part of the source starts.
    fn offset_of(&self, text: &str) -> usize {
        text.as_ptr().addr() - self.scanner.source.text().as_ptr().addr()
    }

    fn item<T: Deserialize<'a>>(&self, text: &'a str) -> Result<(T, usize), Error> {
        Ok((self.read(text)?, self.offset_of(text)))
    }

    /// Reads a part of the source. An error names its place in the whole.
    fn read<T: Deserialize<'a>>(&self, text: &'a str) -> Result<T, Error> {
        serde_json::from_str(text).map_err(|error| {
            let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
            let place = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
            let place = (0..=place).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |it| it.0);
            self.error_at(self.offset_of(text) + place, cause)
        })
    }
}
