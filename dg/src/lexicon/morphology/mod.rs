//! Paradigms, which spell out the forms of a lemma.

mod inherit;
mod pattern;
mod read;
mod rewrite;
mod template;

use super::case::push_compound;
use super::description::Description;
use crate::source::document::{At, Result};
use crate::source::limits;
pub use read::Paradigms;
use rewrite::Rewrite;
pub use template::Template;
use template::{END, Part};

pub struct Morphology {
    rewrites: Vec<Rewrite>,
    pub paradigms: Vec<Paradigm>,
}

#[derive(Default)]
pub struct Paradigm {
    /// The first three are given by the lemma.
    stems: Vec<Template>,
    /// The stems that change after an inseparable prefix.
    inseparable: Vec<(usize, Template)>,
    slots: Vec<Slot>,
    /// The feature that holds a separable prefix.
    pub prefix_feature: Option<usize>,
    /// At least the number of alternatives of any form.
    pub widest: usize,
}

impl Paradigm {
    /// About how many forms it gives a lemma.
    pub fn size(&self) -> usize {
        self.slots.len()
    }
    /// What it says of the forms of a lemma without a prefix.
    pub fn inflections(&self) -> impl Iterator<Item = Description> {
        self.slots.iter().filter(|slot| !slot.has_prefix).map(|slot| slot.plain)
    }
}

struct Slot {
    template: Template,
    /// The template places the prefixes itself, and serves separable lemmas only.
    has_prefix: bool,
    /// It comes from another paradigm, and so never loses a separable prefix.
    is_derived: bool,
    plain: Description,
    joined: Description,
    detached: Option<Description>,
}

/// A lemma such as `an|er+kennen`.
#[derive(Clone, Copy, Default)]
pub struct Lemma<'a> {
    pub separable: &'a str,
    pub inseparable: &'a str,
    pub base: &'a str,
}

/// A form that a paradigm has made.
pub struct Inflected<'a> {
    pub form: &'a str,
    pub description: Description,
    /// Its separable prefix stands elsewhere.
    pub detached: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Untouched,
    Begun,
    Done,
}

/// Inflects lemma after lemma in the same buffers.
pub struct Inflector<'a> {
    rewrites: &'a [Rewrite],
    stems: Vec<(Progress, String)>,
    spare: Vec<String>,
}

/// The stems of one lemma.
struct Stems<'a> {
    paradigm: &'a Paradigm,
    /// Earlier ones have priority.
    overrides: [&'a [(usize, Template)]; 2],
    at: At,
}

impl Morphology {
    /// Whether a paradigm may put letters before a lemma.
    pub fn adds_prefix(&self, paradigm: &Paradigm) -> bool {
        let templates = paradigm.slots.iter().map(|slot| &slot.template).chain(&paradigm.stems);
        let mut alternatives = templates.flat_map(|template| &template.alternatives);
        alternatives.any(|parts| match &parts[..] {
            [] => false,
            [Part::Stem { rewrites, .. }, later @ ..] => {
                later.iter().any(|part| matches!(part, Part::Stem { .. }))
                    || rewrites.iter().any(|&rewrite| self.rewrites[rewrite].adds_prefix())
            }
            [Part::Letters(_), ..] => true,
        })
    }

    pub fn inflector(&self) -> Inflector<'_> {
        Inflector { rewrites: &self.rewrites, stems: Vec::new(), spare: Vec::new() }
    }
}

impl Inflector<'_> {
    /// Hands each form of a lemma to `emit`. Mistakes are blamed on the row `at`.
    pub fn inflect(
        &mut self,
        paradigm: &Paradigm,
        lemma: Lemma,
        irregular: &[(usize, Template)],
        at: At,
        mut emit: impl FnMut(Inflected),
    ) -> Result<()> {
        let Lemma { separable, inseparable, base } = lemma;
        let after_prefix = if inseparable.is_empty() { &[][..] } else { &paradigm.inseparable };
        let stems = Stems { paradigm, overrides: [after_prefix, irregular], at };
        self.reset(paradigm, [base, separable, inseparable]);

        let (mut forms, mut bare, mut joined) = (self.buffer(), self.buffer(), self.buffer());
        for slot in paradigm.slots.iter().filter(|slot| !slot.has_prefix || !separable.is_empty()) {
            forms.clear();
            self.fill(&slot.template, &stems, &mut forms)?;
            for mut form in alternatives(&forms).filter(|form| !form.is_empty()) {
                if slot.has_prefix {
                    emit(Inflected { form, description: slot.joined, detached: false });
                    continue;
                }
                if !inseparable.is_empty() {
                    bare.clear();
                    push_compound(&mut bare, inseparable, form);
                    form = &bare;
                }
                if separable.is_empty() {
                    emit(Inflected { form, description: slot.plain, detached: false });
                    continue;
                }
                joined.clear();
                push_compound(&mut joined, separable, form);
                emit(Inflected { form: &joined, description: slot.joined, detached: false });
                if let Some(description) = slot.detached {
                    emit(Inflected { form, description, detached: true });
                }
            }
        }
        self.spare.extend([forms, bare, joined]);
        Ok(())
    }

    fn reset(&mut self, paradigm: &Paradigm, given: [&str; 3]) {
        let count = self.stems.len().max(paradigm.stems.len());
        self.stems.resize(count, (Progress::Untouched, String::new()));
        self.stems.iter_mut().for_each(|(progress, _)| *progress = Progress::Untouched);
        for ((progress, value), text) in self.stems.iter_mut().zip(given) {
            *progress = Progress::Done;
            value.clear();
            value.push_str(text);
            value.push(END);
        }
    }

    fn buffer(&mut self) -> String {
        let mut buffer = self.spare.pop().unwrap_or_default();
        buffer.clear();
        buffer
    }

    /// Works out a stem unless that is done.
    fn derive(&mut self, stem: usize, stems: &Stems) -> Result<()> {
        match self.stems[stem].0 {
            Progress::Done => return Ok(()),
            Progress::Begun => return Err(stems.at.mistake("a stem of this lemma uses itself")),
            Progress::Untouched => self.stems[stem].0 = Progress::Begun,
        }
        let overridden = stems.overrides.into_iter().flatten().find(|(which, _)| *which == stem);
        let template = overridden.map_or(&stems.paradigm.stems[stem], |(_, template)| template);
        let mut value = std::mem::take(&mut self.stems[stem].1);
        value.clear();
        self.fill(template, stems, &mut value)?;
        self.stems[stem] = (Progress::Done, value);
        Ok(())
    }

    /// Appends the value of a template.
    fn fill(&mut self, template: &Template, stems: &Stems, out: &mut String) -> Result<()> {
        for parts in &template.alternatives {
            let start = out.len();
            out.push(END);
            for part in parts {
                match part {
                    Part::Letters(letters) if is_single(&out[start..]) => {
                        out.pop();
                        out.push_str(letters);
                        out.push(END);
                    }
                    Part::Letters(letters) => multiply(out, start, &format!("{letters}{END}")),
                    Part::Stem { stem, rewrites } => {
                        self.derive(*stem, stems)?;
                        if rewrites.is_empty() {
                            multiply(out, start, &self.stems[*stem].1);
                        } else {
                            let value = self.rewritten(*stem, rewrites, stems.at)?;
                            multiply(out, start, &value);
                            self.spare.push(value);
                        }
                    }
                }
                limits::FORM_BYTES.check(out.len(), stems.at)?;
            }
        }
        Ok(())
    }

    fn rewritten(&mut self, stem: usize, rewrites: &[usize], at: At) -> Result<String> {
        let (mut value, mut next) = (self.buffer(), self.buffer());
        value.push_str(&self.stems[stem].1);
        for &rewrite in rewrites {
            next.clear();
            for word in alternatives(&value) {
                self.rewrites[rewrite].apply(word, &mut next);
                limits::FORM_BYTES.check(next.len(), at)?;
            }
            std::mem::swap(&mut value, &mut next);
        }
        self.spare.push(next);
        Ok(value)
    }
}

/// The alternatives of a value. For such short texts, this is much faster than `split`.
fn alternatives(mut value: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (first, rest) = value.split_at(value.bytes().position(|byte| char::from(byte) == END)?);
        value = &rest[1..];
        Some(first)
    })
}

fn is_single(value: &str) -> bool {
    value.bytes().position(|byte| char::from(byte) == END).is_some_and(|end| end + 1 == value.len())
}

/// Replaces the alternatives in `out[start..]` by each of them followed by each of `endings`.
fn multiply(out: &mut String, start: usize, endings: &str) {
    if out.len() == start + 1 || is_single(&out[start..]) && is_single(endings) {
        out.pop();
        out.push_str(endings);
        return;
    }
    for front in out.split_off(start).split_terminator(END) {
        for ending in endings.split_inclusive(END) {
            out.push_str(front);
            out.push_str(ending);
        }
    }
}
