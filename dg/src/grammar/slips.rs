//! The table `[repair]`: the slips that writers make, and how unlikely each is.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use valenz_solver::Mask;

use super::Grammar;
use super::advice::Advice;
use super::scores::WeightsFile;
use super::usage::Usage;
use crate::conditions::rules::Rules;
use crate::signature::{AGR, CAT, Signature, strs};
use crate::source::document::{Node, Result, Value};
use crate::source::mark;
use crate::syntax::cost;

/// What a writer may get wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slip {
    /// Another form of the lemma is right.
    Form,
    /// Another function word of its group is right.
    Word,
    /// A function word that is spelled much like it is right.
    Lookalike,
    /// Any other function word is right.
    Confusion,
    Missing,
    Surplus,
    Order,
    MissingMark,
    SurplusMark,
}

/// In the order of [`Slip`]: the key, and the default cost.
pub(crate) const SLIPS: [(&str, f64); 9] = [
    ("form", 1.5),
    ("word", 2.5),
    ("lookalike", 3.5),
    ("confusion", 6.0),
    ("missing", 3.0),
    ("surplus", 3.5),
    ("order", 4.0),
    ("missing_mark", 2.5),
    ("surplus_mark", 2.5),
];
const GAP: f64 = 8.0;
const INFLECTION: f64 = 1.9;

/// Unless function words are named, they are those of a category whose forms are shorter than this.
const SHORT: f64 = 3.5;

/// Function words that may stand for each other.
pub(crate) struct Group {
    pub forms: BTreeSet<String>,
    /// Those of the first of several lemmas, which is the likeliest to be missing.
    pub first: BTreeSet<String>,
}

pub(crate) struct Slips {
    /// By slip, and by category. A word without one comes last.
    costs: Vec<Vec<f64>>,
    /// By category: what it costs more that a new form differs in inflection.
    inflection_costs: Vec<f64>,
    /// What it costs to take a sentence without a reading for a correct one.
    pub gap: f64,
    /// Those that may be missing or surplus.
    pub marks: Vec<String>,
    pub advice: Advice,
    /// Groups of lemmas.
    named: Option<Vec<Vec<String>>>,
    function_words: OnceLock<Vec<Group>>,
    pub model: Option<WeightsFile<Usage>>,
    /// The attributes that tell the forms of a lemma apart.
    pub inflection: Mask,
}

impl Slips {
    pub fn read<'a>(
        table: &'a Node,
        signature: &Signature,
        rules: &mut Rules<'a>,
        model: Option<WeightsFile<Usage>>,
    ) -> Result<Self> {
        table.allow(&[
            "function_words",
            "marks",
            "costs",
            "model",
            "inflection",
            "advice",
            "names",
        ])?;
        let given = table.or_empty("costs");
        given.allow(
            &SLIPS.iter().map(|slip| slip.0).chain(["inflection", "gap"]).collect::<Vec<_>>(),
        )?;
        let categories = &signature.attributes[CAT].values;
        let costs =
            SLIPS.iter().map(|&(key, usual)| by_category(given.get(key), usual, categories));
        let marks = table.or_empty("marks").texts()?.into_iter().map(|written| {
            let is_mark = written.text.parse().ok().and_then(mark).is_some();
            is_mark.then(|| written.text.to_owned()).ok_or(written.mistake("this is no mark"))
        });
        let attributes = signature.attributes.iter().map(|attribute| &*attribute.name);
        let features = table
            .or_empty("inflection")
            .texts()?
            .into_iter()
            .map(|name| name.among("feature", attributes.clone()));
        let groups = table.get("function_words").map(Node::texts).transpose()?;
        let group = |group: &str| group.split_whitespace().map(str::to_owned).collect();
        Ok(Self {
            costs: costs.collect::<Result<_>>()?,
            inflection_costs: by_category(given.get("inflection"), INFLECTION, categories)?,
            gap: given.get("gap").map_or(Ok(GAP), cost)?,
            marks: marks.collect::<Result<_>>()?,
            advice: Advice::read(table, signature, rules)?,
            named: groups.map(|groups| groups.iter().map(|one| group(one.text)).collect()),
            function_words: OnceLock::new(),
            model,
            inflection: match table.get("inflection") {
                Some(_) => [Ok(CAT), Ok(AGR)].into_iter().chain(features).collect::<Result<_>>()?,
                None => Mask::below(signature.attributes.len()),
            },
        })
    }

    /// The least that a slip costs for a word of one of these categories.
    pub fn cost(&self, slip: Slip, categories: &Mask) -> f64 {
        least(&self.costs[slip as usize], categories)
    }

    /// The same for a change of inflection.
    pub fn inflection_cost(&self, categories: &Mask) -> f64 {
        least(&self.inflection_costs, categories)
    }
}

fn least(costs: &[f64], categories: &Mask) -> f64 {
    let own = categories.iter().map(|category| costs[category]).reduce(f64::min);
    own.unwrap_or(costs[costs.len() - 1])
}

/// One number, or a table with one for some categories and one for any `other`.
fn by_category(node: Option<&Node>, usual: f64, categories: &[String]) -> Result<Vec<f64>> {
    let Some(table @ Node { value: Value::Table(_), .. }) = node else {
        return Ok(vec![node.map_or(Ok(usual), cost)?; categories.len() + 1]);
    };
    let mut costs = vec![table.get("other").map_or(Ok(usual), cost)?; categories.len() + 1];
    for (name, node) in table.pairs()? {
        costs[name.among("category", strs(categories).chain(["other"]))?] = cost(node)?;
    }
    Ok(costs)
}

impl Grammar {
    pub(crate) fn function_words(&self) -> &[Group] {
        let forms = |lemmas: &[String]| {
            let forms = lemmas.iter().flat_map(|lemma| self.lexicon.paradigm(lemma).into_keys());
            forms.chain(lemmas.iter().cloned()).collect()
        };
        let group = |all: &Vec<String>| Group {
            forms: forms(all),
            first: forms(&all[..usize::from(all.len() > 1)]),
        };
        self.slips.function_words.get_or_init(|| match &self.slips.named {
            Some(groups) => groups.iter().map(group).collect(),
            None => self.short_words(),
        })
    }

    fn short_words(&self) -> Vec<Group> {
        let mut groups = vec![BTreeSet::new(); self.syntax.attributes[CAT].values.len()];
        for (form, entries) in self.lexicon.listed() {
            for category in entries.iter().flat_map(|entry| entry.values[CAT].iter()) {
                groups[category].insert(form.to_owned());
            }
        }
        groups.retain(|forms| {
            let letters: usize = forms.iter().map(|form| form.chars().count()).sum();
            (letters as f64) < SHORT * forms.len() as f64
        });
        groups.into_iter().map(|forms| Group { first: forms.clone(), forms }).collect()
    }
}
