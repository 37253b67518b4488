//! Principles (section 4.7): every word satisfies each of them.

use valenz_solver::Space;

use super::Model;
use super::translate::Binding;

impl Model<'_> {
    pub(super) fn post_principles(&mut self, space: &mut Space) {
        for word in 0..self.len() {
            let profile = self.words[word].profile;
            let mut binding = Binding::of_word(self.bind(space, word, &profile.viable));
            for index in profile.principles.iter() {
                let formula =
                    self.translate(space, &self.plan.principles[index].condition, &mut binding);
                space.post(formula);
            }
        }
    }
}
