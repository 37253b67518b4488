//! Principles (section 4.7): every word satisfies each of them.

use valenz_solver::Space;
use valenz_solver::formula::Formula;

use super::Model;
use super::translate::Binding;
use crate::conditions::Condition;

impl Model<'_> {
    /// A condition on one word.
    pub fn formula(&mut self, space: &mut Space, word: usize, condition: &Condition) -> Formula {
        let viable = &self.words[word].profile.viable;
        self.translate(space, condition, &mut Binding::of_word(self.bind(space, word, viable)))
    }

    /// Posts the principles that need no tree, or else the others.
    pub(super) fn post_principles(&mut self, space: &mut Space, local: bool) {
        for word in 0..self.len() {
            let profile = self.words[word].profile;
            let mut binding = Binding::of_word(self.bind(space, word, &profile.viable));
            let open = profile.principles.iter().map(|index| &self.plan.principles[index]);
            for principle in open.filter(|principle| principle.local == local) {
                let formula = self.translate(space, &principle.condition, &mut binding);
                space.post(formula);
            }
        }
    }
}
