//! Reads a table of sentences and what is expected of them.

use std::path::Path;

use valenz_dg::{EdgePattern, Grammar};
use valenz_text::{Error, Row, Source, Table, nearest, plain_quotes, tables, unknown};

const COLUMNS: &[&str] = &[
    "sentence",
    "readings",
    "judgement",
    "judgment",
    "phenomenon",
    "id",
    "some_reading_has",
    "no_reading_has",
];

pub struct Case {
    pub file: String,
    pub line: usize,
    pub id: String,
    /// The file's name if the row has none.
    pub phenomenon: String,
    pub sentence: String,
    /// `None` for at least one.
    pub readings: Option<u64>,
    /// Edges that one reading must all have.
    pub wanted: Vec<EdgePattern>,
    /// Edges that no reading may have.
    pub unwanted: Vec<EdgePattern>,
}

impl Case {
    pub fn is_grammatical(&self) -> bool {
        self.readings != Some(0)
    }
}

pub fn read(path: &Path, grammar: &Grammar) -> Result<Vec<Case>, Error> {
    let source = Source::read(path)?;
    let (mut cases, mut line, mut counted) = (Vec::new(), 1, 0);
    for table in tables(&source, COLUMNS)? {
        check_header(&table).map_err(|cause| source.error_at(table.header.offset, cause))?;
        for row in &table.rows {
            line += source.text()[counted..row.offset].matches('\n').count();
            counted = row.offset;
            let case = case(&table, row, source.name(), line, grammar);
            cases.push(case.map_err(|cause| source.error_on_line(line, cause))?);
        }
    }
    if cases.is_empty() { Err(source.error("the suite has no sentences")) } else { Ok(cases) }
}

/// Other columns are the user's own, but a misspelt one would silently test nothing.
fn check_header(table: &Table) -> Result<(), String> {
    let missing = || COLUMNS.iter().copied().filter(|name| table.column(name).is_none());
    for (column, cell) in table.header.cells.iter().enumerate() {
        let is_known = COLUMNS.iter().any(|name| table.column(name) == Some(column));
        if !is_known && nearest(cell, missing().filter(|name| name.ends_with("_has"))).is_some() {
            return Err(unknown("column", cell, COLUMNS.iter().copied()));
        }
    }
    let has = |name| table.column(name).is_some();
    if has("sentence") && (has("readings") || has("judgement") || has("judgment")) {
        return Ok(());
    }
    Err("a suite needs the column `sentence`, and `readings` or `judgement`".to_owned())
}

fn case(
    table: &Table,
    row: &Row,
    file: &str,
    line: usize,
    grammar: &Grammar,
) -> Result<Case, String> {
    let cell = |name| row.cell(table.column(name));
    let judgement = [cell("judgement"), cell("judgment")].concat().to_lowercase();
    let readings = match (cell("readings"), judgement.as_str()) {
        ("+", _) | ("", "ok") => None,
        ("", "bad") => Some(0),
        ("", "") => return Err("the row has neither `readings` nor a `judgement`".to_owned()),
        ("", other) => return Err(unknown("judgement", other, ["ok", "bad"])),
        (count, _) => {
            // Spreadsheets may write 2 as 2.0.
            let whole = count.strip_suffix(".0").or(count.strip_suffix(",0")).unwrap_or(count);
            Some(
                whole
                    .parse()
                    .map_err(|_| format!("`readings` is a number or `+`, not `{count}`"))?,
            )
        }
    };
    if cell("sentence").is_empty() {
        return Err("the row has no sentence".to_owned());
    }
    let edges = |name| {
        let text = plain_quotes(cell(name));
        let edges = text.split_whitespace().map(|text| grammar.edge(text));
        edges.collect::<Result<_, _>>().map_err(|error| error.message().to_owned())
    };
    Ok(Case {
        file: file.to_owned(),
        line,
        id: cell("id").to_owned(),
        phenomenon: Some(cell("phenomenon"))
            .filter(|name| !name.is_empty())
            .unwrap_or(file)
            .to_owned(),
        sentence: cell("sentence").to_owned(),
        readings,
        wanted: edges("some_reading_has")?,
        unwanted: edges("no_reading_has")?,
    })
}
