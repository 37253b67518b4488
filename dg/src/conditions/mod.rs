//! The abstract syntax of conditions. [`rules`] reads their text.

mod mentions;
mod rename;
pub(crate) mod rules;

use std::sync::Arc;

use valenz_solver::Mask;

pub(crate) use mentions::Mentions;

/// A word variable. `h` and `w` are 0, `d` is 1, and quantifiers bind the numbers from 2 on.
pub(crate) type Var = usize;

pub(crate) const HEAD: Var = 0;
pub(crate) const DEPENDENT: Var = 1;
pub(crate) const FIRST_BOUND: Var = 2;

/// A named condition, as its conjuncts.
#[derive(Clone)]
pub(crate) struct Rule {
    pub name: String,
    pub conjuncts: Vec<Conjunct>,
}

/// An operand of a rule's outermost `and`, with named conditions expanded.
#[derive(Clone)]
pub(crate) struct Conjunct {
    /// As the grammar spells it.
    pub text: String,
    pub condition: Condition,
}

impl Conjunct {
    pub fn is_about_order(&self) -> bool {
        use Condition::{Convex, Less, Same, Seq};
        matches!(self.condition, Less(..) | Same(..) | Seq(_) | Convex(_))
    }
}

/// One of the two trees over a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tree {
    /// Heads and roles.
    Syntax,
    /// Hosts and fields.
    Topology,
}

pub(crate) const TREES: [Tree; 2] = [Tree::Syntax, Tree::Topology];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Condition {
    /// `true` when empty.
    And(Vec<Condition>),
    /// `false` when empty.
    Or(Vec<Condition>),
    Not(Box<Condition>),
    /// `some VAR in SET: BODY`. `all` is its dual.
    Exists(Var, Set, Box<Condition>),
    /// The attribute's value is one of these.
    Has(Attr, Mask),
    /// Two attributes have the same value number.
    Equal(Attr, Attr),
    /// For one of the pairs, the left value is in its first mask and the right in its second.
    /// The masks on either side are pairwise disjoint.
    Match(Attr, Attr, Arc<[(Mask, Mask)]>),
    /// The word's incoming edge has one of these labels.
    Labelled(Tree, Var, Mask),
    /// The word stands in one of these places.
    Placed(Var, Mask),
    Less(Position, Position),
    Same(Position, Position),
    In(Position, Set),
    Seq(Vec<Set>),
    Convex(Set),
    Empty(Set),
}

/// An attribute of a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Attr {
    pub word: Var,
    pub attribute: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Position {
    Word(Var),
    Min(Set),
    Max(Set),
}

/// The union of its terms.
pub(crate) type Set = Vec<Term>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    /// `{x}`
    Only(Var),
    /// `yield(x)` or `span(x)`
    Yield(Tree, Var),
    /// `daughters(x)` or `guests(x)`
    Daughters(Tree, Var),
    /// `mother(x)` or `host(x)`; empty for the root.
    Mother(Tree, Var),
    /// `ROLE(x)` or `FIELD(x)`
    Label(Tree, usize, Var),
    /// `words`
    Words,
    /// `before("MARK")`
    Before(char),
    /// `after("MARK")`
    After(char),
}

impl Term {
    /// Whether the sentence alone decides it.
    #[inline]
    pub fn is_constant(&self) -> bool {
        matches!(self, Self::Words | Self::Before(_) | Self::After(_))
    }

    /// The words of a constant term, given their number and each mark with the number to its left.
    pub fn words(&self, count: usize, marks: &[(usize, char)]) -> Mask {
        let gaps = |wanted| marks.iter().filter(move |mark| mark.1 == wanted).map(|mark| mark.0);
        match *self {
            Self::Words => Mask::below(count),
            Self::Before(mark) => gaps(mark).filter_map(|gap| gap.checked_sub(1)).collect(),
            Self::After(mark) => gaps(mark).filter(|&gap| gap < count).collect(),
            _ => Mask::new(),
        }
    }
}
