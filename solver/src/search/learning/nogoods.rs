//! Nogoods: literals that cannot all be true. Each is watched at two that are not.

use std::cmp::Reverse;

use super::history::Cause;
use super::journal::Journal;
use super::literals::{Literal, Literals};
use crate::Store;

/// The words before a nogood's literals: their number, its glue, and when it was last of use.
const LENGTH: usize = 0;
const GLUE: usize = 1;
const USED: usize = 2;
const HEADER: usize = 3;

/// The glue of a nogood that is never dropped.
pub(super) const PERMANENT: u32 = 0;
/// A nogood that spans so few levels is dropped last.
const TIGHT: u32 = 3;

/// The room for nogoods starts at so many, and grows with each reduction up to the most.
const FIRST_ROOM: usize = if cfg!(test) { 8 } else { 6_000 };
const MORE_ROOM: usize = FIRST_ROOM / 8;
const MOST_ROOM: usize = 100_000;
const MOST_WORDS: usize = 1 << 23;

#[derive(Clone, Copy)]
struct Watcher {
    nogood: u32,
    /// Another of its literals. While that is false, the nogood needs no visit.
    blocker: Literal,
}

#[derive(Clone, Default)]
pub(super) struct Nogoods {
    words: Vec<u32>,
    /// By the code of the literal whose truth wakes them.
    watchers: Vec<Vec<Watcher>>,
    /// The number of those that may be dropped, and of their words.
    load: (usize, usize),
    reductions: usize,
    /// How many were ever added.
    clock: u32,
}

impl Nogoods {
    /// Adds a nogood whose first two literals were the last to come true. Its glue is the number
    /// of levels that it spans.
    pub fn add(&mut self, literals: &[Literal], glue: u32) -> u32 {
        self.clock = self.clock.wrapping_add(1);
        self.insert(literals, glue, self.clock)
    }

    fn insert(&mut self, literals: &[Literal], glue: u32, used: u32) -> u32 {
        let nogood = self.words.len() as u32;
        self.words.extend([literals.len() as u32, glue, used]);
        self.words.extend(literals.iter().map(|literal| literal.code()));
        if glue != PERMANENT {
            self.load = (self.load.0 + 1, self.load.1 + HEADER + literals.len());
        }
        let codes = literals.iter().map(|it| it.code() as usize + 1).max().unwrap_or(0);
        self.watchers.resize_with(codes.max(self.watchers.len()), Vec::new);
        if let [a, b, ..] = *literals {
            self.watchers[a.code() as usize].push(Watcher { nogood, blocker: b });
            self.watchers[b.code() as usize].push(Watcher { nogood, blocker: a });
        }
        nogood
    }

    pub fn literals(&self, nogood: u32) -> impl Iterator<Item = Literal> {
        let words = &self.words[nogood as usize..];
        words[HEADER..][..words[LENGTH] as usize].iter().map(|&code| Literal::from_code(code))
    }

    /// Notes that a nogood has had a part in a conflict.
    pub fn touch(&mut self, nogood: u32) {
        self.words[nogood as usize + USED] = self.clock;
    }

    /// Refutes each literal that is the last open one of a nogood. The error is a violated nogood.
    pub fn propagate(&mut self, journal: &mut Journal, store: &mut Store) -> Result<(), u32> {
        while let Some(literal) = journal.news.pop_front() {
            let Some(list) = self.watchers.get_mut(literal.code() as usize) else { continue };
            let (mut watchers, mut result) = (std::mem::take(list), Ok(()));
            journal.work += watchers.len() as u64 / 8;
            watchers.retain_mut(|Watcher { nogood, blocker }| {
                if journal.literals.truth(*blocker) == Some(false) || result.is_err() {
                    return true;
                }
                let truth = |code| journal.literals.truth(Literal::from_code(code));
                let (header, rest) = self.words[*nogood as usize..].split_at_mut(HEADER);
                let codes = &mut rest[..header[LENGTH] as usize];
                codes[0] ^= codes[1] ^ literal.code();
                (codes[1], *blocker) = (literal.code(), Literal::from_code(codes[0]));
                if truth(codes[0]) == Some(false) {
                    return true;
                }
                if let Some(next) = codes[2..].iter().position(|&code| truth(code) != Some(true)) {
                    codes.swap(1, 2 + next);
                    let watcher = Watcher { nogood: *nogood, blocker: *blocker };
                    self.watchers[codes[1] as usize].push(watcher);
                    return false;
                }
                match truth(codes[0]) {
                    None => journal.assert(store, !*blocker, Cause::Nogood(*nogood)),
                    Some(_) => result = Err(*nogood),
                }
                true
            });
            self.watchers[literal.code() as usize] = watchers;
            result?;
        }
        Ok(())
    }

    fn room(&self) -> usize {
        MOST_ROOM.min(FIRST_ROOM + MORE_ROOM * self.reductions)
    }

    pub fn is_full(&self) -> bool {
        self.load.0 > self.room() || self.load.1 > MOST_WORDS
    }

    fn all(&self) -> impl Iterator<Item = u32> {
        let next = |&at: &usize| Some(at + HEADER + *self.words.get(at + LENGTH)? as usize);
        let starts = std::iter::successors(Some(0), next);
        starts.take_while(|&at| at < self.words.len()).map(|at| at as u32)
    }

    /// At the propagated root: keeps the better half, less what is settled for good.
    pub fn reduce(&mut self, literals: &Literals) {
        self.reductions += 1;
        let (room, words) = (self.room(), std::mem::take(&mut self.words));
        let (former, watchers) = (Self { words, ..Self::default() }, &mut self.watchers);
        watchers.iter_mut().for_each(|list| *list = Vec::new());
        let header = |nogood: u32, field: usize| former.words[nogood as usize + field];
        let is_live = |&it: &u32| former.literals(it).all(|it| literals.truth(it) != Some(false));
        let (permanent, mut live): (Vec<_>, Vec<_>) =
            former.all().filter(is_live).partition(|&it| header(it, GLUE) == PERMANENT);
        live.sort_by_key(|&it| (header(it, GLUE) > TIGHT, Reverse(header(it, USED))));
        // The tight ones must leave room for others.
        let tight = live.partition_point(|&it| header(it, GLUE) <= TIGHT);
        live[tight.min(room / 4)..].sort_by_key(|&it| Reverse(header(it, USED)));
        self.load = (0, 0);
        for nogood in permanent.into_iter().chain(live) {
            if self.load.0 < room / 2 && self.load.1 < MOST_WORDS / 2 {
                let open = former.literals(nogood).filter(|&it| literals.truth(it).is_none());
                self.insert(&open.collect::<Vec<_>>(), header(nogood, GLUE), header(nogood, USED));
            }
        }
    }

    pub fn all_literals(&self) -> impl Iterator<Item = Literal> {
        self.all().flat_map(|nogood| self.literals(nogood))
    }
}
