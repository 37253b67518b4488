//! Reads the file of `--scores` alongside the sentences.

use serde::Deserialize;
use valenz_dg::treebank::EdgeScores;
use valenz_text::{Error, Line, Lines, MAX_FILE_BYTES};

use super::input::Input;
use crate::batch::Feed;

/// One line of the file.
#[derive(Deserialize)]
struct Sentence {
    format: Option<u32>,
    /// By dependent, then by head, the root first.
    #[serde(default)]
    heads: Vec<Vec<Option<f64>>>,
    #[serde(default)]
    edges: Vec<Edge>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Edge {
    dependent: usize,
    head: usize,
    role: Option<String>,
    score: f64,
}

fn parse(text: &str) -> Result<EdgeScores, String> {
    let sentence: Sentence = serde_json::from_str(text).map_err(|error| error.to_string())?;
    if sentence.format.is_some_and(|format| format != 1) {
        return Err("this valenz reads scores of format 1".into());
    }
    let mut scores = EdgeScores::default();
    let columns = sentence.heads.len() + 1;
    for (dependent, row) in (1..).zip(sentence.heads) {
        if row.len() != columns {
            return Err(format!("each row of `heads` needs {columns} scores, the root's first"));
        }
        let given = row.into_iter().enumerate().filter_map(|(head, score)| Some((head, score?)));
        given.for_each(|(head, score)| scores.add(dependent, head, None, score));
    }
    for Edge { dependent, head, role, score } in sentence.edges {
        scores.add(dependent, head, role.as_deref(), score);
    }
    Ok(scores)
}

/// Gives each input the next line of scores.
pub struct Scored<F> {
    inputs: F,
    lines: Lines,
}

impl<F> Scored<F> {
    pub fn new(inputs: F, lines: Lines) -> Self {
        Self { inputs, lines: lines.max_bytes(MAX_FILE_BYTES) }
    }
}

impl<F: Feed<Input>> Iterator for Scored<F> {
    type Item = Result<Input, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let input = self.inputs.next();
        let line =
            self.lines.find(|line| !line.as_ref().is_ok_and(|line| line.text.trim().is_empty()));
        let error = |cause: String| Error::new(cause).in_file(self.lines.name());
        Some(match (input, line) {
            (None, None) => return None,
            (Some(Err(error)), _) | (_, Some(Err(error))) => Err(error),
            (None, Some(Ok(line))) => {
                Err(error("no sentence is left for these scores".into()).on_line(line.number))
            }
            (Some(Ok(input)), None) => {
                Err(error(format!("no scores are left for the sentence on line {}", input.line)))
            }
            (Some(Ok(input)), Some(Ok(Line { number, text, .. }))) => match parse(&text) {
                Ok(scores) => Ok(Input { scores: Some(scores), ..input }),
                Err(cause) => Err(error(cause).on_line(number)),
            },
        })
    }
}

impl<F: Feed<Input>> Feed<Input> for Scored<F> {
    fn is_ready(&self) -> bool {
        self.inputs.is_ready()
    }

    fn progress(&self) -> Option<f64> {
        self.inputs.progress()
    }
}
