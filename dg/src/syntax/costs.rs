//! The table `[costs]`: which constraints a tree may violate, and at what price.

use super::Label;
use crate::conditions::Rule;
use crate::source::document::{Node, Result};

/// Dearer than this is as good as forbidden, and sums could overflow.
const DEAREST: f64 = 1_000.0;

/// The one way in which a word may depart from the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lapse {
    None,
    /// It has an agreement tuple that differs from those of its entry in one dimension.
    Agreement,
    /// It lacks required complements, or has others than its entry permits.
    Valency,
    /// It has an entry that it would get if it were not listed.
    Unlisted,
    /// It stands anywhere.
    Order,
    /// It fails its role's condition: that of this role, or of any without a cost of its own.
    Role(Option<usize>),
    /// It fails this principle, or any without a cost of its own.
    Principle(Option<usize>),
    /// It has no role, and nothing is asked of it.
    Piece,
}

/// Each with what it costs in an explanation, if the table is silent.
const KEYS: [(&str, Lapse, f64); 7] = [
    ("agreement", Lapse::Agreement, 3.5),
    ("valency", Lapse::Valency, 4.0),
    ("unlisted", Lapse::Unlisted, 5.0),
    ("order", Lapse::Order, 4.0),
    ("role", Lapse::Role(None), 4.5),
    ("principle", Lapse::Principle(None), 4.5),
    ("piece", Lapse::Piece, 6.0),
];

#[derive(Clone)]
pub(crate) struct Costs {
    /// Each lapse with its cost. [`Lapse::None`] comes first, and then those of the table.
    pub all: Vec<(Lapse, f64)>,
    /// So many are allowed in a best tree. The others serve to explain.
    pub allowed: usize,
}

impl Costs {
    pub fn read(table: &Node, roles: &[Label], principles: &[Rule]) -> Result<Self> {
        let keys: Vec<_> = KEYS.iter().map(|key| key.0).chain(["roles", "principles"]).collect();
        table.allow(&keys)?;
        let mut costs = vec![(Lapse::None, 0.0)];
        for (key, lapse, _) in KEYS {
            costs.extend(table.get(key).map(cost).transpose()?.map(|cost| (lapse, cost)));
        }
        for (name, node) in table.or_empty("roles").pairs()? {
            let names = roles.iter().map(|role| &*role.rule.name).chain(["root"]);
            costs.push((Lapse::Role(Some(name.among("role", names)?)), cost(node)?));
        }
        for (name, node) in table.or_empty("principles").pairs()? {
            let names = principles.iter().map(|principle| &*principle.name);
            costs.push((Lapse::Principle(Some(name.among("principle", names)?)), cost(node)?));
        }
        let allowed = costs.len();
        let silent = KEYS.iter().filter(|key| table.get(key.0).is_none());
        costs.extend(silent.map(|&(_, lapse, cost)| (lapse, cost)));
        Ok(Self { all: costs, allowed })
    }

    /// Whether the table allows any lapse.
    pub fn are_given(&self) -> bool {
        self.allowed > 1
    }

    /// The number of a lapse. A rule without a cost of its own has the general one.
    pub fn number(&self, lapse: Lapse) -> Option<usize> {
        self.all.iter().position(|one| one.0 == lapse).or_else(|| match lapse {
            Lapse::Role(Some(_)) => self.number(Lapse::Role(None)),
            Lapse::Principle(Some(_)) => self.number(Lapse::Principle(None)),
            _ => None,
        })
    }
}

pub(crate) fn cost(node: &Node) -> Result<f64> {
    let cost = Some(node.number()?).filter(|cost| (0.001..=DEAREST).contains(cost));
    cost.ok_or_else(|| node.at.mistake(format!("a cost is a number from 0.001 to {DEAREST}")))
}
