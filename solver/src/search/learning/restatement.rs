//! Before it searches, the learner reads the constraints as [`Rows`].
//!
//! A propagator that amounts to clauses gives way to nogoods, which cost nothing until their
//! watches come true. With an objective, all rows together are the [`Relaxation`].

use std::collections::HashMap;

use super::Learner;
use super::literals::Literal;
use super::nogoods::PERMANENT;
use super::relaxation::Relaxation;
use super::rows::{Clause, Rows, Statements, simplified};
use crate::search::objective::Objective;
use crate::{Space, Status};

/// A relaxation with more terms than this would be too slow to be of use.
const MOST_TO_RELAX: usize = 1 << 17;
/// After so many terms, the other propagators stay as they are.
const MOST_TERMS: usize = 1 << 21;

/// The facts that Booleans stand for. The clauses that say so are never rewritten.
pub(super) struct Aliases(HashMap<Literal, Literal>);

impl Aliases {
    pub fn resolve(&self, literal: Literal) -> Literal {
        self.0.get(&literal).copied().unwrap_or(literal)
    }

    /// A clause in terms of the facts, unless it then says nothing.
    pub fn rewrite(&self, clause: &Clause) -> Option<Clause> {
        simplified(clause.iter().map(|&literal| self.resolve(literal)).collect())
    }
}

impl Learner {
    /// The space must be at its propagated root.
    pub fn restate(&mut self, space: &mut Space, objective: Option<Objective>) {
        let mut rows = Rows::new(space, &mut self.journal.literals, objective.is_some());
        let (mut all, mut terms) = (Statements::default(), 0);
        let (mut replaced, mut clauses, mut definitions) = (Vec::new(), Vec::new(), Vec::new());
        for index in space.store.agenda.live() {
            let is_whole = space.propagators[index].restate(&mut rows);
            let Statements { clauses: own, sums, aliases } = &mut rows.said;
            if is_whole && sums.is_empty() && own.iter().all(|clause| clause.len() > 1) {
                replaced.push(index);
                let kind = if aliases.is_empty() { &mut clauses } else { &mut definitions };
                kind.extend_from_slice(own);
                all.aliases.append(aliases);
            }
            terms += own.iter().map(Clause::len).sum::<usize>();
            terms += sums.iter().map(|row| row.terms.len()).sum::<usize>();
            rows.is_relaxing &= terms <= MOST_TO_RELAX;
            if rows.is_relaxing {
                all.clauses.append(own);
                all.sums.append(sums);
            }
            rows.said = Statements::default();
            if terms > MOST_TERMS {
                break;
            }
        }
        let aliases = all.aliases.iter().flat_map(|&(b, fact)| [(b, fact), (!b, !fact)]);
        let aliases = Aliases(aliases.collect());
        let objective = objective.filter(|_| rows.is_relaxing);
        self.relaxation = objective.and_then(|it| Relaxation::new(rows, all, &aliases, it));
        // A nogood needs two literals to watch.
        let rewritten =
            |clause| aliases.rewrite(&clause).filter(|it| it.len() > 1).unwrap_or(clause);
        for clause in clauses.into_iter().map(rewritten).chain(definitions) {
            self.nogoods.add(&clause.iter().map(|&it| !it).collect::<Clause>(), PERMANENT);
        }
        let agenda = &mut space.store.agenda;
        replaced.into_iter().for_each(|index| agenda.finish(index, Status::Entailed, false));
        agenda.drop_retired();
        self.forget_atoms();
    }
}
