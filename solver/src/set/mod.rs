//! Constraints on set variables. They prune lower bounds, upper bounds and cardinalities.

mod card;
mod channel;
mod difference;
mod equality;
mod extreme;
mod intersection;
mod membership;
mod occupancy;
mod order;
mod select;
mod select_union;
mod subset;
mod union;

pub use card::card;
pub use channel::channel;
pub use difference::difference;
pub use equality::{differ, equal};
pub use extreme::{max, min};
pub use intersection::{disjoint, intersection};
pub use membership::member;
pub use occupancy::{Occupancy, select_occupancy};
pub use order::{convex, seq};
pub use select::{select, weighted};
pub use select_union::select_union;
pub use subset::subset;
pub use union::{disjoint_union, union};

/// A constraint that posts `$propagator`, with `$B` as the narrowest `Bits` that holds `$sets`.
macro_rules! on_sets {
    ($sets:expr, $B:ident => $propagator:expr) => {
        $crate::constraint::posting(move |space| {
            $crate::with_bits!(space.width($sets), $B => space.post($propagator))
        })
    };
}
pub(crate) use on_sets;
