//! A finite-set and finite-domain constraint solver in the tradition of Oz.

mod mask;

pub use mask::Mask;
