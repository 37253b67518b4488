//! Constraints on set variables. They prune lower bounds, upper bounds and cardinalities.

mod all_disjoint;
mod card;
mod census;
mod channel;
mod difference;
mod equality;
mod expression;
mod extreme;
mod image;
mod indexed;
mod intersection;
mod inverse;
mod lexicographic;
mod link;
mod membership;
mod occupancy;
mod operator;
mod order;
mod packing;
mod precede;
mod select;
mod select_union;
mod span;
mod subset;
mod symmetric_difference;
mod union;
mod venn;
mod weight;

pub use all_disjoint::all_disjoint;
pub use card::card;
pub use channel::{channel, channel_indexed};
pub use difference::difference;
pub use equality::{differ, equal};
pub use expression::{SetExpr, Term};
pub use extreme::{max, min};
pub use image::{range, roots};
pub use indexed::Indexed;
pub use intersection::{disjoint, intersection};
pub use inverse::inverse;
pub use lexicographic::{less, less_or_equal};
pub use link::link;
pub use membership::member;
pub use occupancy::{Occupancy, select_occupancy};
pub use operator::Operator;
pub use order::{convex, seq};
pub use packing::{at_most_one, share_at_most};
pub use precede::value_precede;
pub use select::{select, select_indexed, weighted};
pub use select_union::select_union;
pub use span::Amount;
pub use subset::subset;
pub use symmetric_difference::symmetric_difference;
pub use union::{disjoint_union, union};
pub use venn::card_of;
pub use weight::weight;

/// A constraint that posts `$propagator`, with `$B` as the narrowest `Bits` that holds `$sets`.
macro_rules! on_sets {
    ($sets:expr, $B:ident => $propagator:expr) => {
        $crate::constraint::posting(move |space| {
            $crate::with_bits!(space.width($sets), $B => space.post($propagator))
        })
    };
}
pub(crate) use on_sets;
