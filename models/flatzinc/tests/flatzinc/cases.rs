//! Small inputs that trip up other solvers.

use valenz_flatzinc::Ending;

use crate::{run, solutions};

fn sorted(text: &str) -> Vec<String> {
    let mut found = solutions(text);
    found.sort();
    found
}

#[test]
fn sets_are_ordered_as_sorted_lists() {
    let found =
        sorted("var set of 1..3: s :: output_var; constraint set_lt(s, {2}); solve satisfy;");
    assert_eq!(found, ["s = 1..2;", "s = 1..3;", "s = {1, 3};", "s = {1};", "s = {};"]);
}

#[test]
fn an_empty_range_is_the_empty_set() {
    let found =
        solutions("var set of 1..2: s :: output_var; constraint set_eq(s, 1..0); solve satisfy;");
    assert_eq!(found, ["s = {};"]);
}

#[test]
fn a_symmetric_difference_may_be_a_constant() {
    let text = "var set of 1..2: a :: output_var; var set of 1..2: b :: output_var;
                constraint set_symdiff(a, b, {1}); solve satisfy;";
    assert_eq!(solutions(text).len(), 4);
}

#[test]
fn division_rounds_towards_zero() {
    let found = sorted(
        "var -2..2: d :: output_var; var int: q :: output_var; var int: r :: output_var;
         constraint int_div(-7, d, q); constraint int_mod(-7, d, r); solve satisfy;",
    );
    let expected = [(-1, 7, 0), (-2, 3, -1), (1, -7, 0), (2, -3, -1)];
    assert_eq!(found, expected.map(|(d, q, r)| format!("d = {d}; q = {q}; r = {r};")));
}

#[test]
fn a_remainder_is_not_its_divisor() {
    let text = "var -3..3: x; var -3..3: y; constraint int_mod(x, y, y); solve satisfy;";
    assert!(solutions(text).is_empty());
}

#[test]
fn large_factors_do_not_overflow() {
    let at_least = |bound: i64| {
        solutions(&format!(
            "var 1..3: x :: output_var; constraint int_lin_le([-1000000000], [x], -{bound}); solve satisfy;"
        ))
    };
    assert!(at_least(3_000_000_001).is_empty());
    assert_eq!(at_least(3_000_000_000), ["x = 3;"]);
}

#[test]
fn each_solution_is_reported_once() {
    for search in ["", ":: int_search([h, x], input_order, indomain_max, complete)"] {
        let text = format!(
            "var 1..2: x :: output_var; var 1..3: h :: var_is_introduced;
             constraint int_le(x, h); solve {search} satisfy;"
        );
        assert_eq!(sorted(&text), ["x = 1;", "x = 2;"]);
    }
}

#[test]
fn the_annotation_is_followed_on_hidden_variables_too() {
    let text = "var 1..3: x :: output_var; var bool: p; var bool: q;
                constraint int_le_reif(x, 1, p); constraint bool_not(p, q);
                solve :: bool_search([q], input_order, indomain_max, complete) satisfy;";
    assert_eq!(solutions(text), ["x = 2;", "x = 3;", "x = 1;"]);
}

#[test]
fn statistics_come_in_closed_blocks_and_never_fall() {
    let text = "var 1..5: x :: output_var;
                solve :: int_search([x], input_order, indomain_min, complete) maximize x;";
    let (output, _) = run(text, |options| (options.all, options.statistics) = (true, true));
    assert!(output.ends_with("%%%mzn-stat-end\n"));
    let blocks: Vec<_> = output.split_terminator("%%%mzn-stat-end\n").collect();
    assert_eq!(blocks.len(), 6);
    assert!(blocks[5].starts_with("==========\n%%%mzn-stat: "));
    for name in ["nodes", "failures", "solutions", "propagations", "objective", "solveTime"] {
        let prefix = format!("%%%mzn-stat: {name}=");
        let figure =
            |block: &&str| block.lines().find_map(|line| line.strip_prefix(&prefix)?.parse().ok());
        let figures: Vec<f64> = blocks.iter().map(|block| figure(block).expect(name)).collect();
        assert!(figures.is_sorted(), "{name}: {figures:?}");
    }
}

#[test]
fn a_sum_of_booleans_may_hold_constants_and_equal_a_variable() {
    let text = "var bool: p :: output_var; var 0..9: s :: output_var;
                constraint bool_lin_eq([4, 1], [p, true], s); solve satisfy;";
    assert_eq!(sorted(text), ["p = false; s = 1;", "p = true; s = 5;"]);
}

#[test]
fn a_constant_objective_has_one_optimum() {
    assert_eq!(solutions("var 1..3: x :: output_var; solve minimize 7;"), ["x = 1;"]);
}

#[test]
fn defined_and_unconstrained_variables_get_all_their_values() {
    let text = "var 1..5: x :: output_var; var 4..6: y :: is_defined_var;
                constraint int_lin_eq([2, -1], [x, y], 0) :: defines_var(y); solve satisfy;";
    assert_eq!(sorted(text), ["x = 2;", "x = 3;"]);
    let text = "var bool: p :: output_var; var bool: q :: output_var;
                constraint bool_clause([p], [p]); solve satisfy;";
    assert_eq!(solutions(text).len(), 4);
}

#[test]
fn the_flags_choose_what_is_reported() {
    let goal = |goal: &str| {
        format!(
            "var 1..3: x :: output_var; solve :: int_search([x], input_order, indomain_min) {goal};"
        )
    };
    let (satisfy, maximize) = (goal("satisfy"), goal("maximize x"));
    let shown =
        |xs: &[i64]| xs.iter().map(|x| format!("x = {x};\n----------\n")).collect::<String>();
    let complete = |xs: &[i64]| (shown(xs) + "==========\n", Ending::Complete);
    assert_eq!(run(&satisfy, |_| {}), (shown(&[1]), Ending::Enough));
    assert_eq!(run(&satisfy, |options| options.count = Some(2)), (shown(&[1, 2]), Ending::Enough));
    assert_eq!(run(&satisfy, |options| options.count = Some(4)), complete(&[1, 2, 3]));
    assert_eq!(run(&maximize, |_| {}), complete(&[3]));
    assert_eq!(run(&maximize, |options| options.intermediate = true), complete(&[1, 2, 3]));
    assert_eq!(run(&maximize, |options| options.free = true), complete(&[3]));
    assert_eq!(run(&maximize, |options| options.threads = 2), complete(&[3]));
}

#[test]
fn every_form_of_the_syntax_is_read() {
    let text = r#"
        % A comment; with a semicolon.
        predicate mine(array [int] of var int: xs, var 1..2: y);
        int: ten = 0xA; float: unused = -1.5e+3; set of int: none = {};
        array [1..2] of int: pair = [0o7, -2,];
        var {7, 9}: x :: output_var :: mzn_path("a \" ; b") :: nested([a(1.0), "c"]);
        var 0..8: y :: output_var = x;
        var set of 1..2: s :: output_var = {2};
        array [1..4] of var int: grid :: output_array([0..1, 1..2]) = [x, ten, pair[2], y];
        array [1..0] of var bool: empty :: output_array([1..0]) = [];
        array [1..1] of var 5..5: unlisted :: output_array([1..1]);
        constraint int_le(pair[1], x) :: "a name" :: bounds;
        solve satisfy;"#;
    let expected = "x = 7; y = 7; s = {2}; grid = array2d(0..1, 1..2, [7, 10, -2, 7]); \
                    empty = array1d(1..0, []); unlisted = array1d(1..1, [5]);";
    assert_eq!(solutions(text), [expected]);
}

#[test]
fn an_empty_domain_has_no_solution() {
    for declaration in ["var 1..0: x;", "var 1..2: x = 3;", "array [1..1] of var 1..2: x = [3];"] {
        assert!(solutions(&format!("{declaration} solve satisfy;")).is_empty());
    }
}
