//! Propagators that run inside another, as in a local space of Oz.
//!
//! They are tried on the store and their changes are taken back, until their host commits to them.

use crate::propagator::{Agent, Listener};
use crate::store::Tags;
use crate::{
    BoolVar, Conflict, Cost, Event, Propagation, Propagator, Reason, Rows, Space, Status, Store,
    Var, Watch,
};

/// A conjunction of propagators that no agenda knows of.
#[derive(Clone)]
pub(super) struct Local {
    propagators: Vec<(Box<dyn Agent>, Tags)>,
    pub variables: Vec<Var>,
}

impl Local {
    pub fn new(space: &mut Space, post: impl FnOnce(&mut Space)) -> Self {
        let propagators = space.capture(post);
        Self::of(space, propagators)
    }

    /// Apart from `new`, so that it is not compiled again for each constraint.
    fn of(space: &mut Space, propagators: Vec<Box<dyn Agent>>) -> Self {
        let mut local = Self { propagators: Vec::new(), variables: Vec::new() };
        for propagator in propagators {
            let tags = Watch::collect(&*propagator, Listener::List(&mut local.variables));
            local.propagators.push((propagator, space.store.agenda.allocate_tags(tags)));
        }
        local.variables.sort_by_key(|variable| variable.id());
        local.variables.dedup();
        local
    }

    /// Runs each propagator once.
    pub fn enforce(&mut self, store: &mut Store) -> Propagation {
        let mut entailed = true;
        for (propagator, tags) in &mut self.propagators {
            store.agenda.lend_tags(*tags);
            entailed &= propagator.propagate(store)? == Status::Entailed;
        }
        Ok(Status::Active.unless_entailed(entailed))
    }

    /// Explains that one of the propagators has no solution.
    pub fn explain(&self, why: &mut Reason) -> bool {
        self.propagators.iter().any(|(propagator, _)| why.attempt(|why| propagator.explain(why)))
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        self.propagators.iter().filter(|(propagator, _)| !propagator.restate(rows)).count() == 0
    }

    /// Whether the conjunction is entailed or inconsistent, as far as propagation can tell.
    pub fn truth(&mut self, store: &mut Store) -> Option<bool> {
        /// Bounds can creep towards a conflict for ages; search finds those later.
        const ROUNDS: usize = 1 << 12;
        let fixed = self.variables.iter().all(|&variable| store.is_fixed(variable));
        store.probe(|store| {
            let start = store.version();
            for _ in 0..ROUNDS {
                let before = store.version();
                match self.enforce(store) {
                    Err(Conflict) => return Some(false),
                    Ok(Status::Entailed) if store.version() == start => return Some(true),
                    Ok(Status::Entailed) => break,
                    Ok(_) if store.version() == before => break,
                    Ok(_) => {}
                }
            }
            fixed.then_some(true)
        })
    }
}

/// Posts `guard ⇒ C`, where `post` posts `C`.
pub(crate) fn post_guarded(space: &mut Space, guard: BoolVar, post: impl FnOnce(&mut Space)) {
    match space.truth(guard) {
        Some(true) => post(space),
        Some(false) => {}
        None => {
            let body = Local::new(space, post);
            space.post(Guarded { guard, body });
        }
    }
}

#[derive(Clone)]
struct Guarded {
    guard: BoolVar,
    body: Local,
}

impl Propagator for Guarded {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on(self.guard, Event::FIXED);
        watch.on_each(&self.body.variables, Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        match store.truth(self.guard) {
            Some(true) => return self.body.enforce(store),
            Some(false) => {}
            None => match self.body.truth(store) {
                Some(true) => {}
                Some(false) => store.decide(self.guard, false)?,
                None => return Ok(Status::Active),
            },
        }
        Ok(Status::Entailed)
    }

    fn explain(&self, why: &mut Reason) -> bool {
        why.cite([self.guard]) && self.body.explain(why)
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        rows.when(self.guard, |rows| self.body.restate(rows))
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}

/// Posts `¬C`, where `post` posts `C`. It prunes nothing, and fails once `C` is entailed.
pub(crate) fn post_refutation(space: &mut Space, post: impl FnOnce(&mut Space)) {
    let body = Local::new(space, post);
    space.post(Refutation(body));
}

#[derive(Clone)]
struct Refutation(Local);

impl Propagator for Refutation {
    fn subscribe(&self, watch: &mut Watch) {
        watch.on_each(&self.0.variables, Event::ANY);
    }

    fn propagate(&mut self, store: &mut Store) -> Propagation {
        match self.0.truth(store) {
            Some(true) => Err(Conflict),
            Some(false) => Ok(Status::Entailed),
            None => Ok(Status::Active),
        }
    }

    fn restate(&self, rows: &mut Rows) -> bool {
        rows.not(|rows| self.0.restate(rows))
    }

    fn cost(&self) -> Cost {
        Cost::Linear
    }
}
