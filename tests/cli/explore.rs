//! `--explore` writes a page, and leaves the answer as it is.

use crate::{valenz, valenz_fed};

#[test]
fn flatzinc_arrays_are_named_by_their_indices() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("tree.html");
    let model = "var bool: p; var bool: q;
        array [1..2] of var bool: b :: output_array([0..0, 3..4]) = [p, q];
        constraint bool_not(p, q); solve satisfy;";
    let explored = valenz_fed(&["fzn", "-a", "--explore", file.to_str().unwrap(), "-"], model);
    assert_eq!(explored.stdout, valenz_fed(&["fzn", "-a", "-"], model).stdout);
    let page = std::fs::read_to_string(file).unwrap();
    assert!(page.contains(r#""names":["b[0, 3]","b[0, 4]"]"#) && page.contains(r#""kinds":"css""#));
    assert!(page.contains("b[0, 3] = false"));
}

#[test]
fn cdg_roles_are_named_after_their_words() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("tree.html");
    let arguments = ["cdg", "-g", "g2a", "V NP PP", "--explore", file.to_str().unwrap()];
    assert_eq!(valenz(&arguments).stdout, valenz(&arguments[..4]).stdout);
    let page = std::fs::read_to_string(&file).unwrap();
    assert!(page.contains("3 PP: governor = ") && page.contains(r#""complete":true"#));
}
