//! The global constraints on integers, as `mznlib/` declares them.

use valenz_solver::prelude::*;

use super::table;

table! { builder;
    fzn_all_different_int(xs: Vec<IntVar>) => int::all_different(xs);
}
