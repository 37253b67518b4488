//! The Booleans that tell whether a constant is in a set.

use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::HashMap;
use valenz_solver::{Bits, IntSet};

use super::{Linear, add_integer, alias, array, root};
use crate::presolve::count_uses;
use crate::program::{Alias, Call, Kind, Program, Term, VarId, Variable};

/// Fewer memberships of one set are left as they are.
const FEWEST_TO_FUSE: usize = 3;

#[derive(Clone, Copy)]
struct Membership {
    element: i64,
    set: VarId,
    flag: Alias,
}

impl Membership {
    fn read(variables: &[Variable], call: &Call) -> Option<Self> {
        let ("set_in_reif", [Term::Int(element), set, flag]) = (call.name, &call.arguments[..])
        else {
            return None;
        };
        let (set, flag) = (root(variables, set, Kind::Set)?, alias(variables, flag, Kind::Bool)?);
        Some(Self { element: *element, set, flag })
    }
}

/// In a sum, the memberships of one set become its weight.
pub fn weigh(program: &mut Program) {
    let Program { variables, calls, .. } = program;
    let memberships = calls.iter().filter_map(|call| Membership::read(variables, call));
    let by_flag: HashMap<_, _> = memberships.map(|it| (it.flag.id, it)).collect();
    let mut weights = Vec::new();
    for call in calls.iter_mut().filter(|_| !by_flag.is_empty()) {
        let Some(mut linear) = Linear::read(call) else { continue };
        let mut by_set = BTreeMap::<_, Vec<_>>::new();
        for (factor, operand) in std::mem::take(&mut linear.terms) {
            let flag = alias(variables, &operand, Kind::Int);
            match flag.and_then(|flag| Some((by_flag.get(&flag.id)?, flag.negated))) {
                Some((it, negated)) => by_set.entry(it.set).or_default().push((
                    factor,
                    operand,
                    it.element,
                    negated != it.flag.negated,
                )),
                None => linear.terms.push((factor, operand)),
            }
        }
        let earlier = weights.len();
        for (set, terms) in by_set {
            if terms.len() < FEWEST_TO_FUSE {
                linear
                    .terms
                    .extend(terms.into_iter().map(|(factor, operand, ..)| (factor, operand)));
                continue;
            }
            let mut items = BTreeMap::new();
            for (factor, _, element, lacks) in terms {
                *items.entry(element).or_insert(0) += if lacks { -factor } else { factor };
                linear.constant -= if lacks { factor } else { 0 };
            }
            items.retain(|&element, _| variables[set].domain.contains(element));
            let (factor, weight) = weight(variables, set, &items, call.offset);
            linear.terms.extend(weight.arguments.last().map(|total| (factor, total.clone())));
            weights.push(weight);
        }
        if weights.len() > earlier {
            linear.write(call);
        }
    }
    calls.append(&mut weights);
}

/// A call that ends in a new variable, and the factor that makes this the weight of the set.
fn weight<'a>(
    variables: &mut Vec<Variable>,
    set: VarId,
    items: &BTreeMap<i64, i64>,
    offset: usize,
) -> (i64, Call<'a>) {
    let first = items.values().next().copied().unwrap_or(0);
    if items.values().all(|&weight| weight == first) {
        let elements = Term::Set(Rc::new(items.keys().copied().collect::<IntSet>()));
        let count = add_integer(variables, 0, items.len() as i64);
        return (
            first,
            Call::new("valenz_intersect_card", vec![Term::Var(set), elements, count], offset),
        );
    }
    let [low, high] =
        [i64::min, i64::max].map(|part| items.values().map(|&weight| part(weight, 0)).sum());
    let elements = array(items.keys().map(|&element| Term::Int(element)));
    let weights = array(items.values().map(|&weight| Term::Int(weight)));
    let total = add_integer(variables, low, high);
    (1, Call::new("fzn_sum_set", vec![elements, weights, Term::Var(set), total], offset))
}

/// Drops the Booleans that nothing else mentions, and makes one call of the others of each set.
pub fn link(program: &mut Program) {
    let uses = count_uses(program);
    let Program { variables, calls, .. } = program;
    let mut by_set = BTreeMap::<_, Vec<_>>::new();
    for call in std::mem::take(calls) {
        match Membership::read(variables, &call) {
            Some(it) if uses[it.flag.id] == 1 && variables[it.flag.id].domain.len() == 2 => {}
            Some(it) => by_set.entry(it.set).or_default().push(call),
            None => calls.push(call),
        }
    }
    for (set, mut group) in by_set {
        if group.len() < FEWEST_TO_FUSE {
            calls.append(&mut group);
        } else {
            let [elements, flags] =
                [0, 2].map(|k| array(group.iter().map(|call| call.arguments[k].clone())));
            calls.push(Call::new(
                "valenz_set_link",
                vec![Term::Var(set), elements, flags],
                group[0].offset,
            ));
        }
    }
}
