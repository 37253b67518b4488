//! `parse --explain` and `--why-not`.

use serde_json::{Value, json};

use crate::valenz;

/// The exit status and the explanation.
fn explain(grammar: &str, question: &[&str], sentence: &str) -> (i32, Value) {
    let run = valenz(&[&["parse", "-g", grammar, "--format=json", sentence], question].concat());
    (run.status, serde_json::from_str::<Value>(&run.stdout).unwrap()["explanation"].take())
}

#[test]
fn the_built_in_grammars_blame_the_right_words() {
    for (grammar, sentence, words) in [
        ("de", "Der Mann sehen den Hund.", [2, 3]),
        ("de", "Das Gartenzaun fällt.", [1, 2]),
        ("de", "Der Mann reiche lacht.", [2, 3]),
        ("de", "Der Junge schläft den Ball.", [3, 5]),
        ("en", "The key to the cabinets are on the table.", [2, 6]),
        ("en", "Mary likes rabbit the.", [3, 4]),
    ] {
        let (status, explanation) = explain(grammar, &["--explain"], sentence);
        assert_eq!((status, &explanation["words"]), (1, &json!(words)), "{explanation}");
        assert!(explanation["near_miss"]["heads"].is_array());
    }
}

#[test]
fn a_sentence_with_a_reading_needs_no_explanation() {
    assert_eq!(explain("papers/german", &["--explain"], "er liest das Buch"), (0, Value::Null));
}

#[test]
fn why_not_explains_an_edge_that_no_reading_has() {
    let ask = |edge| explain("papers/german", &["--why-not", edge], "den Mann liebt die Frau");
    let (status, explanation) = ask("Mann<subject<liebt");
    assert_eq!((status, &explanation["near_miss"]["roles"][1]), (0, &json!("subject")));
    assert_eq!(ask("Frau<subject<liebt").1["faults"], json!([]));
}

#[test]
fn nothing_is_no_sentence() {
    assert_eq!(explain("en", &["--explain"], "...").1["message"], "the sentence has no words");
    assert_eq!(valenz(&["parse", "-g", "en", " "]).status, 2);
}

#[test]
fn explaining_changes_no_count() {
    for sentence in ["John saw the man on the hill", "John the saw"] {
        for flags in [&[][..], &["--count"], &["--max=1"], &["--max=1", "--count"]] {
            let counts = |explain: &[&str]| {
                let args = ["parse", "-g", "papers/english", "--format=json", sentence];
                let object = &valenz(&[&args, flags, explain].concat()).objects()[0];
                ["count", "complete", "readings", "failures"].map(|field| object[field].clone())
            };
            assert_eq!(counts(&["--explain"]), counts(&[]));
        }
    }
}
