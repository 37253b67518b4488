//! The text of solutions and statistics, in MiniZinc's protocol.

use std::fmt::{Display, Write};

use valenz_solver::{Bits, Domains, Explorer, IntSet, Var, with_bits};

use crate::builder::{Builder, Fault, Scalar};
use crate::program::Output;

pub const SOLUTION: &str = "----------\n";
pub const COMPLETE: &str = "==========\n";
pub const UNSATISFIABLE: &str = "=====UNSATISFIABLE=====\n";
pub const UNKNOWN: &str = "=====UNKNOWN=====\n";

/// The text of a solution, with gaps for the values.
#[derive(Clone, Default)]
pub struct Template {
    /// Each value, after the text that precedes it.
    gaps: Vec<(String, Scalar)>,
    end: String,
    /// The name and the index ranges of each output, in the order of the gaps.
    names: Vec<(String, Vec<IntSet>)>,
}

impl Template {
    pub fn new(builder: &mut Builder, outputs: &[Output]) -> Result<Self, Fault> {
        let mut template = Self::default();
        for Output { name, dimensions, term } in outputs {
            template.names.push((name.to_string(), dimensions.clone().unwrap_or_default()));
            template.text(format_args!("{name} = "));
            if let Some(dimensions) = dimensions {
                template.array(dimensions, builder.get(term)?);
            } else {
                template.gap(builder.get(term)?);
            }
            template.text(";\n");
        }
        template.text(SOLUTION);
        Ok(template)
    }

    fn text(&mut self, text: impl Display) {
        append(&mut self.end, text);
    }

    fn gap(&mut self, scalar: Scalar) {
        self.gaps.push((std::mem::take(&mut self.end), scalar));
    }

    fn array(&mut self, dimensions: &[IntSet], elements: Vec<Scalar>) {
        self.text(format_args!("array{}d(", dimensions.len()));
        for range in dimensions {
            let (low, high) = range.ranges().next().unwrap_or((1, 0));
            self.text(format_args!("{low}..{high}, "));
        }
        self.text("[");
        for (position, element) in elements.into_iter().enumerate() {
            self.text(if position == 0 { "" } else { ", " });
            self.gap(element);
        }
        self.text("])");
    }

    /// The variables that are shown.
    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.gaps.iter().map(|&(_, scalar)| scalar.into())
    }

    /// An explorer that shows the variables under names like `queen[3]`.
    pub fn explorer(&self) -> Explorer<'static> {
        let names = self.names.iter().flat_map(|(name, dimensions)| {
            let count = dimensions.iter().map(Bits::len).product();
            (0..count).map(move |position| element_name(name, dimensions, position))
        });
        names.zip(&self.gaps).fold(Explorer::new(), |explorer, (name, &(_, scalar))| match scalar {
            Scalar::Bool(b) => explorer.boolean(name, b),
            _ => explorer.variable(name, scalar),
        })
    }

    /// Replaces `text` by that of a solution.
    pub fn fill(&self, solution: &Domains, text: &mut String) {
        text.clear();
        for (before, scalar) in &self.gaps {
            text.push_str(before);
            match *scalar {
                Scalar::Bool(b) => text.push_str(if solution.value(b) { "true" } else { "false" }),
                Scalar::Int(x) => append_int(text, solution.value(x)),
                Scalar::Set(set) => {
                    with_bits!(solution.width([set]), B => append_set(text, &solution.lower::<B>(set)))
                }
            }
        }
        text.push_str(&self.end);
    }
}

/// The name of an array's element, given its position in row-major order.
fn element_name(name: &str, dimensions: &[IntSet], mut position: u64) -> String {
    let mut indices = Vec::new();
    for range in dimensions.iter().rev() {
        indices
            .insert(0, (range.first().unwrap_or(1) + (position % range.len()) as i64).to_string());
        position /= range.len();
    }
    if indices.is_empty() { name.into() } else { format!("{name}[{}]", indices.join(", ")) }
}

fn append(text: &mut String, more: impl Display) {
    write!(text, "{more}").expect("a string takes any text");
}

/// Most values are small, and counting solutions spends its time on writing them.
fn append_int(text: &mut String, value: i64) {
    let digit = |value: i64| char::from(b'0' + value as u8);
    match value {
        0..10 => text.push(digit(value)),
        10..100 => text.extend([digit(value / 10), digit(value % 10)]),
        100..10_000 => {
            append_int(text, value / 100);
            text.extend([digit(value / 10 % 10), digit(value % 10)]);
        }
        _ => append(text, value),
    }
}

fn append_set(text: &mut String, set: &impl Bits) {
    if let Some((low, high)) = set.first().zip(set.last())
        && low < high
        && set.len() == high.abs_diff(low) + 1
    {
        append_int(text, low);
        text.push_str("..");
        return append_int(text, high);
    }
    text.push('{');
    for (position, element) in set.iter().enumerate() {
        text.push_str(if position == 0 { "" } else { ", " });
        append_int(text, element);
    }
    text.push('}');
}

/// A block of statistics.
pub fn statistics(figures: &[(&str, &dyn Display)]) -> String {
    let lines = figures.iter().map(|(name, value)| format!("%%%mzn-stat: {name}={value}\n"));
    lines.collect::<String>() + "%%%mzn-stat-end\n"
}
