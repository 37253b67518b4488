//! A reading as an indented tree, with what is known of each word beside it.

use valenz_dg::Reading;
use valenz_text::printable;

/// One word's line, in the parts that a terminal colours. They are padded to line up.
pub struct OutlineRow {
    /// The word's position, from 1.
    pub number: String,
    /// The lines that lead to it.
    pub branches: String,
    /// Its role.
    pub role: String,
    /// Its spelling.
    pub word: String,
    /// Its lemmas, categories and agreement.
    pub details: String,
}

impl std::fmt::Display for OutlineRow {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { number, branches, role, word, details } = self;
        write!(f, "{number}  {branches}{role} {word}  {details}")
    }
}

/// The lines of a reading, from the root down.
pub fn outline(reading: &Reading) -> Vec<OutlineRow> {
    let sentence = reading.sentence();
    let words: Vec<_> = sentence.words().map(printable).collect();
    let roles: Vec<_> = (0..words.len()).map(|word| printable(reading.role(word))).collect();
    let rows = branches(reading);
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

    let row = |row @ &(word, ref branches): &(usize, String)| {
        let padding = tree_width - left(row);
        let (lemma, category) = (&lemmas[word], &categories[word]);
        let agreement =
            reading.tag(word).map_or_else(|| reading.agreement_summary(word), |tag| tag.1.into());
        let mut details = format!("{lemma:lemma_width$}  {category:category_width$}  {agreement}");
        details.truncate(details.trim_end().len());
        if sentence.is_guessed(word) && reading.tag(word).is_none() {
            details.push_str("  (guessed)");
        }
        OutlineRow {
            number: format!("{:number_width$}", word + 1),
            branches: branches.clone(),
            role: roles[word].to_string(),
            word: format!("{}{:padding$}", words[word], ""),
            details: printable(&details).into(),
        }
    };
    rows.iter().map(row).collect()
}

/// The words, counted from 0, from the root down, each with the lines to its left.
fn branches(reading: &Reading) -> Vec<(usize, String)> {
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
