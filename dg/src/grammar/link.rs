//! The table `[ud]` in the numbers of a network's labels and tags.

use valenz_solver::Mask;

use super::mapping::{Mapping, Relation};
use super::weights::{ROOT, Weights};
use crate::syntax::{Criterion, Syntax};

const ARGUMENTS: [&str; 4] = ["nsubj", "obj", "iobj", "obl:arg"];

/// Roles are those of the strict syntax, then the root's and the piece. Subtypes of a relation
/// count as one, and the conditions of the rules are left to the scores.
pub(crate) struct Link {
    pub all_roles: Mask,
    /// By label: the roles that may be exported as it, and those that may be inverted to it.
    pub roles: Vec<Mask>,
    pub givers: Vec<Mask>,
    /// The roles that some rule inverts, and the labels that their heads then get.
    pub inverted: Mask,
    pub functional: Mask,
    /// The roles that may stay with a head that is inverted.
    pub staying: Mask,
    /// The labels of the words that may hang under a sibling.
    pub lowered: Mask,
    /// The roles that may hang beside their head.
    pub raised: Mask,
    /// The labels of a verb's nominal arguments.
    pub arguments: Mask,
    pub categories: Vec<Category>,
}

/// One UPOS.
pub(crate) struct Category {
    pub name: String,
    pub tags: Vec<usize>,
    /// When a word gets it, under the strict syntax and under the graded one.
    pub conditions: [Criterion; 2],
}

/// A relation without its subtype.
pub(crate) fn base(relation: &str) -> &str {
    relation.split_once(':').map_or(relation, |(base, _)| base)
}

impl Link {
    pub fn new(syntax: &Syntax, mapping: &Mapping, weights: &Weights) -> Self {
        let all = 0..weights.labels.len();
        let named = |name: &str| -> Mask {
            all.clone().filter(|&label| base(&weights.labels[label]) == base(name)).collect()
        };
        let of_rules = |is_wanted: &dyn Fn(&Relation) -> bool| {
            let rules = mapping.relations.iter().filter(|rule| is_wanted(rule));
            rules.fold((Mask::new(), Mask::new()), |(roles, labels), rule| {
                (&roles | &rule.roles, &labels | &named(&rule.deprel))
            })
        };
        let of_role = |role| match of_rules(&|rule| !rule.invert && rule.roles.contains(role)) {
            (roles, _) if roles.is_empty() => named("dep"),
            (_, labels) => labels,
        };
        let labels =
            (0..syntax.roles.len()).map(of_role).chain([named(ROOT), all.clone().collect()]);
        let labels: Vec<_> = labels.collect();
        let roles =
            |label| (0..labels.len()).filter(|&role| labels[role].contains(label)).collect();
        // Each word with such a label may be inverted, so a rule for a subtype must stay with it.
        let covers = |deprel: &String, label: &String| match weights.labels.contains(deprel) {
            true => label == deprel || base(label) == deprel,
            false => base(label) == base(deprel),
        };
        let givers = |label| of_rules(&|rule| rule.invert && covers(&rule.deprel, label)).0;
        let givers: Vec<Mask> = weights.labels.iter().map(givers).collect();

        let tags: Vec<_> = (0..weights.tags.len()).collect();
        let category = |tags: &[usize]| {
            let name = weights.tags[tags[0]].upos.clone();
            let strict = mapping.has_upos(&name);
            let graded = syntax.graded_condition(&strict);
            Category { name, tags: tags.to_vec(), conditions: [(&strict).into(), (&graded).into()] }
        };
        let categories = tags.chunk_by(|&a, &b| weights.tags[a].upos == weights.tags[b].upos);
        Self {
            all_roles: Mask::below(labels.len()),
            roles: all.clone().map(roles).collect(),
            inverted: of_rules(&|rule| rule.invert).0,
            functional: all.clone().filter(|&label| !givers[label].is_empty()).collect(),
            givers,
            staying: &of_rules(&|rule| rule.stay).0 | &Mask::only(syntax.piece()),
            lowered: of_rules(&|rule| rule.under.is_some()).1,
            raised: of_rules(&|rule| rule.beside).0,
            arguments: all.filter(|&label| ARGUMENTS.contains(&&*weights.labels[label])).collect(),
            categories: categories.map(category).collect(),
        }
    }
}
