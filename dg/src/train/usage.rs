//! A language model, from correct text.

use hashbrown::HashMap;
use valenz_network::{Cloze, Schedule, default_epochs};
use valenz_text::Error;

use super::{Progress, Training};
use crate::grammar::Grammar;
use crate::grammar::usage::{Counts, UNKNOWN, Usage, folded};
use crate::repair::Draft;

/// A word gets a class of its own if it is one in so many, and another class is kept if it is.
const COMMON_WORD: u32 = 5_000;
const COMMON_CLASS: u32 = 20_000;
/// The model gains from so many times the passes of an induced grammar's.
const LONGER: usize = 4;

impl Grammar {
    /// Learns a language model for repairs from correct sentences, and returns the contents of its
    /// file. Sentences that are too long are left out. Reports after each pass.
    pub fn language_model<'t>(
        &self,
        sentences: impl IntoIterator<Item = &'t str>,
        training: &Training,
        mut report: impl FnMut(Progress),
    ) -> Result<Vec<u8>, Error> {
        let sentences = sentences.into_iter().filter_map(|text| self.sentence(text).ok());
        let drafts = sentences.filter(|one| !one.words.is_empty()).map(|one| Draft::of(&one));
        let sentences: Vec<_> = drafts.map(|draft| draft.forms(self)).collect();
        let mut tokens = Counts::new();
        for token in sentences.iter().flatten() {
            *tokens.entry(token.clone()).or_default() += 1;
        }
        if tokens.is_empty() {
            return Err(Error::new("there are no sentences to learn from"));
        }
        let names = self.classify(&tokens);
        let (mut classes, mut words) = (Counts::from([(UNKNOWN.into(), 1)]), Counts::new());
        for (token, count) in &tokens {
            *classes.entry(names[&**token].clone()).or_default() += count;
            *words.entry(folded(token)).or_default() += count;
        }
        words.retain(|word, count| *count > 1 && !word.contains(char::is_control));
        let classes: Vec<_> = classes.into_iter().collect();

        let examples = sentences.iter().map(|sentence| {
            let forms: Vec<_> = sentence.iter().map(String::as_str).collect();
            let class = |form: &&str| classes.partition_point(|class| class.0 <= names[form]);
            self.with_clues(&forms).into_iter().zip(forms.iter().map(class)).collect()
        });
        let size = tokens.values().sum::<u32>() as usize;
        let epochs = training.epochs.unwrap_or(LONGER * default_epochs(size));
        let schedule = Schedule { epochs, seed: training.seed };
        let network = Cloze::train(classes.len() + 1, examples, &schedule, &mut |epoch, loss| {
            report(Progress { epoch, epochs, loss });
        });
        Ok(Usage { credit: training.credit.clone(), classes, words, network }.into_bytes())
    }

    /// Gives each token the narrowest of its classes that is common enough.
    fn classify<'t>(&self, tokens: &'t Counts) -> HashMap<&'t str, String> {
        let (size, mut names): (u32, _) = (tokens.values().sum(), HashMap::new());
        let mut open: Vec<_> =
            tokens.iter().map(|(t, &count)| (t, count, self.classes_of(t))).collect();
        for (level, share) in [COMMON_WORD, COMMON_CLASS, COMMON_CLASS].into_iter().enumerate() {
            let mut counts = HashMap::<String, u32>::new();
            open.iter()
                .for_each(|(_, count, all)| *counts.entry_ref(&all[level]).or_default() += count);
            let common = open.extract_if(.., |(token, _, all)| {
                // A function word counts with its clitics too: "you're".
                let is_function = || {
                    self.is_function_word(token)
                        || self.host(token).is_some_and(|host| self.is_function_word(&host.text))
                };
                let is_own = level == 0 && counts[&all[0]] > 2 && is_function();
                !all[level].contains(char::is_control)
                    && (is_own || counts[&all[level]] > size / share)
            });
            names.extend(common.map(|(token, _, all)| (&**token, all[level].clone())));
        }
        names.extend(open.into_iter().map(|(token, ..)| (&**token, UNKNOWN.into())));
        names
    }
}
