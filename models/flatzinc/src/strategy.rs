//! The search that a model's annotations ask for.

use valenz_solver::{Branching, Pick, Restarts, Search, Try, Var};

use crate::builder::{Builder, Fault, Scalar};
use crate::program::{Annotation, Term};

/// One `int_search`, `bool_search` or `set_search`.
#[derive(Clone)]
struct Stage {
    variables: Vec<Var>,
    pick: Pick,
    value: Try,
}

#[derive(Clone, Default)]
pub struct Strategy {
    stages: Vec<Stage>,
    restarts: Option<Restarts>,
    /// What the annotations ask for that is not done.
    pub warnings: Vec<String>,
}

impl Strategy {
    pub fn new(builder: &mut Builder, annotations: &[Term]) -> Result<Self, Fault> {
        let mut strategy = Self::default();
        annotations.iter().try_for_each(|annotation| strategy.read(builder, annotation))?;
        Ok(strategy)
    }

    fn read(&mut self, builder: &mut Builder, term: &Term) -> Result<(), Fault> {
        let Term::Annotation(annotation) = term else {
            return Err("expected a search annotation".into());
        };
        let Annotation { name, arguments } = &**annotation;
        match (*name, &arguments[..]) {
            ("seq_search", [Term::Array(stages)]) => {
                stages.iter().try_for_each(|stage| self.read(builder, stage))?;
            }
            ("int_search" | "bool_search" | "set_search", [variables, pick, value, ..]) => {
                let scalars = builder.get::<Vec<Scalar>>(variables);
                let scalars = scalars.map_err(|fault| format!("in `{name}`: {fault}"))?;
                let variable = |scalar| match scalar {
                    Scalar::Bool(b) => builder.as_int(b).into(),
                    _ => scalar.into(),
                };
                let variables = scalars.into_iter().map(variable).collect();
                let (pick, value) = (self.pick(name_of(pick)), self.value(name_of(value)));
                self.stages.push(Stage { variables, pick, value });
            }
            ("restart_none", []) => self.restarts = None,
            ("restart_luby", &[Term::Int(scale @ 0..)]) => {
                self.restarts = Some(Restarts::luby(scale as u64))
            }
            ("restart_linear", &[Term::Int(scale @ 0..)]) => {
                self.restarts = Some(Restarts::linear(scale as u64))
            }
            ("restart_constant", &[Term::Int(scale @ 0..)]) => {
                self.restarts = Some(Restarts::constant(scale as u64))
            }
            ("restart_geometric", &[Term::Float(base), Term::Int(scale @ 0..)]) => {
                self.restarts = Some(Restarts::geometric(base, scale as u64))
            }
            _ => self.ignore(name),
        }
        Ok(())
    }

    fn ignore<T: Default>(&mut self, name: &str) -> T {
        self.warnings.push(format!("the annotation `{name}` is ignored"));
        T::default()
    }

    fn pick(&mut self, name: &str) -> Pick {
        match name {
            "input_order" => Pick::InOrder,
            "first_fail" => Pick::FirstFail,
            "anti_first_fail" => Pick::AntiFirstFail,
            "smallest" => Pick::Smallest,
            "largest" => Pick::Largest,
            "occurrence" => Pick::Occurrence,
            "most_constrained" => Pick::MostConstrained,
            "max_regret" => Pick::MaxRegret,
            "dom_w_deg" | "impact" => Pick::DomWDeg,
            "random_order" => Pick::Random,
            _ => self.ignore(name),
        }
    }

    fn value(&mut self, name: &str) -> Try {
        match name {
            "indomain" | "indomain_min" => Try::Min,
            "indomain_max" => Try::Max,
            "indomain_split" => Try::LowerHalf,
            "indomain_reverse_split" => Try::UpperHalf,
            "indomain_split_random" => Try::RandomHalf,
            "indomain_interval" => Try::Interval,
            "indomain_middle" => Try::Middle,
            "indomain_median" => Try::Median,
            "indomain_random" => Try::Random,
            "outdomain_min" => Try::NotMin,
            "outdomain_max" => Try::NotMax,
            "outdomain_median" => Try::NotMedian,
            "outdomain_random" => Try::NotRandom,
            _ => self.ignore(name),
        }
    }

    /// The variables that the annotations branch on.
    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.stages.iter().flat_map(|stage| stage.variables.iter().copied())
    }

    /// Whether the annotations leave the branching to the solver.
    pub fn is_free(&self) -> bool {
        self.stages.is_empty()
    }

    /// Adds the stages and the restarts to a search.
    pub fn direct(&self, search: Search, seed: u64) -> Search {
        let search = self.restarts.into_iter().fold(search, Search::restarts);
        self.stages.iter().fold(search, |search, Stage { variables, pick, value }| {
            search.distribute(Branching::new(variables.iter().copied(), *pick, *value).seed(seed))
        })
    }
}

fn name_of<'a>(term: &Term<'a>) -> &'a str {
    if let Term::Annotation(annotation) = term { annotation.name } else { "?" }
}
