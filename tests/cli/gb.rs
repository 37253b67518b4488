//! `valenz gb`

use serde_json::{Value, json};

use crate::{valenz, valenz_fed};

#[test]
fn readings_and_violations_come_as_json() {
    let input = "Who did John see?\nhim saw Mary\nJohn saw Xyzzy\nJohn the\n";
    let run = valenz_fed(&["gb", "--format", "json", "--trace"], input);
    let results: Vec<Value> =
        run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(results[0]["count"], 1);
    assert!(results[0]["readings"][0].as_str().unwrap().ends_with("[V see] t_1]]]]]"));
    let last = &results[0]["trace"][3];
    assert!(last["before"]["labels"].as_u64().unwrap() > 4 && last["after"]["labels"] == 4);
    assert_eq!(results[1]["violations"], json!([["case"]]));
    assert_eq!(results[2]["unknown"], json!(["Xyzzy"]));
    assert_eq!((&results[3]["violations"], run.status), (&json!([]), 1));
}

#[test]
fn a_named_principle_can_be_switched_off() {
    for (sentence, principle) in [
        ("him saw Mary", "case"),
        ("Mary slept John", "theta"),
        ("they likes her", "agreement"),
        ("himself likes John", "binding"),
    ] {
        let run = valenz(&["gb", sentence]);
        assert!(run.status == 1 && run.stdout.contains(&format!("violates {principle}:")));
        assert_eq!(valenz(&["gb", "--without", principle, sentence]).status, 0);
    }
}

#[test]
fn long_sentences_end_quickly() {
    let with = |phrases| format!("John saw the man{}", " in the park".repeat(phrases));
    let run = valenz(&["gb", &with(20)]);
    assert!(run.status == 0 && run.stdout.contains("The first 20 are shown"));
    assert_eq!(valenz(&["gb", "--count", "--node-limit", "50", &with(20)]).status, 3);
    assert_eq!(valenz(&["gb", "--time-limit", "0", &with(20)]).status, 3);
    assert_eq!(valenz(&["gb", &with(40)]).status, 2);
}

#[test]
fn a_lexicon_file_adds_words() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let text = "format = 1\n[[class]]\ncategory = 'verb'\nframes = 'pp:on'\nwords = 'spy'";
    std::fs::write(&file, text).unwrap();
    let run = valenz(&["gb", "--lexicon", file.path().to_str().unwrap(), "She spies on him."]);
    assert!(run.stdout.contains("\n1 reading,"), "{}", run.stdout);
}
