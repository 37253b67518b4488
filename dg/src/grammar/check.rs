//! Finds what is probably a mistake in a grammar that loads.

use valenz_solver::Mask;

use super::Grammar;
use crate::conditions::Tree;
use crate::source::document::{Mistake, Node};
use crate::source::include::Files;
use crate::syntax::{Entry, Plan, Profile, Side};

/// What some entries can do, as far as one word tells.
struct Ability {
    has_entries: bool,
    /// For each entry that can stand somewhere, the roles that it requires.
    usable: Vec<Mask>,
    /// By [`Tree`]: the labels of the edges that can leave them, and enter them.
    heads: [Mask; 2],
    fills: [Mask; 2],
}

impl Ability {
    fn of(grammar: &Grammar, plan: &Plan, entries: &[Entry]) -> Self {
        let profile = Profile::new(&grammar.syntax, plan, entries);
        let roles = &profile.dependents[Tree::Syntax as usize].by_entry;
        let usable: Mask =
            profile.viable.iter().filter(|&entry| !roles[entry].is_empty()).collect();
        let labels = |sides: &[Side]| {
            sides
                .iter()
                .filter(|side| side.entries.intersects(&usable))
                .map(|side| side.label)
                .collect()
        };
        Self {
            has_entries: !entries.is_empty(),
            usable: usable.iter().map(|entry| entries[entry].required.clone()).collect(),
            heads: profile.heads.each_ref().map(|sides| labels(sides)),
            fills: profile.dependents.each_ref().map(|choice| labels(&choice.sides)),
        }
    }
}

pub(super) fn findings(grammar: &Grammar, files: &Files) -> Vec<Mistake> {
    let (survey, plan) = (grammar.lexicon.survey(), grammar.syntax.plan(false));
    let groups = survey.groups(&grammar.lexicon);
    let abilities: Vec<_> = groups.map(|entries| Ability::of(grammar, plan, &entries)).collect();
    let union = |part: &dyn Fn(&Ability) -> &Mask| {
        abilities.iter().fold(Mask::new(), |all, one| &all | part(one))
    };
    let heads = [0, 1].map(|tree| union(&|one| &one.heads[tree]));
    let fills = [0, 1].map(|tree| union(&|one| &one.fills[tree]));

    let document = &files.document;
    let mut found = Vec::new();
    let mut check_label = |tree: Tree, label: usize, name: &str, tables: [&Node; 2]| {
        let kind = if tree == Tree::Syntax { "role" } else { "field" };
        let at =
            tables.iter().find_map(|table| table.get(name)).map_or(document.at, |node| node.at);
        if !fills[tree as usize].contains(label) {
            found.push(at.mistake(format!("no entry can fill the {kind} `{name}`")));
        } else if !heads[tree as usize].contains(label) {
            found.push(at.mistake(format!("no entry can take the {kind} `{name}`")));
        }
    };
    for (role, name) in grammar.syntax.role_names().enumerate() {
        check_label(
            Tree::Syntax,
            role,
            name,
            ["complements", "modifiers"].map(|key| document.or_empty(key)),
        );
    }
    for (field, label) in
        grammar.syntax.topology.iter().flat_map(|topology| &topology.fields).enumerate()
    {
        let tables = ["slots", "fields"].map(|key| document.or_empty("topology").or_empty(key));
        check_label(Tree::Topology, field, &label.rule.name, tables);
    }
    let fillable = &fills[Tree::Syntax as usize];
    if !fillable.contains(grammar.syntax.roles.len()) {
        found.push(document.get("root").unwrap_or(document).at.mistake("no entry can be the root"));
    }

    for listing in &survey.listings {
        let own = || listing.groups.iter().map(|&group| &abilities[group]);
        let mut usable = own().flat_map(|ability| &ability.usable).peekable();
        let fault = if let Some(earlier) = listing.repeats {
            let source = &files.sources[earlier.file];
            format!("is a duplicate: see {}:{}", source.name(), source.line_of(earlier.offset))
        } else if !own().any(|ability| ability.has_entries) {
            "has no entry: its agreement set is empty, or its description contradictory".to_owned()
        } else if usable.peek().is_none() {
            "can never be used: the rules let it neither fill a role nor be the root".to_owned()
        } else if !usable.any(|required| required.is_subset(fillable)) {
            "can never be used: it requires a role that no entry can fill".to_owned()
        } else {
            continue;
        };
        found.push(listing.at.mistake(format!("`{}` {fault}", listing.lemma)));
    }
    found
}
