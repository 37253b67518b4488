//! SimpleMRS, as ACE and PyDelphin write it: `[ TOP: h0 RELS: < [ p LBL: h1 ] > HCONS: < … > ]`.

use super::scanner::{Fault, Scanner, Word};
use crate::mrs::{HandleConstraint, Mrs, Predication};

/// Skips what ACE prints between analyses: remarks, and the derivation after a semicolon.
pub(super) fn skip_remarks(scanner: &mut Scanner) {
    const REMARKS: [&str; 6] = [";", "SENT:", "SKIP:", "NOTE:", "WARNING:", "ERROR:"];
    while REMARKS.iter().any(|remark| scanner.rest().starts_with(remark)) {
        scanner.skip_line();
    }
}

pub(super) fn mrs<'t>(scanner: &mut Scanner<'t>) -> Result<Mrs<'t>, Fault> {
    let mut mrs = Mrs::default();
    scanner.expect('[')?;
    skip_surface(scanner)?;
    while !scanner.eat(']') {
        let feature = feature(scanner)?;
        match &*feature.text.to_uppercase() {
            "TOP" | "LTOP" => mrs.top = Some(value(scanner)?),
            "INDEX" | "XARG" => drop(value(scanner)?),
            "RELS" => mrs.predications.extend(bag(scanner, predication)?),
            "HCONS" => mrs.constraints.extend(bag(scanner, constraint)?),
            "ICONS" => drop(bag(scanner, constraint)?),
            other => {
                let message = format!("`{other}` is none of TOP, INDEX, RELS, HCONS and ICONS");
                return Err(feature.fault(message));
            }
        }
    }
    Ok(mrs)
}

fn bag<'t, T>(
    scanner: &mut Scanner<'t>,
    element: fn(&mut Scanner<'t>) -> Result<T, Fault>,
) -> Result<Vec<T>, Fault> {
    scanner.expect('<')?;
    scanner.list('>', element)
}

fn predication<'t>(scanner: &mut Scanner<'t>) -> Result<Predication<'t>, Fault> {
    scanner.expect('[')?;
    let predicate = predicate(scanner)?;
    skip_surface(scanner)?;
    let mut arguments = scanner.list(']', |scanner| Ok((feature(scanner)?, value(scanner)?)))?;
    let Some(at) = arguments.iter().position(|(role, _)| role.text.eq_ignore_ascii_case("LBL"))
    else {
        return Err(predicate.fault(format!("{} has no LBL", predicate.text)));
    };
    Ok(Predication { predicate, label: arguments.remove(at).1, arguments })
}

fn constraint<'t>(scanner: &mut Scanner<'t>) -> Result<HandleConstraint<'t>, Fault> {
    let (high, relation) = (value(scanner)?, symbol(scanner, "a relation such as qeq")?);
    Ok(HandleConstraint { high, relation, low: value(scanner)? })
}

/// The predicate of an unknown word holds any character, so only its span or a space ends it.
fn predicate<'t>(scanner: &mut Scanner<'t>) -> Result<Word<'t>, Fault> {
    let rest = scanner.rest();
    if rest.starts_with('"') {
        return scanner.quoted();
    }
    let word = rest.split(char::is_whitespace).next().unwrap_or(rest);
    match word.rfind('<').filter(|&at| span_length(&rest[at..]).is_some()).unwrap_or(word.len()) {
        0 => Err(scanner.expected("a predicate")),
        length => Ok(scanner.take(length)),
    }
}

/// Skips the span and the string that say where in the sentence something comes from.
fn skip_surface(scanner: &mut Scanner) -> Result<(), Fault> {
    if let Some(length) = span_length(scanner.rest()) {
        scanner.take(length);
    }
    if scanner.rest().starts_with('"') {
        scanner.quoted()?;
    }
    Ok(())
}

/// The length of a span such as `<0:5>`, `<1#2>`, `<@3>` or `<1 2>` at the start of `text`.
fn span_length(text: &str) -> Option<usize> {
    let inside = |c: char| c.is_ascii_digit() || "-:#@ ".contains(c);
    let after = text.strip_prefix('<')?.trim_start_matches(inside).strip_prefix('>')?;
    Some(text.len() - after.len())
}

fn feature<'t>(scanner: &mut Scanner<'t>) -> Result<Word<'t>, Fault> {
    let name = symbol(scanner, "a feature or `]`")?;
    scanner.expect(':')?;
    Ok(name)
}

/// A constant or a variable. Properties such as tense have no bearing on scope.
fn value<'t>(scanner: &mut Scanner<'t>) -> Result<Word<'t>, Fault> {
    if scanner.rest().starts_with('"') {
        return scanner.quoted();
    }
    let mut variable = symbol(scanner, "a variable")?;
    variable.text = variable.text.to_lowercase().into();
    if scanner.eat('[') {
        scanner.list(']', |scanner| match scanner.rest().starts_with('"') {
            true => scanner.quoted(),
            false => symbol(scanner, "a property or `]`").inspect(|_| _ = scanner.eat(':')),
        })?;
    }
    Ok(variable)
}

fn symbol<'t>(scanner: &mut Scanner<'t>, what: &str) -> Result<Word<'t>, Fault> {
    let rest = scanner.rest();
    let ends = |c: char| c.is_whitespace() || c.is_control() || ":<>[]\"".contains(c);
    match rest.find(ends).unwrap_or(rest.len()) {
        0 => Err(scanner.expected(what)),
        length => Ok(scanner.take(length)),
    }
}
