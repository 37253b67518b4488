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

#[test]
fn powers_need_no_bounds_on_their_operands() {
    let all = |constraints| solutions(&on_integers(constraints, "satisfy"));
    assert_eq!(all(&["int_pow(y, x, 16)"]).len(), 3);
    assert_eq!(all(&["int_pow(x, y, -27)"]), ["x = -27;", "x = -3;"]);
    assert_eq!(all(&["int_pow(y, x, z)", "set_in(y, {-2, 2})", "set_in(z, 1..9)"]).len(), 4);
    assert!(all(&["int_pow(y, x, z)", "set_in(y, 0..1)", "set_in(z, {-1, 2})"]).is_empty());
}

#[test]
fn constraints_on_sets_need_no_bounds_on_their_integers() {
    let all = |constraints| {
        let text = format!("var set of 1..3: s;\n{}", on_integers(constraints, "satisfy"));
        let mut found = solutions(&text);
        found.sort();
        found
    };
    let sums = all(&["fzn_sum_set([1, 2, 3], [70, 80, -90], s, x)", "set_card(s, 2)"]);
    assert_eq!(sums, ["x = -10;", "x = -20;", "x = 150;"]);
    assert_eq!(all(&["valenz_range([x, y], 1, 1..2, {4, 7})"]), ["x = 4;", "x = 7;"]);
    assert_eq!(all(&["valenz_range([x, y, z], 1, s, {4, 7})", "set_card(s, 3)"]).len(), 2);
    assert_eq!(all(&["valenz_roots([x, y], 1, {1}, {4, 7})"]), ["x = 4;", "x = 7;"]);
    assert!(all(&["valenz_roots([x, y], 1, {1}, {4, 7})", "int_eq(x, y)"]).is_empty());
}

#[test]
fn the_elements_of_sets_are_inferred() {
    let count = |constraints: &[&str]| {
        let sets = "var set of 1..2: a; var set of 2..3: b; var set of int: c; \
                    var set of int: d :: output_var;";
        let constraints: String =
            constraints.iter().map(|it| format!("constraint {it};")).collect();
        solutions(&format!("{sets} var 1..2: i; {constraints} solve satisfy;")).len()
    };
    assert_eq!(count(&["set_symdiff(a, b, d)"]), 8);
    assert_eq!(count(&["set_symdiff(a, d, b)"]), 8);
    assert_eq!(count(&["set_subset(d, c)", "set_union(a, b, c)"]), 8);
    assert_eq!(count(&["set_superset(c, d)", "set_intersect(a, b, c)"]), 2);
    assert_eq!(count(&["set_diff(d, a, {5})"]), 4);
    assert_eq!(count(&["set_union(c, d, {1, 9})"]), 4);
    assert_eq!(count(&["array_var_set_element(i, [a, {7}], d)"]), 5);
    assert_eq!(count(&["fzn_partition_set([c, d], 1..3)"]), 8);
    assert_eq!(count(&["valenz_range([i, 6], 1, a, d)"]), 6);
}

/// With the least and the greatest 64-bit integer in each place, a model is solved or refused.
#[test]
fn extreme_literals_overflow_nothing() {
    let calls = [
        "int_lin_eq([#, #], [x, y], #)",
        "int_lin_le([#], [x], #); constraint set_card(s, x)",
        "int_lin_ne([#, #], [x, #], #)",
        "int_eq_reif(x, #, b); constraint int_ne_reif(x, #, c)",
        "int_lt(#, y); constraint int_plus(x, #, y)",
        "int_pow(#, #, y); constraint int_div(y, #, x); constraint int_mod(#, y, x)",
        "int_lin_eq([1, -1], [x, z], #); constraint fzn_all_different_int([z, y])",
        "array_int_element(x, [#, #], y)",
        "set_in(#, s); constraint set_in(y, #..#)",
        "set_in_reif(#, s, b); constraint set_card(s, #)",
        "fzn_sum_set([#, 2], [#, #], s, y)",
        "fzn_sum_set([1, 2], [3, 4], s, #)",
        "valenz_table_int([x, y], [#, #, #, 1])",
        "valenz_regular([x], #..#, [#], #, {#})",
        "fzn_global_cardinality_low_up([x, y], [#], [#], [#])",
        "fzn_global_cardinality([x], [#], [y])",
        "fzn_value_precede_int(#, #, [x, y]); constraint fzn_value_precede_set(#, #, [s])",
        "valenz_range([x], #, s, s); constraint valenz_set_link(s, [#], [b])",
    ];
    for call in calls {
        let places = call.matches('#').count();
        for (place, extreme) in (0..=places).flat_map(|k| [(k, i64::MIN), (k, i64::MAX)]) {
            let literal = |k| if k == place || place == places { extreme } else { 1 }.to_string();
            let call =
                (0..places).fold(call.to_owned(), |call, k| call.replacen('#', &literal(k), 1));
            let text = format!(
                "var 0..3: x :: output_var; var int: y; var -9..9: z; var bool: b; var bool: c;
                 var set of 1..2: s; constraint {call}; solve satisfy;"
            );
            match crate::model(&text) {
                Ok(_) => assert!(!run(&text, |_| {}).0.is_empty()),
                Err(error) => assert_eq!(error.line(), Some(2), "{error}"),
            }
        }
    }
    let least = "var 0..3: x :: output_var;
        constraint int_lin_eq([-4611686018427387904], [x], -9223372036854775808); solve satisfy;";
    assert_eq!(solutions(least), ["x = 2;"]);
}
