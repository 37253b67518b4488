//! The ranking against enumeration.
