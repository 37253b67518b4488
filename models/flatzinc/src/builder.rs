//! Turns terms into the solver's variables and constants.

use hashbrown::HashMap;
use valenz_solver::int::Sum;
use valenz_solver::prelude::*;
use valenz_solver::{Bits, MAX_ELEMENT, MAX_INT, Var};

use crate::program::{Alias, Consistency, Kind, Term, VarId, Variable, representative};

/// What is wrong with a term. The caller knows where it stands.
pub type Fault = String;

/// A space under construction. Variables are made when they are first asked for.
pub struct Builder<'p> {
    pub space: Space,
    pub variables: &'p [Variable<'p>],
    /// That of the constraint being posted.
    pub consistency: Consistency,
    /// The tables so far, by their width and entries.
    pub tables: HashMap<(usize, Vec<i64>), int::Table>,
    handles: Vec<Option<Var>>,
    constants: HashMap<i64, IntVar>,
    constant_sets: HashMap<IntSet, SetVar>,
    /// Negated Booleans as integers.
    negations: HashMap<BoolVar, IntVar>,
}

impl<'p> Builder<'p> {
    pub fn new(variables: &'p [Variable<'p>]) -> Self {
        let mut space = Space::new();
        if variables.iter().any(|it| it.kind != Kind::Set && it.domain.is_empty()) {
            space.post(logic::any_of([]));
        }
        Self {
            space,
            variables,
            consistency: Consistency::default(),
            tables: HashMap::new(),
            handles: vec![None; variables.len()],
            constants: HashMap::new(),
            constant_sets: HashMap::new(),
            negations: HashMap::new(),
        }
    }

    pub fn get<T: FromTerm>(&mut self, term: &Term) -> Result<T, Fault> {
        T::from_term(self, term)
    }

    /// The variables that have been made, in the order of their declarations.
    pub fn made(&self) -> impl Iterator<Item = (&Variable<'p>, Var)> {
        self.variables.iter().zip(&self.handles).filter_map(|(it, &handle)| Some((it, handle?)))
    }

    /// The solver's variable for an integer without an alias, if one has been made.
    pub fn made_int(&self, id: VarId) -> Option<IntVar> {
        if let Some(Var::Int(x)) = self.handles[id] { Some(x) } else { None }
    }

    /// The solver's variable for a variable that has no alias.
    fn handle(&mut self, id: VarId) -> Result<Var, Fault> {
        if let Some(handle) = self.handles[id] {
            return Ok(handle);
        }
        let Variable { name, kind, domain, .. } = &self.variables[id];
        let handle = if *kind == Kind::Set {
            let fault = || format!("the elements of `{name}` must lie within ±{MAX_ELEMENT}");
            self.space.set(within(domain, MAX_ELEMENT).ok_or_else(fault)?.clone()).into()
        } else {
            self.space.int(domain.between(-MAX_INT, MAX_INT)).into()
        };
        Ok(*self.handles[id].insert(handle))
    }

    /// The integer behind a variable of this kind, and whether it is negated.
    fn signed(&mut self, term: &Term, kind: Kind) -> Result<Option<(IntVar, bool)>, Fault> {
        let &Term::Var(id) = term else { return Ok(None) };
        let Alias { id: root, negated } = representative(self.variables, id);
        Ok(match self.handle(root)? {
            Var::Int(x) if self.variables[id].kind == kind => Some((x, negated)),
            _ => None,
        })
    }

    fn constant(&mut self, value: i64) -> IntVar {
        *self.constants.entry(value).or_insert_with(|| self.space.constant(value))
    }

    /// A Boolean as 0 or 1.
    pub fn as_int(&mut self, b: BoolVar) -> IntVar {
        *self.negations.entry(b).or_insert_with(|| self.space.bool_to_int(b))
    }

    /// Booleans as 0 or 1.
    pub fn as_ints(&mut self, literals: &[BoolVar]) -> Vec<IntVar> {
        literals.iter().map(|&b| self.as_int(b)).collect()
    }

    fn mismatch(&self, term: &Term, wanted: &str) -> Fault {
        let found = match term {
            Term::Bool(truth) => format!("`{truth}`"),
            Term::Int(value) => format!("the integer {value}"),
            Term::Float(_) => return "floats are not supported".into(),
            Term::Set(_) => "a set".into(),
            Term::Array(_) => "an array".into(),
            Term::Annotation(annotation) => format!("the unknown name `{}`", annotation.name),
            Term::Text => "a string".into(),
            &Term::Var(id) => {
                let Variable { name, kind, .. } = &self.variables[id];
                let kind = match kind {
                    Kind::Bool => "Boolean",
                    Kind::Int => "integer",
                    Kind::Set => "set",
                };
                format!("the {kind} variable `{name}`")
            }
        };
        format!("expected {wanted}, found {found}")
    }
}

fn within(values: &IntSet, limit: i64) -> Option<&IntSet> {
    values.ranges().all(|(low, high)| -limit <= low && high <= limit).then_some(values)
}

/// A type that the arguments of constraints can have.
pub trait FromTerm: Sized {
    fn from_term(builder: &mut Builder, term: &Term) -> Result<Self, Fault>;
}

impl FromTerm for i64 {
    fn from_term(builder: &mut Builder, term: &Term) -> Result<Self, Fault> {
        match term {
            Term::Int(value) => Ok(*value),
            _ => Err(builder.mismatch(term, "a constant integer")),
        }
    }
}

impl FromTerm for bool {
    fn from_term(builder: &mut Builder, term: &Term) -> Result<Self, Fault> {
        match term {
            Term::Bool(truth) => Ok(*truth),
            _ => Err(builder.mismatch(term, "`true` or `false`")),
        }
    }
}

impl FromTerm for IntSet {
    fn from_term(builder: &mut Builder, term: &Term) -> Result<Self, Fault> {
        match term {
            Term::Set(set) => Ok(Self::clone(set)),
            _ => Err(builder.mismatch(term, "a constant set")),
        }
    }
}

impl FromTerm for BoolVar {
    fn from_term(builder: &mut Builder, term: &Term) -> Result<Self, Fault> {
        let (x, negated) = match term {
            Term::Bool(truth) => (builder.constant(i64::from(*truth)), false),
            _ => builder
                .signed(term, Kind::Bool)?
                .ok_or_else(|| builder.mismatch(term, "a Boolean"))?,
        };
        let b = builder.space.int_to_bool(x);
        Ok(if negated { !b } else { b })
    }
}

impl FromTerm for IntVar {
    fn from_term(builder: &mut Builder, term: &Term) -> Result<Self, Fault> {
        match (builder.signed(term, Kind::Int)?, term) {
            (Some((x, false)), _) => Ok(x),
            (Some((x, true)), _) => {
                let b = builder.space.int_to_bool(x);
                Ok(builder.as_int(!b))
            }
            (None, &Term::Int(value)) if value.saturating_abs() <= MAX_INT => {
                Ok(builder.constant(value))
            }
            (None, Term::Int(value)) => Err(format!("{value} is out of range: ±{MAX_INT}")),
            _ => Err(builder.mismatch(term, "an integer")),
        }
    }
}

/// An integer that needs no variable of its own.
impl FromTerm for Sum {
    fn from_term(builder: &mut Builder, term: &Term) -> Result<Self, Fault> {
        match (builder.signed(term, Kind::Int)?, term) {
            (Some((x, negated)), _) => Ok(if negated { 1 - x } else { x.into() }),
            (None, &Term::Int(value)) => Ok(value.into()),
            _ => Err(builder.mismatch(term, "an integer")),
        }
    }
}

impl FromTerm for SetVar {
    fn from_term(builder: &mut Builder, term: &Term) -> Result<Self, Fault> {
        if let Term::Set(value) = term {
            let fault = || format!("the elements of this set must lie within ±{MAX_ELEMENT}");
            let value = within(value, MAX_ELEMENT).ok_or_else(fault)?;
            let Builder { constant_sets, space, .. } = builder;
            let known = constant_sets.entry(value.clone());
            return Ok(*known.or_insert_with(|| space.constant_set(value.clone())));
        }
        if let &Term::Var(id) = term
            && let Var::Set(set) = builder.handle(representative(builder.variables, id).id)?
        {
            return Ok(set);
        }
        Err(builder.mismatch(term, "a set"))
    }
}

impl<T: FromTerm> FromTerm for Vec<T> {
    fn from_term(builder: &mut Builder, term: &Term) -> Result<Self, Fault> {
        match term {
            Term::Array(elements) => elements.iter().map(|element| builder.get(element)).collect(),
            _ => Err(builder.mismatch(term, "an array")),
        }
    }
}

/// A variable of any kind.
#[derive(Clone, Copy, Debug)]
pub enum Scalar {
    Bool(BoolVar),
    Int(IntVar),
    Set(SetVar),
}

impl FromTerm for Scalar {
    fn from_term(builder: &mut Builder, term: &Term) -> Result<Self, Fault> {
        let kind = match term {
            Term::Bool(_) => Kind::Bool,
            Term::Set(_) => Kind::Set,
            &Term::Var(id) => builder.variables[id].kind,
            _ => Kind::Int,
        };
        match kind {
            Kind::Bool => builder.get(term).map(Self::Bool),
            Kind::Int => builder.get(term).map(Self::Int),
            Kind::Set => builder.get(term).map(Self::Set),
        }
    }
}

impl From<Scalar> for Var {
    fn from(scalar: Scalar) -> Self {
        match scalar {
            Scalar::Bool(b) => b.into(),
            Scalar::Int(x) => x.into(),
            Scalar::Set(set) => set.into(),
        }
    }
}
