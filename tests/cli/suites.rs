//! `valenz test`

use crate::parse::with_phrases;
use crate::{Run, scratch_file, valenz};

fn test(suite: &str, args: &[&str]) -> Run {
    let (_file, path) = scratch_file(".tsv", suite.replace('|', "\t"));
    valenz(&[&["test", "-g", "papers/english", &path], args].concat())
}

#[test]
fn each_kind_of_failure_has_its_cause() {
    let suite = "phenomenon|readings|sentence|some_reading_has|no_reading_has
a|2|John saw the man on the hill.|on<*<man John<subject<saw saw<root<*|on<*<John
a|0|John the saw
a|1|John saw the man on the hill.
a|3|John saw the man on the hill.
b|+|John the saw
b|+|John saw the man on the hill.|on<pp<man on<pp<saw
b|+|John saw the man on the hill.||on<pp<man
b|+|John saw Mary||Marry<*<saw
b|0|John saw Xaver";
    let run = test(suite, &["--format", "json"]);
    let causes: Vec<_> =
        run.objects().iter().map(|row| row["cause"].as_str().unwrap_or("").to_owned()).collect();
    assert_eq!(causes[..5], ["", "", "2 readings, not 1", "2 readings, not 3", "no reading"]);
    assert!(causes[5].starts_with("the nearest reading lacks on<pp<"));
    assert_eq!(causes[6], "a reading has on<pp<man");
    assert!(causes[7].ends_with("unknown word `Marry`; did you mean `Mary`?"));
    assert_eq!((run.status, causes[8].as_str()), (1, "unknown: Xaver"));
}

#[test]
fn unknown_words_and_limits_are_no_rejections() {
    let suite = format!(
        "id|judgement|sentence\n1|ok|Mary likes John\n2|bad|likes John Mary\n3|bad|Xaver\n4|bad|{}",
        with_phrases(20)
    );
    let run = test(&suite, &["--node-limit", "3"]);
    let total = run.stdout.lines().find(|line| line.starts_with("total")).unwrap();
    let cells: Vec<_> = total.split_whitespace().collect();
    assert_eq!(cells, ["total", "2/4", "50.0%", "1/1", "100.0%", "1/3", "33.3%"]);
    assert!(run.stdout.contains("1 with unknown words, 1 cut short"));
}

#[test]
fn a_faulty_suite_is_refused() {
    for (suite, cause) in [
        ("judgement|sentence\nokk|John", ":2: unknown judgement `okk`; did you mean `ok`?"),
        ("readings|sentence|some_reading_has\n+|John|a<subjet<b", "did you mean `subject`?"),
        ("readings|sentence|some_readings_have\n+|John", "did you mean `some_reading_has`?"),
        ("id|sentence\n1|John", ":1: a suite needs"),
    ] {
        let run = test(suite, &[]);
        assert!(run.status == 2 && run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn an_id_may_look_like_a_comment() {
    let suite =
        "id|judgement|sentence\n#1|ok|John saw Mary\n# 2|ok|x\n#3 is gone\n#4\n\"#5\"|bad|saw";
    let ids = test(suite, &["--format", "json"]).objects();
    assert_eq!(ids.iter().map(|row| &row["id"]).collect::<Vec<_>>(), ["#1", "#5"]);
}
