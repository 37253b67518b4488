//! `valenz install-minizinc`, and models solved through MiniZinc's own driver.

use std::io::Write;
use std::process::Command;

use tempfile::TempDir;

use crate::valenz;

/// A folder in which the solver is installed.
struct Driver(TempDir);

impl Driver {
    /// `None`, with a notice, if MiniZinc is missing.
    fn find(test: &str) -> Option<Self> {
        if Command::new("minizinc").arg("--version").output().is_err() {
            // The test harness hides what `eprintln!` prints.
            let _ = writeln!(std::io::stderr(), "skipped: {test}, as `minizinc` is not installed");
            return None;
        }
        let folder = TempDir::new().unwrap();
        assert_eq!(
            valenz(&["install-minizinc", "--dir", folder.path().to_str().unwrap()]).status,
            0
        );
        Some(Self(folder))
    }

    fn run(&self, flags: &[&str], model: &str) -> String {
        let path = self.0.path().join("model.mzn");
        std::fs::write(&path, model).unwrap();
        let mut command = Command::new("minizinc");
        command.env("MZN_SOLVER_PATH", self.0.path()).args(["--solver", "valenz"]).args(flags);
        let output = command.arg(path).output().unwrap();
        assert!(output.status.success(), "{model}\n{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// The solutions, sorted.
    fn all(&self, flags: &[&str], model: &str) -> Vec<String> {
        let output = self.run(&[flags, &["-a", "--non-unique"]].concat(), model);
        let mut found: Vec<_> = output.split("----------\n").map(str::to_owned).collect();
        assert_eq!(found.pop().unwrap(), "==========\n", "{model}");
        found.sort();
        found
    }
}

#[test]
fn installing_twice_replaces_the_library() {
    let folder = TempDir::new().unwrap();
    let install = || valenz(&["install-minizinc", "--dir", folder.path().to_str().unwrap()]).status;
    let stale = folder.path().join("valenz-mznlib/stale.mzn");
    assert_eq!(install(), 0);
    std::fs::write(&stale, "").unwrap();
    assert_eq!(install(), 0);
    assert!(!stale.exists() && stale.with_file_name("fzn_circuit.mzn").exists());
    let configuration = std::fs::read(folder.path().join("valenz.msc")).unwrap();
    let configuration: serde_json::Value = serde_json::from_slice(&configuration).unwrap();
    assert_eq!(configuration["executable"][1], "fzn");
}

#[test]
fn the_driver_counts_and_optimises() {
    let Some(driver) = Driver::find("solving through MiniZinc") else { return };
    let queens = r#"include "globals.mzn"; array[1..8] of var 1..8: q;
        constraint forall(k in -1..1)(all_different([q[i] + k * i | i in 1..8]));"#;
    assert_eq!(driver.all(&["-p", "2"], queens).len(), 92);
    let fano = r#"include "globals.mzn"; array[1..7] of var set of 1..7: line;
        constraint at_most1(line) /\ forall(l in line)(card(l) = 3);
        constraint forall(i in 1..6)(line[i] < line[i + 1]);"#;
    assert_eq!(driver.all(&[], fano).len(), 30);
    let schedule = r#"include "globals.mzn"; array[1..4] of var 0..20: s; var int: end;
        constraint cumulative(s, [3, 2, 2, 4], [2, 1, 1, 2], 3);
        constraint end = max(i in 1..4)(s[i] + [3, 2, 2, 4][i]);
        solve minimize end; output ["\(end)\n"];"#;
    assert_eq!(
        driver.run(&["-f", "-r", "3", "-t", "60000"], schedule),
        "7\n----------\n==========\n"
    );
}

/// `-G std` has MiniZinc decompose each global constraint by its own definition.
#[test]
fn our_library_means_what_the_standard_library_does() {
    let Some(driver) = Driver::find("the comparison of the MiniZinc libraries") else { return };
    let automaton = "2, 3, [| 2, 1, 0 | 1, 0, 2 |], 1, {2}";
    for constraint in [
        "all_different(x) :: domain \\/ x[0] = 3",
        "circuit(x)",
        "inverse(x, y)",
        "table(array1d(y), [| 1, 2, 0 | 2, 2, 2 |]) /\\ not table([x[0], x[1]], [| 0, 1 | 1, 1 |])",
        "table([x[0] > 0, x[1] > 0], [| true, false | false, true |]) /\\ lex_lesseq(y, x)",
        &format!(
            "regular(x, {automaton}) /\\ lex_less([x[0] = 1, x[1] = 1], [y[1] = 1, y[2] = 1])"
        ),
        "regular(x, 2, 0..1, array2d(1..2, 0..1, [2, 1, 1, 0]), 1, {1}) /\\ lex_less(x, y)",
        "global_cardinality(x, [0, 2], [y[1], y[2]]) /\\ global_cardinality(y, [1], [1], [2])",
        "count_geq(x, y[1], y[2]) /\\ count_lt(y, 1, x[0]) /\\ count(x, 2) = y[3]",
        "count_leq(x, 1, y[1]) /\\ count_gt(y, x[1], 2)",
        "cumulative(array1d(x), y, [1, 2, 2], 3)",
        "disjunctive(array1d(x), y) /\\ disjunctive_strict(y, array1d(x))",
        "value_precede(1, 0, x) /\\ value_precede_chain([2, 0, 1], y)",
        "max(x) = y[x[0]] + min(y) /\\ pow(x[1], y[1]) div (x[2] - 1) < 2",
        "[| 1, 2, 0 | 2, 0, 1 |][x[0], y[1]] = x[y[2]] mod 2",
    ] {
        let model = format!(
            "include \"globals.mzn\"; array[0..2] of var 0..3: x; array[1..3] of var 0..2: y;
             constraint {constraint};"
        );
        assert_eq!(driver.all(&[], &model), driver.all(&["-G", "std"], &model), "{constraint}");
    }
}

#[test]
fn our_set_library_means_what_the_standard_library_does() {
    let Some(driver) = Driver::find("the comparison of the set libraries") else { return };
    for constraint in [
        r"int_set_channel(x, s)
          /\ link_set_to_booleans(t[1], array1d(0..2, [x[i] = 1 | i in 0..2]))",
        r"inverse_set(s, array1d(0..2, [{1}, t[1], t[2]])) /\ sum(x) = 0",
        r"range(x, s[1], t[1]) /\ roots(x, s[2], t[2])",
        r"partition_set(s, 0..2) /\ all_disjoint(t) /\ sum_set([0, 2], [2, -1], s[1], x[0])
          /\ x[1] = min(s[2]) /\ x[2] = max(t[1])",
        r"(min(s[1]) = 2 \/ max(s[2]) < 1) /\ array_union(s) = array_intersect(t)
          /\ value_precede(2, 0, t) /\ sum(x) = 0",
        r"at_most1(s ++ t) /\ not disjoint(s[1], t[2]) /\ s[x[0]] < t[1] /\ x[1] + x[2] = 0",
    ] {
        let model = format!(
            "include \"globals.mzn\"; array[0..2] of var 0..2: x;
             array[1..2] of var set of 0..2: s; array[1..2] of var set of 0..2: t;
             constraint {constraint};"
        );
        assert_eq!(driver.all(&[], &model), driver.all(&["-G", "std"], &model), "{constraint}");
    }
}
