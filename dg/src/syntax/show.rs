//! Writes values back in the notation of descriptions.

use valenz_solver::Mask;

use super::Syntax;
use crate::signature::{AGR, CAT};

impl Syntax {
    /// Some values of an attribute: `n/pro`, or for agreement `sg nom/acc | pl`.
    pub fn show_values(&self, attribute: usize, values: &Mask) -> String {
        if attribute == AGR {
            return self
                .products(values, 0)
                .iter()
                .map(|one| one.trim_end())
                .collect::<Vec<_>>()
                .join(" | ");
        }
        let names = &self.attributes[attribute].values;
        if attribute != CAT && values.len() == names.len() {
            return "*".to_owned();
        }
        values.iter().map(|value| names[value].as_str()).collect::<Vec<_>>().join("/")
    }

    /// A set of tuples over the dimensions from `first` on, as a union of products.
    fn products(&self, tuples: &Mask, first: usize) -> Vec<String> {
        let Some((dimension, rest)) = self.dimensions[first..].split_first() else {
            return vec![String::new(); tuples.len()];
        };
        // Values that combine with the same rest are written together.
        let stride: usize = rest.iter().map(|later| later.values.len()).product();
        let mut groups: Vec<(String, Vec<&str>)> = Vec::new();
        for (number, value) in dimension.values.iter().enumerate() {
            let own = tuples.iter().filter(|tuple| tuple / stride == number);
            let own: Mask = own.map(|tuple| tuple % stride).collect();
            for product in if own.is_empty() { Vec::new() } else { self.products(&own, first + 1) }
            {
                match groups.iter_mut().find(|(known, _)| *known == product) {
                    Some((_, values)) => values.push(value),
                    None => groups.push((product, vec![value])),
                }
            }
        }
        let write = |(product, values): (String, Vec<&str>)| {
            if values.len() == dimension.values.len() {
                product
            } else {
                format!("{} {product}", values.join("/"))
            }
        };
        groups.into_iter().map(write).collect()
    }

    /// The tuples that differ from one of these in no dimension but `open`.
    pub fn opened(&self, tuples: &Mask, open: usize) -> Mask {
        let stride: usize = self.dimensions[open + 1..].iter().map(|d| d.values.len()).product();
        let size = self.dimensions[open].values.len();
        let firsts = tuples.iter().map(|tuple| tuple - tuple / stride % size * stride);
        firsts.flat_map(|first| (0..size).map(move |value| first + value * stride)).collect()
    }

    /// The name of the value that an agreement tuple has in a dimension.
    pub fn value_in(&self, dimension: usize, tuple: usize) -> Option<&str> {
        let dimension = &self.dimensions[dimension];
        Some(&dimension.values[dimension.tuples.iter().position(|some| some.contains(tuple))?])
    }

    /// The dimensions in which two agreement tuples differ.
    pub fn differences(&self, a: usize, b: usize) -> impl Iterator<Item = usize> {
        let differs = move |&dimension: &usize| {
            self.dimensions[dimension]
                .tuples
                .iter()
                .any(|tuples| tuples.contains(a) != tuples.contains(b))
        };
        (0..self.dimensions.len()).filter(differs)
    }
}
