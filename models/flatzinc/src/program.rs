//! A FlatZinc file with its names resolved.

use std::rc::Rc;

use valenz_solver::IntSet;

/// An index into [`Program::variables`].
pub type VarId = usize;

/// An argument of a constraint or of an annotation.
#[derive(Clone, Debug)]
pub enum Term<'a> {
    Bool(bool),
    Int(i64),
    Float(f64),
    Set(Rc<IntSet>),
    Var(VarId),
    Array(Rc<[Term<'a>]>),
    Annotation(Rc<Annotation<'a>>),
    /// A string, which only annotations have and none that we follow.
    Text,
}

impl<'a> Term<'a> {
    /// The elements of an array; anything else has none.
    pub fn elements(&self) -> &[Term<'a>] {
        if let Self::Array(elements) = self { elements } else { &[] }
    }

    /// Visits every occurrence of a variable.
    pub fn each_variable(&self, visit: &mut impl FnMut(VarId)) {
        match self {
            Self::Var(id) => visit(*id),
            Self::Array(terms) => terms.iter().for_each(|term| term.each_variable(visit)),
            Self::Annotation(it) => it.arguments.iter().for_each(|term| term.each_variable(visit)),
            _ => {}
        }
    }
}

#[derive(Clone, Debug)]
pub struct Annotation<'a> {
    pub name: &'a str,
    pub arguments: Vec<Term<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Bool,
    Int,
    Set,
}

#[derive(Clone, Debug)]
pub struct Variable<'a> {
    pub name: &'a str,
    pub kind: Kind,
    /// Its values, or for a set its possible elements. All of `i64` if it has no bounds.
    pub domain: IntSet,
    /// Whether MiniZinc made it up or defined it in terms of others.
    pub introduced: bool,
    /// An earlier variable that stands for this one.
    pub alias: Option<Alias>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Alias {
    pub id: VarId,
    /// Whether the two are Booleans with opposite values.
    pub negated: bool,
}

/// A constraint item.
#[derive(Clone, Debug)]
pub struct Call<'a> {
    pub name: &'a str,
    pub arguments: Vec<Term<'a>>,
    pub consistency: Consistency,
    /// Where it stands, in bytes.
    pub offset: usize,
}

impl<'a> Call<'a> {
    pub fn new(name: &'a str, arguments: Vec<Term<'a>>, offset: usize) -> Self {
        Self { name, arguments, consistency: Consistency::default(), offset }
    }

    /// Follows an annotation, if it names a consistency.
    pub fn annotate(&mut self, name: &str) {
        self.consistency = match name {
            "value_propagation" | "val" => Consistency::Value,
            "bounds" | "bounds_propagation" => Consistency::Bounds,
            "domain" | "domain_propagation" => Consistency::Domain,
            _ => self.consistency,
        };
    }

    /// A constraint that never holds.
    pub fn contradiction(offset: usize) -> Self {
        Self::new("bool_eq", vec![Term::Bool(false), Term::Bool(true)], offset)
    }
}

/// How strongly an annotation asks for a constraint to be propagated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Consistency {
    #[default]
    Unspecified,
    Value,
    Bounds,
    Domain,
}

/// Something that each solution shows.
#[derive(Clone, Debug)]
pub struct Output<'a> {
    pub name: &'a str,
    /// The index ranges of an array.
    pub dimensions: Option<Vec<IntSet>>,
    pub term: Term<'a>,
}

#[derive(Clone, Debug, Default)]
pub struct Goal<'a> {
    pub objective: Option<(Sense, Term<'a>)>,
    pub annotations: Vec<Term<'a>>,
    pub offset: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    Minimize,
    Maximize,
}

#[derive(Clone, Debug, Default)]
pub struct Program<'a> {
    pub variables: Vec<Variable<'a>>,
    pub calls: Vec<Call<'a>>,
    pub outputs: Vec<Output<'a>>,
    pub goal: Goal<'a>,
}

/// The variable without an alias that stands for `id`.
pub fn representative(variables: &[Variable], id: VarId) -> Alias {
    let mut found = Alias { id, negated: false };
    while let Some(Alias { id, negated }) = variables[found.id].alias {
        found = Alias { id, negated: negated != found.negated };
    }
    found
}
