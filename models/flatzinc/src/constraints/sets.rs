//! The built-ins and the global constraints on sets.

use valenz_solver::prelude::*;

use super::table;

table! { builder;
    set_in(x: IntVar, set: SetVar) => set::member(x, set);
    set_card(set: SetVar, size: IntVar) => set::card(set, size);
}
