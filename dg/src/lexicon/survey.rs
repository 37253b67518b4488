//! The whole lexicon, lemma by lemma, for those who check it.

use hashbrown::HashMap;

use super::Lexicon;
use super::description::Description;
use crate::source::document::At;
use crate::syntax::Entry;

/// A lemma in one row.
pub struct Listing<'l> {
    pub lemma: &'l str,
    pub at: At,
    /// The numbers of the groups that hold its entries.
    pub groups: Vec<usize>,
    /// An earlier row gives it the same forms with the same entries.
    pub repeats: Option<At>,
}

/// Lemmas that are described alike share groups of entries.
#[derive(Default)]
pub struct Survey<'l> {
    pub listings: Vec<Listing<'l>>,
    /// What the row and what the paradigm says. Guesses have groups too.
    groups: Vec<(Description, Description)>,
}

impl Lexicon {
    pub fn survey(&self) -> Survey<'_> {
        let mut forms = vec![Vec::new(); self.index.lexemes().len()];
        for id in self.index.ids() {
            for (lexeme, inflection) in self.index.origins(id) {
                forms[lexeme].push((id, inflection));
            }
        }
        let (mut survey, mut numbers, mut seen) =
            (Survey::default(), HashMap::new(), HashMap::new());
        let mut number = |group| {
            *numbers.entry(group).or_insert_with(|| {
                survey.groups.push(group);
                survey.groups.len() - 1
            })
        };
        for (lexeme, forms) in self.index.lexemes().iter().zip(&forms) {
            let (lemma, at) = (self.index.lemma(lexeme), lexeme.at);
            let groups = forms.iter().map(|form| number((lexeme.description, form.1))).collect();
            let key = (lemma, self.descriptions.frames(lexeme.description), forms);
            survey.listings.push(Listing { lemma, at, groups, repeats: seen.insert(key, at) });
        }
        for guess in &self.guesses {
            guess.descriptions(&self.morphology).for_each(|group| _ = number(group));
        }
        survey
    }
}

impl Survey<'_> {
    /// The entries of each group, without lemmas.
    pub fn groups(&self, lexicon: &Lexicon) -> impl Iterator<Item = Vec<Entry>> {
        self.groups.iter().map(|&(row, form)| lexicon.entries(&"".into(), row, form).collect())
    }
}
