//! What a condition speaks of.

use valenz_solver::Mask;

use super::{Condition, Position, Set, Term, Tree, Var};

#[derive(Default)]
pub(crate) struct Mentions {
    /// The free variables.
    pub words: Mask,
    /// Fields, places or spans.
    pub topology: bool,
}

impl Condition {
    pub fn mentions(&self) -> Mentions {
        let mut mentions = Mentions::default();
        mentions.condition(self);
        mentions
    }
}

impl Mentions {
    fn word(&mut self, word: Var, tree: Option<Tree>) {
        self.words.insert(word);
        self.topology |= tree == Some(Tree::Topology);
    }

    fn condition(&mut self, condition: &Condition) {
        use Condition::*;
        match condition {
            And(parts) | Or(parts) => parts.iter().for_each(|part| self.condition(part)),
            Not(inner) => self.condition(inner),
            Exists(variable, set, body) => {
                self.set(set);
                self.condition(body);
                self.words -= &Mask::only(*variable);
            }
            Has(attr, _) => self.word(attr.word, None),
            Equal(a, b) | Match(a, b, _) => [a, b].iter().for_each(|x| self.word(x.word, None)),
            Labelled(tree, word, _) => self.word(*word, Some(*tree)),
            Placed(word, _) => self.word(*word, Some(Tree::Topology)),
            Less(a, b) | Same(a, b) => [a, b].iter().for_each(|position| self.position(position)),
            In(position, set) => {
                self.position(position);
                self.set(set);
            }
            Seq(sets) => sets.iter().for_each(|set| self.set(set)),
            Convex(set) | Empty(set) => self.set(set),
        }
    }

    fn position(&mut self, position: &Position) {
        match position {
            Position::Word(word) => self.word(*word, None),
            Position::Min(set) | Position::Max(set) => self.set(set),
        }
    }

    fn set(&mut self, set: &Set) {
        use Term::*;
        for term in set {
            match *term {
                Only(word) => self.word(word, None),
                Yield(tree, word)
                | Daughters(tree, word)
                | Mother(tree, word)
                | Label(tree, _, word) => {
                    self.word(word, Some(tree));
                }
                Words | Before(_) | After(_) => {}
            }
        }
    }
}
