//! Gathers the Booleans that say whether a variable has some value, so that one propagator serves
//! them all. MiniZinc's decompositions are full of them.

use std::collections::BTreeMap;

use valenz_solver::Bits;

use crate::program::{Call, Kind, Program, Term, VarId, Variable};

/// Fewer indicators are as fast on their own.
const FEWEST: usize = 2;

pub fn gather(program: &mut Program) {
    let Program { variables, calls, .. } = program;
    let mut counts = vec![0; variables.len()];
    calls.iter().filter_map(|call| indicator(call, variables)).for_each(|it| counts[it.0] += 1);
    let mut groups: BTreeMap<VarId, (usize, [Vec<Term>; 4])> = BTreeMap::new();
    calls.retain(|call| {
        let found = indicator(call, variables).filter(|&(x, _)| counts[x] >= FEWEST);
        let Some((x, value)) = found else { return true };
        let (_, lists) = groups.entry(x).or_insert((call.offset, Default::default()));
        let side = if call.name == "int_eq_reif" { 0 } else { 2 };
        lists[side].push(Term::Int(value));
        lists[side + 1].push(call.arguments[2].clone());
        false
    });
    calls.extend(groups.into_iter().map(|(x, (offset, lists))| {
        let lists = lists.map(|list| Term::Array(list.into()));
        Call::new("valenz_indicators", [Term::Var(x)].into_iter().chain(lists).collect(), offset)
    }));
}

/// The variable and the value that a call compares. The variable's domain must be small.
fn indicator(call: &Call, variables: &[Variable]) -> Option<(VarId, i64)> {
    let ("int_eq_reif" | "int_ne_reif") = call.name else { return None };
    let (&[Term::Var(x), Term::Int(value), Term::Var(b)]
    | &[Term::Int(value), Term::Var(x), Term::Var(b)]) = &call.arguments[..]
    else {
        return None;
    };
    let typed = variables[x].kind == Kind::Int && variables[b].kind == Kind::Bool;
    (typed && variables[x].domain.len() <= 1 << 12).then_some((x, value))
}
