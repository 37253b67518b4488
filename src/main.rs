//! The `valenz` command line.

fn main() {}
