//! Removes a variable `y = x + offset` that only `all_different` uses, which takes offsets itself.

use hashbrown::{HashMap, HashSet};
use valenz_solver::Bits;

use super::count_uses;
use crate::program::{Call, Kind, Program, Term, VarId, Variable};

/// Larger offsets are left to the equation.
const LARGEST: i64 = 1 << 40;

pub fn absorb(program: &mut Program) {
    let is_all_different = |call: &Call| {
        matches!((call.name, &call.arguments[..]), ("fzn_all_different_int", [Term::Array(_)]))
    };
    if !program.calls.iter().any(is_all_different) {
        return;
    }
    let (uses, Program { variables, calls, .. }) = (count_uses(program), program);
    let mut absorbable = vec![0; variables.len()];
    for call in calls.iter().filter(|call| is_all_different(call)) {
        call.arguments[0].each_variable(&mut |id| absorbable[id] += 1);
    }
    let (mut shifts, mut bases) = (HashMap::new(), HashSet::new());
    calls.retain(|call| {
        let Some((a, b, offset)) = difference(call, variables) else { return true };
        let removable = |&(y, x, _): &(VarId, VarId, i64)| {
            let only_there = absorbable[y] > 0 && absorbable[y] + 1 == uses[y];
            only_there && !bases.contains(&y) && !shifts.contains_key(&x)
        };
        let Some((y, x, offset)) = [(a, b, offset), (b, a, -offset)].into_iter().find(removable)
        else {
            return true;
        };
        variables[x].domain = variables[x].domain.and(&variables[y].domain.shifted(-offset));
        shifts.insert(y, (x, offset));
        bases.insert(x);
        false
    });
    for call in calls.iter_mut().filter(|call| is_all_different(call)) {
        let shift = |term| match term {
            &Term::Var(y) if shifts.contains_key(&y) => {
                (Term::Var(shifts[&y].0), Term::Int(shifts[&y].1))
            }
            _ => (Term::clone(term), Term::Int(0)),
        };
        let (xs, offsets): (Vec<_>, Vec<_>) =
            call.arguments[0].elements().iter().map(shift).unzip();
        call.arguments = vec![Term::Array(xs.into()), Term::Array(offsets.into())];
        call.name = "valenz_all_different_shifted";
    }
}

/// `(a, b, offset)` if the call says `a - b = offset` of two variables that have no alias.
fn difference(call: &Call, variables: &[Variable]) -> Option<(VarId, VarId, i64)> {
    let ("int_lin_eq", [factors, xs, Term::Int(offset)]) = (call.name, &call.arguments[..]) else {
        return None;
    };
    let (a, b) = match (factors.elements(), xs.elements()) {
        ([Term::Int(1), Term::Int(-1)], &[Term::Var(a), Term::Var(b)]) => (a, b),
        ([Term::Int(-1), Term::Int(1)], &[Term::Var(b), Term::Var(a)]) => (a, b),
        _ => return None,
    };
    let plain = |id: VarId| {
        let Variable { kind, alias, domain, .. } = &variables[id];
        *kind == Kind::Int && alias.is_none() && *domain == domain.between(-LARGEST, LARGEST)
    };
    (a != b && plain(a) && plain(b) && offset.saturating_abs() <= LARGEST)
        .then_some((a, b, *offset))
}
