//! `parse --require`, `--forbid` and `--explore`.

use crate::{scratch_file, valenz, valenz_fed};

const SENTENCE: &str = "John saw the man with the telescope on the hill";

fn parse(options: &[&str]) -> crate::Run {
    valenz(&[&["parse", "-g", "papers/english", "--format", "json", SENTENCE], options].concat())
}

#[test]
fn an_edge_and_its_absence_divide_the_readings() {
    let all = parse(&[]).objects()[0]["readings"].as_array().unwrap().clone();
    assert_eq!(all.len(), 5);
    // An edge, and the dependents and the head that it stands for.
    let cases: [(&str, &[usize], u64); 6] = [
        ("with<*<man", &[5], 4),
        ("8<*<#2", &[8], 2),
        ("*<*<telescope", &[1, 2, 3, 4, 5, 6, 8, 9, 10], 7),
        ("the<det<hill", &[3, 6, 9], 10),
        ("saw<root<0", &[2], 0),
        ("John<*<hill", &[1], 10),
    ];
    for (edge, dependents, head) in cases {
        let has = |reading: &&serde_json::Value| {
            dependents.iter().any(|word| reading["heads"][word - 1] == head)
        };
        let (with, without): (Vec<_>, Vec<_>) = all.iter().partition(has);
        for (option, expected) in [("--require", with), ("--forbid", without)] {
            let run = parse(&[option, edge]);
            let found = run.objects()[0]["readings"].as_array().unwrap().clone();
            assert_eq!(found.len(), expected.len(), "{option} {edge}");
            assert!(found.iter().all(|reading| expected.contains(&reading)), "{option} {edge}");
            assert_eq!(run.status, i32::from(expected.is_empty()));
        }
    }
    let both = parse(&["--require", "with<*<man", "--forbid", "on<*<saw", "--forbid", "on<*<man"]);
    assert_eq!(both.objects()[0]["count"], 1);
}

#[test]
fn a_faulty_edge_is_named() {
    for (edge, message) in [
        ("with<man", "an edge is `dependent<role<head`, not `with<man`"),
        ("<det<man", "an edge is `dependent<role<head`"),
        ("John<subjct<saw", "did you mean `subject`?"),
        ("with<*<telescop", "did you mean `telescope`?"),
        ("11<*<*", "positions run from 1 to 10"),
        ("0<*<*", "positions run from 1 to 10"),
    ] {
        let run = parse(&["--require", edge]);
        assert!(run.status == 2 && run.stderr.contains(message), "{edge}: {}", run.stderr);
    }
}

#[test]
fn the_search_tree_shows_edges() {
    let (_file, path) = scratch_file(".html", "");
    assert_eq!(parse(&["--explore", &path]).objects()[0]["count"], 5);
    let page = std::fs::read_to_string(&path).unwrap();
    let kinds = page.split(r#""kinds":""#).nth(1).unwrap().split('"').next().unwrap();
    assert_eq!(kinds.matches('s').count(), 5);
    for text in ["certain: subject of saw", "possible:", "the head of with is not", "the (3)"] {
        assert!(page.contains(text), "{text}");
    }
    let args = ["parse", "-g", "papers/english", "--explore", &path];
    let run = valenz_fed(&args, "John saw Mary\nMary saw John\n");
    assert!(run.status == 2 && run.stderr.contains("a single sentence"), "{}", run.stderr);
}
