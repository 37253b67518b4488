//! The rows of the relaxation, in integers.

use std::collections::{BTreeMap, HashMap};

use super::simplex::Simplex;
use crate::search::learning::literals::Literal;
use crate::search::learning::restatement::Aliases;
use crate::search::learning::rows::{Clause, Quantity, Row, Rows, Statements};
use crate::{Bits, Decision, Domains, IntVar, Var};

const MOST_COLUMNS: usize = 1 << 13;
/// The greatest multiplier of a row. No sum of rows can then overflow.
const PRECISION: f64 = (1_u64 << 44) as f64;
/// Tiny costs break ties. Together they are about so much.
const PERTURBATION: f64 = 0.02;

/// A fact is in the form that is seldom true, such as `e ∈ S`.
pub(super) type Column = Quantity<Literal>;

/// `low ≤ Σ factor · column ≤ high`
struct Line {
    terms: Vec<(usize, i64)>,
    low: i64,
    high: i64,
    /// The length of its factors.
    norm: f64,
}

pub(super) struct Program {
    /// The first is the objective.
    pub columns: Vec<Column>,
    numbers: HashMap<Column, usize>,
    lines: Vec<Line>,
}

impl Program {
    pub fn new(
        mut rows: Rows,
        said: Statements,
        aliases: &Aliases,
        objective: IntVar,
    ) -> Option<Self> {
        let mut program = Self { columns: Vec::new(), numbers: HashMap::new(), lines: Vec::new() };
        program.number(Quantity::Int(objective));
        program.add(&rows, said, aliases);
        for (variable, facts) in program.facts(&rows) {
            program.relate(&mut rows, variable, &facts);
        }
        let said = std::mem::take(&mut rows.said);
        program.add(&rows, said, aliases);
        let has_objective = program.lines.iter().any(|line| line.terms[0].0 == 0);
        (has_objective && program.columns.len() <= MOST_COLUMNS).then_some(program)
    }

    fn number(&mut self, column: Column) -> usize {
        *self.numbers.entry(column).or_insert_with(|| {
            self.columns.push(column);
            self.columns.len() - 1
        })
    }

    fn add(&mut self, rows: &Rows, said: Statements, aliases: &Aliases) {
        let as_row = |clause: Clause| {
            let terms = clause.iter().map(|&literal| (1, Quantity::Fact(literal))).collect();
            Row { terms, low: 1, high: clause.len() as i128 }
        };
        let clauses = said.clauses.iter().filter_map(|clause| aliases.rewrite(clause));
        for Row { terms, mut low, mut high } in said.sums.into_iter().chain(clauses.map(as_row)) {
            let mut factors = BTreeMap::<_, i64>::new();
            for (mut factor, mut column) in terms {
                if let Quantity::Fact(literal) = &mut column {
                    *literal = aliases.resolve(*literal);
                    if let Decision::AtMost(..) | Decision::NotEqual(..) | Decision::Exclude(..) =
                        rows.literals.fact(*literal)
                    {
                        (*literal, factor, low, high) =
                            (!*literal, -factor, low - factor, high - factor);
                    }
                }
                *factors.entry(self.number(column)).or_default() += factor as i64;
            }
            let terms: Vec<_> = factors.into_iter().filter(|term| term.1 != 0).collect();
            let norm = terms.iter().map(|term| (term.1 as f64).powi(2)).sum::<f64>().sqrt();
            if !terms.is_empty() {
                self.lines.push(Line { terms, low: low as i64, high: high as i64, norm });
            }
        }
    }

    /// The variables that have more than two values, each with the facts about it that are columns.
    fn facts(&self, rows: &Rows) -> impl Iterator<Item = (Var, Vec<Decision>)> + use<> {
        let mut facts = BTreeMap::new();
        for &column in &self.columns {
            let Quantity::Fact(literal) = column else { continue };
            let fact = rows.literals.fact(literal);
            let (variable, _) = fact.operands();
            if !rows.literals.is_binary(variable) {
                facts.entry(variable.id()).or_insert((variable, Vec::new())).1.push(fact);
            }
        }
        facts.into_values()
    }

    /// States what the store knows of a variable's facts without being told.
    fn relate(&self, rows: &mut Rows, variable: Var, facts: &[Decision]) {
        let root = rows.root;
        let x = match variable {
            Var::Int(x) => x,
            Var::Set(set) => {
                let sizes = (root.card_min(set).into(), root.card_max(set).into());
                let all = rows.elements(&[set]);
                all.map(|all| rows.within(all.iter().map(|e| (1, set.contains(e))), sizes));
                return;
            }
        };
        let (min, max) = (root.min(x), root.max(x));
        let mut equations = Vec::new();
        for &fact in facts {
            let Decision::Above(_, line) = fact else {
                equations.push((1, fact));
                continue;
            };
            let with = |factor: i64| [(1, Quantity::Int(x)), (factor, Quantity::Fact(fact))];
            rows.within(with(min - line - 1), (min.into(), i128::MAX));
            rows.within(with(line - max), (i128::MIN, line.into()));
        }
        match rows.values(x).filter(|values| values.len() <= 4 * equations.len() as u64) {
            Some(values) => {
                let each = || values.iter().map(|value| (value, Decision::Equal(x, value)));
                rows.within(each().map(|it| (1, it.1)), (1, 1));
                if self.numbers.contains_key(&Quantity::Int(x)) || equations.len() < facts.len() {
                    let terms = each().map(|it| (it.0, Quantity::Fact(it.1)));
                    rows.within(terms.chain([(-1, Quantity::Int(x))]), (0, 0));
                }
            }
            None => drop(rows.within(equations, (0, 1))),
        }
    }

    /// The same in floating point, to minimise the objective times `sign`.
    pub fn simplex(&self, root: &Domains, sign: i64) -> Simplex {
        let columns = self.columns.iter().map(|&column| match column {
            Quantity::Int(x) => (root.min(x) as f64, root.max(x) as f64),
            Quantity::Fact(_) => (0.0, 1.0),
        });
        let count = self.columns.len() as f64;
        // The fractions of an irrational number's multiples all differ.
        let tiny =
            |k: usize| (0.5 + (k as f64 * std::f64::consts::E).fract()) * PERTURBATION / count;
        let costs = columns.clone().enumerate().map(|(k, (min, max))| match k {
            0 => sign as f64,
            _ => tiny(k) / (max - min),
        });
        let lines = self.lines.iter();
        let scaled =
            |it: &Line| it.terms.iter().map(|term| (term.0, term.1 as f64 / it.norm)).collect();
        let bounds = lines.clone().map(|it| (it.low as f64 / it.norm, it.high as f64 / it.norm));
        Simplex::new(costs.collect(), lines.map(scaled).collect(), columns.chain(bounds).collect())
    }

    /// The factors and the constant of a sum that is 0 at most in every solution.
    pub fn add_up(&self, multipliers: &[(usize, f64)], work: &mut usize) -> (Vec<i128>, i128) {
        let multipliers =
            multipliers.iter().map(|&(row, it)| (&self.lines[row], it / self.lines[row].norm));
        let largest = multipliers.clone().fold(f64::MIN_POSITIVE, |most, it| it.1.abs().max(most));
        let (mut factors, mut constant) = (vec![0; self.columns.len()], 0);
        for (line, multiplier) in multipliers {
            let multiplier = i128::from((multiplier / largest * PRECISION).round() as i64);
            constant += multiplier * i128::from(if multiplier > 0 { line.low } else { line.high });
            line.terms
                .iter()
                .for_each(|&(k, factor)| factors[k] -= multiplier * i128::from(factor));
            *work += 2 * line.terms.len();
        }
        *work += 16 * factors.len();
        (factors, constant)
    }
}
