//! Scope underspecification with dominance constraints.
//!
//! A [`Graph`] describes a set of trees, its [`Reading`]s. It is read from Utool's domcon-oz or
//! translated from MRS ([`items`]). The [`SetSolver`] solves any graph with finite-set constraints,
//! after Koller and Niehren. The [`Chart`] solves the graphs that real grammars give, and counts
//! their readings without listing them.
//!
//! ```
//! use valenz_dominance::{Atom, Chart, Disjunctions, Graph, SetSolver};
//! use valenz_solver::Limits;
//!
//! // Every man loves a woman.
//! let graph: Graph = "[label(x every(x1 x2)) label(m man) dom(x1 m) dom(x2 l)
//!                      label(y a(y1 y2)) label(w woman) dom(y1 w) dom(y2 l)
//!                      label(l love)]".parse()?;
//! assert_eq!(Chart::new(&graph)?.readings().count(), 2);
//!
//! // Her name is Mary: the woman must be accessible, so "every" is not above "a".
//! let [x, y, y2] = ["x", "y", "y2"].map(|name| graph.node(name).unwrap());
//! let mut solver = SetSolver::new(&graph, Disjunctions::default())?;
//! solver.add(Atom::Dominates(y, x))?;
//! assert!(solver.entails(Atom::Dominates(y2, x)));
//! let terms: Vec<_> = solver.readings(Limits::default()).map(|r| r.to_string()).collect();
//! assert_eq!(terms, ["a(woman,every(man,love))"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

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
mod sets;

pub use chart::{Chart, ChartLimit, ChartReadings, TooLarge};
pub use format::{Item, Labels, items};
pub use graph::{Atom, Graph, GraphError, MAX_ATOMS, MAX_NODES, Node};
pub use num_bigint::BigUint;
pub use picture::Svg;
pub use reading::Reading;
pub use refusal::{Cause, Refusal};
pub use sets::{Disjunctions, SetReadings, SetSolver};
