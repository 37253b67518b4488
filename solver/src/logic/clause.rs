//! Conjunctions of constraints of any types.

use std::rc::Rc;

use crate::{Constraint, Space};

/// Posts a constraint, or with `false` its negation.
type Post = Rc<dyn Fn(&mut Space, bool)>;

/// A conjunction of constraints, such as one alternative of [`or`](super::or). The default is
/// the empty conjunction, which always holds.
#[derive(Clone, Default)]
pub struct Clause(Vec<Post>);

impl Clause {
    /// The conjunction of one constraint.
    pub fn of(constraint: impl Constraint) -> Self {
        Self::default().and(constraint)
    }
}

impl Constraint for Clause {
    fn post(self, space: &mut Space) {
        self.0.iter().for_each(|post| post(space, true));
    }

    fn post_negation(self, space: &mut Space) {
        let negated = |post: Post| Self(vec![Rc::new(move |space, truth| post(space, !truth))]);
        space.post(super::or(self.0.into_iter().map(negated)));
    }

    fn and(mut self, other: impl Constraint) -> Self {
        self.0.push(Rc::new(move |space, truth| match truth {
            true => other.clone().post(space),
            false => other.clone().post_negation(space),
        }));
        self
    }
}

impl<C: Constraint> FromIterator<C> for Clause {
    fn from_iter<I: IntoIterator<Item = C>>(constraints: I) -> Self {
        constraints.into_iter().fold(Self::default(), Self::and)
    }
}
