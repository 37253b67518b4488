//! Evaluating and enforcing formulas.

use std::marker::PhantomData;

use super::{Atom, Formula, Node, Union, order, position, values};
use crate::logic::{Decidable, post_decidable};
use crate::{
    Bits, BoolVar, Conflict, Constraint, Cost, Domains, Event, Propagation, Propagator,
    Reification, Space, Status, Store, Watch, Width, with_bits,
};

const FEW_ATOMS: usize = 4;

impl Formula {
    /// The formula's truth value, if the domains decide it atom by atom.
    pub fn truth(&self, domains: &Domains) -> Option<bool> {
        with_bits!(self.0.width(domains), B => self.0.truth::<B>(domains))
    }
}

impl Constraint for Formula {
    fn post(self, space: &mut Space) {
        match self.0 {
            Node::Constant(true) => {}
            Node::Junction(true, parts) => {
                parts.into_iter().for_each(|part| Self(part).post(space))
            }
            node => {
                with_bits!(node.width(space), B => space.post_eagerly(Holds::<B>(node, PhantomData)))
            }
        }
    }

    fn post_negation(self, space: &mut Space) {
        (!self).post(space);
    }

    fn post_reified(self, space: &mut Space, b: BoolVar, mode: Reification) {
        with_bits!(self.0.width(space), B => {
            let negation = Holds::<B>((!self.clone()).0, PhantomData);
            post_decidable(space, (b, mode), Holds::<B>(self.0, PhantomData), negation);
        });
    }
}

#[derive(Clone)]
struct Holds<B>(Node, PhantomData<B>);

impl<B: Bits> Propagator for Holds<B> {
    fn subscribe(&self, watch: &mut Watch) {
        self.0.subscribe(watch);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        self.0.enforce::<B>(store)
    }

    /// A larger formula waits, since cheaper propagators often entail it.
    fn cost(&self) -> Cost {
        self.0.room_left(FEW_ATOMS).map_or(Cost::Quadratic, |_| Cost::Constant)
    }
}

impl<B: Bits> Decidable for Holds<B> {
    fn truth(&self, domains: &Domains) -> Option<bool> {
        self.0.truth::<B>(domains)
    }
}

impl Node {
    /// `None` if it has more atoms than there is room for.
    fn room_left(&self, room: usize) -> Option<usize> {
        match self {
            Self::Junction(_, parts) => parts.iter().try_fold(room, |room, p| p.room_left(room)),
            _ => room.checked_sub(1),
        }
    }

    fn width(&self, domains: &Domains) -> Width {
        let mut width = Width::One;
        match self {
            Self::Constant(_) => {}
            Self::Junction(_, parts) => {
                parts.iter().for_each(|p| width = width.max(p.width(domains)))
            }
            Self::Literal(_, atom) => {
                atom.for_each_union(|set| width = width.max(set.width(domains)))
            }
        }
        width
    }

    fn subscribe(&self, watch: &mut Watch) {
        match self {
            Self::Constant(_) => {}
            Self::Junction(_, parts) => parts.iter().for_each(|part| part.subscribe(watch)),
            Self::Literal(_, atom) => match *atom {
                Atom::Within(x, _) => watch.on(x, Event::ANY),
                Atom::Equal(x, y) | Atom::Paired(x, y, _) => watch.on_each(&[x, y], Event::ANY),
                Atom::Contains(set, element) => watch.on_element(set, element),
                Atom::Empty(set) => watch.on(set, Event::CARD_MIN),
                _ => atom.for_each_union(|set| set.subscribe(watch)),
            },
        }
    }

    fn truth<B: Bits>(&self, domains: &Domains) -> Option<bool> {
        [true, false].into_iter().find(|&truth| !self.may_be::<B>(domains, !truth))
    }

    /// One open branch is enough to tell, so this visits far fewer atoms than all.
    #[inline(always)]
    fn may_be<B: Bits>(&self, domains: &Domains, truth: bool) -> bool {
        match self {
            Self::Constant(own) => *own == truth,
            Self::Junction(conjunctive, parts) => {
                parts_may_be::<B>(domains, parts, truth, *conjunctive == truth)
            }
            Self::Literal(sign, atom) => atom.truth::<B>(domains) != Some(*sign != truth),
        }
    }

    fn enforce<B: Bits>(&self, store: &mut Store) -> Propagation {
        match self {
            Self::Constant(truth) => truth.then_some(Status::Entailed).ok_or(Conflict),
            Self::Literal(sign, atom) => atom.enforce::<B>(store, *sign),
            Self::Junction(true, parts) => {
                let mut entailed = true;
                for part in parts {
                    entailed &= part.enforce::<B>(store)? == Status::Entailed;
                }
                Ok(Status::Active.unless_entailed(entailed))
            }
            Self::Junction(false, _) if !self.may_be::<B>(store, false) => Ok(Status::Entailed),
            Self::Junction(false, parts) => {
                let mut open = parts.iter().filter(|part| part.may_be::<B>(store, true));
                let first = open.next().ok_or(Conflict)?;
                if open.next().is_some() { Ok(Status::Active) } else { first.enforce::<B>(store) }
            }
        }
    }
}

/// Whether all of the parts may have a truth value, or else one of them.
fn parts_may_be<B: Bits>(domains: &Domains, parts: &[Node], truth: bool, all: bool) -> bool {
    for part in parts {
        if part.may_be::<B>(domains, truth) != all {
            return !all;
        }
    }
    all
}

impl Atom {
    fn for_each_union(&self, mut visit: impl FnMut(&Union)) {
        match self {
            Self::Less(pair) | Self::Same(pair) => {
                [&pair.0.set, &pair.1.set].into_iter().for_each(visit)
            }
            Self::Inside(pair) => [&pair.0.set, &pair.1].into_iter().for_each(visit),
            Self::Seq(sets) => sets.iter().for_each(visit),
            Self::Convex(set) => visit(set),
            _ => {}
        }
    }

    #[inline(always)]
    fn truth<B: Bits>(&self, domains: &Domains) -> Option<bool> {
        match self {
            Self::Within(x, mask) => {
                let (inside, outside) = domains.overlap(*x, mask);
                (inside != outside).then_some(inside)
            }
            Self::Contains(set, element) => domains.membership(*set, *element),
            _ => self.rarer_truth::<B>(domains),
        }
    }

    #[inline(never)]
    fn rarer_truth<B: Bits>(&self, domains: &Domains) -> Option<bool> {
        match self {
            Self::Within(..) | Self::Contains(..) => self.truth::<B>(domains),
            Self::Equal(x, y) => values::equal(domains, *x, *y),
            Self::Paired(x, y, pairs) => values::paired(domains, *x, *y, pairs),
            Self::Empty(set) => {
                let empty = domains.card_max(*set) == 0;
                (empty || domains.card_min(*set) > 0).then_some(empty)
            }
            Self::Less(pair) => position::less::<B>(domains, pair),
            Self::Same(pair) => position::same::<B>(domains, pair),
            Self::Inside(pair) => position::inside::<B>(domains, pair),
            Self::Seq(sets) => order::seq::<B>(domains, sets),
            Self::Convex(set) => order::convex::<B>(domains, set),
        }
    }

    fn enforce<B: Bits>(&self, store: &mut Store, truth: bool) -> Propagation {
        match (self, truth) {
            (Self::Within(x, mask), true) => store.keep_mask(*x, mask)?,
            (Self::Within(x, mask), false) => store.remove_mask(*x, mask)?,
            (Self::Equal(x, y), _) => values::enforce_equal(store, *x, *y, truth)?,
            (Self::Paired(x, y, pairs), _) => {
                values::enforce_paired(store, (*x, *y), pairs, truth)?
            }
            (Self::Contains(set, element), true) => store.include(*set, *element)?,
            (Self::Contains(set, element), false) => store.exclude(*set, *element)?,
            (Self::Empty(set), true) => store.card_at_most(*set, 0)?,
            (Self::Empty(set), false) => store.card_at_least(*set, 1)?,
            (Self::Less(pair), _) => position::enforce_less::<B>(store, pair, truth)?,
            (Self::Same(pair), _) => position::enforce_same::<B>(store, pair, truth)?,
            (Self::Inside(pair), _) => position::enforce_inside::<B>(store, pair, truth)?,
            (Self::Seq(sets), true) => order::enforce_seq::<B>(store, sets)?,
            (Self::Convex(set), true) => order::enforce_convex::<B>(store, set)?,
            (Self::Seq(_) | Self::Convex(_), false) => {}
        }
        match self.truth::<B>(store) {
            Some(found) if found == truth => Ok(Status::Entailed),
            Some(_) => Err(Conflict),
            // Filling one variable's hull and cutting it at gaps leaves the hull as it was.
            None if matches!(self, Self::Convex(set) if set.variables.len() == 1) => {
                Ok(Status::Fixpoint)
            }
            None => Ok(Status::Active),
        }
    }
}
