//! Principles (section 4.7): every word satisfies each of them.
//!
//! Improvement: a word skips those that its entries make true.

use valenz_solver::Space;

use super::Language;

pub(super) fn post(space: &mut Space, language: &Language) {
    let words = language.words;
    for (word, vars) in words.iter().enumerate() {
        let mut binding = words.bind_word(space, word);
        let open = vars.profile.principles.iter().map(|index| &words.plan.principles[index]);
        for principle in open.filter(|principle| language.posts(principle)) {
            let formula = language.translate(space, &principle.condition, &mut binding);
            space.post(formula);
        }
    }
}
