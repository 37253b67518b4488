//! The built-ins on Booleans, against enumeration.

use crate::enumeration::Arg::{Array, Bool, Const, ConstBool, Int};
use crate::enumeration::{RELATIONS, Relation, at, check, dot};

#[test]
fn comparisons() {
    for (name, relation) in RELATIONS {
        check(&format!("bool_{name}"), &[Bool; 2], |v| relation(v[0][0], v[1][0]));
        let sum = [Array(3, &Const(-3, 3)), Array(3, &Bool), Int(-2, 3)];
        check(&format!("bool_lin_{name}"), &sum, |v| relation(dot(&v[0], &v[1]), v[2][0]));
    }
    check("bool_not", &[Bool; 2], |v| v[0] != v[1]);
    check("bool2int", &[Bool, Int(-1, 2)], |v| v[0] == v[1]);
}

#[test]
fn connectives() {
    let all: [(&str, Relation); 3] = [
        ("bool_and", |a, b| a & b == 1),
        ("bool_or", |a, b| a | b == 1),
        ("bool_xor", |a, b| a != b),
    ];
    for (name, connective) in all {
        check(name, &[Bool; 2], |v| connective(v[0][0], v[1][0]));
        check(name, &[Bool; 3], |v| connective(v[0][0], v[1][0]) == (v[2] == [1]));
    }
}

#[test]
fn arrays() {
    for length in [0, 1, 3] {
        let array = Array(length, &Bool);
        check("array_bool_and", &[array], |v| !v[0].contains(&0));
        check("array_bool_or", &[array], |v| v[0].contains(&1));
        check("array_bool_and", &[array, Bool], |v| v[0].contains(&0) == (v[1] == [0]));
        check("array_bool_or", &[array, Bool], |v| v[0].contains(&1) == (v[1] == [1]));
        check("array_bool_xor", &[array], |v| v[0].iter().sum::<i64>() % 2 == 1);
        check("bool_clause", &[array, array], |v| v[0].contains(&1) || v[1].contains(&0));
        for (name, kind) in [("array_bool_element", &ConstBool), ("array_var_bool_element", &Bool)]
        {
            check(name, &[Int(0, 4), Array(length, kind), Bool], |v| {
                at(&v[1], v[0][0]) == Some(v[2][0])
            });
        }
    }
}
