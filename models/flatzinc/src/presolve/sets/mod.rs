//! Fuses the calls into which MiniZinc breaks an expression on sets, and drops the variables
//! between them.

mod memberships;
mod sizes;

use std::rc::Rc;

use valenz_solver::IntSet;

use crate::constraints::split_name;
use crate::program::{Alias, Call, Kind, Program, Term, VarId, Variable, representative};

pub fn fuse(program: &mut Program) {
    if program.variables.iter().any(|variable| variable.kind == Kind::Set) {
        sizes::of_operations(program);
        sizes::distances(program);
        memberships::weigh(program);
        memberships::link(program);
        sizes::inline_ranges(program);
        sizes::pack(program);
    }
}

/// What stands for a term that is a variable of this kind.
fn alias(variables: &[Variable], term: &Term, kind: Kind) -> Option<Alias> {
    let &Term::Var(id) = term else { return None };
    (variables[id].kind == kind).then(|| representative(variables, id))
}

/// The same, unless it is negated.
fn root(variables: &[Variable], term: &Term, kind: Kind) -> Option<VarId> {
    alias(variables, term, kind).filter(|alias| !alias.negated).map(|alias| alias.id)
}

/// The elements that a set may have.
fn upper<'v>(variables: &'v [Variable], term: &'v Term) -> Option<&'v IntSet> {
    match term {
        Term::Set(value) => Some(value),
        _ => root(variables, term, Kind::Set).map(|id| &variables[id].domain),
    }
}

fn range<'a>(low: i64, high: i64) -> Term<'a> {
    Term::Set(Rc::new((low..=high).into()))
}

fn array<'a>(terms: impl IntoIterator<Item = Term<'a>>) -> Term<'a> {
    Term::Array(terms.into_iter().collect())
}

fn add_integer<'a>(variables: &mut Vec<Variable>, low: i64, high: i64) -> Term<'a> {
    let (kind, domain) = (Kind::Int, (low..=high).into());
    variables.push(Variable { name: "", kind, domain, introduced: true, alias: None });
    Term::Var(variables.len() - 1)
}

fn remove_calls(calls: &mut Vec<Call>, removed: &[bool]) {
    let mut removed = removed.iter();
    calls.retain(|_| removed.next() != Some(&true));
}

/// The left side and the constant of a linear equation or inequality, reified or not.
struct Linear<'a> {
    terms: Vec<(i64, Term<'a>)>,
    constant: i64,
}

impl<'a> Linear<'a> {
    /// Below this, no sum of a call's numbers overflows.
    const LIMIT: u64 = 1 << 60;

    fn read(call: &Call<'a>) -> Option<Self> {
        let (
            "int_lin_eq" | "int_lin_le",
            [Term::Array(factors), Term::Array(operands), Term::Int(constant), ..],
        ) = (split_name(call.name).0, &call.arguments[..])
        else {
            return None;
        };
        let term = |(factor, operand): (&Term, &Term<'a>)| match factor {
            &Term::Int(factor) => Some((factor, operand.clone())),
            _ => None,
        };
        let terms: Vec<_> = factors.iter().zip(operands.iter()).map(term).collect::<Option<_>>()?;
        let sizes = terms.iter().map(|term| term.0.unsigned_abs());
        let magnitude = sizes.fold(constant.unsigned_abs(), u64::saturating_add);
        (factors.len() == operands.len() && magnitude < Self::LIMIT)
            .then_some(Self { terms, constant: *constant })
    }

    fn write(self, call: &mut Call<'a>) {
        call.arguments[0] = array(self.terms.iter().map(|term| Term::Int(term.0)));
        call.arguments[1] = array(self.terms.into_iter().map(|term| term.1));
        call.arguments[2] = Term::Int(self.constant);
    }
}
