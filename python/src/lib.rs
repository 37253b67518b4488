//! `valenz._native`, on which the classes of the Python package stand.
//!
//! Those have the keyword arguments, the docstrings and the pickling. `valenz/_native.pyi` gives
//! the types of all that is here.

mod errors;
mod parsing;
mod progress;
mod solving;
mod watch;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::parsing::{Grammar, Listing, Outcome, Query, Reading, Sentence};
    #[pymodule_export]
    use crate::solving::{Model, Search};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
