//! Finds the entries of constant arrays that are only added up. Holes in their domains would
//! prune nothing, so their bounds are enough.

use crate::program::{Call, Consistency, Program, Term, representative};

pub fn relax(program: &mut Program) {
    let Program { variables, calls, goal, .. } = program;
    let mut readers = vec![0_u8; variables.len()];
    let terms = calls.iter().filter(|call| !reads_bounds(call)).flat_map(|call| &call.arguments);
    for term in terms.chain(&goal.annotations) {
        term.each_variable(&mut |id| {
            let count = &mut readers[representative(variables, id).id];
            *count = count.saturating_add(1);
        });
    }
    for call in calls.iter_mut().filter(|call| call.name == "array_int_element") {
        if let [_, _, Term::Var(chosen)] = call.arguments[..]
            && readers[representative(variables, chosen).id] == 1
        {
            call.consistency = Consistency::Bounds;
        }
    }
}

fn reads_bounds(call: &Call) -> bool {
    match call.name {
        "int_lin_eq" => call.consistency != Consistency::Domain,
        "int_le" | "int_lt" | "int_lin_le" | "int_le_reif" | "int_lt_reif" | "int_lin_le_reif" => {
            true
        }
        "int_times" | "int_max" | "int_min" | "array_int_maximum" | "array_int_minimum" => true,
        _ => false,
    }
}
