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
    let predicate = scanner.atom_before("a predicate", follows_predicate)?;
    scanner.expect(',')?;
    let label = argument(scanner, "a handle")?;
    scanner.expect('[')?;
    let arguments = scanner.list(']', |scanner| {
        open(scanner, "attrval")?;
        let role = argument(scanner, "an atom")?;
        let value = scanner.atom_before("an atom", follows_value)?;
        scanner.expect(')').map(|()| (role, value))
    })?;
    scanner.expect(')')?;
    Ok(Predication { predicate, label, arguments })
}

/// `, label, [`
fn follows_predicate(mut scanner: Scanner) -> bool {
    let in_name = |c: char| c.is_alphanumeric() || "_-".contains(c);
    scanner.eat(',') && {
        let mut after_label = Scanner::new(scanner.rest().trim_start_matches(in_name));
        after_label.eat(',') && after_label.eat('[')
    }
}

/// `)`, and then the next argument or the end of the predication.
fn follows_value(mut scanner: Scanner) -> bool {
    scanner.eat(')') && {
        scanner.eat(',');
        scanner.rest().starts_with("attrval") || scanner.eat(']') && scanner.eat(')')
    }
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
        let (high, low) = (argument(scanner, "an atom")?, scanner.atom("an atom")?);
        scanner.expect(')')?;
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
