//! Evaluates a criterion on all the items of a page at once.

use valenz_solver::Mask;

use super::page::KNOWN;
use super::{Binding, Bound, Items, Page, Sieve};
use crate::conditions::{Attr, HEAD, Term, Var};
use crate::syntax::{Criterion, Quantifier};

/// One variable, the subject, ranges over the items of a page. It is not bound.
#[derive(Clone, Copy)]
pub(super) struct Sifting<'s, 'a> {
    pub sieve: &'s Sieve<'a>,
    pub subject: Var,
    pub page: &'s Page,
}

impl<'a> Sieve<'a> {
    /// The entries of a word that may give a property this truth value.
    #[inline]
    pub fn with_property(&self, word: Bound, number: usize, truth: bool) -> Bound {
        Bound { items: word.items & self.property(self.page_of(word.word), number, truth), ..word }
    }

    /// The entries of a word that may meet a criterion about it.
    pub fn meeting(&self, word: usize, criterion: &Criterion) -> Mask {
        let items = self.sift(self.page_of(word), criterion, true, self.word(word).items);
        self.entries(Bound { word, items })
    }

    /// The entries of a word that may have one of the values or, if `truth` is false, another.
    #[inline]
    pub fn having(&self, word: Bound, attr: Attr, values: &Mask, truth: bool) -> Bound {
        let having = self.page_of(word.word).having(&self.slots, attr.attribute, values, truth);
        Bound { items: word.items & having, ..word }
    }

    /// Those of the candidates that may satisfy a quantifier's body.
    pub fn witnesses(&self, quantifier: &Quantifier, candidates: &Mask, at: &mut Binding) -> Mask {
        let mut witnesses = Mask::new();
        for page in &self.pages {
            let offered = page.alive & self.items_of(page, candidates.iter());
            let sifting = Sifting { sieve: self, subject: quantifier.variable, page };
            let found = sifting.sift(&quantifier.body, true, offered, at);
            self.owners(page, found).for_each(|witness| witnesses.insert(witness.word));
        }
        witnesses
    }

    /// Those of `items` that may give a criterion about one word this truth value.
    #[inline]
    pub(super) fn sift(
        &self,
        page: &Page,
        criterion: &Criterion,
        truth: bool,
        items: Items,
    ) -> Items {
        let sifting = Sifting { sieve: self, subject: HEAD, page };
        sifting.sift(criterion, truth, items, &mut Binding::default())
    }

    #[inline]
    fn property(&self, page: &Page, number: usize, truth: bool) -> Items {
        match page.properties[number][usize::from(truth)].get() {
            items if items & KNOWN != 0 => items,
            _ => self.evaluate(page, number, truth),
        }
    }

    #[inline(never)]
    fn evaluate(&self, page: &Page, number: usize, truth: bool) -> Items {
        let items = self.sift(page, &self.plan.properties[number], truth, page.alive);
        page.properties[number][usize::from(truth)].set(items | KNOWN);
        items
    }
}

impl<'a> Sifting<'_, 'a> {
    /// Those of `items` under which the criterion may have this truth value.
    #[inline(always)]
    pub fn sift(
        &self,
        criterion: &Criterion,
        truth: bool,
        items: Items,
        at: &mut Binding,
    ) -> Items {
        match *criterion {
            _ if items == 0 => 0,
            Criterion::Junction(conjunctive, ref parts) if conjunctive == truth => {
                self.all(parts, truth, items, at)
            }
            Criterion::Junction(_, ref parts) => self.any(parts, truth, items, at),
            Criterion::Property(sign, x, number) => {
                items & self.of(x, at, |page| self.sieve.property(page, number, sign == truth))
            }
            Criterion::Atom(sign, ref atom) => items & self.atom(atom, sign == truth, at),
            Criterion::Exists(sign, ref quantifier) => {
                self.exists(quantifier, sign == truth, items, at)
            }
        }
    }

    /// What it means for the subject that `x` is one of some items.
    #[inline(always)]
    pub fn of(&self, x: Var, at: &Binding, items: impl FnOnce(&Page) -> Items) -> Items {
        match at.get(x) {
            Some(bound) => uniform(items(self.sieve.page_of(bound.word)) & bound.items != 0),
            None if x == self.subject => items(self.page),
            None => Items::MAX,
        }
    }

    fn all(&self, parts: &[Criterion], truth: bool, mut items: Items, at: &mut Binding) -> Items {
        for part in parts {
            items = self.sift(part, truth, items, at);
            if items == 0 {
                break;
            }
        }
        items
    }

    fn any(&self, parts: &[Criterion], truth: bool, items: Items, at: &mut Binding) -> Items {
        let mut rest = items;
        for part in parts {
            rest ^= self.sift(part, truth, rest, at);
            if rest == 0 {
                break;
            }
        }
        items ^ rest
    }

    fn exists(
        &self,
        quantifier: &Quantifier,
        truth: bool,
        items: Items,
        at: &mut Binding,
    ) -> Items {
        let (sieve, Quantifier { variable, set, body, free }) = (self.sieve, quantifier);
        let may_be_empty = |term: &Term| !term.is_constant() && !matches!(term, Term::Only(_));
        if !truth && set.iter().all(may_be_empty) || sieve.allowance.is_used_up() {
            return items;
        }
        if sieve.marks.is_none() {
            return if truth { self.sift(body, true, items, at) } else { items };
        }
        // Those without a witness so far. Only a certain witness counts against falsity.
        let mut rest = items;
        for page in &sieve.pages {
            let sifting = Sifting { sieve, subject: *variable, page };
            let witnesses = sifting.sift(body, true, page.alive, at);
            if truth && witnesses != 0 && !free.contains(self.subject) {
                return items;
            }
            for witness in sieve.owners(page, witnesses) {
                let witness = if truth { witness } else { sieve.word(witness.word) };
                let found = at.with(*variable, witness, |at| self.sift(body, truth, rest, at));
                rest = if truth { rest ^ found } else { found };
                if rest == 0 {
                    return if truth { items } else { 0 };
                }
            }
        }
        if truth { items ^ rest } else { rest }
    }
}

/// All items, or none.
#[inline(always)]
pub(super) fn uniform(truth: bool) -> Items {
    if truth { Items::MAX } else { 0 }
}
