//! Induces categories and valency frames, each from the most specific evidence that is enough.
//!
//! ```text
//! categories:  form → suffix → any
//! frames:      form → lemma → category → any
//! ```

use std::collections::{BTreeMap, BTreeSet};

use super::evidence::Tally;
use super::{Treebank, Word, joined, list, quoted, table};
use crate::conllu::given;

/// The class of all categories.
const ANY: &str = "any_word";
const SUFFIX_LETTERS: usize = 3;

type Tallies<'a, Key> = BTreeMap<Key, Tally<'a>>;

#[derive(Default)]
pub(super) struct Lexicon<'a> {
    complements: Vec<&'a str>,
    form_categories: Tallies<'a, &'a str>,
    /// Counts the forms that have too little evidence of their own.
    suffix_categories: Tallies<'a, &'a str>,
    /// The keys of these three end with a category.
    form_lemmas: Tallies<'a, (&'a str, &'a str)>,
    form_frames: Tallies<'a, (&'a str, &'a str)>,
    lemma_frames: Tallies<'a, (&'a str, &'a str)>,
    category_frames: Tallies<'a, &'a str>,
}

fn suffix(form: &str) -> Option<&str> {
    let (start, _) = form.char_indices().nth_back(SUFFIX_LETTERS - 1)?;
    Some(&form[start..]).filter(|suffix| start > 0 && suffix.chars().all(char::is_lowercase))
}

/// The complements that were always there are required, and the others optional.
fn frame(category: &str, tally: &Tally) -> Option<String> {
    let sign = |role| if tally.counts[role] == tally.cases { '+' } else { '?' };
    let roles: String =
        tally.closed()?.iter().map(|role| format!(" {}{role}", sign(role))).collect();
    Some(format!("cat={category}{roles}"))
}

impl<'a> Lexicon<'a> {
    pub fn induce(treebank: &'a Treebank, complements: &BTreeSet<&'a str>) -> Self {
        let mut lexicon =
            Self { complements: complements.iter().copied().collect(), ..Self::default() };
        for (Word { spelling: form, lemma, category, .. }, dependents) in treebank.families() {
            let roles = dependents.iter().map(|word| word.role.as_str());
            let roles: BTreeSet<_> = roles.filter(|role| complements.contains(role)).collect();
            lexicon.form_categories.entry(form).or_default().add([category.as_str()]);
            lexicon.form_lemmas.entry((form, category)).or_default().add(given(lemma));
            lexicon.form_frames.entry((form, category)).or_default().add(roles.clone());
            lexicon.lemma_frames.entry((lemma, category)).or_default().add(roles.clone());
            lexicon.category_frames.entry(category).or_default().add(roles);
        }
        for Word { spelling: form, category, .. } in treebank.words() {
            if let (Some(suffix), None) = (suffix(form), lexicon.form_categories[&**form].closed())
            {
                lexicon.suffix_categories.entry(suffix).or_default().add([category.as_str()]);
            }
        }
        lexicon
    }

    /// The lists `word` and `guess`.
    pub fn words(&self) -> String {
        let forms = self.form_categories.keys().filter(|form| !form.trim().is_empty());
        let words: String = forms.flat_map(|form| self.entries(form)).collect();
        let mut suffixes = BTreeMap::<_, Vec<_>>::new();
        for (suffix, categories) in &self.suffix_categories {
            categories
                .closed()
                .into_iter()
                .for_each(|all| suffixes.entry(all).or_default().push(suffix));
        }
        let guesses = suffixes.iter().map(|(categories, suffixes)| {
            format!(
                "  {{ suffix = {}, class = \"{}\" }},\n",
                list(suffixes),
                categories.join(" | ")
            )
        });
        let guesses = joined(guesses, "");
        format!("\nword = [\n{words}]\n\nguess = [\n{guesses}  {{ class = \"{ANY}\" }},\n]\n")
    }

    /// None for a form about which nothing is known that guessing would not give.
    fn entries(&self, form: &'a str) -> Vec<String> {
        let entry = |lemma: Option<&str>, class: &str| {
            let lemma = lemma.filter(|&lemma| lemma != form && !lemma.trim().is_empty());
            let lemma = lemma.map_or(String::new(), |lemma| format!(" lemma = {},", quoted(lemma)));
            format!("  {{ form = {},{lemma} class = \"{class}\" }},\n", quoted(form))
        };
        let categories = &self.form_categories[form];
        let is_closed = categories.closed().is_some();
        let (mut listed, mut entries) = (Vec::new(), Vec::new());
        for &category in categories.counts.keys() {
            let lemmas = self.form_lemmas[&(form, category)].counts.iter();
            let lemma = lemmas.max_by_key(|&(_, count)| count).map(|(&lemma, _)| lemma);
            let own = frame(category, &self.form_frames[&(form, category)])
                .or_else(|| frame(category, &self.lemma_frames[&(lemma?, category)]));
            if own.is_some() || is_closed {
                entries.push(entry(lemma, own.as_deref().unwrap_or(category)));
                listed.push(category);
            }
        }
        if !is_closed && (1..self.category_frames.len()).contains(&listed.len()) {
            entries.push(entry(None, &format!("{ANY} cat!={}", listed.join("/"))));
        }
        entries
    }

    /// A class for each category, with its frame.
    pub fn classes(&self) -> String {
        let open: String = self.complements.iter().map(|role| format!(" ?{role}")).collect();
        let classes = self.category_frames.iter().map(|(&category, tally)| {
            let class = frame(category, tally).unwrap_or_else(|| format!("cat={category}{open}"));
            (category, quoted(&class))
        });
        table("classes", classes.chain([(ANY, list(self.category_frames.keys()))]))
    }
}
