//! Compiles `[paradigms]`, and the irregular stems of rows.

use hashbrown::HashMap;

use super::inherit::{Declaration, declarations};
use super::rewrite::Rewrite;
use super::template::{GIVEN, Template};
use super::{Morphology, Paradigm, Slot};
use crate::lexicon::describe::Describer;
use crate::lexicon::description::Description;
use crate::signature::Chain;
use crate::source::document::{Node, Result, Text};
use crate::source::limits;

/// Compiles each paradigm when it is first used, since one that is only inherited may be
/// incomplete.
pub struct Paradigms<'a> {
    pub morphology: Morphology,
    names: Vec<Text<'a>>,
    numbers: HashMap<&'a str, usize>,
    declarations: Vec<Declaration<'a>>,
    /// For each paradigm, the names of its stems. Empty until it is compiled.
    stem_names: Vec<Vec<&'a str>>,
    rewrite_names: Vec<&'a str>,
    chain: Chain<'a>,
}

impl<'a> Paradigms<'a> {
    pub fn new(document: &'a Node) -> Result<Self> {
        let (rewrite_names, rewrites) = Rewrite::read_all(document)?;
        let table = document.or_empty("paradigms");
        let names: Vec<_> = table.pairs()?.map(|(name, _)| name).collect();
        let paradigms = names.iter().map(|_| Paradigm::default()).collect();
        Ok(Self {
            morphology: Morphology { rewrites, paradigms },
            numbers: names.iter().map(|name| name.text).zip(0..).collect(),
            declarations: declarations(table)?,
            stem_names: vec![Vec::new(); names.len()],
            names,
            rewrite_names,
            chain: Chain::default(),
        })
    }

    /// The number of a paradigm, which is then compiled.
    pub fn get(&mut self, name: Text<'a>, describer: &mut Describer<'a>) -> Result<usize> {
        let names = self.names.iter().map(|name| name.text);
        let &number = self.numbers.get(name.text).ok_or_else(|| name.unknown("paradigm", names))?;
        if self.stem_names[number].is_empty() {
            self.chain.enter(name.text, name.at)?;
            self.compile(number, describer)?;
            self.chain.leave();
        }
        Ok(number)
    }

    /// Compiles the paradigms that nothing has used or inherited, and returns their names.
    pub fn compile_rest(&mut self, describer: &mut Describer<'a>) -> Result<Vec<Text<'a>>> {
        let is_unused =
            |&at: &usize| self.stem_names[at].is_empty() && !self.declarations[at].is_inherited;
        let unused: Vec<_> =
            (0..self.names.len()).filter(is_unused).map(|at| self.names[at]).collect();
        unused.iter().try_for_each(|&name| self.get(name, describer).map(drop))?;
        Ok(unused)
    }

    /// The names of the stems of all paradigms.
    pub fn all_stems(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.declarations.iter().flat_map(|one| one.stems.iter().map(|(name, _)| name.text))
    }

    /// Compiles a row's stems. Those without a name are the principal ones, in order.
    pub fn irregular(
        &self,
        paradigm: usize,
        stems: &[(Option<Text>, Text)],
    ) -> Result<Vec<(usize, Template)>> {
        let names = &self.stem_names[paradigm];
        let principal = self.declarations[paradigm].principal.filter(|_| !stems.is_empty());
        let mut principal = principal.map(Node::texts).transpose()?.into_iter().flatten();
        let mut irregular = Vec::new();
        for &(name, value) in stems {
            let name = name.or_else(|| principal.next()).ok_or_else(|| {
                let paradigm = self.names[paradigm].text;
                value.mistake(format!(
                    "`{paradigm}` has no more principal stems; write `STEM={}`",
                    value.text
                ))
            })?;
            if value.text != "_" {
                irregular.push((own_stem(name, names)?, self.stem(value, names)?));
            }
        }
        Ok(irregular)
    }

    fn stem(&self, text: Text, names: &[&str]) -> Result<Template> {
        let template = Template::read(text, names, &self.rewrite_names)?;
        if template.has_prefix() {
            return Err(text.mistake("`{prefix}` may stand in forms only"));
        }
        Ok(template)
    }

    fn compile(&mut self, number: usize, describer: &mut Describer<'a>) -> Result<()> {
        let declaration = self.declarations[number].clone();
        let mut names = GIVEN.to_vec();
        names.extend(declaration.stems.iter().map(|(name, _)| name.text));
        limits::STEMS.check(names.len(), self.names[number].at)?;

        let mut paradigm =
            Paradigm { stems: vec![Template::default(); GIVEN.len()], ..Paradigm::default() };
        for &(name, template) in &declaration.stems {
            if GIVEN.contains(&name.text) {
                return Err(name.mistake(format!("`{}` is built in", name.text)));
            }
            paradigm.stems.push(self.stem(template, &names)?);
        }
        for &(name, template) in &declaration.inseparable {
            paradigm.inseparable.push((own_stem(name, &names)?, self.stem(template, &names)?));
        }
        let class = declaration.class.map(|class| describer.describe(class)).transpose()?;
        for &(template, description) in declaration.forms.iter().filter(|form| form.1.text != "-") {
            let template = Template::read(template, &names, &self.rewrite_names)?;
            let class = class.unwrap_or(Description::ANYTHING);
            self.add_form(&mut paradigm, template, description, class, describer)?;
        }
        separate(&mut paradigm, &declaration, describer)?;
        let descriptions = paradigm.slots.iter().flat_map(|slot| [slot.plain, slot.joined]);
        paradigm.widest =
            descriptions.map(|one| describer.descriptions.bound(one)).max().unwrap_or(0);

        self.morphology.paradigms[number] = paradigm;
        self.stem_names[number] = names;
        Ok(())
    }

    fn add_form(
        &mut self,
        paradigm: &mut Paradigm,
        mut template: Template,
        text: Text<'a>,
        class: Description,
        describer: &mut Describer<'a>,
    ) -> Result<()> {
        let has_prefix = template.has_prefix();
        if has_prefix {
            template.insert_infix();
        }
        let slot = |template, plain, is_derived| Slot {
            is_derived,
            template,
            has_prefix,
            plain,
            joined: plain,
            detached: None,
        };
        let Some(rest) = text.text.trim_start().strip_prefix('@') else {
            let own = describer.describe(text)?;
            paradigm.slots.push(slot(template, describer.both(class, own, text.at)?, false));
            return limits::SLOTS.check(paradigm.slots.len(), text.at);
        };

        // The other paradigm is copied in, with this form as its lemma.
        let (name, rest) = rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len()));
        let own = describer.describe(text.part(rest))?;
        let inner = self.get(text.part(name), describer)?;
        let (inner, shift) = (&self.morphology.paradigms[inner], paradigm.stems.len());
        paradigm.stems.push(template);
        paradigm.stems.extend(inner.stems[1..].iter().map(|stem| stem.shifted(shift)));
        for form in inner.slots.iter().filter(|form| !form.has_prefix) {
            let description = describer.both(form.plain, own, text.at)?;
            paradigm.slots.push(slot(form.template.shifted(shift), description, true));
        }
        limits::STEMS.check(paradigm.stems.len(), text.at)?;
        limits::SLOTS.check(paradigm.slots.len(), text.at)
    }
}

/// The number of a stem that may be overridden.
fn own_stem(name: Text, names: &[&str]) -> Result<usize> {
    Ok(GIVEN.len() + name.among("stem", names[GIVEN.len()..].iter().copied())?)
}

/// Works out what each slot says of a separable lemma.
fn separate<'a>(
    paradigm: &mut Paradigm,
    declaration: &Declaration<'a>,
    describer: &mut Describer<'a>,
) -> Result<()> {
    for &(key, value) in &declaration.separable {
        if key.text == "feature" {
            let feature = describer.signature.need_property(value)?;
            if feature.is_dimension() {
                return Err(value.mistake("expected a feature, not a dimension"));
            }
            paradigm.prefix_feature = Some(feature.attribute);
            continue;
        }
        let extra = describer.describe(value)?;
        for slot in &mut paradigm.slots {
            let both = describer.both(slot.plain, extra, value.at)?;
            if key.text == "joined" {
                slot.joined = both;
            } else if !slot.is_derived && describer.expand(both, value.at)? > 0 {
                slot.detached = Some(both);
            }
        }
    }
    Ok(())
}
