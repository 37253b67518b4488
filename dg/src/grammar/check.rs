//! Finds what is probably a mistake in a grammar that loads.

use valenz_solver::{Limits, Mask};

use super::Grammar;
use crate::conditions::{TREES, Tree};
use crate::source::document::{Mistake, Node};
use crate::source::include::Files;
use crate::syntax::{Bound, Entry, Profile, Sieve, Syntax};

/// What some entries can do, as far as one word tells.
struct Ability {
    has_entries: bool,
    /// For each entry that can stand somewhere, the roles that it requires.
    usable: Vec<Mask>,
    /// By [`Tree`]: the labels of the edges that can leave them, and enter them.
    heads: [Mask; 2],
    fills: [Mask; 2],
}

/// So many groups of entries go through the sieve together.
const BATCH: usize = 256;

impl Ability {
    fn of_each(syntax: &Syntax, groups: &[impl AsRef<[Entry]>]) -> Vec<Self> {
        let profiles: Vec<_> = groups.iter().map(|e| Profile::new(syntax, e.as_ref())).collect();
        let plan = syntax.plan(false);
        let mut sieve = Sieve::new(plan, profiles.iter(), None, &Limits::default());
        sieve.narrow_words();
        let ability = |(word, entries): (usize, &[Entry])| {
            let labels = |tree, end: &dyn Fn(usize) -> Bound| {
                (0..plan.labels(tree).len()).filter(|&label| end(label).is_possible()).collect()
            };
            let usable = sieve.entries(sieve.word(word));
            Self {
                has_entries: !entries.is_empty(),
                usable: usable.iter().map(|entry| entries[entry].required.clone()).collect(),
                heads: TREES.map(|tree| labels(tree, &|label| sieve.head(tree, label, word))),
                fills: TREES.map(|tree| labels(tree, &|label| sieve.dependent(tree, label, word))),
            }
        };
        groups.iter().map(AsRef::as_ref).enumerate().map(ability).collect()
    }
}

pub(super) fn findings(grammar: &Grammar, files: &Files) -> Vec<Mistake> {
    let survey = grammar.lexicon.survey();
    let (mut groups, mut abilities) = (survey.groups(&grammar.lexicon).peekable(), Vec::new());
    while groups.peek().is_some() {
        let batch: Vec<_> = groups.by_ref().take(BATCH).collect();
        abilities.extend(Ability::of_each(&grammar.syntax, &batch));
    }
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
