//! A sequence of variables spells a word of a regular language, on whole domains (Pesant, 2004).
//!
//! Between any two variables lies the set of states through which some accepted word still passes.

use std::marker::PhantomData;
use std::sync::Arc;

use super::element::confine;
use crate::Decision::NotEqual;
use crate::constraint::posting;
use crate::{
    Bits, Constraint, Cost, Event, IntSet, IntVar, Narrowing, Propagation, Propagator, Reason,
    SetCell, Space, Status, Store, Watch, Width, with_bits,
};

/// A deterministic finite automaton. States count from 0, and symbols are consecutive integers.
#[derive(Clone, Debug)]
pub struct Automaton {
    first_symbol: i64,
    symbols: usize,
    states: usize,
    /// By state, then by symbol. -1 rejects.
    next: Arc<[i32]>,
    start: IntSet,
    accepting: IntSet,
}

impl Automaton {
    /// `rows[q][k]` is the state that follows `q` on the symbol `first_symbol + k`. `None`, a
    /// missing entry, or a state without a row rejects the word.
    pub fn new(
        rows: &[Vec<Option<usize>>],
        first_symbol: i64,
        start: usize,
        accepting: impl Into<IntSet>,
    ) -> Self {
        let (states, symbols) = (rows.len(), rows.iter().map(Vec::len).max().unwrap_or(0));
        let known = |state: Option<usize>| state.filter(|&q| q < states).map_or(-1, |q| q as i32);
        let row = |q: usize| (0..symbols).map(move |k| known(rows[q].get(k).copied().flatten()));
        let all = IntSet::from(0..states as i64);
        Self {
            first_symbol,
            symbols,
            states,
            next: (0..states).flat_map(row).collect(),
            start: all.and(&IntSet::only(known(Some(start)).into())),
            accepting: all.and(&accepting.into()),
        }
    }
}

/// The automaton accepts the values of the variables, read in order.
pub fn regular(variables: &[IntVar], automaton: &Automaton) -> impl Constraint + use<> {
    let (variables, automaton) = (variables.to_vec(), automaton.clone());
    posting(move |space| {
        with_bits!(Width::of_count(automaton.states), B => post::<B>(space, variables, automaton));
    })
}

fn post<B: Bits>(space: &mut Space, variables: Vec<IntVar>, automaton: Automaton) {
    let mut layers = vec![IntSet::from(0..automaton.states as i64); variables.len() + 1];
    layers[0] = automaton.start.clone();
    layers[variables.len()] = layers[variables.len()].and(&automaton.accepting);
    if layers.iter().any(Bits::is_empty) {
        return space.post(crate::logic::any_of([]));
    }
    let layers = layers.iter().map(|states| space.set_cell(&B::from_ranges(states))).collect();
    let stale = vec![false; variables.len()];
    space.post(Regular::<B> { variables, automaton, layers, stale, bits: PhantomData });
}

#[derive(Clone)]
struct Regular<B> {
    variables: Vec<IntVar>,
    automaton: Automaton,
    /// The states before each variable, and after the last.
    layers: Vec<SetCell>,
    /// The variables that have yet to be revised.
    stale: Vec<bool>,
    bits: PhantomData<B>,
}

impl<B: Bits> Regular<B> {
    /// Keeps the symbols and the states on either side that some transition joins.
    fn revise(&mut self, store: &mut Store, position: usize) -> Narrowing {
        let Automaton { first_symbol, symbols, ref next, .. } = self.automaton;
        let (x, cells) =
            (self.variables[position], [position, position + 1].map(|k| self.layers[k]));
        let [before, after] = cells.map(|cell| store.recall::<B>(cell));
        let (mut sources, mut targets) = (B::default(), B::default());
        confine(store, x, first_symbol, symbols)?;
        store.retain(x, |_, symbol| {
            let mut supported = false;
            for state in before.iter() {
                let target =
                    next[state as usize * symbols + (symbol - first_symbol) as usize].into();
                if after.contains(target) {
                    (sources, targets, supported) =
                        (sources.with(state), targets.with(target), true);
                }
            }
            supported
        })?;
        if sources != before {
            store.remember(cells[0], &sources);
            position.checked_sub(1).into_iter().for_each(|previous| self.stale[previous] = true);
        }
        if targets != after {
            store.remember(cells[1], &targets);
            self.stale.get_mut(position + 1).into_iter().for_each(|stale| *stale = true);
        }
        Ok(())
    }
}

impl<B: Bits> Propagator for Regular<B> {
    fn subscribe(&self, watch: &mut Watch) {
        self.variables.iter().enumerate().for_each(|(k, &x)| watch.tag(k).on(x, Event::ANY));
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        while let Some(position) = store.next_change() {
            self.stale[position] = true;
        }
        // The way back removes only states that lead nowhere, so no third pass is needed.
        for position in (0..self.stale.len()).chain((0..self.stale.len()).rev()) {
            if std::mem::take(&mut self.stale[position]) {
                self.revise(store, position)?;
            }
        }
        Ok(Status::Fixpoint)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        let Automaton { first_symbol, symbols, ref next, ref start, ref accepting, .. } =
            self.automaton;
        let step = |state: i64, symbol: i64| {
            i64::from(next[state as usize * symbols + (symbol - first_symbol) as usize])
        };
        let alphabet = IntSet::range(first_symbol, first_symbol.saturating_add(symbols as i64 - 1));
        // From the end: the states from which some word that is left gets accepted.
        let mut hopeful = vec![B::from_ranges(accepting)];
        let live = |why: &Reason, position: usize| why.root().recall::<B>(self.layers[position]);
        for (position, &x) in self.variables.iter().enumerate().rev() {
            let (left, after) = (why.domain(x).and(&alphabet), &hopeful[hopeful.len() - 1]);
            let leads_on =
                |&state: &i64| left.iter().any(|symbol| after.contains(step(state, symbol)));
            let states = live(why, position);
            hopeful.push(states.iter().filter(leads_on).fold(B::default(), |all, it| all.with(it)));
        }
        // From the start: a symbol matters only if it would lead into those.
        let mut reached = B::from_ranges(start);
        hopeful.pop().is_some_and(|first| !first.intersects(&reached))
            && self.variables.iter().zip(hopeful.iter().rev()).zip(1..).all(
                |((&x, hopeful), position)| {
                    let (mut banned, mut after) = (IntSet::default(), B::default());
                    for symbol in
                        alphabet.iter().filter(|&symbol| !why.is_given(NotEqual(x, symbol)))
                    {
                        let targets =
                            reached.iter().map(|state| step(state, symbol)).filter(|&to| to >= 0);
                        let targets = targets.fold(B::default(), |all, state| all.with(state));
                        if targets.intersects(hopeful) {
                            banned.push(symbol, symbol);
                        } else {
                            after = after.or(&targets);
                        }
                    }
                    reached = after.and(&live(why, position));
                    why.cite_outside(x, &banned)
                },
            )
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

#[test]
fn agrees_with_enumeration() {
    use crate::harness::{Harness, Pruning};
    use rand::{Rng, SeedableRng};
    let mut rng = rand::rngs::SmallRng::seed_from_u64(0);
    for (states, length) in [(1, 0), (2, 0), (2, 1), (3, 4), (4, 4), (70, 3), (1100, 2)] {
        let mut entry = || rng.random_bool(0.8).then(|| rng.random_range(0..states));
        let rows: Vec<Vec<_>> = (0..states).map(|_| (0..3).map(|_| entry()).collect()).collect();
        let accepting: IntSet = (0..states as i64).filter(|state| state % 3 != 1).collect();
        let step = |state: usize, symbol: &i64| *rows[state].get((symbol + 1) as usize)?;
        let automaton = Automaton::new(&rows, -1, states - 1, accepting.clone());
        Harness::new().prunes(Pruning::Domains).ints(length, -1..=2).check(
            |v| {
                v.ints
                    .iter()
                    .try_fold(states - 1, step)
                    .is_some_and(|q| accepting.contains(q as i64))
            },
            |v| regular(&v.ints, &automaton),
        );
    }
}
