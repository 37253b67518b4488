//! Reads off each constraint its rules for bounds, and how nearly linear it is.

use valenz_solver::{Bits, IntSet};

use super::interval::{INFINITY, Interval};
use super::rules::{Rule, Slot};
use crate::constraints::split_name;
use crate::program::{Call, Kind, Term, Variable, representative};

/// A constraint, seen as a choice between systems of linear inequalities.
#[derive(Clone, Debug)]
pub enum Shape {
    /// Its inequalities all have these terms, and differ in their direction.
    Sum(Vec<(i128, Slot)>),
    /// Each inequality compares two of these, or one with a constant up to this size.
    Comparisons(Vec<Slot>, i128),
    /// `z = x · y` or the like, which is linear for each value of `y`, or of `x` if `true`.
    Product([Slot; 3], bool),
    /// `z = xʸ`. Once `z` is bounded, it only compares a large `x` or `y`, and asks if `y` is even.
    Power([Slot; 3]),
    /// Each inequality adds up some of these, each with either sign.
    Sums(Vec<Slot>),
    Nonlinear(Vec<Slot>),
}

#[derive(Clone, Default)]
pub struct Reading {
    /// Those of the variables, and after so many, those of constants.
    pub bounds: Vec<Interval>,
    pub variables: usize,
    pub rules: Vec<Rule>,
    pub shapes: Vec<Shape>,
}

pub fn hull(values: &IntSet) -> Interval {
    let end = |end: i64| match end {
        i64::MIN => -INFINITY,
        i64::MAX => INFINITY,
        _ => end.into(),
    };
    Interval::new(values.first().map_or(1, end), values.last().map_or(0, end))
}

/// The greatest size among the constants, set elements and array lengths of a term.
fn reach(term: &Term, variables: &[Variable]) -> i128 {
    match term {
        &Term::Int(value) => i128::from(value).abs(),
        Term::Set(set) => hull(set).size(),
        &Term::Var(id) if variables[id].kind == Kind::Set => hull(&variables[id].domain).size(),
        Term::Array(terms) => {
            terms.iter().map(|term| reach(term, variables)).fold(terms.len() as i128, i128::max)
        }
        _ => 1,
    }
}

/// The arguments that a constraint keeps to values, indices or counts that its other ones give.
fn confined(name: &str) -> &'static [usize] {
    match name {
        "array_int_element" => &[0, 2],
        "array_var_int_element" | "array_bool_element" | "array_var_bool_element" => &[0],
        "array_set_element" | "array_var_set_element" | "set_in" | "int_in" => &[0],
        "valenz_table_int" | "valenz_regular" | "valenz_circuit" | "valenz_int_set_channel" => &[0],
        "set_card" | "bool2int" | "valenz_set_min" | "valenz_set_max" => &[1],
        "fzn_count_eq" | "fzn_global_cardinality" => &[2],
        "valenz_inverse" => &[0, 2],
        "fzn_sum_set" => &[3],
        _ => &[],
    }
}

impl Reading {
    fn constant(&mut self, bounds: Interval) -> Slot {
        self.bounds.push(bounds);
        self.bounds.len() - 1
    }

    /// The integers and Booleans in a term.
    fn slots(&mut self, term: &Term, variables: &[Variable]) -> Vec<Slot> {
        match term {
            &Term::Var(id) if variables[id].kind != Kind::Set => {
                match representative(variables, id) {
                    alias if alias.negated => vec![self.constant(Interval::new(0, 1))],
                    alias => vec![alias.id],
                }
            }
            &Term::Int(value) => vec![self.constant(Interval::point(value.into()))],
            &Term::Bool(truth) => vec![self.constant(Interval::point(truth.into()))],
            Term::Array(terms) => terms.iter().flat_map(|it| self.slots(it, variables)).collect(),
            _ => Vec::new(),
        }
    }

    pub fn add(&mut self, call: &Call, variables: &[Variable]) {
        let (name, mode) = split_name(call.name);
        let arguments = &call.arguments[..call.arguments.len() - usize::from(mode.is_some())];
        let slots: Vec<_> = arguments.iter().map(|term| self.slots(term, variables)).collect();
        let mut reach = arguments.iter().map(|term| reach(term, variables)).max().unwrap_or(0);
        if let ("fzn_sum_set", [_, weights, ..]) = (name, &slots[..]) {
            reach = reach.max(
                weights
                    .iter()
                    .map(|&weight| self.bounds[weight].size())
                    .fold(0, i128::saturating_add),
            );
        }
        let count = self.rules.len();
        let shape = match self.comparison(name, &slots) {
            Some(terms) => Shape::Sum(terms),
            None => self.other(name, &slots, reach),
        };
        self.shapes.push(shape);
        let limit = self.constant(Interval::around_zero(reach.saturating_add(1).saturating_mul(2)));
        let confined = confined(name).iter().filter_map(|&position| slots.get(position)).flatten();
        self.rules.extend(confined.map(|&x| Rule::Smaller(x, limit)));
        if mode.is_some() && !matches!(call.arguments.last(), Some(Term::Bool(true))) {
            self.rules.truncate(count);
        }
    }

    /// The terms of a linear constraint.
    fn comparison(&mut self, name: &str, slots: &[Vec<Slot>]) -> Option<Vec<(i128, Slot)>> {
        let (kind, relation) = name.rsplit_once('_')?;
        let mut terms = match (kind, relation, slots) {
            ("int_lin" | "bool_lin", _, [factors, xs, sum]) => {
                let factors = factors.iter().map(|&factor| self.bounds[factor].low);
                factors.zip(xs.iter().copied()).chain([(-1, *sum.first()?)]).collect()
            }
            ("int", "plus", [x, y, z]) => {
                vec![(1, *x.first()?), (1, *y.first()?), (-1, *z.first()?)]
            }
            ("int", "eq" | "ne" | "le" | "lt", [x, y]) | ("int", "ge" | "gt", [y, x]) => {
                vec![(1, *x.first()?), (-1, *y.first()?)]
            }
            _ => return None,
        };
        if let "lt" | "gt" = relation {
            terms.push((1, self.constant(Interval::point(1))));
        }
        if let "eq" | "plus" = relation {
            self.rules.push(Rule::AtMost(terms.iter().map(|&(factor, x)| (-factor, x)).collect()));
        }
        self.rules.extend((relation != "ne").then(|| Rule::AtMost(terms.clone())));
        Some(terms)
    }

    fn other(&mut self, name: &str, slots: &[Vec<Slot>], reach: i128) -> Shape {
        let all = slots.concat();
        match (name, &all[..]) {
            ("int_times", &[x, y, z]) => {
                self.rules.push(Rule::Times([x, y, z]));
                return Shape::Product([x, y, z], true);
            }
            ("int_div", &[x, y, z]) => {
                self.rules.push(Rule::Quotient([x, y, z]));
                return Shape::Product([x, y, z], false);
            }
            ("int_mod", &[x, y, z]) => {
                self.rules.extend([Rule::Smaller(z, x), Rule::Smaller(z, y)]);
                return Shape::Product([x, y, z], false);
            }
            ("int_pow" | "int_pow_fixed", &[x, y, z]) => {
                self.rules.push(Rule::Power([x, y, z]));
                return Shape::Power([x, y, z]);
            }
            ("int_abs", &[x, size]) => {
                let natural = Rule::AtMost(vec![(-1, size)]);
                self.rules.extend([natural, Rule::Smaller(x, size), Rule::Smaller(size, x)]);
                return Shape::Sum(vec![(1, x), (1, size)]);
            }
            ("int_max", [xs @ .., result]) | ("array_int_maximum", [result, xs @ ..]) => {
                self.extreme(1, *result, xs);
            }
            ("int_min", [xs @ .., result]) | ("array_int_minimum", [result, xs @ ..]) => {
                self.extreme(-1, *result, xs);
            }
            ("array_var_int_element", [_, options @ .., chosen]) => {
                self.rules.push(Rule::Among(*chosen, options.to_vec()));
            }
            ("fzn_disjunctive" | "fzn_disjunctive_strict" | "fzn_cumulative", _) => {
                let amounts = slots.iter().skip(1).flatten();
                if amounts.clone().any(|&amount| !self.bounds[amount].fits()) {
                    return Shape::Sums(all);
                }
            }
            ("fzn_all_different_int" | "fzn_lex_less_int" | "fzn_lex_lesseq_int", _) => {}
            ("fzn_value_precede_int" | "fzn_global_cardinality_low_up", _) => {}
            ("valenz_range" | "valenz_roots", _) => {}
            _ if confined(name).is_empty() => return Shape::Nonlinear(all),
            _ => {}
        }
        Shape::Comparisons(all, reach)
    }

    fn extreme(&mut self, sign: i128, result: Slot, xs: &[Slot]) {
        self.rules.extend(xs.iter().map(|&x| Rule::AtMost(vec![(sign, x), (-sign, result)])));
        self.rules.push(Rule::Among(result, xs.to_vec()));
    }
}
