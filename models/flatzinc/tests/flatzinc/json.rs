//! FlatZinc as JSON means what it does as text.

use crate::{model, run};

const JSON: &str = r#"{
  "solve": {"method": "maximize", "objective": "total", "ann": [
    {"id": "restart_geometric", "args": [1.5, 100]},
    {"id": "int_search", "args": ["xs", "input_order", "indomain_max", "complete"]}]},
  "variables": {
    "y": {"type": "int", "domain": [[1, 2], [5, 5]]},
    "x": {"type": "int", "domain": [[1, 5]]},
    "same": {"type": "int", "domain": [[1, 4]], "rhs": "x"},
    "total": {"type": "int", "introduced": true},
    "b": {"type": "bool", "defined": true},
    "s": {"type": "set of int", "domain": [[1, 3]]}
  },
  "arrays": {"xs": {"a": ["x", "y", 3]}},
  "constraints": [
    {"id": "fzn_all_different_int", "args": ["xs"], "ann": ["domain", {"id": "name", "args": [{"string": "é\"" }]}]},
    {"id": "int_lin_eq", "args": [[1, -1, -1], ["y", "x", "total"], 0], "defines": "total"},
    {"id": "int_le", "args": [-9223372036854775808, "x"]},
    {"id": "set_eq", "args": ["s", {"set": [[1, 1], [3, 3]]}]},
    {"id": "set_in_reif", "args": ["x", "s", "b"]},
    {"id": "bool_le", "args": [false, "b"]}
  ],
  "output": ["xs", "b", "s"],
  "version": "1.0"
}"#;

const TEXT: &str = "var {1, 2, 5}: y; var 1..5: x; var 1..4: same = x; var int: total;
    array [1..3] of var int: xs :: output_array([1..3]) = [x, y, 3];
    var bool: b :: output_var; var set of 1..3: s :: output_var;
    constraint fzn_all_different_int(xs) :: domain;
    constraint int_lin_eq([1, -1, -1], [y, x, total], 0);
    constraint int_le(-9223372036854775808, x);
    constraint set_eq(s, {1, 3});
    constraint set_in_reif(x, s, b);
    solve :: restart_geometric(1.5, 100) :: int_search(xs, input_order, indomain_max, complete)
        maximize total;";

#[test]
fn both_forms_give_the_same_search() {
    let [json, text] = [JSON, TEXT].map(|it| run(it, |options| options.all = true).0);
    assert_eq!(json, text);
    assert!(
        json.starts_with("xs = array1d(1..3, [4, 5, 3]);\nb = false;\ns = {1, 3};\n"),
        "{json}"
    );
    assert!(json.ends_with("[1, 5, 3]);\nb = true;\ns = {1, 3};\n----------\n==========\n"));
}

#[test]
fn mistakes_have_their_line() {
    let deep = "[".repeat(10_000) + &"]".repeat(10_000);
    for (right, wrong, line, cause) in [
        (r#""maximize""#, r#""best""#, 2, "expected `satisfy`"),
        ("[5, 5]", "[5]", 6, "invalid length 1"),
        (r#""bool""#, r#""float""#, 10, "floats are not supported, and `b`"),
        (r#""bool""#, r#""boolean""#, 10, "unknown type `boolean`"),
        (r#"{"xs": {"#, r#"{"x": {"#, 13, "`x` is declared twice"),
        (r#""y", 3]"#, r#""z", 3]"#, 13, "unknown name `z`"),
        (r#""set_eq""#, r#""set_same""#, 18, "unknown constraint `set_same`"),
        (r#""args": [false"#, r#""arguments": [false"#, 20, "missing field `args`"),
        ("[false,", "[null,", 20, "expected a number"),
        ("false,", &format!("{deep},"), 20, "recursion limit"),
        (r#""version""#, "é", 23, "key must be a string"),
    ] {
        let error = model(&JSON.replacen(right, wrong, 1)).err().expect(cause);
        assert!(error.line() == Some(line) && error.message().contains(cause), "{error}");
    }
    for (end, _) in JSON.char_indices() {
        assert!(model(&JSON[..end]).is_err(), "{end}");
    }
}
