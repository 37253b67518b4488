//! Lets one variable stand for those that equal it, and for Booleans that are its negation.

use valenz_solver::{Bits, IntSet};

use crate::program::{Alias, Call, Kind, Program, Term, VarId, Variable, representative};

pub fn merge(program: &mut Program) {
    let Program { variables, calls, .. } = program;
    calls.retain(|call| {
        !equation(call, variables).is_some_and(|(a, b, negated)| unite(variables, a, b, negated))
    });
    for id in 0..variables.len() {
        shorten(variables, id);
    }
}

/// Two variables that the call makes equal or, with `true`, opposite.
fn equation(call: &Call, variables: &[Variable]) -> Option<(VarId, VarId, bool)> {
    use Kind::{Bool, Int, Set};
    let &[Term::Var(a), Term::Var(b), ref rest @ ..] = &call.arguments[..] else { return None };
    let negated = match (variables[a].kind, variables[b].kind, call.name, rest) {
        (Int, Int, "int_eq", []) | (Bool, Int, "bool2int", []) => false,
        (Bool, Bool, "bool_eq", []) | (Set, Set, "set_eq", []) => false,
        (Bool, Bool, "bool_not" | "bool_xor", []) => true,
        (Bool, Bool, "bool_xor", &[Term::Bool(differ)]) => differ,
        _ => return None,
    };
    Some((a, b, negated))
}

/// Points the variables on the way from `id` to its representative straight at it.
fn shorten(variables: &mut [Variable], mut id: VarId) -> Alias {
    let found = representative(variables, id);
    let mut shortcut = found;
    while let Some(next) = variables[id].alias {
        variables[id].alias = Some(shortcut);
        (id, shortcut.negated) = (next.id, shortcut.negated != next.negated);
    }
    found
}

/// Returns whether that settles the equation.
fn unite(variables: &mut [Variable], a: VarId, b: VarId, negated: bool) -> bool {
    let (a, b) = (shorten(variables, a), shorten(variables, b));
    let negated = negated ^ a.negated ^ b.negated;
    if a.id == b.id {
        return !negated;
    }
    let (kept, merged) = (a.id.min(b.id), a.id.max(b.id));
    let mut domain = variables[merged].domain.clone();
    if negated {
        domain = (0..=1).filter(|value| domain.contains(1 - value)).collect::<IntSet>();
    }
    variables[kept].domain = variables[kept].domain.and(&domain);
    variables[kept].introduced &= variables[merged].introduced;
    variables[merged].alias = Some(Alias { id: kept, negated });
    true
}
