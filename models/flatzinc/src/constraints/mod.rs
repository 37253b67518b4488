//! The constraints that FlatZinc can call. Each also has the forms `NAME_reif` and `NAME_imp`.

mod booleans;
mod globals;
mod integers;
mod sets;

use hashbrown::HashMap;
use valenz_solver::{BoolVar, Constraint, Reification, Space};
use valenz_text::unknown;

use crate::builder::{Builder, Fault};
use crate::program::{Call, Consistency, Term};

/// The Boolean that a constraint is tied to, if any.
type Tie = Option<(BoolVar, Reification)>;

struct Entry {
    name: &'static str,
    arity: usize,
    post: fn(&mut Builder, &[Term], Tie) -> Result<(), Fault>,
}

/// Defines `TABLE` from lines like `name(x: IntVar, list: Vec<i64>) => constraint;`.
///
/// An argument's type is any [`FromTerm`](crate::builder::FromTerm). The right side may use the
/// builder, under the name given first, and `?`. What it posts itself is not reified.
macro_rules! table {
    ($builder:ident; $($name:ident($($argument:ident: $Type:ty),*) => $constraint:expr;)*) => {
        pub(super) const TABLE: &[$crate::constraints::Entry] = &[$($crate::constraints::Entry {
            name: stringify!($name),
            arity: [$(stringify!($argument)),*].len(),
            post: |$builder, arguments, tie| {
                let [$($argument),*] = arguments else { unreachable!("looked up by arity") };
                $(let $argument: $Type = $builder.get($argument)?;)*
                let constraint = $constraint;
                $crate::constraints::post_tied(&mut $builder.space, constraint, tie);
                Ok(())
            },
        }),*];
    };
}
use table;

fn post_tied(space: &mut Space, constraint: impl Constraint, tie: Tie) {
    match tie {
        Some((b, mode)) => constraint.post_reified(space, b, mode),
        None => constraint.post(space),
    }
}

/// Checks that two arrays are of one length.
fn same_length<A, B>(a: &[A], b: &[B]) -> Result<(), Fault> {
    if a.len() == b.len() {
        return Ok(());
    }
    Err(format!("the arrays must be of one length, not {} and {}", a.len(), b.len()))
}

/// The pairs of two arrays of one length.
fn zip<A, B>(a: Vec<A>, b: Vec<B>) -> Result<Vec<(A, B)>, Fault> {
    same_length(&a, &b).map(|()| a.into_iter().zip(b).collect())
}

fn entries() -> impl Iterator<Item = &'static Entry> {
    [booleans::TABLE, integers::TABLE, globals::TABLE, sets::TABLE].into_iter().flatten()
}

/// Every constraint, by name and arity.
pub struct Catalogue(HashMap<(&'static str, usize), &'static Entry>);

impl Catalogue {
    pub fn new() -> Self {
        Self(entries().map(|entry| ((entry.name, entry.arity), entry)).collect())
    }

    pub fn post(&self, builder: &mut Builder, call: &Call) -> Result<(), Fault> {
        let (name, mode) = split_name(call.name);
        let name = match (name, call.arguments.get(1), call.consistency) {
            // Membership in a constant set needs no set variable, and has no limit on the elements.
            ("set_in", Some(Term::Set(_)), _) => "int_in",
            ("int_lin_eq", _, Consistency::Domain) if mode.is_none() => "valenz_lin_eq_domain",
            ("array_int_element", _, Consistency::Bounds) if mode.is_none() => {
                "valenz_lookup_bounds"
            }
            _ => name,
        };
        let arity = call.arguments.len().checked_sub(usize::from(mode.is_some()));
        let entry = arity.and_then(|arity| self.0.get(&(name, arity)));
        let entry = entry.ok_or_else(|| refusal(call))?;
        builder.consistency = call.consistency;
        let (arguments, control) = call.arguments.split_at(entry.arity);
        let tie = mode.map(|mode| builder.get(&control[0]).map(|b| (b, mode))).transpose();
        let posted = tie.and_then(|tie| (entry.post)(builder, arguments, tie));
        posted.map_err(|fault| format!("in `{}`: {fault}", call.name))
    }
}

/// The name of the plain constraint, and how this one reifies it.
pub fn split_name(name: &str) -> (&str, Option<Reification>) {
    match (name.strip_suffix("_reif"), name.strip_suffix("_imp")) {
        (Some(plain), _) => (plain, Some(Reification::Equivalence)),
        (_, Some(plain)) => (plain, Some(Reification::Implication)),
        _ => (name, None),
    }
}

fn refusal(call: &Call) -> Fault {
    let (name, mode) = split_name(call.name);
    match entries().find(|entry| entry.name == name) {
        Some(entry) => {
            let (wanted, found) = (entry.arity + usize::from(mode.is_some()), call.arguments.len());
            format!("`{}` takes {wanted} arguments, not {found}", call.name)
        }
        None if name.contains("float") => {
            format!("floats are not supported, and `{}` is a float constraint", call.name)
        }
        None => unknown("constraint", call.name, entries().map(|entry| entry.name)),
    }
}
