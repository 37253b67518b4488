//! The words for counts and for the end of a search.

use std::fmt::{self, Display};

use valenz_dg::{Reading, Stop};

/// For a sentence with neither a reading nor a repair.
pub const NOT_COVERED: &str =
    "the grammar does not cover this sentence, and no small edit is clearly better";

/// Said of a ranking that has used up its budget.
pub const UNPROVEN: &str = "not proven best";

/// The name of what stopped a search, for text and JSON.
pub fn limit(stop: Stop) -> &'static str {
    match stop {
        Stop::NodeLimit => "node limit",
        Stop::TimeLimit => "time limit",
        Stop::SizeLimit => "size limit",
        _ => "solver's limits",
    }
}

/// What to call the tree that stands in for a reading.
pub fn nearest_title(nearest: &Reading) -> &'static str {
    if nearest.is_relaxed() { "Best relaxed tree" } else { "Best tree, as a fragment" }
}

/// A number with its noun: `1 reading`, `2 readings`.
pub fn counted(count: u64, noun: &str) -> impl Display {
    Counted(count, noun)
}

struct Counted<'a>(u64, &'a str);

impl Display for Counted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(count, noun) = *self;
        write!(f, "{count} {noun}{}", if count == 1 { "" } else { "s" })
    }
}
