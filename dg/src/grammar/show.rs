//! Writes entries and their values back in the notation of descriptions.

use valenz_solver::Mask;

use super::{AGR, CAT, Grammar};
use crate::Sentence;
use crate::sentence::Entry;

impl Grammar {
    /// The lemma and the description of each entry of a word, counted from 0.
    pub fn entries<'s>(
        &self,
        sentence: &'s Sentence,
        word: usize,
    ) -> impl ExactSizeIterator<Item = (&'s str, String)> {
        sentence.words[word]
            .form
            .entries
            .iter()
            .map(|entry| (&*entry.lemma, self.show_entry(entry)))
    }

    fn show_entry(&self, entry: &Entry) -> String {
        let mut items = vec![self.show_values(CAT, &entry.values[CAT])];
        for (attribute, values) in entry.values.iter().enumerate().skip(AGR) {
            if *values != self.lexicon.defaults[attribute] {
                let shown = self.show_values(attribute, values);
                items.push(match attribute {
                    AGR => format!("[{shown}]"),
                    _ => format!("{}={shown}", self.attributes[attribute].name),
                });
            }
        }
        for role in entry.permitted.iter() {
            let sign = if entry.required.contains(role) { '+' } else { '?' };
            items.push(format!("{sign}{}", self.roles[role].rule.name));
        }
        items.join(" ")
    }

    /// Some values of an attribute: `n/pro`, or for agreement `sg nom/acc | pl`.
    pub(crate) fn show_values(&self, attribute: usize, values: &Mask) -> String {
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
}
