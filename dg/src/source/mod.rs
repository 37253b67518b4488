//! A grammar's files as one document whose parts know their places, for errors to point at.

pub(crate) mod document;
pub(crate) mod include;
pub(crate) mod limits;
mod mark;
pub(crate) mod scanner;

pub(crate) use mark::mark;
