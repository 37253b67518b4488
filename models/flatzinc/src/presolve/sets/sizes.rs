//! The sizes of sets that nothing else mentions.

use std::collections::BTreeMap;

use hashbrown::HashMap;
use valenz_solver::set::Operator;
use valenz_solver::{Bits, IntSet, MAX_INT};

use super::{Linear, add_integer, array, range, remove_calls, root, upper};
use crate::presolve::count_uses;
use crate::program::{Call, Kind, Program, Term, Variable};

/// An operation, and the call for its size: plain and reified.
fn operation(name: &str) -> Option<(Operator, [&'static str; 2])> {
    use Operator::*;
    Some(match name {
        "set_union" => (Union, ["valenz_union_card", "valenz_union_card_reif"]),
        "set_intersect" => (Intersection, ["valenz_intersect_card", "valenz_intersect_card_reif"]),
        "set_diff" => (Difference, ["valenz_diff_card", "valenz_diff_card_reif"]),
        "set_symdiff" => (SymmetricDifference, ["valenz_symdiff_card", "valenz_symdiff_card_reif"]),
        _ => return None,
    })
}

fn is_empty(term: &Term) -> bool {
    matches!(term, Term::Set(set) if set.is_empty())
}

/// The set and its size, and the Boolean if any, of a call that speaks of a size alone.
fn size_call<'c, 'a>(call: &'c Call<'a>) -> Option<(&'c Term<'a>, Term<'a>, &'c [Term<'a>])> {
    let [a, b, control @ ..] = &call.arguments[..] else { return None };
    let (set, other) = if is_empty(a) { (b, a) } else { (a, b) };
    match (call.name, control) {
        ("set_card", []) | ("set_card_reif", [_]) => Some((a, b.clone(), control)),
        ("set_eq", []) | ("set_eq_reif", [_]) if is_empty(other) => {
            Some((set, Term::Int(0), control))
        }
        ("set_ne", []) | ("set_ne_reif", [_]) if is_empty(other) => {
            Some((set, range(1, MAX_INT), control))
        }
        _ => None,
    }
}

/// `c = a ∘ b ∧ n = |c|` becomes `n = |a ∘ b|`.
pub fn of_operations(program: &mut Program) {
    let uses = count_uses(program);
    let Program { variables, calls, .. } = program;
    let mut definitions = HashMap::new();
    for (position, call) in calls.iter_mut().enumerate() {
        let (Some((operator, names)), [a, b, c]) = (operation(call.name), &mut call.arguments[..])
        else {
            continue;
        };
        let Some((may_a, may_b)) = upper(variables, a).zip(upper(variables, b)) else { continue };
        if is_empty(c) {
            (call.name, *c) = (names[0], Term::Int(0));
        } else if let Some(c) = root(variables, c, Kind::Set)
            && uses[c] == 2
            && operator.upper(may_a, may_b).is_subset(&variables[c].domain)
        {
            definitions.insert(c, (position, names));
        }
    }
    let mut removed = vec![false; calls.len()];
    for position in 0..calls.len() {
        if let Some((set, size, control)) = size_call(&calls[position])
            && let Some(&(definition, names)) =
                root(variables, set, Kind::Set).and_then(|c| definitions.get(&c))
        {
            let arguments = [&calls[definition].arguments[..2], &[size], control].concat();
            calls[position] = Call::new(names[control.len()], arguments, calls[position].offset);
            removed[definition] = true;
        }
    }
    remove_calls(calls, &removed);
}

/// In a sum, `|a ∖ b| + |b ∖ a|` becomes `|a △ b|`.
pub fn distances(program: &mut Program) {
    let uses = count_uses(program);
    let Program { variables, calls, .. } = program;
    let difference = |(position, call): (usize, &Call)| {
        let ("valenz_diff_card", [a, b, size]) = (call.name, &call.arguments[..]) else {
            return None;
        };
        let (a, b) = (root(variables, a, Kind::Set)?, root(variables, b, Kind::Set)?);
        let (size, most) = (root(variables, size, Kind::Int)?, variables[a].domain.len() as i64);
        let free = uses[size] == 2 && IntSet::from(0..=most).is_subset(&variables[size].domain);
        free.then_some((size, (position, a, b)))
    };
    let differences: HashMap<_, _> = calls.iter().enumerate().filter_map(difference).collect();
    let mut removed = vec![false; calls.len()];
    for position in 0..if differences.is_empty() { 0 } else { calls.len() } {
        let Some(mut linear) = Linear::read(&calls[position]) else { continue };
        let mut unpaired = HashMap::new();
        for (factor, operand) in std::mem::take(&mut linear.terms) {
            if let Some(&(definition, a, b)) =
                root(variables, &operand, Kind::Int).and_then(|id| differences.get(&id))
            {
                if let Some((term, converse)) = unpaired.remove(&(factor, b, a)) {
                    let (most, offset) = (
                        variables[a].domain.or(&variables[b].domain).len(),
                        calls[definition].offset,
                    );
                    let size = add_integer(variables, 0, most as i64);
                    linear.terms[term] = (factor, size.clone());
                    calls[definition] = Call::new(
                        "valenz_symdiff_card",
                        vec![Term::Var(a), Term::Var(b), size],
                        offset,
                    );
                    removed[converse] = true;
                    continue;
                }
                unpaired.insert((factor, a, b), (linear.terms.len(), definition));
            }
            linear.terms.push((factor, operand));
        }
        linear.write(&mut calls[position]);
    }
    remove_calls(calls, &removed);
}

/// A size or a total that nothing else mentions becomes the range of its values.
pub fn inline_ranges(program: &mut Program) {
    let Program { variables, calls, .. } = program;
    calls.retain(|call| absorb_bound(variables, call).is_none());
    let uses = count_uses(program);
    for call in &mut program.calls {
        let fused = ["union", "intersect", "diff", "symdiff"].map(Some).contains(
            &call.name.strip_prefix("valenz_").and_then(|name| name.strip_suffix("_card")),
        );
        if (fused || matches!(call.name, "set_card" | "fzn_sum_set"))
            && let Some(amount) = call.arguments.last_mut()
            && let Some(id) = root(&program.variables, amount, Kind::Int)
            && (uses[id], program.variables[id].domain.ranges().len()) == (1, 1)
        {
            *amount = Term::Set(program.variables[id].domain.clone().into());
        }
    }
}

/// Moves an inequality on one bounded variable into its domain.
fn absorb_bound(variables: &mut [Variable], call: &Call) -> Option<()> {
    let single = call.name == "int_lin_le"
        && call.arguments.len() == 3
        && call.arguments[0].elements().len() == 1;
    let Linear { terms, constant } = Linear::read(Some(call).filter(|_| single)?)?;
    let (factor, id) = (terms[0].0, root(variables, &terms[0].1, Kind::Int)?);
    let (domain, bound) =
        (&mut variables[id].domain, constant.checked_div_euclid(factor.checked_abs()?)?);
    (-MAX_INT < domain.first()? && domain.last()? < MAX_INT).then(|| {
        *domain = if factor > 0 {
            domain.between(i64::MIN, bound)
        } else {
            domain.between(-bound, i64::MAX)
        };
    })
}

/// All calls `|a ∩ b| ≤ n` with the same `n` become one.
pub fn pack(program: &mut Program) {
    let mut groups = BTreeMap::<i64, (Vec<_>, Vec<_>, usize)>::new();
    program.calls.retain(|call| {
        let ("valenz_intersect_card", [a, b, size]) = (call.name, &call.arguments[..]) else {
            return true;
        };
        let most = match size {
            Term::Int(0) => Some(0),
            Term::Set(sizes) if sizes.contains(0) && sizes.ranges().len() == 1 => sizes.last(),
            _ => None,
        };
        let Some(most) = most else { return true };
        let group = groups.entry(most).or_insert((Vec::new(), Vec::new(), call.offset));
        group.0.push(a.clone());
        group.1.push(b.clone());
        false
    });
    program.calls.extend(groups.into_iter().map(|(most, (left, right, offset))| {
        Call::new("valenz_share_at_most", vec![array(left), array(right), Term::Int(most)], offset)
    }));
}
