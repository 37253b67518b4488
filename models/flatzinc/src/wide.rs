//! Search on integers whose values are too many to try one by one.

use valenz_solver::{Branching, Decision, Distributor, IntVar, Pick, Space, Try, Var};

use crate::program::Sense;

/// Domains that span less are left to other distributors.
const WIDE: i64 = 1 << 12;

/// Narrows wide domains by halves, trying small sizes first.
#[derive(Clone)]
pub struct Outwards(Vec<IntVar>);

fn is_wide(space: &Space, x: IntVar) -> bool {
    space.max(x) - space.min(x) >= WIDE
}

/// Halves a wide objective that improves away from 0, better half first. [`Outwards`] alone would
/// improve it by one step at a time.
pub fn climb(space: &Space, sense: Sense, objective: IntVar) -> Option<Branching> {
    let half = match sense {
        Sense::Minimize if space.min(objective) <= -WIDE => Try::LowerHalf,
        Sense::Maximize if space.max(objective) >= WIDE => Try::UpperHalf,
        _ => return None,
    };
    Some(Branching::new([objective], Pick::InOrder, half))
}

impl Outwards {
    /// The variables that are narrow from the start, and a distributor for the others.
    pub fn split(space: &Space, variables: impl Iterator<Item = Var>) -> (Vec<Var>, Self) {
        let (mut narrow, mut wide) = (Vec::new(), Vec::new());
        for variable in variables {
            match variable {
                Var::Int(x) if is_wide(space, x) => wide.push(x),
                _ => narrow.push(variable),
            }
        }
        (narrow, Self(wide))
    }
}

impl Distributor for Outwards {
    fn decide(&mut self, space: &Space, cursor: &mut usize) -> Option<Decision> {
        *cursor += self.0[*cursor..].iter().position(|&x| !space.is_fixed(x))?;
        let x = self.0[*cursor];
        let (min, max) = (space.min(x), space.max(x));
        let reach = |near: i64| near + ((max - min) / 2).min(near + 1);
        Some(match (min, max) {
            (0.., _) => Decision::AtMost(x, reach(min)),
            (_, ..0) => Decision::Above(x, -reach(-max) - 1),
            _ => Decision::Above(x, -1),
        })
    }
}
