//! Draws a reading as an indented tree, with what is known of each word beside it.

use std::io::{self, Write};

use valenz_dg::Reading;
use valenz_text::printable;

use super::{Job, Sink};
use crate::terminal::{BOLD, DIM, LABEL};

pub(super) fn write(job: &Job, reading: &Reading, out: &mut Sink) -> io::Result<()> {
    let sentence = reading.sentence();
    let words: Vec<_> = sentence.words().map(printable).collect();
    let roles: Vec<_> = (0..words.len()).map(|word| printable(reading.role(word))).collect();
    let rows = outline(reading);
    let length = |text: &str| text.chars().count();
    let left = |(word, branches): &(usize, String)| {
        length(branches) + length(&roles[*word]) + length(&words[*word])
    };
    let tree_width = rows.iter().map(left).max().unwrap_or(0);

    let column = |cell: &dyn Fn(usize) -> Vec<_>| {
        (0..words.len()).map(|word| cell(word).join("/")).collect()
    };
    let lemmas: Vec<String> = column(&|word| reading.lemmas(word));
    let categories: Vec<String> = column(&|word| reading.categories(word).collect());
    let width = |column: &[String]| column.iter().map(|cell| length(cell)).max().unwrap_or(0);
    let (lemma_width, category_width) = (width(&lemmas), width(&categories));
    let number_width = words.len().to_string().len();

    let colours = job.colours;
    for row @ &(word, ref branches) in &rows {
        let number = colours.paint(DIM, word + 1);
        let (role, text) = (colours.paint(LABEL, &roles[word]), colours.paint(BOLD, &words[word]));
        let padding = tree_width - left(row);
        let (lemma, category) = (&lemmas[word], &categories[word]);
        let agreement =
            reading.tag(word).map_or_else(|| reading.agreement_summary(word), |tag| tag.1.into());
        let mut rest = format!("{lemma:lemma_width$}  {category:category_width$}  {agreement}");
        rest.truncate(rest.trim_end().len());
        if sentence.is_guessed(word) && reading.tag(word).is_none() {
            rest.push_str("  (guessed)");
        }
        let rest = colours.paint(DIM, printable(&rest));
        writeln!(out, "{number:number_width$}  {branches}{role} {text}{:padding$}  {rest}", "")?;
    }
    Ok(())
}

/// The words, counted from 0, from the root down, each with the lines to its left.
fn outline(reading: &Reading) -> Vec<(usize, String)> {
    let length = reading.sentence().words().len();
    let mut dependents = vec![Vec::new(); length + 1];
    (0..length).for_each(|word| dependents[reading.head(word).unwrap_or(length)].push(word));
    let mut rows = Vec::new();
    let mut open: Vec<_> =
        dependents[length].iter().map(|&root| (root, String::new(), String::new())).collect();
    while let Some((word, branches, indent)) = open.pop() {
        rows.push((word, branches));
        for (from_end, &dependent) in dependents[word].iter().rev().enumerate() {
            let (branch, below) =
                if from_end == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            open.push((dependent, format!("{indent}{branch}"), format!("{indent}{below}")));
        }
    }
    rows
}
