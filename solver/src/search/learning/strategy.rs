//! What a learning search tries next.
//!
//! It goes in short runs from the root, each in one of four modes, which share the work. While
//! solutions come easily, a run first asks for a larger improvement than the last.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::neighbourhood::Neighbourhoods;
use crate::search::objective::Objective;
use crate::{Decision, Domains, Restarts, Var};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    /// As the distributors say.
    Plan,
    /// On the atoms of recent conflicts.
    Activity,
    /// The same, near the best solution.
    Neighbourhood,
    /// On the fractions in the solution of the relaxation, which prunes too.
    Relaxation,
}

const MODES: [Mode; 4] = [Mode::Plan, Mode::Activity, Mode::Neighbourhood, Mode::Relaxation];
/// The modes' shares of the work, for each thread in turn. The relaxation has its share in full
/// only if it leaves no gap.
const SHARES: [[u64; 4]; 4] = [[2, 7, 4, 24], [1, 1, 12, 2], [1, 12, 1, 2], [8, 2, 2, 8]];
/// A run may spend so much on the relaxation, and a quarter of what all earlier ones have.
const FIRST_ALLOWANCE: u64 = 1 << 16;
const RESTART_SCALE: u64 = if cfg!(test) { 2 } else { 100 };

/// What a mode has had.
#[derive(Clone, Copy)]
struct Account {
    share: u64,
    work: u64,
    runs: u64,
    restarts: Restarts,
}

impl Account {
    fn all(thread: usize, scale: u64) -> [Self; 4] {
        let restarts = Restarts::luby(scale);
        SHARES[thread % SHARES.len()].map(|share| Self { share, work: 0, runs: 0, restarts })
    }
}

/// How far the decisions that come first in a run have got. Backtracking restores it.
#[derive(Clone, Copy, Default)]
pub(super) struct Opening {
    has_leapt: bool,
    kept: usize,
}

#[derive(Clone)]
pub(super) struct Strategy {
    pub mode: Mode,
    accounts: [Account; 4],
    /// The work before this run.
    start: u64,
    best: Option<Domains>,
    /// By how much to improve on the best solution.
    stride: i64,
    neighbourhoods: Neighbourhoods,
    rng: SmallRng,
}

impl Strategy {
    pub fn new(variables: Vec<Var>, seed: u64) -> Self {
        Self {
            mode: Mode::Plan,
            accounts: Account::all(0, RESTART_SCALE),
            start: 0,
            best: None,
            stride: 1,
            neighbourhoods: Neighbourhoods::new(variables),
            rng: SmallRng::seed_from_u64(seed),
        }
    }

    /// Makes this the strategy of another thread.
    pub fn vary(&mut self, thread: usize) {
        self.rng = SmallRng::seed_from_u64(self.rng.random::<u64>() ^ thread as u64);
        self.accounts =
            Account::all(thread, self.rng.random_range(RESTART_SCALE..2 * RESTART_SCALE));
    }

    /// Counts a conflict, and tells whether it ends the run.
    pub fn is_spent(&mut self) -> bool {
        let Account { runs, restarts, .. } = &mut self.accounts[self.mode as usize];
        let is_spent = match self.mode {
            Mode::Neighbourhood => self.neighbourhoods.is_spent(),
            _ => restarts.is_due(*runs),
        };
        if is_spent {
            (*runs, self.stride) = (*runs + 1, (self.stride / 4).max(1));
        }
        is_spent
    }

    /// Learns of a solution that this run has found. Its mode is let off some of its work.
    pub fn improved(&mut self, solution: &Domains, objective: Objective, work: u64) {
        self.charge(work);
        let account = &mut self.accounts[self.mode as usize];
        account.work -= account.work / 4;
        let gain = |former| objective.cost(former).saturating_sub(objective.cost(solution));
        match self.best.as_ref().map(gain) {
            // Another thread has done better meanwhile.
            Some(..=0) => return,
            gain => self.stride = gain.map_or(1, |gain| gain.saturating_mul(2)),
        }
        self.adopt(solution);
    }

    /// Learns of the best solution so far.
    pub fn adopt(&mut self, best: &Domains) {
        if self.best.replace(best.clone()).is_none() {
            // The neighbourhoods start level with the other modes.
            self.accounts.iter_mut().for_each(|account| account.work = 0);
        }
        self.neighbourhoods.centre_on(best);
    }

    fn charge(&mut self, work: u64) {
        self.accounts[self.mode as usize].work += work - std::mem::replace(&mut self.start, work);
    }

    /// Begins a run in the mode that is furthest behind its share, given the strength of the
    /// relaxation if there is one.
    pub fn restart(&mut self, work: u64, strength: Option<f64>) {
        self.charge(work);
        let burdens = MODES.into_iter().zip(&self.accounts).filter_map(|(mode, account)| {
            let share = match mode {
                Mode::Neighbourhood if !self.neighbourhoods.exist() => return None,
                Mode::Relaxation => 1 + (account.share as f64 * strength?.powi(2)) as u64,
                _ => account.share,
            };
            Some((account.work / share, mode))
        });
        self.mode = burdens.min_by_key(|it| it.0).map_or(Mode::Plan, |it| it.1);
        if self.mode == Mode::Neighbourhood {
            self.neighbourhoods.enter(&mut self.rng);
        }
    }

    /// Whether to solve the relaxation. A run that has spent too much on it goes on without.
    pub fn relaxes(&mut self, work: u64) -> bool {
        let allowance = FIRST_ALLOWANCE + self.accounts[Mode::Relaxation as usize].work / 4;
        if self.mode == Mode::Relaxation && work - self.start > allowance {
            self.charge(work);
            self.mode = Mode::Activity;
        }
        self.mode == Mode::Relaxation
    }

    /// The decisions that come first in a run.
    pub fn open(
        &mut self,
        domains: &Domains,
        objective: Option<Objective>,
        opening: &mut Opening,
    ) -> Option<Decision> {
        let may_leap = !std::mem::replace(&mut opening.has_leapt, true);
        let leap = objective.filter(|_| may_leap).and_then(|it| it.leap(domains, self.stride));
        match self.mode {
            Mode::Neighbourhood if leap.is_none() => {
                self.neighbourhoods.keep(domains, &mut opening.kept)
            }
            _ => leap,
        }
    }

    /// An open decision, or one on the same variable that agrees with the best solution.
    pub fn guide(
        &self,
        domains: &Domains,
        objective: Option<Objective>,
        decision: Decision,
    ) -> Decision {
        let Some((best, objective)) = self.best.as_ref().zip(objective) else { return decision };
        objective.prefers(decision).unwrap_or_else(|| match decision {
            Decision::Equal(x, _) if domains.allows(x, best.min(x)) => {
                Decision::Equal(x, best.min(x))
            }
            Decision::Equal(..) => decision,
            _ if decision.truth(best) == Some(false) => !decision,
            _ => decision,
        })
    }
}
