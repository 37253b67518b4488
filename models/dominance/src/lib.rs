//! Scope underspecification with dominance constraints.

mod chart;
mod format;
mod fragments;
mod graph;
mod mrs;
mod obstacle;
mod picture;
mod quote;
mod reading;
mod refusal;

pub use chart::{Chart, ChartLimit, ChartReadings, TooLarge};
pub use format::{Format, Item, Labels, items};
pub use graph::{Atom, Graph, GraphError, MAX_ATOMS, MAX_NODES, Node};
pub use num_bigint::BigUint;
pub use picture::Svg;
pub use reading::Reading;
pub use refusal::{Cause, Refusal};
