//! Binary relations given as bit matrices, and networks of them.
//!
//! [`related`] keeps one relation arc consistent in a space. A [`Network`] is a packed form of all
//! the solutions of many relations: it can be extended and filtered again and again, to arc or to
//! path consistency, and is posted to a space when solutions are wanted.
//!
//! ```
//! use valenz_solver::binary::Network;
//!
//! // Three countries that all touch, and two colours.
//! let mut map = Network::new();
//! let [a, b, c] = [2, 2, 2].map(|colours| map.add_variable(colours));
//! for (x, y) in [(a, b), (b, c), (a, c)] {
//!     map.constrain(x, y, |one, other| one != other);
//! }
//! assert!(map.make_arc_consistent().is_ok());
//! assert!(map.make_path_consistent(&[a, b, c]).is_err());
//! ```

mod matrix;
mod network;
mod path;
mod related;
#[cfg(test)]
mod tests;

pub use matrix::BitMatrix;
pub use network::Network;
pub use related::related;
