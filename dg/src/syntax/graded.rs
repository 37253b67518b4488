//! Graded constraints as hard ones, so that the same axioms serve.
//!
//! Each word gets one more attribute, its [`Lapse`], and each conjunct `c` becomes
//! `c ∨ lapse(w) ∈ excuses(c)`. A piece gets one more role, and a word out of order one more field.

use std::collections::BTreeMap;

use valenz_solver::Mask;

use super::{Costs, Entry, Label, Landing, Lapse, Place, Syntax, Topology};
use crate::conditions::{Attr, Condition, Conjunct, DEPENDENT, HEAD, Mentions, Rule, Tree, Var};
use crate::signature::{AGR, Attribute, CAT};

/// The role of a word that is joined to its head without a reason in the grammar.
pub(crate) const PIECE: &str = "piece";

impl Syntax {
    /// Its last attribute is the lapse, and its last role [`PIECE`].
    pub fn graded(&self) -> &Syntax {
        self.graded.get_or_init(|| Box::new(Grader::of(self).syntax()))
    }

    /// A condition as the graded syntax must say it.
    pub fn graded_condition(&self, condition: &Condition) -> Condition {
        Grader::of(self).renumbered(condition)
    }

    /// The number of [`PIECE`] as a role, which follows the root's. As a label it precedes it.
    pub fn piece(&self) -> usize {
        self.roles.len() + usize::from(!self.is_graded)
    }

    /// From the number of a role to its label in this syntax, and back.
    #[inline]
    pub fn renumber(&self, role: usize) -> usize {
        match self.roles.len().checked_sub(role) {
            Some(0) if self.is_graded => role - 1,
            Some(1) if self.is_graded => role + 1,
            _ => role,
        }
    }

    /// The entries of a word in the graded syntax, each with the number of the one that it comes
    /// from. Those are numbered through `listed` and then `unlisted`.
    pub fn graded_entries(&self, listed: &[Entry], unlisted: &[Entry]) -> Vec<(usize, Entry)> {
        Grader::of(self).entries(listed, unlisted)
    }
}

struct Grader<'a> {
    strict: &'a Syntax,
    costs: &'a Costs,
}

impl<'a> Grader<'a> {
    fn of(strict: &'a Syntax) -> Self {
        Self { strict, costs: &strict.costs }
    }

    fn lapses(&self, lapses: &[Lapse]) -> Mask {
        lapses.iter().filter_map(|&lapse| self.costs.number(lapse)).collect()
    }

    fn has_lapse(&self, word: Var, lapses: &[Lapse]) -> Condition {
        Condition::Has(Attr { word, attribute: self.strict.attributes.len() }, self.lapses(lapses))
    }

    fn syntax(&self) -> Syntax {
        let strict = self.strict;
        let values = self.costs.all.iter().map(|(lapse, _)| format!("{lapse:?}")).collect();
        let lapse = Attribute { name: "lapse".into(), values };
        let piece = rule(PIECE, [self.has_lapse(DEPENDENT, &[Lapse::Piece])]);
        let roles = strict.roles.iter().enumerate().map(|(role, label)| self.role(role, label));
        let root =
            |rule| self.excused(rule, HEAD, &[Lapse::Role(Some(strict.roles.len())), Lapse::Piece]);
        let principle = |(index, rule)| {
            self.excused(rule, HEAD, &[Lapse::Principle(Some(index)), Lapse::Piece])
        };
        Syntax {
            attributes: strict.attributes.iter().cloned().chain([lapse]).collect(),
            dimensions: strict.dimensions.clone(),
            roles: roles.chain([Label { rule: piece, repeats: true }]).collect(),
            principles: strict.principles.iter().enumerate().map(principle).collect(),
            root: root(&strict.root),
            fragment: root(&strict.fragment),
            topology: strict.topology.as_ref().map(|topology| self.topology(topology)),
            costs: self.costs.clone(),
            is_graded: true,
            graded: Default::default(),
            plans: Default::default(),
        }
    }

    /// What a role asks of the categories alone is never excused: that is what pieces are for.
    fn role(&self, role: usize, label: &Label) -> Label {
        let excused =
            self.excused(&label.rule, DEPENDENT, &[Lapse::Role(Some(role)), Lapse::Piece]);
        let categories = label.rule.conjuncts.iter().map(|c| on_categories(&c.condition, true));
        let conditions = excused.conjuncts.into_iter().map(|conjunct| conjunct.condition);
        let conditions = categories.chain(conditions);
        Label { rule: rule(&label.rule.name, conditions), repeats: label.repeats }
    }

    /// A rule that these lapses of a word excuse. Its order excuses a conjunct about order too.
    fn excused(&self, strict: &Rule, word: Var, lapses: &[Lapse]) -> Rule {
        // Conjuncts share an excuse, unless one of them can be posted once for the word.
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for conjunct in &strict.conjuncts {
            let Mentions { words, topology } = conjunct.condition.mentions();
            let kind = (topology || conjunct.is_about_order(), words.is_subset(&Mask::only(word)));
            groups.entry(kind).or_default().push(self.renumbered(&conjunct.condition));
        }
        let excused = |((is_order, _), conjuncts): ((bool, bool), Vec<_>)| {
            let lapses = [lapses, if is_order { &[Lapse::Order] } else { &[] }].concat();
            Condition::Or(vec![self.has_lapse(word, &lapses), Condition::And(conjuncts)])
        };
        rule(&strict.name, groups.into_iter().map(excused))
    }

    fn kept(&self, strict: &Rule, more: Option<Condition>) -> Rule {
        let conditions = strict.conjuncts.iter().map(|c| self.renumbered(&c.condition));
        rule(&strict.name, more.into_iter().chain(conditions))
    }

    /// Pieces, and words out of order, land in the free field of any ancestor.
    fn topology(&self, strict: &Topology) -> Topology {
        let is_free = self.has_lapse(DEPENDENT, &[Lapse::Order, Lapse::Piece]);
        let field = |label: &Label| Label { rule: self.kept(&label.rule, None), ..*label };
        let free = Label { rule: rule("free", [is_free]), repeats: true };
        let place = |place: &Place| Place {
            rule: self.excused(&place.rule, HEAD, &[Lapse::Order, Lapse::Piece]),
            ..*place
        };
        let landing = |landing: &Landing| Landing {
            barrier: landing.barrier.as_ref().map(|barrier| self.kept(barrier, None)),
            ..landing.clone()
        };
        let (all, fields) = (Mask::below(self.strict.roles.len() + 1), strict.fields.len());
        let anywhere =
            Landing { roles: all.clone(), fields: Mask::only(fields), through: all, barrier: None };
        Topology {
            fields: strict.fields.iter().map(field).chain([free]).collect(),
            places: strict.places.iter().map(place).collect(),
            landings: strict.landings.iter().map(landing).chain([anywhere]).collect(),
            free_field: Some(fields),
        }
    }

    /// The new role and the new field take the numbers of the root's labels, which move up.
    fn renumbered(&self, condition: &Condition) -> Condition {
        let all = |parts: &[Condition]| parts.iter().map(|part| self.renumbered(part)).collect();
        match condition {
            Condition::And(parts) => Condition::And(all(parts)),
            Condition::Or(parts) => Condition::Or(all(parts)),
            Condition::Not(inner) => Condition::Not(self.renumbered(inner).into()),
            Condition::Exists(x, set, body) => {
                Condition::Exists(*x, set.clone(), self.renumbered(body).into())
            }
            Condition::Labelled(tree, x, labels) => {
                let root = match (tree, &self.strict.topology) {
                    (Tree::Topology, Some(topology)) => topology.fields.len(),
                    _ => self.strict.roles.len(),
                };
                let labels = labels.iter().map(|label| label + usize::from(label == root));
                Condition::Labelled(*tree, *x, labels.collect())
            }
            atom => atom.clone(),
        }
    }

    fn entries(&self, listed: &[Entry], unlisted: &[Entry]) -> Vec<(usize, Entry)> {
        let mut entries = Vec::new();
        let mut add = |origin: usize, mut entry: Entry, lapses: Mask| {
            entry.values.push(lapses);
            let is_same = |(_, other): &(usize, Entry)| {
                (&other.values, &other.required, &other.permitted)
                    == (&entry.values, &entry.required, &entry.permitted)
            };
            if entry.values.iter().all(|values| !values.is_empty()) && !entries.iter().any(is_same)
            {
                entries.push((origin, entry));
            }
        };
        // Without a lapse it is an entry of its own, for which the sieve knows of no excuse.
        let apart = [Lapse::None, Lapse::Agreement, Lapse::Valency, Lapse::Unlisted, Lapse::Piece];
        let others = &Mask::below(self.costs.all.len()) - &self.lapses(&apart);
        for lapses in [self.lapses(&[Lapse::None]), others] {
            for (origin, entry) in listed.iter().enumerate() {
                add(origin, entry.clone(), lapses.clone());
            }
        }
        for (origin, entry) in listed.iter().enumerate() {
            let loose = self.strict.permitting_all(entry.clone()).requiring_nothing();
            add(origin, loose, self.lapses(&[Lapse::Valency, Lapse::Piece]));
            let wide = self.strict.with_near_tuples(entry.clone());
            if wide != *entry {
                add(origin, wide, self.lapses(&[Lapse::Agreement]));
            }
        }
        for (origin, entry) in (listed.len()..).zip(unlisted) {
            add(origin, entry.clone(), self.lapses(&[Lapse::Unlisted]));
        }
        if listed.is_empty() {
            let any = |attribute: &Attribute| Mask::below(attribute.values.len());
            let values = self.strict.attributes.iter().map(any).collect();
            let blank =
                Entry { lemma: "".into(), values, required: Mask::new(), permitted: Mask::new() };
            add(unlisted.len(), self.strict.permitting_all(blank), self.lapses(&[Lapse::Piece]));
        }
        entries
    }
}

impl Syntax {
    /// With the tuples too that differ from one of its own in a single dimension.
    fn with_near_tuples(&self, mut entry: Entry) -> Entry {
        let own = entry.values[AGR].clone();
        (0..self.dimensions.len()).for_each(|open| entry.values[AGR] |= &self.opened(&own, open));
        entry
    }

    pub fn permitting_all(&self, entry: Entry) -> Entry {
        let permitted = (0..self.roles.len()).filter(|&role| !self.roles[role].repeats).collect();
        Entry { permitted, ..entry }
    }
}

impl Entry {
    pub fn requiring_nothing(self) -> Self {
        Self { required: Mask::new(), ..self }
    }
}

fn rule(name: &str, conditions: impl IntoIterator<Item = Condition>) -> Rule {
    let telling = conditions.into_iter().filter(|c| *c != Condition::And(Vec::new()));
    let conjunct = |condition| Conjunct { text: String::new(), condition };
    Rule { name: name.to_owned(), conjuncts: telling.map(conjunct).collect() }
}

/// What it takes of the categories of `h` and `d` for a condition to have this truth value.
pub(crate) fn on_categories(condition: &Condition, truth: bool) -> Condition {
    let nothing = Condition::And(Vec::new());
    match condition {
        Condition::And(parts) | Condition::Or(parts) => {
            let mut parts: Vec<_> = parts.iter().map(|part| on_categories(part, truth)).collect();
            if matches!(condition, Condition::And(_)) == truth {
                parts.retain(|part| *part != nothing);
                Condition::And(parts)
            } else if parts.contains(&nothing) {
                nothing
            } else {
                Condition::Or(parts)
            }
        }
        Condition::Not(inner) => on_categories(inner, !truth),
        Condition::Has(Attr { attribute: CAT, .. }, _) if truth => condition.clone(),
        Condition::Has(Attr { attribute: CAT, .. }, _) => Condition::Not(condition.clone().into()),
        _ => nothing,
    }
}
