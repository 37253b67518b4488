//! `valenz fzn`: flags, exit status, time limits and signals.

use std::fmt::Write;

use crate::{scratch_file, valenz, valenz_fed};

/// The shortest ruler with 14 marks: solutions come at once, and the proof takes days.
fn golomb_ruler() -> String {
    let (mut variables, mut constraints, mut gaps) = (String::new(), String::new(), Vec::new());
    for j in 0..14 {
        writeln!(variables, "var 0..200: m{j} :: output_var;").unwrap();
        for i in 0..j {
            writeln!(variables, "var 1..200: d{i}_{j};").unwrap();
            writeln!(constraints, "constraint int_plus(m{i}, d{i}_{j}, m{j});").unwrap();
            gaps.push(format!("d{i}_{j}"));
        }
    }
    let marks: Vec<_> = (0..14).map(|j| format!("m{j}")).collect();
    let (marks, gaps) = (marks.join(", "), gaps.join(", "));
    format!(
        "{variables}{constraints}constraint fzn_all_different_int([{gaps}]);
         solve :: int_search([{marks}], input_order, indomain_min, complete) minimize m13;"
    )
}

/// More pigeons than holes, told so weakly that no search ends.
fn pigeons() -> String {
    let variables = (0..30).map(|i| format!("var 1..29: p{i} :: output_var;\n"));
    let pairs =
        (0..30).flat_map(|j| (0..j).map(move |i| format!("constraint int_ne(p{i}, p{j});\n")));
    variables.chain(pairs).collect::<String>() + "solve satisfy;"
}

fn assert_best_so_far(output: &str) {
    assert!(output.contains("m13 = ") && !output.contains("====="), "{output}");
    assert!(output.contains("----------\n%%%mzn-stat: ") && output.ends_with("%%%mzn-stat-end\n"));
}

#[test]
fn every_standard_flag_is_taken() {
    let flags =
        ["fzn", "-a", "-i", "-f", "-n", "9", "-p", "2", "-r", "-7", "-t", "60000", "-s", "-v", "-"];
    let run = valenz_fed(&flags, "var 1..3: x :: output_var; solve satisfy;");
    assert_eq!((run.status, run.stdout.matches("----------\n").count()), (0, 3));
    assert!(run.stdout.contains("==========\n%%%mzn-stat: ") && run.stderr.contains("complete"));
}

#[test]
fn only_bad_input_is_a_failure() {
    let run = valenz_fed(&["fzn", "-"], "constraint int_lt(1, 0); solve satisfy;");
    assert_eq!((run.status, &*run.stdout), (0, "=====UNSATISFIABLE=====\n"));
    let (_file, path) = scratch_file(".fzn", "\nvar float: speed;\nsolve satisfy;");
    let run = valenz(&["fzn", &path]);
    assert_eq!((run.status, &*run.stdout), (2, ""));
    assert!(run.stderr.contains(&format!("{path}:2: floats are not supported")), "{}", run.stderr);
    let run = valenz_fed(&["fzn", "-"], "var int: x; constraint int_pow(2, 70, x); solve satisfy;");
    assert_eq!((run.status, &*run.stdout), (2, "=====UNKNOWN=====\n"));
    assert!(run.stderr.contains("out of range"), "{}", run.stderr);
}

#[test]
fn a_time_limit_leaves_the_best_solution() {
    assert_best_so_far(&valenz_fed(&["fzn", "-s", "-t", "2000", "-"], golomb_ruler()).stdout);
    let run = valenz_fed(&["fzn", "-t", "100", "-"], pigeons());
    assert_eq!((run.status, &*run.stdout), (0, "=====UNKNOWN=====\n"));
}

#[cfg(unix)]
#[test]
fn a_signal_leaves_the_best_solution() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let signalled = |signal: &str, model: String| {
        let (_file, path) = scratch_file(".fzn", model);
        let mut command = Command::new(env!("CARGO_BIN_EXE_valenz"));
        command.args(["fzn", "-s", "-v", "-t", "60000", &path]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut progress = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        assert!(progress.any(|line| line.contains("is read")));
        std::thread::sleep(std::time::Duration::from_millis(400));
        let kill = format!("kill -s {signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert!(progress.any(|line| line.contains("interrupted")));
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success());
        String::from_utf8(output.stdout).unwrap()
    };
    for signal in ["INT", "TERM"] {
        assert_best_so_far(&signalled(signal, golomb_ruler()));
        assert!(signalled(signal, pigeons()).starts_with("=====UNKNOWN=====\n%%%"));
    }
}
