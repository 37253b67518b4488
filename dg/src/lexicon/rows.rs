//! Words as they are written down, in TOML or in a lemma table.

use valenz_solver::Mask;
use valenz_text::{Source, Table, nearest};

use super::describe::{Describer, allowing};
use super::description::{Description, Expression, Frame};
use super::morphology::Paradigms;
use crate::signature::CAT;
use crate::source::document::{At, Node, Result, Text};

const WORD_KEYS: &[&str] =
    &["form", "lemma", "paradigm", "stems", "class", "cats", "agr", "required", "optional"];

/// The columns by which a header is recognised.
pub const MAIN_COLUMNS: &[&str] = &["lemma", "form", "paradigm", "class", "stems", "note", "cat"];

#[derive(Default)]
pub struct Row<'a> {
    pub at: At,
    /// Separated by spaces.
    pub lemmas: Option<Text<'a>>,
    pub forms: Vec<&'a str>,
    pub paradigm: Option<usize>,
    /// Each with its name, unless it is a principal one.
    pub stems: Vec<(Option<Text<'a>>, Text<'a>)>,
    pub description: Description,
}

impl<'a> Row<'a> {
    pub fn is_prefixed(&self) -> bool {
        self.lemmas
            .is_some_and(|lemmas| lemmas.text.bytes().any(|byte| matches!(byte, b'|' | b'+')))
    }

    fn add_stems(&mut self, stems: Text<'a>) {
        self.stems.extend(stems.words().map(|stem| match stem.split_once("=") {
            Some((name, value)) => (Some(name), value),
            None => (None, stem),
        }));
    }

    /// Adds what the row says outside its `class`.
    fn narrow(&mut self, mut parts: Vec<Expression>, describer: &mut Describer) -> Result<()> {
        if !parts.is_empty() {
            parts.push(Expression::Stored(self.description));
            self.description = describer.store(Expression::All(parts), self.at)?;
        }
        Ok(())
    }

    fn checked(self) -> Result<Self> {
        let mistake = match (self.forms.is_empty(), self.lemmas) {
            (true, None) => "a word needs a `form` or a `lemma`",
            (false, _) if self.paradigm.is_some() || !self.stems.is_empty() => {
                "a `form` is not inflected; with a paradigm or stems, give a `lemma` instead"
            }
            (false, Some(lemmas)) if lemmas.words().count() > 1 => "a `form` has one lemma",
            _ => return Ok(self),
        };
        Err(self.at.mistake(mistake))
    }
}

enum Column<'a> {
    Lemma,
    Form,
    Paradigm,
    Class,
    Stems,
    Note,
    Stem(&'a str),
    Property(&'a str),
}

pub struct RowReader<'r, 'a> {
    pub describer: &'r mut Describer<'a>,
    pub paradigms: &'r mut Paradigms<'a>,
}

impl<'a> RowReader<'_, 'a> {
    /// Reads a member of the list `word`.
    pub fn word(&mut self, node: &'a Node) -> Result<Row<'a>> {
        node.allow(WORD_KEYS)?;
        let mut row = Row { at: node.at, lemmas: node.text_of("lemma")?, ..Row::default() };
        row.forms.extend(node.text_of("form")?.map(|form| form.text));
        row.description = self.describer.describe_key(node, "class")?;
        row.add_stems(node.text_of("stems")?.unwrap_or_default());
        if let Some(name) = node.text_of("paradigm")? {
            row.paradigm = Some(self.paradigms.get(name, self.describer)?);
        } else if node.get("class").is_none() {
            node.require("cats")?;
        }

        let signature = self.describer.signature;
        let mut parts = Vec::new();
        if let Some(cats) = node.get("cats") {
            let categories = signature.need_property(Text { text: "cat", at: cats.at })?;
            parts.push(allowing(CAT, categories.any_of(&cats.texts()?)?));
        }
        if let Some(set) = node.text_of("agr")? {
            parts.push(self.describer.agreement(set)?);
        }
        let roles = |key| -> Result<Mask> {
            node.or_empty(key).texts()?.into_iter().map(|role| signature.complement(role)).collect()
        };
        let (required, optional) = (roles("required")?, roles("optional")?);
        if !(required.is_empty() && optional.is_empty()) {
            parts.push(Expression::Frame(Frame { required, optional, ..Frame::default() }));
        }
        row.narrow(parts, self.describer)?;
        row.checked()
    }

    /// Reads the rows of a table, which is in the source with the number `file`.
    pub fn table(
        &mut self,
        table: &'a Table,
        source: &'a Source,
        file: usize,
    ) -> Result<Vec<Row<'a>>> {
        let whole = Text { text: source.text(), at: At { file, offset: 0 } };
        let cells = |row: &'a valenz_text::Row| {
            row.cells.iter().map(move |cell| match cell {
                std::borrow::Cow::Borrowed(cell) => whole.part(cell),
                unquoted => Text { text: unquoted, at: At { file, offset: row.offset } },
            })
        };
        let columns = cells(&table.header).map(|name| self.column(name));
        let columns = columns.collect::<Result<Vec<_>>>()?;
        let rows = table.rows.iter().map(|row| {
            let filled = columns.iter().zip(cells(row)).filter(|(_, cell)| !cell.text.is_empty());
            self.row(filled, At { file, offset: row.offset })
        });
        rows.collect()
    }

    fn column(&self, name: Text) -> Result<Column<'a>> {
        let stems = self.paradigms.all_stems();
        let properties = || self.describer.signature.properties().map(|property| property.name);
        let lower = name.text.to_lowercase();
        let is_it = |valid: &&str| valid.to_lowercase() == lower;
        Ok(match lower.as_str() {
            "lemma" => Column::Lemma,
            "form" => Column::Form,
            "paradigm" => Column::Paradigm,
            "class" => Column::Class,
            "stems" => Column::Stems,
            "note" | "" => Column::Note,
            _ => {
                let stem = stems.clone().find(is_it).map(Column::Stem);
                let known = stem.or_else(|| properties().find(is_it).map(Column::Property));
                // Any other column is the user's own, unless it looks like a slip of the pen.
                let valid = MAIN_COLUMNS.iter().copied().chain(stems).chain(properties());
                let alike = valid.filter(|valid| valid.chars().next() == lower.chars().next());
                match (known, nearest(&lower, alike)) {
                    (None, Some(meant)) => return Err(name.unknown("column", [meant])),
                    (known, _) => known.unwrap_or(Column::Note),
                }
            }
        })
    }

    fn row<'c>(
        &mut self,
        cells: impl Iterator<Item = (&'c Column<'a>, Text<'a>)>,
        at: At,
    ) -> Result<Row<'a>>
    where
        'a: 'c,
    {
        let (mut row, mut parts) = (Row { at, ..Row::default() }, Vec::new());
        for (column, cell) in cells {
            match *column {
                Column::Lemma => row.lemmas = Some(cell),
                Column::Form => {
                    // A backslash inside a form makes the next space part of it.
                    let mut before = [' '; 2];
                    let forms = cell.text.split(|c: char| {
                        let is_escaped = before[1] == '\\' && before[0] != ' ';
                        before = [before[1], c];
                        c.is_ascii_whitespace() && !is_escaped
                    });
                    let forms = forms.filter(|form| !form.is_empty());
                    row.forms.extend(forms.map(|form| if form == "\\#" { "#" } else { form }));
                }
                Column::Paradigm => row.paradigm = Some(self.paradigms.get(cell, self.describer)?),
                Column::Class => row.description = self.describer.describe(cell)?,
                Column::Stems => row.add_stems(cell),
                Column::Note => {}
                Column::Stem(text) => row.stems.push((Some(Text { text, ..cell }), cell)),
                Column::Property(text) => {
                    parts.push(self.describer.cell(Text { text, ..cell }, cell)?)
                }
            }
        }
        row.narrow(parts, self.describer)?;
        if row.description == Description::ANYTHING && row.paradigm.is_none() && !row.is_prefixed()
        {
            return Err(at.mistake("a row needs a class or a paradigm"));
        }
        row.checked()
    }
}

/// Refuses a table whose first line announces a later format.
pub fn check_format(source: &Source, file: usize) -> Result<()> {
    let first = source.text().lines().next().unwrap_or_default();
    let version =
        first.strip_prefix("# format ").map(|rest| rest.trim_matches([' ', '\t', ',', ';']));
    match version.and_then(|version| version.parse::<u32>().ok()) {
        None | Some(1) => Ok(()),
        Some(_) => {
            Err(At { file, offset: 0 }.mistake("this version of valenz reads only `# format 1`"))
        }
    }
}
