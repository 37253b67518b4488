//! Arguments that the explanations of several propagators share. Each cites facts and returns
//! `true` if it applies, and else cites nothing.

use crate::Decision::{Above, AtMost, Equal, Exclude, Include, NotEqual, SizeAbove, SizeAtMost};
use crate::{Bits, Decision, IntSet, IntVar, Reason, SetVar, Var};

impl Reason<'_> {
    pub(crate) fn suspects(&self, variable: impl Into<Var>) -> bool {
        self.suspect() == Some(variable.into())
    }

    /// Whether a reason that involves the variable may be the one that is sought.
    pub(crate) fn may_blame(&self, variable: impl Into<Var>) -> bool {
        self.suspect().is_none() || self.suspects(variable)
    }

    /// The same, for one element of a set.
    pub(crate) fn may_blame_element(&self, set: SetVar, element: i64) -> bool {
        self.may_blame(set) && self.suspect_element().is_none_or(|suspect| suspect == element)
    }

    /// Of two facts that are equivalent, one holds and the other does not.
    pub(crate) fn disagree(&mut self, a: impl Into<Decision>, b: impl Into<Decision>) -> bool {
        let (a, b) = (a.into(), b.into());
        self.cite([a, !b]) || self.cite([b, !a])
    }

    /// The value of the suspect, if it is an integer and has only one.
    pub(crate) fn suspect_value(&self) -> Option<i64> {
        let Var::Int(x) = self.suspect()? else { return None };
        self.fixed(x)
    }

    /// `x > y + offset`
    pub(crate) fn exceeds(&mut self, x: IntVar, y: IntVar, offset: i64) -> bool {
        let (above_x, within_y) = (self.min(x) - 1, self.max(y));
        let line = if self.suspects(x) { above_x.saturating_sub(offset) } else { within_y };
        self.cite([Above(x, line.saturating_add(offset)), AtMost(y, line)])
    }

    /// `x ≠ y + offset`, whatever their values.
    pub(crate) fn differ(&mut self, x: IntVar, y: IntVar, offset: i64) -> bool {
        let by_value = |why: &mut Self, x, y, offset: i64| {
            why.fixed(x)
                .is_some_and(|v| why.cite([Equal(x, v), NotEqual(y, v.saturating_sub(offset))]))
        };
        let (x, y, offset) = if self.suspects(y) { (y, x, -offset) } else { (x, y, offset) };
        self.suspects(x) && self.is_given(Equal(x, self.min(x))) && by_value(self, x, y, offset)
            || self.exceeds(x, y, offset)
            || self.exceeds(y, x, -offset)
            || by_value(self, y, x, -offset)
            || self.attempt(|why| {
                why.cite_outside(y, &why.domain(x).shifted(-offset)) && why.cite_domain(x.into())
            })
    }

    /// `Σ factor · x + constant > 0`. Bounds are cited no tighter than that needs.
    pub(crate) fn is_positive(
        &mut self,
        terms: impl Iterator<Item = (i128, IntVar)> + Clone,
        constant: i128,
    ) -> bool {
        let bound = |why: &Self, factor, x| if factor > 0 { why.min(x) } else { why.max(x) };
        let least = terms.clone().map(|(factor, x)| factor * i128::from(bound(self, factor, x)));
        let mut slack = least.sum::<i128>() + constant - 1;
        slack >= 0
            && self.attempt(|why| {
                terms.into_iter().all(|(factor, x)| {
                    let steps = || if slack < factor.abs() { 0 } else { slack / factor.abs() };
                    let used = why.cite_bound((x, factor > 0, bound(why, factor, x)), steps);
                    used.map(|steps| slack -= steps * factor.abs()).is_some()
                })
            })
    }

    /// `Σ factor · x + constant ≠ 0`, by the bounds.
    pub(crate) fn is_off_zero(
        &mut self,
        terms: impl Iterator<Item = (i128, IntVar)> + Clone,
        constant: i128,
    ) -> bool {
        self.is_positive(terms.clone(), constant)
            || self.is_positive(terms.map(|(factor, x)| (-factor, x)), -constant)
    }

    /// Some element is in each of the `holders` and in none of the `others`.
    pub(crate) fn has_element(&mut self, holders: &[SetVar], others: &[SetVar]) -> bool {
        let element = self.suspect_element().or_else(|| {
            let common = holders.iter().map(|&set| self.lower(set)).reduce(|a, b| a.and(&b))?;
            others.iter().fold(common, |rest, &set| rest.minus(&self.upper(set))).first()
        });
        element.is_some_and(|element| {
            let held = holders.iter().map(|&set| Include(set, element));
            self.cite(held.chain(others.iter().map(|&set| Exclude(set, element))))
        })
    }

    /// The elements that some of the sets may have before any decision, unless they are too many.
    pub(crate) fn universe(&self, sets: &[SetVar]) -> Option<IntSet> {
        let all = sets.iter().fold(IntSet::default(), |all, &set| all.or(&self.root().upper(set)));
        (all.len() <= Self::MOST_FACTS).then_some(all)
    }

    /// Each element of `part` is in `whole`.
    pub(crate) fn is_subset(&mut self, part: SetVar, whole: SetVar) -> bool {
        self.universe(&[part]).is_some_and(|all| {
            self.attempt(|why| {
                all.iter().all(|e| why.cite([Exclude(part, e)]) || why.cite([Include(whole, e)]))
            })
        })
    }

    /// Some element is in two of the sets.
    pub(crate) fn overlap(&mut self, sets: &[SetVar]) -> bool {
        let element = self.suspect_element().or_else(|| {
            let mut taken = IntSet::default();
            sets.iter().map(|&set| self.lower(set)).find_map(|lower| {
                let shared = lower.and(&taken).first();
                taken = taken.or(&lower);
                shared
            })
        });
        element.is_some_and(|element| {
            let facts = sets.iter().map(|&set| Include(set, element));
            let facts: Vec<_> = facts.filter(|&fact| self.knows(fact)).take(2).collect();
            facts.len() == 2 && self.cite(facts)
        })
    }

    /// The sizes of the `larger` sets add up to more than those of the `smaller` ones.
    pub(crate) fn outnumber(&mut self, larger: &[SetVar], smaller: &[SetVar]) -> bool {
        let least = larger.iter().map(|&set| (set, self.card_min(set)));
        let most = smaller.iter().map(|&set| (set, self.card_max(set)));
        let (least, most): (Vec<_>, Vec<_>) = (least.collect(), most.collect());
        let total = |sizes: &[(SetVar, i64)]| sizes.iter().map(|it| it.1).sum::<i64>();
        total(&least) > total(&most) && {
            let least = least.into_iter().map(|(set, size)| SizeAbove(set, size - 1));
            self.cite(least.chain(most.into_iter().map(|(set, size)| SizeAtMost(set, size))))
        }
    }

    /// The sets need more elements than they may have between them.
    pub(crate) fn crowd(&mut self, sets: &[SetVar]) -> bool {
        let offered = sets.iter().fold(IntSet::default(), |all, &set| all.or(&self.upper(set)));
        let sizes: Vec<_> = sets.iter().map(|&set| (set, self.card_min(set))).collect();
        let needed = sizes.iter().map(|it| it.1).sum::<i64>() as u64;
        let slack = needed.checked_sub(offered.len() + 1);
        slack.zip(self.universe(sets)).is_some_and(|(slack, all)| {
            let gone = all.minus(&offered);
            let gone = gone.iter().skip(slack as usize);
            let sizes = sizes.into_iter().map(|(set, size)| SizeAbove(set, size - 1));
            self.cite(sizes.chain(gone.flat_map(|e| sets.iter().map(move |&set| Exclude(set, e)))))
        })
    }

    /// Cites facts that each have a gain, but for the least ones that `slack` can pay for.
    pub(crate) fn cite_enough(
        &mut self,
        mut gains: Vec<(i128, Decision)>,
        slack: &mut i128,
    ) -> bool {
        gains.retain(|it| !self.is_given(it.1));
        gains.sort_unstable_by_key(|it| it.0);
        self.cite(spare(&gains, slack))
    }

    /// `a ≠ b`, whatever their values.
    pub(crate) fn sets_differ(&mut self, a: SetVar, b: SetVar) -> bool {
        [(a, b), (b, a)].into_iter().any(|(a, b)| {
            let element = self.lower(a).minus(&self.upper(b)).first();
            element.is_some_and(|e| self.cite([Include(a, e), Exclude(b, e)]))
                || self.outnumber(&[a], &[b])
        })
    }

    /// `index` has no value from `first` on whose option, counting from 0, escapes `refute`.
    pub(crate) fn refutes_options(
        &mut self,
        index: IntVar,
        (first, count): (i64, usize),
        mut refute: impl FnMut(&mut Self, usize) -> bool,
    ) -> bool {
        let all = IntSet::range(first, first.saturating_add(count as i64 - 1));
        let left = self.domain(index).and(&all);
        self.attempt(|why| {
            left.iter().all(|value| refute(why, (value - first) as usize))
                && why.cite_outside(index, &all.minus(&left))
        })
    }
}

/// Of some facts with their gains, least first, those that are left when `slack` has paid for others.
pub(super) fn spare<'a>(
    gains: &'a [(i128, Decision)],
    slack: &mut i128,
) -> impl Iterator<Item = Decision> + use<'a> {
    let mut pays = |gain| (gain <= *slack).then(|| *slack -= gain).is_some();
    let count = gains.iter().take_while(|it| pays(it.0)).count();
    gains[count..].iter().map(|it| it.1)
}
