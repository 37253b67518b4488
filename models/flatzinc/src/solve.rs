//! Searches a model, and reports in MiniZinc's protocol.

use std::io::{self, Write};
use std::time::Instant;

use hashbrown::HashSet;
use valenz_solver::{Branching, Explorer, Limits, Search, SearchTree, Statistics, Stop, Var, int};

use crate::program::Sense;
use crate::wide::{self, Outwards};
use crate::{Model, output};

/// MiniZinc's standard flags.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// `-a`: report every solution or, when optimising, every improvement.
    pub all: bool,
    /// `-n`: stop after this many solutions.
    pub count: Option<u64>,
    /// `-i`: when optimising, report every improvement.
    pub intermediate: bool,
    /// `-f`: the search annotations are only advice.
    pub free: bool,
    /// `-p`: the number of threads. 0 and 1 both mean one.
    pub threads: usize,
    /// `-r`: the seed of all random choices.
    pub seed: u64,
    /// `-s`: report statistics.
    pub statistics: bool,
    /// `-t`, and signals.
    pub limits: Limits,
}

/// Why the search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// Every solution, or the optimum, or that there is none, has been reported.
    Complete,
    /// As many solutions as were asked for have been reported.
    Enough,
    /// A limit was reached, or some number left the solver's range.
    Stopped(Stop),
}

impl Model {
    /// Writes solutions, statistics and the verdict. `out` is flushed after each solution.
    pub fn solve(self, options: &Options, out: &mut impl Write) -> io::Result<Ending> {
        self.run(options, None, out)
    }

    /// Solves on one thread, and records the search tree with the domains of the output variables.
    pub fn explore(
        self,
        options: &Options,
        out: &mut impl Write,
    ) -> io::Result<(Ending, SearchTree)> {
        let mut explorer = self.template.explorer();
        let ending = self.run(options, Some(&mut explorer), out)?;
        Ok((ending, explorer.finish()))
    }

    fn run(
        mut self,
        options: &Options,
        mut explorer: Option<&mut Explorer>,
        out: &mut impl Write,
    ) -> io::Result<Ending> {
        let start = Instant::now();
        let optimizing = self.objective.is_some();
        let wanted = options.count.unwrap_or(if options.all || optimizing { u64::MAX } else { 1 });
        let eager = !optimizing || options.all || options.intermediate || options.count.is_some();
        let mut seen = (!optimizing && wanted > 1 && self.may_repeat(options)).then(HashSet::new);
        let confined = self.confine(options, wanted);
        let mut search = self.search(options, wanted, explorer.is_none());
        let (mut found, mut text, mut best) = (0, String::new(), None);
        while found < wanted
            && let Some(solution) = match &mut explorer {
                Some(explorer) => explorer.advance(&mut search),
                None => search.advance(),
            }
        {
            self.template.fill(solution, &mut text);
            if seen.as_mut().is_some_and(|seen| !seen.insert(text.clone())) {
                continue;
            }
            (found, best) = (found + 1, self.objective.map(|(_, x)| solution.value(x)));
            if eager {
                out.write_all(text.as_bytes())?;
                if optimizing && options.statistics {
                    out.write_all(self.report(search.statistics(), found, best, start).as_bytes())?;
                }
                out.flush()?;
            }
        }
        if !eager {
            out.write_all(text.as_bytes())?;
        }
        let ending = match search.stopped() {
            Some(stop) => Ending::Stopped(stop),
            None if found == wanted => Ending::Enough,
            None if confined || self.unbounded.is_conclusive(best) => Ending::Complete,
            None => Ending::Stopped(Stop::Overflow),
        };
        out.write_all(match (ending, found) {
            (Ending::Complete, 0) => output::UNSATISFIABLE.as_bytes(),
            (Ending::Complete, _) => output::COMPLETE.as_bytes(),
            (_, 0) => output::UNKNOWN.as_bytes(),
            _ => &[],
        })?;
        if options.statistics {
            out.write_all(self.report(search.statistics(), found, best, start).as_bytes())?;
        }
        out.flush().map(|()| ending)
    }

    /// Whether the annotations branch on a variable that is not shown, so that two of their
    /// solutions may look the same.
    fn may_repeat(&self, options: &Options) -> bool {
        let shown: HashSet<Var> = self.template.variables().collect();
        let hidden = |variable| !shown.contains(&variable) && !self.space.is_fixed(variable);
        !options.free && self.strategy.variables().any(hidden)
    }

    /// Gives the unbounded variables bounds that change no answer, and tells whether there are such.
    /// Without them, `x < y ∧ y < x` would creep through the whole range before it failed.
    fn confine(&mut self, options: &Options, wanted: u64) -> bool {
        let size = self.unbounded.sufficient_size().filter(|_| !self.cut_off.is_empty());
        let Some(size) = size else { return false };
        let mut confined = self.space.clone();
        self.cut_off.iter().for_each(|&x| confined.post(int::member(x, -size..=size)));
        let shown: HashSet<Var> = self.template.variables().collect();
        let harmless = match self.objective {
            Some(_) => self.unbounded.has_optimum(),
            None => wanted == 1 || !self.cut_off.iter().any(|&x| shown.contains(&Var::from(x))),
        } || {
            let mut root = confined.clone().solutions().limits(options.limits.clone().nodes(1));
            root.next().is_none() && root.is_exhausted()
        };
        if harmless {
            self.space = confined;
        }
        harmless
    }

    /// After the annotations come the modeller's variables, MiniZinc's, and then the wide ones.
    /// To list solutions, all that are shown come first, and the others need only a witness.
    /// A free search that lists none learns.
    fn search(&mut self, options: &Options, wanted: u64, may_learn: bool) -> Search {
        let mut space = std::mem::take(&mut self.space);
        let objective = self.objective.map(|(_, x)| Var::from(x));
        let projects = objective.is_none() && wanted > 1;
        let is_free = options.free || self.strategy.is_free();
        let learns = is_free && may_learn && !projects;
        if learns {
            self.machines.iter().for_each(|machine| machine.post_orders(&mut space));
        }
        let split = |variables: &mut dyn Iterator<Item = Var>| {
            let mut seen: HashSet<_> = objective.into_iter().collect();
            Outwards::split(&space, variables.filter(|&variable| seen.insert(variable)))
        };
        let (shown, wide_shown) = split(&mut self.template.variables());
        let own = self.strategy.variables().chain(self.declared.iter().copied());
        let (own, wide_own) = split(&mut self.template.variables().chain(own));
        let (introduced, wide_introduced) = split(&mut self.introduced.iter().copied());
        let climb = self.objective.and_then(|(sense, x)| wide::climb(&space, sense, x));

        let mut search = space.solutions().limits(options.limits.clone()).threads(options.threads);
        let follows_annotations = learns || !options.free;
        if follows_annotations {
            search = self.strategy.direct(search, options.seed);
        }
        if !follows_annotations || self.strategy.is_free() {
            search = search.free(if projects { shown.clone() } else { own.clone() }, options.seed);
        }
        if learns {
            let named = self.strategy.variables().filter(|&it| Some(it) != objective);
            let named: Vec<_> = named.collect();
            search = search.learn(if named.is_empty() { own.clone() } else { named }, options.seed);
        }
        search = match self.objective {
            Some((Sense::Minimize, x)) => search.minimize(x),
            Some((Sense::Maximize, x)) => search.maximize(x),
            None if !projects => search,
            None => {
                search.distribute(Branching::first_fail(shown)).distribute(wide_shown).project()
            }
        };
        search =
            search.distribute(Branching::first_fail(own)).distribute(Branching::naive(introduced));
        climb
            .into_iter()
            .fold(search, Search::distribute)
            .distribute(wide_own)
            .distribute(wide_introduced)
    }

    fn report(&self, work: Statistics, found: u64, best: Option<i64>, start: Instant) -> String {
        let [init, solve] = [self.build_time, start.elapsed()].map(|it| it.as_secs_f64());
        let (init, solve, nodes) = (format!("{init:.6}"), format!("{solve:.6}"), work.nodes());
        let variables = self.declared.len() + self.introduced.len();
        let mut figures: Vec<(&str, &dyn std::fmt::Display)> = vec![
            ("initTime", &init),
            ("solveTime", &solve),
            ("solutions", &found),
            ("variables", &variables),
            ("propagators", &self.constraint_count),
            ("propagations", &work.propagations),
            ("nodes", &nodes),
            ("failures", &work.failures),
            ("restarts", &work.restarts),
            ("nogoods", &work.nogoods),
            ("peakDepth", &work.depth),
        ];
        figures.extend(best.as_ref().map(|best| ("objective", best as _)));
        output::statistics(&figures)
    }
}
