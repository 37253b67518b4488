//! The built-ins on integers, against enumeration.

use crate::enumeration::Arg::{self, Array, Const, ConstSet, Int};
use crate::enumeration::{RELATIONS, at, check, dot};
use crate::solutions;

const SMALL: Arg = Int(-3, 3);

#[test]
fn comparisons() {
    for (name, relation) in RELATIONS {
        check(&format!("int_{name}"), &[SMALL; 2], |v| relation(v[0][0], v[1][0]));
        for length in [0, 1, 2, 3] {
            let sum = [Array(length, &Const(-2, 2)), Array(length, &SMALL), Const(-3, 3)];
            check(&format!("int_lin_{name}"), &sum, |v| relation(dot(&v[0], &v[1]), v[2][0]));
        }
    }
    let sum = [Array(3, &Const(-2, 2)), Array(3, &SMALL), Const(-3, 3)];
    check("int_lin_eq :: domain", &sum, |v| dot(&v[0], &v[1]) == v[2][0]);
    check("int_ge", &[SMALL; 2], |v| v[0] >= v[1]);
    check("int_gt", &[SMALL; 2], |v| v[0] > v[1]);
    check("set_in", &[SMALL, ConstSet(-2, 4)], |v| v[1].contains(&v[0][0]));
}

#[test]
fn arithmetic() {
    type Operation = fn(i64, i64) -> Option<i64>;
    let power: Operation =
        |x, y| if y < 0 { 1_i64.checked_div(x.pow(-y as u32)) } else { Some(x.pow(y as u32)) };
    let all: [(&str, Operation); 8] = [
        ("int_plus", i64::checked_add),
        ("int_times", i64::checked_mul),
        ("int_div", i64::checked_div),
        ("int_mod", i64::checked_rem),
        ("int_max", |x, y| Some(x.max(y))),
        ("int_min", |x, y| Some(x.min(y))),
        ("int_pow", power),
        ("int_pow_fixed", power),
    ];
    for (name, operation) in all {
        check(name, &[Int(-5, 5), SMALL, Int(-4, 4)], |v| {
            operation(v[0][0], v[1][0]) == Some(v[2][0])
        });
    }
    check("int_abs", &[SMALL; 2], |v| v[0][0].abs() == v[1][0]);
}

#[test]
fn arrays() {
    for length in [0, 1, 3] {
        let array = Array(length, &Int(-1, 1));
        check("array_int_maximum", &[SMALL, array], |v| v[1].iter().max() == v[0].first());
        check("array_int_minimum", &[SMALL, array], |v| v[1].iter().min() == v[0].first());
        for (name, array) in
            [("array_int_element", Array(length, &Const(-2, 2))), ("array_var_int_element", array)]
        {
            check(name, &[Int(0, 4), array, Int(-2, 1)], |v| at(&v[1], v[0][0]) == Some(v[2][0]));
        }
    }
}

#[test]
fn the_indicators_of_one_variable_agree() {
    let found = solutions(
        "var 1..3: x :: output_var; var bool: a :: output_var; var bool: b :: output_var;
         var bool: c :: output_var; var bool: d;
         constraint int_eq_reif(x, 1, a); constraint int_ne_reif(1, x, b);
         constraint int_eq_reif(x, 7, c); constraint int_ne_reif(x, 3, d); constraint bool_eq(d, true);
         solve :: int_search([x], input_order, indomain_min) satisfy;",
    );
    assert_eq!(
        found,
        ["x = 1; a = true; b = false; c = false;", "x = 2; a = false; b = true; c = false;"]
    );
}

#[test]
fn a_shifted_operand_keeps_its_domain() {
    let found = solutions(
        "var 1..4: x :: output_var; var 3..4: y; var 4..4: z;
         constraint int_lin_eq([1, -1], [x, y], -1); constraint fzn_all_different_int([y, z]);
         solve satisfy;",
    );
    assert_eq!(found, ["x = 2;"]);
}
