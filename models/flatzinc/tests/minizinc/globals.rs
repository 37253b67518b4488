//! Each constraint of `globals.tsv`, in each form, with and without `nosets.mzn`.
//!
//! Its meaning comes from MiniZinc's own decomposition of the plain constraint, and that of the
//! other forms from enumerating the assignments.

use std::collections::HashSet;
use std::fmt::Write;

use valenz_flatzinc::MINIZINC_LIBRARY;

use crate::compiler::{Compiler, Library};
use crate::solutions;

/// The arrays that a constraint may use: name, indices and type.
const ARRAYS: [(&str, (u32, u32), &str); 6] = [
    ("x", (0, 2), "0..3"),
    ("y", (1, 3), "0..2"),
    ("n", (1, 2), "0..2"),
    ("p", (0, 2), "bool"),
    ("s", (1, 2), "set of 0..2"),
    ("u", (1, 1), "set of 0..2"),
];

/// How the constraint `C` is posted, and whether that holds, given its truth and that of `b`.
type Form = (&'static str, fn(bool, bool) -> bool);

const FORMS: [Form; 4] = [
    ("C", |holds, _| holds),
    ("not C", |holds, _| !holds),
    ("b <-> C", |holds, b| holds == b),
    ("b -> C", |holds, b| holds || !b),
];

struct Case {
    file: &'static str,
    include: &'static str,
    constraint: &'static str,
}

fn cases() -> Vec<Case> {
    let rows = include_str!("globals.tsv").lines().filter(|line| !line.starts_with('#'));
    let case = |row: &'static str| match row.split('\t').collect::<Vec<_>>()[..] {
        [file, include, constraint] => Case { file, include, constraint },
        _ => panic!("three columns are due in {row}"),
    };
    rows.map(case).collect()
}

fn is_separator(letter: char) -> bool {
    !letter.is_alphanumeric() && letter != '_'
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_separator)
}

impl Case {
    /// Items whose names end in `k`. They show the arrays `ints_k`, with `b` first, and `sets_k`.
    /// MiniZinc would leave a fixed variable out of the FlatZinc if it were shown by itself.
    fn items(&self, form: &str, k: usize) -> String {
        let mut items = format!("include \"{}.mzn\"; var bool: b;\n", self.include);
        let (mut ints, mut sets) = (vec![("[bool2int(b)]".to_owned(), 1)], Vec::new());
        for (name, (first, last), kind) in ARRAYS {
            if words(self.constraint).any(|word| word == name) {
                writeln!(items, "array[{first}..{last}] of var {kind}: {name};").unwrap();
                let shown = if kind.starts_with("set") { &mut sets } else { &mut ints };
                shown.push((format!("array1d({name})"), last - first + 1));
            }
        }
        for (name, kind, parts) in [("ints", "0..3", ints), ("sets", "set of 0..2", sets)] {
            let (parts, lengths): (Vec<_>, Vec<u32>) = parts.into_iter().unzip();
            let (all, length) = (parts.join(" ++ "), lengths.iter().sum::<u32>());
            if !all.is_empty() {
                writeln!(items, "array[1..{length}] of var {kind}: {name};").unwrap();
                writeln!(items, "constraint {name} = {all}; output [show({name})];").unwrap();
            }
        }
        let constraint = form.replace('C', &format!("({})", self.constraint));
        writeln!(items, "constraint {constraint};").unwrap();
        let rename = |token: &str| match token.trim_end_matches(is_separator) {
            name if ["b", "ints", "sets"].contains(&name)
                || ARRAYS.iter().any(|it| it.0 == name) =>
            {
                token.replacen(name, &format!("{name}_{k}"), 1)
            }
            _ => token.to_owned(),
        };
        items.split_inclusive(is_separator).map(rename).collect()
    }
}

/// The items of a FlatZinc file that are connected with the output of case `k`.
fn part(flatzinc: &str, k: usize) -> String {
    let lines: Vec<_> = flatzinc.lines().filter(|line| !line.starts_with(['%', 'p'])).collect();
    let declared = |line: &&str| words(line.split_once(": ")?.1).next().map(str::to_owned);
    let variables: HashSet<_> =
        lines.iter().filter(|line| line.contains("var ")).filter_map(declared).collect();
    let mentioned = |line| words(line).filter(|word| variables.contains(*word)).collect();
    let mentioned: Vec<Vec<_>> = lines.iter().copied().map(mentioned).collect();
    let outputs = [format!("ints_{k}"), format!("sets_{k}")];
    let (mut reached, mut count): (HashSet<&str>, _) =
        (outputs.iter().map(|it| &**it).collect(), 0);
    while reached.len() > std::mem::replace(&mut count, reached.len()) {
        for names in &mentioned {
            if names.iter().any(|name| reached.contains(name)) {
                reached.extend(names);
            }
        }
    }
    let kept = lines.iter().zip(&mentioned);
    let kept = kept.filter(|(_, names)| names.iter().all(|name| reached.contains(name)));
    kept.map(|(line, _)| *line).collect()
}

/// A solution's value of `b`, and the rest of it.
fn split(solution: &str) -> (bool, String) {
    let line = |name| solution.lines().find(|line| line.starts_with(name)).unwrap_or("");
    let ints = line("ints").split_once('[').map_or("0", |it| it.1);
    (ints.starts_with('1'), format!("{} {}", &ints[1..], line("sets")))
}

/// Flattens `together` cases as one model, which saves the time that MiniZinc takes to start.
fn check(compiler: Option<Compiler>, together: usize) {
    let Some(compiler) = compiler else { return };
    let cases = cases();
    let solve = |library, prelude: &str, form: &str| -> Vec<Vec<(bool, String)>> {
        let items: Vec<_> = cases.iter().enumerate().map(|(k, it)| it.items(form, k)).collect();
        let models = items.chunks(together).map(|items| [prelude, &items.concat()].concat());
        let flat = compiler.flatten(library, &[], &models.collect::<Vec<_>>());
        let solve = |k: usize| solutions(&part(&flat[k / together], k));
        (0..cases.len()).map(|k| solve(k).iter().map(|it| split(it)).collect()).collect()
    };
    let (all, plain) = (solve(Library::Standard, "", "true"), solve(Library::Standard, "", "C"));
    let mut faults = Vec::new();
    for prelude in ["", "include \"nosets.mzn\";"] {
        for (form, holds) in FORMS {
            for (k, mut found) in solve(Library::Ours, prelude, form).into_iter().enumerate() {
                let true_ones: HashSet<_> = plain[k].iter().map(|it| &it.1).collect();
                let mut expected = all[k].clone();
                expected.retain(|(b, rest)| holds(true_ones.contains(rest), *b));
                let constraint = cases[k].constraint;
                assert!((1..all[k].len()).contains(&expected.len()), "{constraint} is trivial");
                expected.sort();
                found.sort();
                if found != expected {
                    let lost = expected.iter().find(|it| !found.contains(it));
                    let false_one = found.iter().find(|it| !expected.contains(it));
                    faults.push(format!("{prelude} {form}, {constraint}: {lost:?} {false_one:?}"));
                }
            }
        }
    }
    assert!(faults.is_empty(), "lost and false solutions:\n{}", faults.join("\n"));
}

/// Alone in its model, a constraint also shows that its files include all that they need.
#[test]
fn globals_keep_their_meaning_under_native_minizinc() {
    check(Compiler::native(), 1);
}

#[test]
fn globals_keep_their_meaning_under_wasm_minizinc() {
    check(Compiler::wasm(), usize::MAX);
}

#[test]
fn every_file_of_the_library_has_a_case() {
    let cases = cases();
    for (name, _) in MINIZINC_LIBRARY {
        let file = name.trim_end_matches(".mzn").trim_end_matches("_reif");
        assert!(cases.iter().any(|case| case.file == file), "{name} is not in globals.tsv");
    }
}
