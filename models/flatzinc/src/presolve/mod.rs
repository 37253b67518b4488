//! Rewrites a program into one with the same solutions that is solved faster.
//!
//! A variable gets a place in the space only when something mentions it. So a rewriting removes a
//! variable by removing its last use, and must then account for its domain.

mod aliases;
mod costs;
mod indicators;
mod sets;
mod shifts;
mod universes;

use crate::program::{Program, Term, representative};
use crate::unbounded::Unbounded;

pub fn simplify(program: &mut Program) -> Unbounded {
    aliases::merge(program);
    universes::infer(program);
    let unbounded = Unbounded::analyse(program);
    sets::fuse(program);
    shifts::absorb(program);
    costs::relax(program);
    indicators::gather(program);
    unbounded
}

/// How often the constraints, the output and the goal mention each variable without an alias.
pub fn count_uses(program: &Program) -> Vec<u32> {
    let Program { variables, calls, outputs, goal } = program;
    let mut uses = vec![0_u32; variables.len()];
    let mut count = |term: &Term| {
        term.each_variable(&mut |id| {
            let count = &mut uses[representative(variables, id).id];
            *count = count.saturating_add(1);
        });
    };
    calls.iter().flat_map(|call| &call.arguments).for_each(&mut count);
    outputs.iter().map(|output| &output.term).for_each(&mut count);
    goal.annotations.iter().chain(goal.objective.iter().map(|it| &it.1)).for_each(count);
    uses
}
