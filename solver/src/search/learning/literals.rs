//! Numbers for the facts that nogoods speak of. A fact gets one when it is first needed.

use std::num::NonZeroU32;
use std::ops::{Index, IndexMut, Not};

use smallvec::SmallVec;

use super::history::Time;
use crate::{Decision, Domains, Var};

/// An atom or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Literal(NonZeroU32);

impl Literal {
    pub fn from_code(code: u32) -> Self {
        Self(NonZeroU32::new(code).unwrap_or(NonZeroU32::MIN))
    }

    pub fn code(self) -> u32 {
        self.0.get()
    }

    /// The atom itself. Atoms count from 1.
    pub fn of_atom(atom: usize) -> Self {
        Self::from_code(2 * atom as u32)
    }

    pub fn atom(self) -> usize {
        self.code() as usize / 2
    }

    fn is_negated(self) -> bool {
        self.code() & 1 == 1
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self::from_code(self.code() ^ 1)
    }
}

/// A fact of the form `x ≤ v`, `x = v`, `e ∈ S` or `|S| ≤ k`.
#[derive(Clone)]
pub(super) struct Atom {
    fact: Decision,
    pub time: Time,
    /// The next literal that the same event has made true.
    pub sibling: Option<Literal>,
    /// The literal that was true last.
    pub phase: Literal,
    /// Whether `reason` is that of its present truth.
    pub is_explained: bool,
    pub reason: SmallVec<[Literal; 4]>,
}

/// Atoms by their value, ascending.
type Sorted = SmallVec<[(i64, Literal); 1]>;

#[derive(Clone, Default)]
struct Directory {
    /// `x ≤ v` and `|S| ≤ k`
    bounds: Sorted,
    /// `x = v` and `e ∈ S`
    values: Sorted,
    /// The lesser value of an integer that has only two. One atom says all about it.
    lesser: Option<i64>,
}

#[derive(Clone)]
pub(super) struct Literals {
    atoms: Vec<Atom>,
    /// By code.
    truth: Vec<Option<bool>>,
    directories: Vec<Directory>,
    unused: Vec<Literal>,
}

impl Index<Literal> for Literals {
    type Output = Atom;

    fn index(&self, literal: Literal) -> &Atom {
        &self.atoms[literal.atom() - 1]
    }
}

impl IndexMut<Literal> for Literals {
    fn index_mut(&mut self, literal: Literal) -> &mut Atom {
        &mut self.atoms[literal.atom() - 1]
    }
}

impl Literals {
    pub fn new(root: &Domains, variables: &[Var]) -> Self {
        let directory = |&variable: &Var| match variable {
            Var::Int(x) if root.max(x) - root.min(x) == 1 => {
                Directory { lesser: Some(root.min(x)), ..Directory::default() }
            }
            _ => Directory::default(),
        };
        let directories = variables.iter().map(directory).collect();
        Self { atoms: Vec::new(), truth: vec![None; 2], directories, unused: Vec::new() }
    }

    /// The number of atoms in use.
    pub fn count(&self) -> usize {
        self.atoms.len() - self.unused.len()
    }

    /// One more than the greatest code.
    pub fn codes(&self) -> usize {
        self.truth.len()
    }

    pub fn is_binary(&self, variable: Var) -> bool {
        self.directories[variable.id()].lesser.is_some()
    }

    pub fn fact(&self, literal: Literal) -> Decision {
        if literal.is_negated() { !self[literal].fact } else { self[literal].fact }
    }

    #[inline]
    pub fn truth(&self, literal: Literal) -> Option<bool> {
        self.truth[literal.code() as usize]
    }

    /// Makes a literal true or, with `None`, open.
    #[inline]
    pub fn set(&mut self, literal: Literal, truth: Option<bool>) {
        self.truth[literal.code() as usize] = truth;
        self.truth[(!literal).code() as usize] = truth.map(Not::not);
    }

    /// The literal of a fact that the root leaves open. A new one has no truth yet.
    pub fn of(&mut self, fact: Decision) -> Literal {
        let (variable, value) = fact.operands();
        let directory = &mut self.directories[variable.id()];
        let list = match (fact, directory.lesser) {
            (Decision::Equal(x, _), Some(lesser)) => {
                let low = self.of(Decision::AtMost(x, lesser));
                return if value == lesser { low } else { !low };
            }
            (Decision::Equal(..) | Decision::Include(..), _) => &mut directory.values,
            (Decision::AtMost(..) | Decision::SizeAtMost(..), _) => &mut directory.bounds,
            _ => return !self.of(!fact),
        };
        let position = match list.binary_search_by_key(&value, |entry| entry.0) {
            Ok(position) => return list[position].1,
            Err(position) => position,
        };
        let literal = self.unused.pop().unwrap_or(Literal::of_atom(self.atoms.len() + 1));
        list.insert(position, (value, literal));
        let (phase, reason) = (literal, SmallVec::new());
        let atom = Atom { fact, time: 0, sibling: None, phase, is_explained: false, reason };
        if literal.atom() > self.atoms.len() {
            self.atoms.push(atom);
            self.truth.extend([None; 2]);
        } else {
            self[literal] = atom;
            self.set(literal, None);
        }
        literal
    }

    /// A variable's atoms on bounds, or else those on values, from `low` to `high`.
    #[inline]
    pub fn within(
        &self,
        variable: Var,
        bounds: bool,
        (low, high): (i64, i64),
    ) -> impl Iterator<Item = Literal> {
        let directory = &self.directories[variable.id()];
        let list = if bounds { &directory.bounds } else { &directory.values };
        let rest = &list[list.partition_point(|entry| entry.0 < low)..];
        rest.iter().take_while(move |entry| entry.0 <= high).map(|entry| entry.1)
    }

    /// Forgets the atoms that are not wanted. Their literals count as settled until they are reused.
    pub fn retain(&mut self, is_wanted: impl Fn(Literal) -> bool) {
        let known = self.unused.len();
        for list in self.directories.iter_mut().flat_map(|it| [&mut it.bounds, &mut it.values]) {
            self.unused.extend(list.iter().map(|entry| entry.1).filter(|&it| !is_wanted(it)));
            list.retain(|entry| is_wanted(entry.1));
        }
        for position in known..self.unused.len() {
            self.set(self.unused[position], Some(true));
        }
    }

    /// Frees the reasons. No literal may need its own any more.
    pub fn forget_reasons(&mut self) {
        self.atoms.iter_mut().for_each(|atom| atom.reason = SmallVec::new());
    }
}
