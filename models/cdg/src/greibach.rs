//! From a context-free grammar in Greibach normal form to a CDG of degree 2.
//!
//! Each rule `A -> a B₁ … Bₘ` gives one word, so a derivation is a tree of words. A word's role
//! `rule` names the rule and points to its last child. Its role `slot` names the place that it
//! fills in its parent's rule, and points to the sibling before it, or to the parent if there is
//! none. Following these pointers from the last child shows that every child is there.

use std::collections::BTreeSet;

use serde::Deserialize;
use toml::Spanned;
use valenz_text::{Error, Source, read_toml, unknown};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Contents {
    #[serde(rename = "format")]
    _format: u32,
    start: Spanned<String>,
    rules: Vec<Spanned<String>>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rule<'a> {
    left: &'a str,
    terminal: &'a str,
    children: Vec<&'a str>,
}

/// The text of a grammar file that has one parse for each derivation of a context-free grammar.
pub fn from_greibach(source: &Source) -> Result<String, Error> {
    let contents: Contents = read_toml(source, 1)?;
    let rules = read_rules(source, &contents)?;
    let quoted = |text: &str| toml::Value::from(text).to_string();

    let mut lines = vec!["# Converted from a context-free grammar with these rules:".to_owned()];
    let mut labels = vec![quoted("START")];
    for (r, rule) in (1..).zip(&rules) {
        let line =
            format!("#   R{r}: {} -> {} {}", rule.left, rule.terminal, rule.children.join(" "));
        lines.push(line.trim_end().to_owned());
        labels.push(quoted(&format!("R{r}")));
        labels.extend((1..=rule.children.len()).map(|k| quoted(&format!("R{r}_{k}"))));
    }
    lines.push("format = 1\nroles = [\"rule\", \"slot\"]".to_owned());
    lines.push(format!("labels = [{}]\n\n[lexicon]", labels.join(", ")));
    let terminals: BTreeSet<_> = rules.iter().map(|rule| quoted(rule.terminal)).collect();
    lines.extend(terminals.iter().map(|terminal| format!("{terminal} = {terminal}")));
    lines.push("\n[constraints]".to_owned());
    let constraints = constraints(&rules, contents.start.get_ref());
    lines.extend(constraints.iter().map(|(name, formula)| format!("{name} = {}", quoted(formula))));
    Ok(lines.join("\n") + "\n")
}

fn read_rules<'a>(source: &Source, contents: &'a Contents) -> Result<Vec<Rule<'a>>, Error> {
    let mut lines = Vec::new();
    for line in &contents.rules {
        let sides = line.get_ref().split_once("->").map(|(left, right)| (left.trim(), right));
        let sides = sides.filter(|(left, _)| left.split_whitespace().count() == 1);
        let mistake = || source.error_at(line.span().start, "expected a rule such as `S -> a S B`");
        lines.push((line.span().start, sides.ok_or_else(mistake)?));
    }
    let nonterminals: BTreeSet<_> = lines.iter().map(|(_, (left, _))| *left).collect();
    let check = |at, name| match nonterminals.contains(name) {
        true => Ok(()),
        false => {
            Err(source.error_at(at, unknown("nonterminal", name, nonterminals.iter().copied())))
        }
    };
    check(contents.start.span().start, contents.start.get_ref().as_str())?;

    let mut rules = BTreeSet::new();
    for &(at, (left, right)) in &lines {
        if right.contains(char::is_control) || left.contains(char::is_control) {
            return Err(source.error_at(at, "a rule is one line, with spaces between its symbols"));
        }
        for mut symbols in right.split('|').map(str::split_whitespace) {
            let Some(terminal) = symbols.next().filter(|first| !nonterminals.contains(first))
            else {
                let cause = "not in Greibach normal form: each right side starts with a terminal";
                return Err(source.error_at(at, cause));
            };
            if terminal.contains('\'') && terminal.contains('"') {
                return Err(source.error_at(at, "a terminal cannot have both kinds of quote"));
            }
            let children: Vec<_> = symbols.collect();
            children.iter().try_for_each(|child| check(at, child))?;
            rules.insert(Rule { left, terminal, children });
        }
    }
    Ok(rules.into_iter().collect())
}

fn constraints(rules: &[Rule], start: &str) -> Vec<(String, String)> {
    let labels = |suffix: &str, wanted: &dyn Fn(&Rule) -> bool| {
        let chosen = (1..).zip(rules).filter(|(_, rule)| wanted(rule));
        format!(
            "{{{}}}",
            chosen.map(|(r, _)| format!("R{r}{suffix}")).collect::<Vec<_>>().join(", ")
        )
    };
    let expands = |slot: &str, symbol: &str| {
        let rules = labels("", &|rule| rule.left == symbol);
        let formula =
            format!("lab(x) = {slot} & pos(y) = pos(x) & rid(y) = rule -> lab(y) in {rules}");
        (format!("{slot}-expands"), formula)
    };
    let (all, first) = (labels("", &|_| true), labels("_1", &|rule| !rule.children.is_empty()));
    let general = [
        (
            "roles",
            format!("(rid(x) = rule -> lab(x) in {all}) & (lab(x) in {all} -> rid(x) = rule)"),
        ),
        ("start", "lab(x) = START -> pos(x) = 1 & mod(x) = nil".into()),
        ("leftwards", "rid(x) = slot & lab(x) != START -> mod(x) < pos(x)".into()),
        ("unique", "lab(x) = lab(y) & mod(x) = mod(y) != nil -> x = y".into()),
        ("first-child-is-next", format!("lab(x) in {first} -> !(mod(x) < pos(y) < pos(x))")),
        (
            "no-crossing",
            "rid(x) = rid(y) = slot & mod(x) < pos(y) < pos(x) -> mod(x) <= mod(y)".into(),
        ),
        (
            "children-stay-inside",
            format!(
                "rid(x) = rule & rid(y) = slot & pos(x) < pos(y) <= mod(x) \
                 -> pos(x) < mod(y) | pos(x) = mod(y) & lab(y) in {first}"
            ),
        ),
    ];
    let mut constraints: Vec<_> = general.map(|(name, formula)| (name.to_owned(), formula)).into();
    constraints.push(expands("START", start));

    for (r, Rule { terminal, children, .. }) in (1..).zip(rules) {
        let quote = if terminal.contains('\'') { '"' } else { '\'' };
        let pointer = if children.is_empty() { "mod(x) = nil" } else { "pos(x) < mod(x)" };
        let formula =
            format!("lab(x) = R{r} -> word(pos(x)) = {quote}{terminal}{quote} & {pointer}");
        constraints.push((format!("R{r}"), formula));
        // The rule and its slots point to one another in a ring.
        let mut ring = vec![(format!("R{r}"), "rule")];
        for (k, child) in (1..).zip(children) {
            ring.push((format!("R{r}_{k}"), "slot"));
            constraints.push(expands(&ring[k].0, child));
        }
        for (k, (from, _)) in ring.iter().enumerate().filter(|_| !children.is_empty()) {
            let (to, role) = &ring[k.checked_sub(1).unwrap_or(children.len())];
            let formula =
                format!("lab(x) = {from} & pos(y) = mod(x) & rid(y) = {role} -> lab(y) = {to}");
            constraints.push((format!("{from}-points"), formula));
        }
    }
    constraints
}
