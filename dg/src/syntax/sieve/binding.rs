//! The words that a criterion's variables stand for.

use std::ops::Index;

use smallvec::SmallVec;

use super::Items;
use crate::conditions::Var;

/// A word, with the entries that it can have where a criterion matters.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Bound {
    pub word: usize,
    pub(super) items: Items,
}

impl Bound {
    #[inline]
    pub fn is_possible(self) -> bool {
        self.items != 0
    }

    #[inline]
    pub fn intersects(self, other: Self) -> bool {
        self.items & other.items != 0
    }
}

/// A variable that is not bound may be any word.
#[derive(Default)]
pub(crate) struct Binding(SmallVec<[Option<Bound>; 5]>);

impl Binding {
    /// Binds the first variables.
    #[inline]
    pub fn of<const N: usize>(words: [Bound; N]) -> Self {
        let mut binding = Self::default();
        words.into_iter().for_each(|word| binding.0.push(Some(word)));
        binding
    }

    #[inline]
    pub fn get(&self, variable: Var) -> Option<&Bound> {
        self.0.get(variable)?.as_ref()
    }

    /// Evaluates `inner` with one more variable bound.
    #[inline]
    pub fn with<T>(&mut self, variable: Var, word: Bound, inner: impl FnOnce(&mut Self) -> T) -> T {
        while self.0.len() <= variable {
            self.0.push(None);
        }
        self.0[variable] = Some(word);
        let result = inner(self);
        self.0[variable] = None;
        result
    }
}

impl Index<Var> for Binding {
    type Output = Bound;

    #[inline]
    fn index(&self, variable: Var) -> &Bound {
        self.get(variable).expect("the variable is bound")
    }
}
