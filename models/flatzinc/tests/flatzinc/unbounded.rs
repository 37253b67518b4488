//! Integers without bounds get the right answer or a range error, never a wrong verdict.

use valenz_flatzinc::Ending;
use valenz_solver::Stop;

use crate::{run, solutions};

/// A model on the unbounded `x`, which is shown, `y` and `z`, and the Boolean `b`.
fn on_integers(constraints: &[&str], goal: &str) -> String {
    let constraints: String = constraints.iter().map(|it| format!("constraint {it};\n")).collect();
    format!(
        "var int: x :: output_var; var int: y; var int: z; var bool: b;\n{constraints}solve {goal};"
    )
}

#[test]
fn bounds_are_inferred() {
    let all = |constraints| solutions(&on_integers(constraints, "satisfy"));
    assert_eq!(all(&["int_eq(x, y)", "int_eq(y, 3000000000)"]), ["x = 3000000000;"]);
    assert_eq!(
        all(&["int_times(y, y, x)", "int_eq(y, -2000000000)"]),
        ["x = 4000000000000000000;"]
    );
    assert_eq!(all(&["int_times(x, x, 49)"]), ["x = -7;", "x = 7;"]);
    assert_eq!(all(&["int_times(x, y, 6)", "int_lt(y, x)", "int_lt(0, y)"]), ["x = 3;", "x = 6;"]);
    assert!(all(&["int_times(x, x, 2)"]).is_empty());
}

#[test]
fn linear_constraints_need_no_bounds() {
    let all = |constraints| solutions(&on_integers(constraints, "satisfy"));
    assert!(all(&["int_lt(x, y)", "int_lt(y, z)", "int_lt(z, x)"]).is_empty());
    assert!(all(&["int_lin_eq([2, -2], [x, y], 1)"]).is_empty());
    assert_eq!(all(&["int_eq_reif(x, 5, b)", "int_ne_reif(x, 8, b)"]), ["x = 5;", "x = 8;"]);
    assert_eq!(run(&on_integers(&["int_lt(y, x)"], "satisfy"), |_| {}).1, Ending::Enough);
}

#[test]
fn an_optimum_is_proved() {
    let best = |constraints: &[&str], goal| run(&on_integers(constraints, goal), |_| {}).0;
    let optimum = |x: i64| format!("x = {x};\n----------\n==========\n");
    assert_eq!(best(&["int_le(5, y)", "int_lt(y, x)"], "minimize x"), optimum(6));
    let thirds = ["int_lin_eq([1, -3], [x, y], 1)", "int_le(0, y)", "int_le(y, 1000000000000)"];
    assert_eq!(best(&thirds, "maximize x"), optimum(3_000_000_000_001));
    assert_eq!(best(&["int_le(3, y)", "int_times(y, y, x)"], "minimize x"), optimum(9));
    assert_eq!(best(&["int_le_reif(x, 4, b)", "int_ne_reif(x, 9, b)"], "maximize x"), optimum(9));
}

#[test]
fn what_lies_beyond_the_range_is_a_range_error() {
    let cases: [(&[&str], &str); 6] = [
        (&["int_eq(x, 9000000000000000000)"], "satisfy"),
        (&["int_times(y, y, x)", "int_eq(y, 3000000000)"], "satisfy"),
        (&["int_div(x, 4000000000, y)", "int_le(4000000000, y)"], "satisfy"),
        (&["int_pow(2, 70, x)"], "satisfy"),
        (&["int_le(0, x)"], "maximize x"),
        (&["int_times(y, y, z)", "int_eq(x, y)", "int_le(2147483640, x)"], "maximize x"),
    ];
    for (constraints, goal) in cases {
        let (output, ending) = run(&on_integers(constraints, goal), |_| {});
        assert_eq!(ending, Ending::Stopped(Stop::Overflow), "{constraints:?}");
        assert!(!output.contains("UNSAT") && !output.contains("=========="), "{output}");
    }
}

#[test]
fn solutions_beyond_the_range_are_not_passed_over_in_silence() {
    let text = on_integers(&["set_in(x, {1, 3000000000})", "int_times(x, x, y)"], "satisfy");
    let (output, ending) = run(&text, |options| options.all = true);
    assert_eq!((&*output, ending), ("x = 1;\n----------\n", Ending::Stopped(Stop::Overflow)));
}
