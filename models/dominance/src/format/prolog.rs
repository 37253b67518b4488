//! MRS as a Prolog term: `psoa(h1, e2, [rel('p', h1, [attrval('ARG0', e2)])], hcons([…]))`.

use super::scanner::{Fault, Scanner, Word};
use crate::mrs::{HandleConstraint, Mrs, Predication};

pub(super) fn mrs<'t>(scanner: &mut Scanner<'t>) -> Result<Mrs<'t>, Fault> {
    open(scanner, "psoa")?;
    let top = argument(scanner, "the top handle")?;
    if !scanner.eat('[') {
        argument(scanner, "the index or `[`")?;
        scanner.expect('[')?;
    }
    let predications = scanner.list(']', predication)?;
    scanner.expect(',')?;
    let constraints = constraints(scanner, "hcons")?;
    if scanner.eat(',') {
        self::constraints(scanner, "icons")?;
    }
    scanner.expect(')')?;
    scanner.eat('.');
    Ok(Mrs { top: Some(top), predications, constraints })
}

fn predication<'t>(scanner: &mut Scanner<'t>) -> Result<Predication<'t>, Fault> {
    open(scanner, "rel")?;
    let predicate = argument(scanner, "a predicate")?;
    let label = argument(scanner, "a handle")?;
    scanner.expect('[')?;
    let arguments = scanner.list(']', |scanner| {
        open(scanner, "attrval")?;
        pair(scanner)
    })?;
    scanner.expect(')')?;
    Ok(Predication { predicate, label, arguments })
}

fn constraints<'t>(
    scanner: &mut Scanner<'t>,
    functor: &str,
) -> Result<Vec<HandleConstraint<'t>>, Fault> {
    open(scanner, functor)?;
    scanner.expect('[')?;
    let constraints = scanner.list(']', |scanner| {
        let relation = scanner.atom("a constraint or `]`")?;
        scanner.expect('(')?;
        let (high, low) = pair(scanner)?;
        Ok(HandleConstraint { high, relation, low })
    })?;
    scanner.expect(')')?;
    Ok(constraints)
}

/// `functor(`
fn open(scanner: &mut Scanner, functor: &str) -> Result<(), Fault> {
    if !scanner.rest().starts_with(functor) {
        return Err(scanner.expected(&format!("`{functor}(`")));
    }
    scanner.take(functor.len());
    scanner.expect('(')
}

/// `atom,`
fn argument<'t>(scanner: &mut Scanner<'t>, what: &str) -> Result<Word<'t>, Fault> {
    let word = scanner.atom(what)?;
    scanner.expect(',')?;
    Ok(word)
}

/// `atom, atom)`
fn pair<'t>(scanner: &mut Scanner<'t>) -> Result<(Word<'t>, Word<'t>), Fault> {
    let pair = (argument(scanner, "an atom")?, scanner.atom("an atom")?);
    scanner.expect(')')?;
    Ok(pair)
}
