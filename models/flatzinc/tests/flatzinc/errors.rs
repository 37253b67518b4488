//! Bad input is refused with its line and its cause.

use crate::{model, run};

#[test]
fn mistakes_are_named() {
    let deep = format!("solve :: a({}) satisfy;", "[".repeat(100_000));
    for (item, cause) in [
        ("constraint int_lesser(x, 1);", "unknown constraint `int_lesser`"),
        ("constraint int_le(x);", "`int_le` takes 2 arguments, not 1"),
        ("constraint int_le_reif();", "`int_le_reif` takes 3 arguments, not 0"),
        ("constraint int_le(x, y);", "unknown name `y`"),
        ("constraint int_le(x, {1});", "in `int_le`: expected an integer, found a set"),
        ("constraint bool_eq(x, true);", "expected a Boolean, found the integer variable `x`"),
        ("constraint int_lin_le([1, 2], [x], 0);", "of one length, not 2 and 1"),
        ("constraint int_le(x 1);", "expected `,` or `)`"),
        ("constraint int_le(x, 99999999999999999999);", "exceeds 64 bits"),
        ("constraint int_le(x, 9223372036854775808);", "exceeds 64 bits"),
        ("constraint int_le(x, -9223372036854775809);", "exceeds 64 bits"),
        ("constraint int_abs(x, -9223372036854775808);", "out of range"),
        ("constraint int_abs(x, 9000000000000000000);", "out of range"),
        ("constraint valenz_table_int([x, x], [1]);", "1 entries make no rows for 2 variables"),
        ("constraint valenz_regular([x], {}, [], 1, {1});", "the symbols must be a range"),
        ("constraint float_le(1.0, 2.0);", "floats are not supported, and `float_le`"),
        ("var 0.0..1.0: f;", "floats are not supported, and `f`"),
        ("var float: f;", "floats are not supported, and `f`"),
        ("var set of int: s; constraint set_card(s, x);", "the elements of `s` must lie within"),
        ("var bool: x;", "`x` is declared twice"),
        ("int: n;", "expected `=` and the value of `n`"),
        ("bool: b = 3;", "not of its type"),
        ("array [1..2] of int: a = [1];", "`a` must have 2 elements"),
        ("array [0..1] of int: a = [1, 2];", "must be `1..n`"),
        ("array [1..9999999999] of var bool: a;", "too long"),
        ("array [1..1] of var int: a :: output_array([1..2]) = [x];", "`output_array` must list"),
        ("array [1..1] of int: a = [1]; constraint int_le(a[2], x);", "`a` has no such element"),
        ("var bool: b :: note(\"open);", "no closing"),
        ("solve maximize {1};", "expected an integer"),
        ("solve satisfy; var bool: b;", "nothing may follow"),
        ("größe", "expected a declaration"),
        (&deep, "nested more than 100 deep"),
    ] {
        let goal = if item.starts_with("solve") { "" } else { "solve satisfy;" };
        let error = model(&format!("var 1..3: x;\n{item}\n{goal}")).err().expect(cause);
        assert!(error.message().contains(cause), "{error}");
        assert_eq!((error.file(), error.line()), (Some("test.fzn"), Some(2)), "{error}");
    }
}

#[test]
fn a_file_that_is_cut_off_is_refused() {
    let text = "array [1..2] of int: a = [1, -0x2];\nvar {1, 2}: x :: n(\"é\\\"\", 1.5e-3);\n\
                constraint int_lin_le(a, [x, 1], 0) :: domain;\nsolve minimize x;";
    assert!(model(text).is_ok());
    for (end, _) in text.char_indices() {
        assert!(model(&text[..end]).is_err(), "{end}");
    }
}

#[test]
fn an_unknown_annotation_is_a_warning() {
    let text = "var 1..3: x :: output_var; solve :: clever_search([x]) satisfy;";
    assert_eq!(model(text).unwrap().warnings(), ["the annotation `clever_search` is ignored"]);
    assert!(run(text, |_| {}).0.ends_with("----------\n"));
}
