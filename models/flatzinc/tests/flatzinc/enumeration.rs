//! Compares a constraint with its definition on seeded random instances: plain, reified and
//! half-reified, with constants, repeated variables and aliases in any position.

use std::collections::BTreeSet;

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

const ROUNDS: u64 = 60;

/// The kind of an argument.
#[derive(Clone, Copy)]
pub enum Arg {
    Bool,
    /// An integer variable or constant within a range.
    Int(i64, i64),
    Const(i64, i64),
    ConstBool,
    /// A constant subset of a range.
    ConstSet(i64, i64),
    /// Text as it stands.
    Text(&'static str),
    /// So many arguments of a kind.
    Array(usize, &'static Arg),
}

/// The value of an argument: its integers, with Booleans as 0 and 1.
pub type Value = Vec<i64>;

#[derive(Clone, Copy)]
enum Operand {
    Constant(i64),
    /// A variable, or with `true` the negation of a Boolean.
    Variable(usize, bool),
}

struct Instance {
    rng: SmallRng,
    /// Whether each variable is a Boolean, and its domain.
    variables: Vec<(bool, Vec<i64>)>,
    declarations: String,
    constraints: String,
}

fn listed(values: &[i64]) -> String {
    values.iter().map(i64::to_string).collect::<Vec<_>>().join(", ")
}

impl Instance {
    fn argument(&mut self, kind: Arg) -> (String, Vec<Operand>) {
        let constant = |text: String, value| (text, vec![Operand::Constant(value)]);
        match kind {
            Arg::Bool if self.rng.random_bool(0.15) => self.argument(Arg::ConstBool),
            Arg::Int(low, high) if self.rng.random_bool(0.15) => {
                self.argument(Arg::Const(low, high))
            }
            Arg::Bool => self.variable(true, 0, 1),
            Arg::Int(low, high) => self.variable(false, low, high),
            Arg::Const(low, high) => {
                let value = self.rng.random_range(low..=high);
                constant(value.to_string(), value)
            }
            Arg::ConstBool => {
                let truth: bool = self.rng.random();
                constant(truth.to_string(), truth.into())
            }
            Arg::ConstSet(low, high) => {
                let members: Vec<_> = (low..=high).filter(|_| self.rng.random()).collect();
                (
                    format!("{{{}}}", listed(&members)),
                    members.into_iter().map(Operand::Constant).collect(),
                )
            }
            Arg::Text(text) => (text.to_owned(), Vec::new()),
            Arg::Array(length, kind) => {
                let (texts, operands): (Vec<_>, Vec<_>) =
                    (0..length).map(|_| self.argument(*kind)).unzip();
                (format!("[{}]", texts.join(", ")), operands.concat())
            }
        }
    }

    fn variable(&mut self, boolean: bool, low: i64, high: i64) -> (String, Vec<Operand>) {
        let Self { rng, variables, declarations, constraints } = self;
        let alike: Vec<_> = (0..variables.len()).filter(|&k| variables[k].0 == boolean).collect();
        let id =
            alike.choose(rng).copied().filter(|_| rng.random_bool(0.12)).unwrap_or_else(|| {
                let kept = rng.random_range(low..=high);
                let domain: Vec<_> = (low..=high)
                    .filter(|&v| boolean || v == kept || rng.random_bool(0.8))
                    .collect();
                let kind = if boolean { "bool".into() } else { format!("{{{}}}", listed(&domain)) };
                *declarations += &format!("var {kind}: x{} :: output_var;\n", variables.len());
                variables.push((boolean, domain));
                variables.len() - 1
            });
        if rng.random_bool(0.8) {
            return (format!("x{id}"), vec![Operand::Variable(id, false)]);
        }
        let (alias, negated) = (format!("y{}", declarations.len()), boolean && rng.random());
        let (kind, link) = match (boolean, negated) {
            (false, _) => ("int", "int_eq"),
            (true, false) => ("bool", "bool_eq"),
            (true, true) => ("bool", "bool_not"),
        };
        *declarations += &format!("var {kind}: {alias};\n");
        *constraints += &format!("constraint {link}({alias}, x{id});\n");
        (alias, vec![Operand::Variable(id, negated)])
    }

    fn assignments(&self) -> Vec<Vec<i64>> {
        self.variables.iter().fold(vec![Vec::new()], |all, (_, domain)| {
            all.iter()
                .flat_map(|start| domain.iter().map(move |&v| [&start[..], &[v]].concat()))
                .collect()
        })
    }

    fn show(&self, assignment: &[i64]) -> String {
        let item = |(k, &value): (usize, &i64)| match self.variables[k].0 {
            true => format!("x{k} = {};", value == 1),
            false => format!("x{k} = {value};"),
        };
        assignment.iter().enumerate().map(item).collect::<Vec<_>>().join(" ")
    }
}

/// Checks that `name`, which may end in annotations, means `holds`.
#[track_caller]
pub fn check(name: &str, kinds: &[Arg], holds: impl Fn(&[Value]) -> bool) {
    let (name, annotations) = name.split_once(' ').unwrap_or((name, ""));
    let mut outcomes = BTreeSet::new();
    for round in 0..ROUNDS {
        let suffix = ["", "", "_reif", "_imp"][round as usize % 4];
        let mut instance = Instance {
            rng: SmallRng::seed_from_u64(round),
            variables: Vec::new(),
            declarations: String::new(),
            constraints: String::new(),
        };
        let all = kinds.iter().chain((!suffix.is_empty()).then_some(&Arg::Bool));
        let (texts, operands): (Vec<_>, Vec<_>) = all.map(|&kind| instance.argument(kind)).unzip();
        let mut satisfied = |assignment: &Vec<i64>| {
            let value = |operand: &Operand| match *operand {
                Operand::Constant(value) => value,
                Operand::Variable(id, negated) => assignment[id] ^ i64::from(negated),
            };
            let values: Vec<Value> =
                operands.iter().map(|it| it.iter().map(value).collect()).collect();
            let (truth, control) = (holds(&values[..kinds.len()]), values.last() == Some(&vec![1]));
            outcomes.insert(truth);
            match suffix {
                "_reif" => truth == control,
                "_imp" => truth || !control,
                _ => truth,
            }
        };
        let assignments = instance.assignments().into_iter().filter(&mut satisfied);
        let mut expected: Vec<_> = assignments.map(|it| instance.show(&it)).collect();
        let Instance { declarations, constraints, .. } = instance;
        let call = format!("{name}{suffix}({}) {annotations}", texts.join(", "));
        let text = format!("{declarations}{constraints}constraint {call};\nsolve satisfy;");
        let mut found = crate::solutions(&text);
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "round {round}:\n{text}");
        // The search for one solution learns.
        let (output, _) = crate::run(&text, |_| {});
        let first = output.split_once("----------").map(|it| it.0.trim().replace('\n', " "));
        assert!(first.map_or(expected.is_empty(), |it| expected.contains(&it)), "{output}{text}");
    }
    let trivial = kinds.iter().any(|kind| matches!(kind, Arg::Array(..2, _)));
    assert!(trivial || outcomes.len() == 2, "the instances of {name} must both hold and fail");
}

/// The element at an index that counts from 1.
pub fn at(values: &[i64], index: i64) -> Option<i64> {
    values.get(usize::try_from(index - 1).ok()?).copied()
}

/// `Σ a[i] · b[i]`
pub fn dot(a: &[i64], b: &[i64]) -> i64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The comparisons, by the endings of their names.
pub const RELATIONS: [(&str, Relation); 4] =
    [("eq", |a, b| a == b), ("ne", |a, b| a != b), ("le", |a, b| a <= b), ("lt", |a, b| a < b)];

pub type Relation = fn(i64, i64) -> bool;
