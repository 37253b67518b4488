//! `valenz parse` on single sentences.

use serde_json::json;

use crate::{Run, scratch_file, valenz};

fn german(args: &[&str]) -> Run {
    valenz(&[&["parse", "-g", "papers/german"], args].concat())
}

fn english(args: &[&str]) -> Run {
    valenz(&[&["parse", "-g", "papers/english"], args].concat())
}

/// A sentence that has the Catalan number of `phrases + 1` readings.
pub fn with_phrases(phrases: usize) -> String {
    format!("John saw the man{}", " on the hill".repeat(phrases))
}

#[test]
fn text_draws_each_reading() {
    let run = german(&["Den Mann liebt die Frau."]);
    let expected = "\
Den Mann liebt die Frau.

Reading 1
3  root liebt       liebt  vfin  fem sg p3 nom
2  ├─ np_acc Mann   Mann   n     masc sg p3 acc
1  │  └─ det Den    den    det   masc sg p3 acc
5  └─ subject Frau  Frau   n     fem sg p3 nom
4     └─ det die    die    det   fem sg p3 nom

1 reading, 0 choice points, 0 failures
";
    assert_eq!((run.status, run.stdout.as_str(), run.stderr.as_str()), (0, expected, ""));
}

#[test]
fn json_has_the_documented_fields() {
    let expected = json!({
        "line": 1, "words": ["er", "liest", "das", "Buch"], "count": 1, "complete": true,
        "spans": [[0, 2], [3, 8], [9, 12], [13, 17]],
        "readings": [{"heads": [2, 0, 4, 2], "roles": ["subject", "root", "det", "np_acc"]}],
        "choice_points": 0, "failures": 0, "witness_nodes": 0, "unknown": [], "guessed": [],
    });
    assert_eq!(german(&["--format", "json", "er liest das Buch!"]).objects(), [expected]);
}

#[test]
fn the_papers_sentences_have_their_readings() {
    for strategy in ["first-fail", "paper"] {
        let sentence = "das Buch hat mir Peter versprochen zu lesen";
        let run = german(&["--count", "--strategy", strategy, sentence]);
        assert_eq!(run.stdout, format!("{sentence}\t2 readings, 1 choice point, 0 failures\n"));
    }
    let footnote = "Genau diese Flasche Wein hat mir mein Kommissionär versprochen auf der Auktion zu ersteigern.";
    assert_eq!(german(&[footnote]).status, 0);
    for sentence in [
        "Put the block on the floor on the table in the room.",
        "Every man loves a woman.",
        "Two researchers of every company work on a program.",
    ] {
        assert_eq!(english(&[sentence]).status, 0, "{sentence}");
    }
}

#[test]
fn no_reading_unknown_word_and_cut_short_are_different_answers() {
    let none = german(&["--count", "der Mann liebt der Mann"]);
    assert!(none.status == 1 && none.stdout.contains("0 readings, 0 choice points"));
    let unknown = german(&["der Hund liest"]);
    assert!(unknown.status == 1 && unknown.stdout.contains("unknown word: Hund"));
    let cut = english(&["--count", "--node-limit", "20", &with_phrases(20)]);
    assert!(cut.status == 3 && cut.stdout.contains("cut short by the node limit"));
    assert_eq!(english(&["--count", "--time-limit", "0.05", &with_phrases(30)]).status, 3);
    assert_eq!(german(&["..."]).status, 1);
}

#[test]
fn max_stops_early_and_says_so() {
    let run = english(&["--format", "json", "--max", "1", &with_phrases(2)]);
    let result = &run.objects()[0];
    assert_eq!((run.status, &result["count"], &result["complete"]), (0, &json!(1), &json!(false)));
    assert_eq!(result["readings"][0]["heads"].as_array().unwrap().len(), 10);
}

#[test]
fn text_shows_only_the_first_of_very_many_readings() {
    let run = english(&[&with_phrases(20)]);
    assert_eq!((run.status, run.stdout.matches("Reading ").count()), (0, 20));
    assert!(run.stdout.contains("there may be more") && run.stdout.contains("--max N"));
}

#[test]
fn users_add_words_from_a_spreadsheet_or_toml() {
    let (_table, table) =
        scratch_file(".csv", b"Meine W\xf6rter\r\nLEMMA;Class\r\nB\xe4r;n masc sg p3 +det");
    let (_toml, toml) =
        scratch_file(".toml", "word = [{ form = “brummt”, class = “vfin +subject” }]");
    let run = german(&["--lexicon", &table, "--lexicon", &toml, "Der Bär brummt."]);
    assert_eq!(run.status, 0, "{}", run.stderr);
}

#[test]
fn guessed_words_are_marked() {
    let text = "format = 1\ninclude = ['builtin:papers/english.toml']\nguess = [{ shape = 'capitalised', class = 'name sg p3' }]";
    let (_file, grammar) = scratch_file(".toml", text);
    let run = valenz(&["parse", "-g", &grammar, "Mary likes Xaver"]);
    assert!(run.stdout.contains("(guessed)") && run.stdout.ends_with("guessed: Xaver\n"));
    assert_eq!(valenz(&["parse", "-g", &grammar, "--no-guess", "Mary likes Xaver"]).status, 1);
}

#[test]
fn mistakes_in_the_grammar_have_status_2() {
    let (_file, grammar) =
        scratch_file(".toml", "format = 1\ncategories = ['noun']\nroot = 'cat(w) = nuon'");
    let run = valenz(&["parse", "-g", &grammar, "a"]);
    assert_eq!((run.status, run.stdout.as_str()), (2, ""));
    assert!(
        run.stderr.contains(&format!("{grammar}:3: unknown category `nuon`; did you mean `noun`?"))
    );
    assert_eq!(
        valenz(&["parse", "-g", "missing.toml", "a"]).stderr,
        "error: missing.toml: no such file\n"
    );
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    assert!(!german(&["er \x1b[2J liest"]).stdout.contains('\x1b'));
}

#[test]
fn the_papers_model_needs_one_choice_for_the_papers_sentence_and_refuses_more_than_the_core() {
    let paper = |grammar, more: &[&str]| {
        valenz(&[&["parse", "-g", grammar, "--model=paper", "--strategy=paper"], more].concat())
    };
    let sentence = "das Buch hat mir Peter versprochen zu lesen";
    let run = paper("benches/reference/grammars/german.toml", &["--count", sentence]);
    assert!(run.stdout.ends_with("\t2 readings, 1 choice point, 0 failures\n"), "{}", run.stdout);
    let narrowed = ["--require=Buch<np_acc<lesen", sentence];
    assert_eq!(paper("papers/german", &narrowed).stdout, german(&narrowed).stdout);

    let run = paper("de", &[sentence]);
    assert!(run.status == 2 && run.stderr.contains("lacks the table [topology]"), "{}", run.stderr);
}
