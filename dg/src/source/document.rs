//! TOML values that remember where they were written.

use toml::de::{DeTable, DeValue};
use valenz_text::{Error, Source, plain_quotes, unknown};

pub(crate) type Result<T> = std::result::Result<T, Mistake>;

/// A place in one of a grammar's files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct At {
    pub file: usize,
    pub offset: usize,
}

impl At {
    pub fn mistake(self, message: impl Into<String>) -> Mistake {
        Mistake { at: self, message: message.into() }
    }
}

#[derive(Debug)]
pub(crate) struct Mistake {
    pub at: At,
    pub message: String,
}

impl Mistake {
    pub fn show(self, sources: &[Source]) -> Error {
        sources[self.at.file].error_at(self.at.offset, self.message)
    }
}

/// A string and the place of its first character.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Text<'a> {
    pub text: &'a str,
    pub at: At,
}

impl<'a> Text<'a> {
    /// `part`, which must be a slice of this text, with its place.
    pub fn part(self, part: &'a str) -> Self {
        let offset = self.at.offset + (part.as_ptr().addr() - self.text.as_ptr().addr());
        Self { text: part, at: At { offset, ..self.at } }
    }

    pub fn words(self) -> impl Iterator<Item = Text<'a>> + Clone {
        self.text.split_ascii_whitespace().map(move |word| self.part(word))
    }

    pub fn split_once(self, separator: &str) -> Option<(Self, Self)> {
        let (left, right) = self.text.split_once(separator)?;
        Some((self.part(left.trim()), self.part(right.trim())))
    }

    pub fn mistake(self, message: impl Into<String>) -> Mistake {
        self.at.mistake(message)
    }

    /// The mistake of being no `kind` of thing.
    pub fn unknown<'n>(self, kind: &str, valid: impl IntoIterator<Item = &'n str>) -> Mistake {
        self.mistake(unknown(kind, self.text, valid))
    }

    /// The number of this name among the `valid` ones.
    pub fn among<'n, I>(self, kind: &str, valid: I) -> Result<usize>
    where
        I: IntoIterator<Item = &'n str> + Clone,
    {
        let found = valid.clone().into_iter().position(|name| name == self.text);
        found.ok_or_else(|| self.unknown(kind, valid))
    }
}

#[derive(Debug)]
pub(crate) struct Node {
    pub at: At,
    pub value: Value,
}

#[derive(Debug)]
pub(crate) enum Value {
    Text(String),
    Number(f64),
    Flag(bool),
    List(Vec<Node>),
    /// In the order of the file.
    Table(Vec<Pair>),
}

#[derive(Debug)]
pub(crate) struct Pair {
    key: String,
    at: At,
    node: Node,
}

/// What a key that is left out stands for: an empty list or table.
static ABSENT: Node = Node { at: At { file: 0, offset: 0 }, value: Value::List(Vec::new()) };

impl Node {
    /// Parses the source that has the number `file`.
    pub fn parse(source: &mut Source, file: usize) -> std::result::Result<Self, Error> {
        let parse = |source: &Source| {
            let table = DeTable::parse(source.text()).map_err(|error| {
                source.error_at(error.span().map_or(0, |span| span.start), error.message())
            })?;
            Ok(Self::convert(DeValue::Table(table.into_inner()), At { file, offset: 0 }, source))
        };
        // A word processor may have curled the quotes that delimit strings.
        parse(source).or_else(|error: Error| {
            *source = Source::new(source.name(), plain_quotes(source.text()).into_owned());
            parse(source).map_err(|other| std::cmp::max_by_key(other, error, Error::line))
        })
    }

    fn convert(value: DeValue, mut at: At, source: &Source) -> Self {
        let written = source.text().get(at.offset..).unwrap_or_default();
        let place = |offset| At { file: at.file, offset };
        let child = |child: toml::Spanned<DeValue>| {
            let at = place(child.span().start);
            Self::convert(child.into_inner(), at, source)
        };
        let value = match value {
            DeValue::String(text) => {
                let quotes = ["\"\"\"\n", "'''\n", "\"\"\"", "'''"];
                at.offset +=
                    quotes.iter().find(|q| written.starts_with(**q)).map_or(1, |q| q.len());
                Value::Text(text.into_owned())
            }
            DeValue::Integer(number) => {
                let number = i64::from_str_radix(number.as_str(), number.radix());
                Value::Number(number.map_or(f64::NAN, |number| number as f64))
            }
            DeValue::Float(number) => Value::Number(number.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::Boolean(flag) => Value::Flag(flag),
            DeValue::Datetime(date) => Value::Text(date.to_string()),
            DeValue::Array(items) => Value::List(items.into_iter().map(child).collect()),
            DeValue::Table(table) => {
                let pairs = table.into_iter().map(|(key, value)| Pair {
                    at: place(key.span().start),
                    key: key.into_inner().into_owned(),
                    node: child(value),
                });
                let mut pairs: Vec<_> = pairs.collect();
                pairs.sort_by_key(|pair| pair.at);
                Value::Table(pairs)
            }
        };
        Self { at, value }
    }

    /// Adds the tables and lists of an included file.
    pub fn merge(&mut self, other: Self) -> Result<()> {
        match (&mut self.value, other.value) {
            (Value::List(items), Value::List(more)) => items.extend(more),
            (Value::Table(pairs), Value::Table(more)) => {
                let old = pairs.len();
                for new in more {
                    match pairs[..old].iter_mut().find(|pair| pair.key == new.key) {
                        Some(pair) => pair.node.merge(new.node)?,
                        None => pairs.push(new),
                    }
                }
            }
            _ => return Err(other.at.mistake("this is already defined in another file")),
        }
        Ok(())
    }

    /// Takes a key out of a table.
    pub fn remove(&mut self, key: &str) -> Option<Self> {
        let Value::Table(pairs) = &mut self.value else { return None };
        pairs.iter().position(|pair| pair.key == key).map(|found| pairs.remove(found).node)
    }

    pub fn get(&self, key: &str) -> Option<&Self> {
        let Value::Table(pairs) = &self.value else { return None };
        pairs.iter().find(|pair| pair.key == key).map(|pair| &pair.node)
    }

    pub fn require(&self, key: &str) -> Result<&Self> {
        self.get(key).ok_or_else(|| self.at.mistake(format!("the key `{key}` is missing")))
    }

    /// The list or table under a key, which is empty if the key is left out.
    pub fn or_empty(&self, key: &str) -> &Self {
        self.get(key).unwrap_or(&ABSENT)
    }

    /// Checks that this is a table with no keys but these.
    pub fn allow(&self, keys: &[&str]) -> Result<&Self> {
        for (key, _) in self.pairs()? {
            key.among("key", keys.iter().copied())?;
        }
        Ok(self)
    }

    pub fn pairs(&self) -> Result<impl Iterator<Item = (Text<'_>, &Self)> + Clone> {
        let pairs = match &self.value {
            Value::Table(pairs) => pairs.as_slice(),
            _ if std::ptr::eq(self, &ABSENT) => &[],
            _ => return Err(self.at.mistake("expected a table")),
        };
        Ok(pairs.iter().map(|pair| (Text { text: &pair.key, at: pair.at }, &pair.node)))
    }

    pub fn list(&self) -> Result<&[Self]> {
        match &self.value {
            Value::List(items) => Ok(items),
            _ => Err(self.at.mistake("expected a list in [ ]")),
        }
    }

    pub fn text(&self) -> Result<Text<'_>> {
        match &self.value {
            Value::Text(text) => Ok(Text { text, at: self.at }),
            _ => Err(self.at.mistake("expected a text in quotes")),
        }
    }

    /// A list of texts, or a single one.
    pub fn texts(&self) -> Result<Vec<Text<'_>>> {
        match &self.value {
            Value::Text(_) => Ok(vec![self.text()?]),
            _ => self.list()?.iter().map(Self::text).collect(),
        }
    }

    pub fn number(&self) -> Result<f64> {
        match self.value {
            Value::Number(number) if number.is_finite() => Ok(number),
            _ => Err(self.at.mistake("expected a number")),
        }
    }

    /// The text under a key that may be left out.
    pub fn text_of(&self, key: &str) -> Result<Option<Text<'_>>> {
        self.get(key).map(Self::text).transpose()
    }

    /// The flag under a key, which is `false` if the key is left out.
    pub fn flag_of(&self, key: &str) -> Result<bool> {
        match self.get(key) {
            None => Ok(false),
            Some(&Self { value: Value::Flag(flag), .. }) => Ok(flag),
            Some(other) => Err(other.at.mistake("expected `true` or `false`")),
        }
    }
}
