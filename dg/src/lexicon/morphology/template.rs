//! Text with stems in it, such as `ge{stem:add_t}`.

use crate::source::document::{Result, Text};

/// The value of a template is one string, in which this follows each alternative.
pub const END: char = '\n';

/// The stem that holds the lemma, or its base if it has a prefix.
pub const LEMMA: usize = 0;
/// The stem that holds the separable prefix.
pub const PREFIX: usize = 1;
/// The stem that holds the inseparable prefix. It has no name.
pub const INFIX: usize = 2;
/// The names of those three.
pub const GIVEN: [&str; 3] = ["lemma", "prefix", "lemma"];

#[derive(Clone)]
pub enum Part {
    Letters(String),
    Stem { stem: usize, rewrites: Vec<usize> },
}

impl Part {
    pub fn stem(stem: usize) -> Self {
        Self::Stem { stem, rewrites: Vec::new() }
    }

    fn is_stem(&self, wanted: impl Fn(usize) -> bool) -> bool {
        matches!(self, Self::Stem { stem, .. } if wanted(*stem))
    }
}

#[derive(Clone, Default)]
pub struct Template {
    pub alternatives: Vec<Vec<Part>>,
}

impl Template {
    pub fn read(text: Text, stems: &[&str], rewrites: &[&str]) -> Result<Self> {
        if text.text.contains(END) {
            return Err(text.mistake("a template stands on one line"));
        }
        let alternatives = text.text.split('/').map(str::trim).filter(|&one| one != "-");
        let parts = |one| read_parts(text.part(str::trim_end_matches(one, '0')), stems, rewrites);
        Ok(Self { alternatives: alternatives.map(parts).collect::<Result<_>>()? })
    }

    pub fn has_prefix(&self) -> bool {
        self.alternatives.iter().flatten().any(|part| part.is_stem(|stem| stem == PREFIX))
    }

    /// Puts the inseparable prefix before the first stem: `an` `zu` `er` `kennen`.
    pub fn insert_infix(&mut self) {
        for parts in &mut self.alternatives {
            if let Some(at) = parts.iter().position(|part| part.is_stem(|stem| stem != PREFIX)) {
                parts.insert(at, Part::stem(INFIX));
            }
        }
    }

    /// The template with each stem's number raised.
    pub fn shifted(&self, by: usize) -> Self {
        let mut shifted = self.clone();
        for part in shifted.alternatives.iter_mut().flatten() {
            if let Part::Stem { stem, .. } = part {
                *stem += by;
            }
        }
        shifted
    }
}

fn read_parts(text: Text, stems: &[&str], rewrites: &[&str]) -> Result<Vec<Part>> {
    let (mut parts, mut rest) = (Vec::new(), text.text);
    while !rest.is_empty() {
        if let Some(after) = rest.strip_prefix('~') {
            parts.push(Part::stem(LEMMA));
            rest = after;
        } else if let Some(after) = rest.strip_prefix('{') {
            let unclosed = || text.part(rest).mistake("`}` is missing");
            let (inside, after) = after.split_once('}').ok_or_else(unclosed)?;
            let mut names = inside.split(':').map(|name| text.part(name.trim()));
            let stem = names.next().unwrap_or(text).among("stem", stems.iter().copied())?;
            let rewrites = names.map(|name| name.among("rewrite", rewrites.iter().copied()));
            parts.push(Part::Stem { stem, rewrites: rewrites.collect::<Result<_>>()? });
            rest = after;
        } else {
            let (letters, after) = rest.split_at(rest.find(['{', '~']).unwrap_or(rest.len()));
            if letters.contains(['}', ' ']) {
                return Err(text.part(letters).mistake("expected letters, `{stem}` or `/`"));
            }
            parts.push(Part::Letters(valenz_text::plain_quotes(letters).into_owned()));
            rest = after;
        }
    }
    Ok(parts)
}
