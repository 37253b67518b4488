//! Redundant: a Boolean for the order of each two tasks on a machine.
//!
//! A nogood about orders holds at any time of day, so it says far more than one about start times.

use valenz_solver::prelude::*;

use crate::builder::Builder;
use crate::program::Call;

/// A machine with more tasks than this would need too many Booleans.
const MOST_TASKS: usize = 64;

/// The start and the duration of each task.
pub struct Machine(Vec<(IntVar, IntVar)>);

impl Machine {
    /// That of a disjunctive constraint that holds unconditionally.
    pub fn of(builder: &mut Builder, call: &Call) -> Option<Self> {
        let ("fzn_disjunctive" | "fzn_disjunctive_strict", [starts, durations]) =
            (call.name, &call.arguments[..])
        else {
            return None;
        };
        let [starts, durations] = [starts, durations].map(|it| builder.get::<Vec<IntVar>>(it).ok());
        let tasks = starts?.into_iter().zip(durations?);
        let tasks: Vec<_> = tasks.filter(|task| builder.space.min(task.1) > 0).collect();
        (tasks.len() <= MOST_TASKS).then_some(Self(tasks))
    }

    pub fn post_orders(&self, space: &mut Space) {
        for (k, &(start, duration)) in self.0.iter().enumerate() {
            for &(other, length) in &self.0[..k] {
                let is_first = space.bool();
                space.post((start + duration).at_most(other).when(is_first));
                space.post((other + length).at_most(start).when(!is_first));
            }
        }
    }
}
