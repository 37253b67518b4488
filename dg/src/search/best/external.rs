//! Edge scores from another parser.

use valenz_solver::graph::WeightedEdge;
use valenz_text::Error;

use super::scorer::{ANY_LABEL, UNIT};
use crate::grammar::Grammar;

/// The edges that a sentence may have, with their scores. Higher is better.
#[derive(Clone, Debug, Default)]
pub struct EdgeScores {
    edges: Vec<(usize, usize, Option<String>, f64)>,
}

impl EdgeScores {
    /// Adds an edge with one role, or with any. Words count from 1, and head 0 marks the root.
    pub fn add(&mut self, dependent: usize, head: usize, role: Option<&str>, score: f64) {
        self.edges.push((dependent, head, role.map(String::from), score));
    }

    /// The edges in the order of their dependents, and the factor that makes whole numbers of their scores.
    pub(super) fn resolve(
        &self,
        grammar: &Grammar,
        words: usize,
    ) -> Result<(Vec<WeightedEdge>, f64), Error> {
        let largest = self.edges.iter().fold(1f64, |largest, edge| largest.max(edge.3.abs()));
        let scale = (UNIT as f64).min(10f64.powf((1e9 / largest).log10().floor()));
        let mut edges = vec![Vec::new(); words];
        for &(dependent, head, ref role, score) in &self.edges {
            let error = |cause: String| {
                Error::new(format!("the score of head {head} for word {dependent}: {cause}"))
            };
            if !(1..=words).contains(&dependent) || head > words {
                return Err(error(format!("the sentence has {words} words")));
            } else if !score.is_finite() {
                return Err(error("it is no finite number".into()));
            }
            let label = role
                .as_ref()
                .map_or(Ok(ANY_LABEL), |role| grammar.role_number(role))
                .map_err(error)?;
            let (node, parent) = (dependent - 1, head.checked_sub(1));
            if head != dependent {
                edges[node].push(WeightedEdge {
                    node,
                    parent,
                    label,
                    weight: (score * scale).round() as i32,
                });
            }
        }
        match edges.iter().position(Vec::is_empty) {
            Some(word) => Err(Error::new(format!("the scores give word {} no head", word + 1))),
            None => Ok((edges.concat(), scale)),
        }
    }
}
