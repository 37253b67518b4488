//! Fills the index from a grammar's rows.

use hashbrown::HashMap;
use valenz_solver::Mask;
use valenz_text::{Table, plain_quotes, tidy};

use super::case::{push_compound, recased};
use super::describe::{Describer, allowing};
use super::description::Description;
use super::guess::Guess;
use super::index::Index;
use super::lookup::Cache;
use super::morphology::{Inflector, Lemma, Paradigms};
use super::rows::{MAIN_COLUMNS, Row, RowReader, check_format};
use super::spelling::Spelling;
use super::tokens::Tokens;
use super::{Lexicon, Options};
use crate::signature::{Signature, strs};
use crate::source::document::{Mistake, Result, Text};
use crate::source::include::Files;
use crate::source::limits;

/// The lemma tables of a grammar, each with the number of its file.
pub type Tables<'a> = Vec<(usize, Table<'a>)>;

impl Lexicon {
    pub fn tables(files: &Files) -> std::result::Result<Tables<'_>, valenz_text::Error> {
        let mut all = Vec::new();
        for &file in &files.tables {
            let source = &files.sources[file];
            check_format(source, file).map_err(|mistake| files.show(mistake))?;
            all.extend(
                valenz_text::tables(source, MAIN_COLUMNS)?.into_iter().map(|one| (file, one)),
            );
        }
        Ok(all)
    }

    pub fn read(
        files: &Files,
        tables: &Tables,
        signature: &Signature,
        options: Options,
        doubts: &mut Vec<Mistake>,
    ) -> Result<Self> {
        let document = &files.document;
        let mut describer = Describer::new(signature, document.or_empty("classes"))?;
        let mut paradigms = Paradigms::new(document)?;

        let mut reader = RowReader { describer: &mut describer, paradigms: &mut paradigms };
        let words =
            if tables.is_empty() { document.require("word")? } else { document.or_empty("word") };
        let mut rows =
            words.list()?.iter().map(|word| reader.word(word)).collect::<Result<Vec<_>>>()?;
        for (file, table) in tables {
            rows.extend(reader.table(table, &files.sources[*file], *file)?);
        }
        let guesses = document.or_empty("guess").list()?.iter();
        let guesses = guesses.map(|rule| Guess::read(rule, &mut describer, &mut paradigms));
        let mut guesses = guesses.collect::<Result<Vec<_>>>()?;
        guesses.retain(|_| options.guess);
        for name in paradigms.compile_rest(&mut describer)? {
            doubts.push(name.mistake(format!("the paradigm `{}` is unused", name.text)));
        }
        let tokens = Tokens::read(document.or_empty("tokens"), &mut describer)?;
        doubts.extend(describer.doubts());

        let index = Builder::new(&rows, &mut describer, &paradigms).index(&rows)?;
        Ok(Self {
            index,
            descriptions: describer.descriptions,
            defaults: signature.defaults.clone(),
            morphology: paradigms.morphology,
            spelling: Spelling::read(document.or_empty("spelling"))?,
            tokens,
            guesses,
            max_words: options.max_words,
            cache: Cache::default(),
        })
    }
}

struct Builder<'r, 'a> {
    index: Index,
    describer: &'r mut Describer<'a>,
    paradigms: &'r Paradigms<'a>,
    inflector: Inflector<'r>,
    /// The inflected rows of each lemma, for the prefixed lemmas that have it as their base.
    bases: HashMap<&'a str, smallvec::SmallVec<[&'r Row<'a>; 2]>>,
    /// For a feature and a separable prefix, the description that says so.
    prefixes: HashMap<(usize, &'a str), Description>,
}

impl<'r, 'a> Builder<'r, 'a> {
    fn new(
        rows: &'r [Row<'a>],
        describer: &'r mut Describer<'a>,
        paradigms: &'r Paradigms<'a>,
    ) -> Self {
        let mut bases: HashMap<_, smallvec::SmallVec<_>> = HashMap::with_capacity(rows.len());
        let (mut forms, mut slots) = (0, 1);
        for row in rows {
            // A row that takes its base's paradigm is probably like the one above it.
            slots = row.paradigm.map_or(slots, |own| paradigms.morphology.paradigms[own].size());
            forms += row.forms.len();
            let is_inflected = row.paradigm.is_some() || row.is_prefixed();
            for lemma in row.lemmas.unwrap_or_default().words() {
                forms += if is_inflected { slots } else { 1 };
                if row.paradigm.is_some() {
                    bases.entry(lemma.text).or_default().push(row);
                }
            }
        }
        let index = Index::with_capacity(forms.min(limits::FORMS.0));
        let inflector = paradigms.morphology.inflector();
        Self { index, describer, paradigms, inflector, bases, prefixes: HashMap::new() }
    }

    fn index(mut self, rows: &'r [Row<'a>]) -> Result<Index> {
        for row in rows {
            for form in &row.forms {
                let form = match tidy(form) {
                    form if form.contains("\\ ") => form.replace("\\ ", " ").into(),
                    form => form,
                };
                self.uninflected(row.lemmas.map_or(&form, |lemma| lemma.text), &form, row);
            }
            for lemma in row.lemmas.filter(|_| row.forms.is_empty()).unwrap_or_default().words() {
                self.lemma(lemma, row)?;
                limits::FORMS.check(self.index.size(), row.at)?;
                limits::LEXICON_BYTES.check(self.index.bytes(), row.at)?;
            }
        }
        Ok(self.index)
    }

    fn uninflected(&mut self, lemma: &str, form: &str, row: &Row) {
        self.index.add_lexeme(&plain_quotes(lemma), row.description, None, row.at);
        self.index.add_form(&plain_quotes(form), Description::ANYTHING);
    }

    fn lemma(&mut self, written: Text<'a>, row: &'r Row<'a>) -> Result<()> {
        let split = |text: &'a str, sign| {
            let parts = text.rsplit_once(sign).filter(|(a, b)| !a.is_empty() && !b.is_empty());
            parts.unwrap_or((&text[..0], text))
        };
        let (separable, rest) = split(written.text, '|');
        let (inseparable, base) = split(rest, '+');
        let is_prefixed = base.len() < written.text.len();
        let base_row = self.base_row(base, row, !separable.is_empty()).filter(|_| is_prefixed);
        let Some(number) = row.paradigm.or(base_row.and_then(|base| base.paradigm)) else {
            if is_prefixed {
                return Err(written.mistake(format!(
                    "`{base}` has no row with a paradigm, so this row needs one"
                )));
            }
            if let Some((_, stem)) = row.stems.first() {
                return Err(stem.mistake("stems need a paradigm"));
            }
            self.uninflected(base, base, row);
            return Ok(());
        };

        let paradigm = &self.paradigms.morphology.paradigms[number];
        let alternatives = self.describer.descriptions.bound(row.description);
        limits::COMBINATIONS.check(alternatives * paradigm.widest, row.at)?;
        let mut irregular = self.paradigms.irregular(number, &row.stems)?;
        if let Some(base) = base_row {
            irregular.extend(self.paradigms.irregular(number, &base.stems)?);
        }
        let prefix = self.prefix(written.part(separable), paradigm.prefix_feature)?;

        let (inseparable, base) = (inseparable.replace('+', ""), plain_quotes(base));
        let mut name = String::new();
        push_compound(&mut name, &[separable, &inseparable].concat(), &base);
        self.index.add_lexeme(&name, row.description, Some(number), row.at);
        let lemma = Lemma { separable, inseparable: &inseparable, base: &base };
        let (index, describer, mut outcome) = (&mut self.index, &mut self.describer, Ok(()));
        self.inflector.inflect(paradigm, lemma, &irregular, row.at, |inflected| {
            let extra = if inflected.detached { prefix } else { Description::ANYTHING };
            match describer.both(inflected.description, extra, row.at) {
                Ok(description) => index.add_form(inflected.form, description),
                Err(mistake) => outcome = Err(mistake),
            }
        })?;
        outcome
    }

    /// The row of a prefixed lemma's base: one with the same paradigm, or else one that will do.
    fn base_row(&self, base: &str, row: &Row, separable: bool) -> Option<&'r Row<'a>> {
        let rows = self.bases.get(base).or_else(|| self.bases.get(&*recased(base, true)))?;
        let paradigms = &self.paradigms.morphology.paradigms;
        let fits = |number: usize| match row.paradigm {
            Some(own) => own == number,
            None => !separable || paradigms[number].prefix_feature.is_some(),
        };
        rows.iter().copied().find(|base| base.paradigm.is_some_and(fits))
    }

    /// What a detached form says of its prefix.
    fn prefix(&mut self, prefix: Text<'a>, feature: Option<usize>) -> Result<Description> {
        if prefix.text.is_empty() {
            return Ok(Description::ANYTHING);
        }
        let feature =
            feature.ok_or_else(|| prefix.mistake("the paradigm has no `separable.feature`"))?;
        if let Some(&known) = self.prefixes.get(&(feature, prefix.text)) {
            return Ok(known);
        }
        let attribute = &self.describer.signature.attributes[feature];
        let value =
            prefix.among(&format!("value of {}", attribute.name), strs(&attribute.values))?;
        let description = self.describer.store(allowing(feature, Mask::only(value)), prefix.at)?;
        self.prefixes.insert((feature, prefix.text), description);
        Ok(description)
    }
}
