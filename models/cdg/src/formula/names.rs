//! The constants that formulas may use.

use std::collections::HashMap;

/// Names of one kind, numbered from 1.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    names: Vec<String>,
    numbers: HashMap<String, u32>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Signature {
    pub roles: Names,
    pub labels: Names,
    pub words: Names,
    pub features: Names,
}

impl Names {
    /// The name's number, which is new if the name is.
    pub fn add(&mut self, name: &str) -> u32 {
        self.number(name).unwrap_or_else(|| {
            self.names.push(name.to_owned());
            self.numbers.insert(name.to_owned(), self.len());
            self.len()
        })
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        self.numbers.get(name).copied()
    }

    pub fn name(&self, number: u32) -> &str {
        &self.names[number as usize - 1]
    }

    pub fn len(&self) -> u32 {
        self.names.len() as u32
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }
}
