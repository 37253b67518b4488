//! Gives a `var set of int` the elements that its constraints leave to it.

use valenz_solver::{Bits, IntSet, MAX_ELEMENT};

use crate::program::{Call, Kind, Program, Term, Variable, representative};

pub fn infer(program: &mut Program) {
    let Program { variables, calls, .. } = program;
    let is_open = |it: &Variable| it.kind == Kind::Set && it.alias.is_none() && !fits(&it.domain);
    let mut changed = variables.iter().any(is_open);
    while std::mem::take(&mut changed) {
        for call in calls.iter().chain(calls.iter().rev()) {
            for (part, cover) in inclusions(call) {
                let &Term::Var(id) = part else { continue };
                let id = representative(variables, id).id;
                if is_open(&variables[id])
                    && let Some(allowed) = elements(variables, cover).filter(fits)
                {
                    variables[id].domain = variables[id].domain.and(&allowed);
                    changed = true;
                }
            }
        }
    }
}

fn fits(elements: &IntSet) -> bool {
    elements.is_subset(&IntSet::range(-MAX_ELEMENT, MAX_ELEMENT))
}

/// Sets, each with the terms whose values or elements include its elements.
fn inclusions<'c, 'a>(call: &'c Call<'a>) -> Vec<(&'c Term<'a>, Vec<&'c Term<'a>>)> {
    match (call.name, &call.arguments[..]) {
        ("set_eq", [a, b]) => vec![(a, vec![b]), (b, vec![a])],
        ("set_subset", [a, b]) | ("set_superset", [b, a]) => vec![(a, vec![b])],
        ("set_union", [a, b, c]) => vec![(c, vec![a, b]), (a, vec![c]), (b, vec![c])],
        ("set_intersect", [a, b, c]) => vec![(c, vec![a]), (c, vec![b])],
        ("set_diff", [a, b, c]) => vec![(c, vec![a]), (a, vec![b, c])],
        ("set_symdiff", [a, b, c]) => vec![(c, vec![a, b]), (a, vec![b, c]), (b, vec![a, c])],
        ("array_set_element" | "array_var_set_element", [_, options, chosen])
        | ("valenz_range", [options, .., chosen]) => vec![(chosen, vec![options])],
        ("fzn_array_set_union" | "fzn_partition_set", [parts, whole]) => {
            let below = parts.elements().iter().map(|part| (part, vec![whole]));
            below.chain([(whole, vec![parts])]).collect()
        }
        _ => Vec::new(),
    }
}

fn elements<'t>(
    variables: &[Variable],
    terms: impl IntoIterator<Item = &'t Term<'t>>,
) -> Option<IntSet> {
    let mut ranges = Vec::new();
    for term in terms {
        match term {
            &Term::Int(value) => ranges.push((value, value)),
            Term::Set(set) => ranges.extend(set.ranges()),
            &Term::Var(id) => match representative(variables, id) {
                alias if alias.negated => ranges.push((0, 1)),
                alias => ranges.extend(variables[alias.id].domain.ranges()),
            },
            Term::Array(terms) => ranges.extend(elements(variables, terms.iter())?.ranges()),
            _ => return None,
        }
    }
    Some(IntSet::union_of(ranges))
}
