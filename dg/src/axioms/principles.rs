//! Principles (section 4.7): every word satisfies each of them.

use valenz_solver::Space;

use super::Language;

pub(super) fn post(space: &mut Space, language: &Language) {
    let words = language.words;
    for word in 0..words.len() {
        let formula = language.of_word(space, &words.plan.principles, words.sieve.word(word));
        space.post(formula);
    }
}
