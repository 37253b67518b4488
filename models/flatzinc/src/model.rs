//! From FlatZinc text to a space with a goal.

use std::io::{self, Read};
use std::path::Path;
use std::time::{Duration, Instant};

use valenz_solver::{IntVar, Space, Var};
use valenz_text::{Error, Source};

use crate::builder::Builder;
use crate::constraints::Catalogue;
use crate::orders::Machine;
use crate::output::Template;
use crate::program::{Program, Sense};
use crate::strategy::Strategy;
use crate::unbounded::Unbounded;
use crate::{presolve, syntax};

/// The largest file that [`Model::read`] accepts.
const MAX_BYTES: u64 = 2 << 30;

/// A FlatZinc model, ready to be solved.
pub struct Model {
    pub(crate) space: Space,
    pub(crate) objective: Option<(Sense, IntVar)>,
    pub(crate) strategy: Strategy,
    pub(crate) template: Template,
    /// The variables that the modeller declared, and those that MiniZinc added.
    pub(crate) declared: Vec<Var>,
    pub(crate) introduced: Vec<Var>,
    pub(crate) unbounded: Unbounded,
    /// The variables whose domains end at the solver's range only.
    pub(crate) cut_off: Vec<IntVar>,
    pub(crate) machines: Vec<Machine>,
    pub(crate) constraint_count: usize,
    pub(crate) build_time: Duration,
}

impl Model {
    /// Reads a file, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let (name, reader): (_, io::Result<Box<dyn Read>>) = if path == Path::new("-") {
            ("<stdin>".into(), Ok(Box::new(io::stdin())))
        } else {
            (path.display().to_string(), std::fs::File::open(path).map(|file| Box::new(file) as _))
        };
        let mut bytes = Vec::new();
        let read = reader.and_then(|reader| reader.take(MAX_BYTES + 1).read_to_end(&mut bytes));
        if read.map_err(|cause| Error::io(&name, &cause))? as u64 > MAX_BYTES {
            let cause = format!("the file is larger than {} GB", MAX_BYTES >> 30);
            return Err(Error::new(cause).in_file(name));
        }
        Self::new(&Source::from_bytes(name, bytes)?)
    }

    /// Parses a text and posts its constraints.
    pub fn new(source: &Source) -> Result<Self, Error> {
        let start = Instant::now();
        let mut program = syntax::parse(source)?;
        let unbounded = presolve::simplify(&mut program);
        let Program { variables, calls, outputs, goal } = program;

        let (mut builder, catalogue) = (Builder::new(&variables), Catalogue::new());
        let constraint_count = calls.len();
        let mut machines = Vec::new();
        for call in calls {
            let posted = catalogue.post(&mut builder, &call);
            posted.map_err(|fault| source.error_at(call.offset, fault))?;
            machines.extend(Machine::of(&mut builder, &call));
        }
        let in_goal = |fault| source.error_at(goal.offset, fault);
        let objective =
            goal.objective.as_ref().map(|(sense, term)| Ok((*sense, builder.get(term)?)));
        let objective = objective.transpose().map_err(in_goal)?;
        let strategy = Strategy::new(&mut builder, &goal.annotations).map_err(in_goal)?;
        let template =
            Template::new(&mut builder, &outputs).map_err(|fault| source.error(fault))?;

        let made = |introduced| {
            builder.made().filter(|made| made.0.introduced == introduced).map(|it| it.1).collect()
        };
        Ok(Self {
            cut_off: unbounded.variables.iter().filter_map(|&id| builder.made_int(id)).collect(),
            unbounded,
            declared: made(false),
            introduced: made(true),
            space: builder.space,
            objective,
            strategy,
            template,
            machines,
            constraint_count,
            build_time: start.elapsed(),
        })
    }

    /// What the model asks for that will not be done, such as an unknown search annotation.
    pub fn warnings(&self) -> &[String] {
        &self.strategy.warnings
    }
}
