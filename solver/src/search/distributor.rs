//! What a distribution strategy is.

use crate::{Decision, Domains, Space};

/// Picks the next decision. A closure from `&Space` to `Option<Decision>` is one.
pub trait Distributor: Send + Sync + 'static {
    /// A decision that the space neither entails nor refutes, or `None` if this distributor has
    /// nothing left to decide in the space or below it.
    ///
    /// `cursor` starts at 0, and backtracking restores it. Use it only to skip what is settled:
    /// a thread that takes over a subtree starts at 0 again.
    fn decide(&mut self, space: &Space, cursor: &mut usize) -> Option<Decision>;

    /// Learns of a solution that branch and bound has found.
    fn improved(&mut self, _solution: &Domains) {}
}

impl<F: FnMut(&Space) -> Option<Decision> + Send + Sync + 'static> Distributor for F {
    fn decide(&mut self, space: &Space, _: &mut usize) -> Option<Decision> {
        self(space)
    }
}
