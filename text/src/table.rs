//! Tables as spreadsheets save them.

use std::borrow::Cow;

use crate::{Error, Source};

const DELIMITERS: [char; 3] = ['\t', ',', ';'];

/// A header and the rows below it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Table<'a> {
    /// The columns' names, as the file spells them.
    pub header: Row<'a>,
    /// Without empty rows and comments.
    pub rows: Vec<Row<'a>>,
}

/// A row of trimmed cells.
#[derive(Debug)]
#[non_exhaustive]
pub struct Row<'a> {
    /// The byte offset at which it starts, for [`Source::error_at`].
    pub offset: usize,
    /// Without the empty ones at the end.
    pub cells: Vec<Cow<'a, str>>,
}

impl Table<'_> {
    /// The number of the column with this name, in any letter case and with spaces for `_`.
    pub fn column(&self, name: &str) -> Option<usize> {
        self.header.cells.iter().position(|cell| is_name(cell, name))
    }
}

fn is_name(cell: &str, name: &str) -> bool {
    let plain = |byte: u8| if byte == b' ' { b'_' } else { byte.to_ascii_lowercase() };
    cell.len() == name.len() && cell.bytes().map(plain).eq(name.bytes().map(plain))
}

impl Row<'_> {
    /// A cell, which is empty if the column is missing or the row ends before it.
    pub fn cell(&self, column: impl Into<Option<usize>>) -> &str {
        column.into().and_then(|column| self.cells.get(column)).map_or("", |cell| cell)
    }
}

/// Reads the tables of a file whose cells are divided by tabs, commas or semicolons.
///
/// A header is a row that has two of the `known` column names, in any letter case; if there is no
/// such row, one name will do. What stands above the first header is a title. Rows that start with
/// `#` are comments, but for a first column `id` with a value such as `#1`. Cells may be quoted as
/// in CSV.
pub fn tables<'a>(source: &'a Source, known: &[&str]) -> Result<Vec<Table<'a>>, Error> {
    let names = |row: &Row| {
        let has = |name: &str| row.cells.iter().any(|cell| is_name(cell, name));
        known.iter().filter(|name| has(name)).count()
    };
    let first_header = |least: usize| {
        let mut offset = 0;
        source.text().split_inclusive('\n').find_map(|line| {
            offset += line.len();
            DELIMITERS.into_iter().find_map(|delimiter| {
                let text = &source.text()[..offset];
                let header = Rows { text, offset: offset - line.len(), delimiter }.next(false)?;
                (names(&header) >= least).then_some((header, offset, delimiter))
            })
        })
    };
    let Some((header, offset, delimiter)) = first_header(2).or_else(|| first_header(1)) else {
        let cause = format!("no row is a header with columns such as `{}`", known.join("`, `"));
        return Err(source.error(cause));
    };

    let mut tables = Vec::new();
    let mut table = Table { header, rows: Vec::new() };
    let mut rows = Rows { text: source.text(), offset, delimiter };
    while let Some(row) = rows.next(table.column("id") == Some(0)) {
        if names(&row) >= 2 {
            tables.push(std::mem::replace(&mut table, Table { header: row, rows: Vec::new() }));
        } else if row.cells.len() > table.header.cells.len() {
            let (cells, columns) = (row.cells.len(), table.header.cells.len());
            let cause = format!("the row has {cells} cells, but the header has {columns} columns");
            return Err(source.error_at(row.offset, cause));
        } else {
            table.rows.push(row);
        }
    }
    tables.push(table);
    Ok(tables)
}

struct Rows<'a> {
    text: &'a str,
    offset: usize,
    delimiter: char,
}

impl<'a> Rows<'a> {
    /// The next row that is neither empty nor a comment.
    fn next(&mut self, starts_with_id: bool) -> Option<Row<'a>> {
        let is_comment = |first: &str, has_more: bool| {
            let is_id = first.contains(char::is_numeric) && !first.trim_end().contains(' ');
            first.starts_with('#') && !(starts_with_id && is_id && has_more)
        };
        while self.offset < self.text.len() {
            // A quote in a comment opens no cell.
            let line = self.text[self.offset..].split('\n').next().unwrap_or_default();
            let first = line.split(self.delimiter).next().unwrap_or_default();
            if is_comment(first, first.len() < line.len()) {
                self.offset += line.len() + 1;
                continue;
            }
            let row = self.row();
            if row.cells.first().is_some_and(|first| !is_comment(first, row.cells.len() > 1)) {
                return Some(row);
            }
        }
        None
    }

    fn row(&mut self) -> Row<'a> {
        let mut row = Row { offset: self.offset, cells: Vec::with_capacity(4) };
        loop {
            let rest = &self.text[self.offset..];
            let (cell, length) = self.quoted(rest).unwrap_or_else(|| {
                let ends = |byte| byte == b'\n' || char::from(byte) == self.delimiter;
                let length = rest.bytes().position(ends).unwrap_or(rest.len());
                (rest[..length].trim().into(), length)
            });
            row.cells.push(cell);
            self.offset += length + 1;
            if !rest[length..].starts_with(self.delimiter) {
                break;
            }
        }
        while row.cells.last().is_some_and(|cell| cell.is_empty()) {
            row.cells.pop();
        }
        row
    }

    /// The cell at the start of `rest` and its length, if quotes enclose all of it.
    fn quoted(&self, rest: &str) -> Option<(Cow<'a, str>, usize)> {
        let start = rest.len() - rest.trim_start_matches(' ').strip_prefix('"')?.len();
        let mut end = start + rest[start..].find('"')?;
        while rest[end + 1..].starts_with('"') {
            end += 2 + rest[end + 2..].find('"')?;
        }
        let (inside, after) = (&rest[start..end], rest[end + 1..].trim_start_matches(' '));
        // People type tab-separated files by hand, where a quote is often just a quote.
        let is_literal = self.delimiter == '\t' && inside.contains('\t');
        let ends_cell = after.is_empty() || after.starts_with([self.delimiter, '\n']);
        (ends_cell && !is_literal)
            .then(|| (inside.trim().replace("\"\"", "\"").into(), rest.len() - after.len()))
    }
}
