//! `valenz cdg`

use serde_json::{Value, json};

use crate::{valenz, valenz_fed};

const PUT: &str = "put the_block on_the_floor on_the_table in_the_room";

fn objects(stdout: &str) -> Vec<Value> {
    stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn built_in_grammars_give_the_papers_counts() {
    for (grammar, sentence, count) in [
        ("g1", "A dog runs.", 1),
        ("g1", "a runs", 0),
        ("g2a", PUT, 14),
        ("g2b", PUT, 4),
        ("ww", "a a b a a b", 1),
    ] {
        let run = valenz(&["cdg", "-g", grammar, "--format", "json", sentence]);
        let result = &objects(&run.stdout)[0];
        assert_eq!((&result["count"], run.status), (&json!(count), i32::from(count == 0)));
        assert_eq!(result["readings"].as_array().unwrap().len(), count);
    }
}

#[test]
fn stages_disambiguate_by_filtering_alone() {
    let options = ["--filter-only", "--add", "g2b", "--add", "g2c", "--format", "json", PUT];
    let run = valenz(&[&["cdg", "-g", "g2a"][..], &options].concat());
    let result = &objects(&run.stdout)[0];
    assert_eq!(result["stages"][1], json!({"values": 8, "ambiguous": 2}));
    assert_eq!(result["domains"][3], json!([{"label": "LOC", "modifiee": 1}]));
    assert_eq!((&result["count"], run.status), (&json!(1), 0));

    let run = valenz(&["cdg", "-g", "g2a", "--count", "--add", "lab(x) != LOC", PUT]);
    assert!(run.stdout.contains("\n5 readings"), "{}", run.stdout);
}

#[test]
fn the_prompt_narrows_and_survives_mistakes() {
    let typed = "add g2b\nlab(x) = LOK\npick 5 LOC:1\nundo\nlist\n";
    let run = valenz_fed(&["cdg", "-g", "g2a", "-i", PUT], typed);
    let summaries = run.stdout.lines().skip(1).filter(|line| !line.starts_with(' '));
    let summaries: Vec<_> = summaries.filter_map(|line| line.split(',').next()).collect();
    assert_eq!(summaries, ["11 values", "8 values", "1 reading", "8 values", "4 readings"]);
    assert!(run.stderr.contains("did you mean `LOC`"));
}

#[test]
fn each_line_of_a_batch_gets_its_own_result() {
    let input = format!("V NP\n\nV dgo\nV{}\nV{}\n", " PP".repeat(300), " PP".repeat(30));
    let options = ["cdg", "-g", "g2a", "--count", "--node-limit", "100", "--format", "json"];
    let run = valenz_fed(&options, input);
    let results = objects(&run.stdout);
    assert_eq!((&results[0]["count"], &results[1]["unknown"]), (&json!(1), &json!(["dgo"])));
    assert!(results[2]["error"].as_str().unwrap().contains("250 words"));
    assert_eq!((&results[3]["line"], &results[3]["stopped"]), (&json!(5), &json!("node limit")));
    assert_eq!(run.status, 2);
    for mode in ["--count", "--filter-only"] {
        assert_eq!(valenz(&["cdg", "-g", "g2a", mode, "--time-limit", "0", PUT]).status, 3);
    }
}

#[test]
fn files_are_converted_and_extended() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name).display().to_string()
    };
    let converted = valenz(&["cdg", "--from-cfg", "lexicons/papers/cdg/anbn.cfg.toml"]).stdout;
    write("anbn.toml", &converted);
    for (text, sentence, status, message) in [
        ("format = 1\nextends = 'anbn'", "a a b b", 0, ""),
        ("format = 1\nextends = 'anbn.toml'", "a b b", 1, ""),
        ("format = 1\nextends = 'g1'\nlexicon.cow = 'N'", "a cow runs", 0, ""),
        ("format = 1\nextends = 'mine'", "a", 2, "circle"),
        ("format = 2\nsomething = 'new'", "a", 2, "mine.toml:1: this version"),
        ("format = 1\nlabel = []", "a", 2, "mine.toml:2: unknown field"),
    ] {
        let run = valenz(&["cdg", "-g", &write("mine.toml", text), sentence]);
        assert!(run.status == status && run.stderr.contains(message), "{text}: {}", run.stderr);
    }
}
