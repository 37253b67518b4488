//! `valenz scope`

use serde_json::{Value, json};

use crate::{valenz, valenz_fed};

const EVERY_MAN: &str = "examples/scope/every-man.clls";

/// The exit status and the JSON results for `input`.
fn scope(options: &[&str], input: &str) -> (i32, Vec<Value>) {
    let run = valenz_fed(&[&["scope", "--format", "json"], options].concat(), input);
    (run.status, run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect())
}

/// A graph with `size`! readings.
fn star(size: usize) -> String {
    let rays = (0..size).map(|i| format!("label(x{i} f{i}(h{i})) dom(h{i} y) "));
    format!("[{} label(y a)]", rays.collect::<String>())
}

#[test]
fn the_papers_sentences_fail_only_under_the_four_way_disjunction() {
    for (file, count) in [("researchers-3", 5), ("researchers-5", 42), ("mother-7", 168)] {
        let file = format!("examples/scope/{file}.clls");
        let solve = |option: &str| {
            let (status, mut results) = scope(&[&file, option], "");
            let mut readings: Vec<String> =
                serde_json::from_value(results[0]["readings"].take()).unwrap();
            readings.sort();
            assert_eq!((status, readings.len()), (0, count));
            assert_eq!(results[0]["count"], count.to_string());
            (readings, results[0]["failures"].as_u64().unwrap())
        };
        let chart = solve("--solver=chart");
        assert_eq!(solve("--solver=sets"), chart);
        assert_eq!(solve("--disjunctions=two-way"), chart);
        let (readings, failures) = solve("--disjunctions=four-way");
        assert!(readings == chart.0 && failures > 0);
    }
}

#[test]
fn text_has_a_term_per_line_and_a_summary() {
    let run = valenz(&["scope", EVERY_MAN]);
    let terms = "every(man,a(woman,love))\na(woman,every(man,love))";
    assert_eq!(run.stdout, format!("{terms}\n% {EVERY_MAN}:3: 2 readings\n"));
    let run = valenz(&["scope", EVERY_MAN, "--add", "dom(a every)"]);
    assert!(run.stdout.ends_with(": 1 reading, 0 choice points, 0 failures\n"), "{}", run.stdout);
    let run = valenz(&["scope", EVERY_MAN, "--add", "dom(a evry)"]);
    assert!(run.status == 2 && run.stderr.contains("unknown node `evry`"), "{}", run.stderr);
}

#[test]
fn mrs_is_read_in_both_formats_and_written_as_a_graph() {
    let graph = valenz(&["scope", "examples/scope/dog.mrs", "--format", "clls"]).stdout;
    let (status, results) =
        scope(&["examples/scope/dog.mrs", "examples/scope/dog.mrs.pl", "-"], &graph);
    assert_eq!((status, results.len(), &results[0]["count"]), (0, 3, &json!("6")));
    assert!(results.iter().all(|result| result["readings"] == results[0]["readings"]));
    let picture = valenz(&["scope", "examples/scope/dog.mrs", "--format", "svg"]).stdout;
    assert!(picture.starts_with("<svg") && picture.contains(">_dog_n_1<"));
}

#[test]
fn unsolvable_unsupported_and_malformed_are_three_answers() {
    let sisters = "[label(x f(l r)) label(y a) dom(l y) dom(r y)]\n";
    let not_normal = "[label(x f(h)) label(y a) dom(x y)]\n";
    for solver in ["chart", "sets"] {
        let (status, results) = scope(&["-", "--solver", solver], sisters);
        assert_eq!((status, &results[0]["count"]), (1, &json!("0")));
        assert_eq!(results[0]["nodes"], json!(["l", "r", "x", "y"]));
    }
    let batch = format!("{sisters}{not_normal}[label(x\n[label(x a)]");
    let (status, results) = scope(&["-", "no-such-file.clls", "--solver", "chart"], &batch);
    let verdicts: Vec<_> =
        results.iter().map(|result| result["status"].as_str().unwrap()).collect();
    assert_eq!(verdicts, ["unsolvable", "unsupported", "malformed", "solved", "malformed"]);
    assert_eq!((status, &results[1]["count"]), (2, &Value::Null));
    let (status, results) = scope(&["-"], not_normal);
    assert_eq!((status, &results[0]["readings"]), (0, &json!(["f(a)"])));
    assert_eq!(scope(&["-"], "% nothing").0, 2);
}

#[test]
fn billions_of_readings_are_counted_or_begun() {
    let (_, results) = scope(&["-", "--count"], &star(14));
    assert_eq!((&results[0]["count"], results[0].get("readings")), (&json!("87178291200"), None));
    let run = valenz_fed(&["scope", "-"], star(14));
    assert_eq!((run.status, run.stdout.lines().count()), (0, 1001));
    assert!(run.stdout.contains("87178291200 readings; stopped after 1000, use --max N or --all"));
    let (status, results) = scope(&["-", "--solver", "sets", "--max", "3"], &star(14));
    assert_eq!(
        (status, &results[0]["count"], &results[0]["complete"]),
        (0, &json!("3"), &json!(false))
    );
}

#[test]
fn a_limit_cuts_one_input_short_and_the_next_goes_on() {
    for options in [&["--solver=sets"][..], &["--solver=chart"], &["--count"]] {
        let options = [&["-", EVERY_MAN, "--node-limit", "50"], options].concat();
        let (status, results) = scope(&options, &star(14));
        assert_eq!((status, &results[0]["status"]), (3, &json!("cut_short")));
        assert_eq!(results[1]["count"], "2");
    }
}

#[test]
fn a_file_is_read_as_an_editor_saved_it() {
    let text = "\u{feff}% Tür\r\n[label(x\u{a0}'Tu\u{308}r')]";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.into(), utf16] {
        assert!(valenz_fed(&["scope", "-"], bytes).stdout.starts_with("Tür\n"));
    }
}

#[test]
fn the_search_tree_is_shown_in_the_graphs_names() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("tree.html");
    let (status, results) = scope(&[EVERY_MAN, "--explore", page.to_str().unwrap()], "");
    assert_eq!((status, &results[0]["choice_points"]), (0, &json!(1)));
    let page = std::fs::read_to_string(page).unwrap();
    assert!(page.contains("(top) = every") && page.contains("a(woman,every(man,love))"));
}
