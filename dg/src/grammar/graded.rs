//! A sentence as the graded syntax sees it.

use super::Grammar;
use crate::lexicon::{Form, GradedForm, Sentence};

impl Grammar {
    /// The same words, with the entries that their lapses give them.
    pub(crate) fn graded_sentence(&self, strict: &Sentence) -> Sentence {
        let mut sentence = strict.clone();
        for word in &mut sentence.words {
            word.form = word.form.graded.get_or_init(|| self.graded_form(&word.form)).form.clone();
        }
        sentence
    }

    fn graded_form(&self, form: &Form) -> GradedForm {
        let guesses =
            form.listed_as.iter().flat_map(|spelling| self.lexicon.as_if_unlisted(spelling));
        let unlisted: Vec<_> = guesses.filter(|guess| !form.entries.contains(guess)).collect();
        let (origins, entries) =
            self.syntax.graded_entries(&form.entries, &unlisted).into_iter().unzip();
        GradedForm { form: Form::new(entries), origins, unlisted }
    }
}
