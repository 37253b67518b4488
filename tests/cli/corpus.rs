//! `valenz parse` on streams of sentences.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use crate::parse::with_phrases;
use crate::{scratch_file, valenz_fed};

const COUNT: [&str; 6] = ["parse", "-g", "papers/english", "--count", "--format", "json"];

fn count(args: &[&str], input: impl Into<Vec<u8>>) -> (i32, Vec<Value>) {
    let run = valenz_fed(&[&COUNT[..], args].concat(), input);
    (run.status, run.objects())
}

fn column(results: &[Value], key: &str) -> Value {
    results.iter().map(|result| result[key].clone()).collect()
}

fn start(args: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_valenz"));
    command
        .args(COUNT)
        .args(args)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command.spawn().unwrap()
}

#[test]
fn every_line_is_accounted_for() {
    let (good, long, slow) = (with_phrases(1), "John ".repeat(1001), with_phrases(20));
    let input = format!("{good}\n\n% note\nJohn saw Xaver\n{long}\n\0\n{slow}\n{good}");
    let (status, results) = count(&["--node-limit", "9"], input);
    assert_eq!(status, 2);
    assert_eq!(column(&results, "line"), json!([1, 3, 4, 5, 6, 7, 8]));
    assert_eq!(column(&results, "complete"), json!([true, true, true, false, false, false, true]));
    assert_eq!(results[2]["unknown"], json!(["Xaver"]));
    assert_eq!(results[3]["error"], "the sentence has 1001 words; the limit is 1000");
    assert_eq!(results[6]["count"], 2);
}

#[test]
fn threads_do_not_change_the_output() {
    let input: String = (0..600).map(|n| with_phrases(n * n % 5) + "\n").collect();
    let (_, alone) = count(&["--jobs", "1"], input.clone());
    assert_eq!(alone.len(), 600);
    assert_eq!(count(&["--jobs", "4"], input).1, alone);
}

#[test]
fn a_file_from_windows_gives_the_same_as_a_clean_one() {
    let saved = "\u{feff}“Mary\u{a0}likes John”\r\n\r\nJohn saw Mary";
    let utf16: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let clean = count(&[], "\"Mary likes John\"\n\nJohn saw Mary\n");
    assert_eq!(clean.0, 0);
    assert_eq!(count(&[], saved), clean);
    assert_eq!(count(&[], utf16), clean);
}

#[test]
fn running_text_is_split_across_lines() {
    let text =
        "John saw Mary. Mary\nlikes\nJohn. The man saw John!\nJohn likes Mary\n\nMary saw John";
    let (status, results) = count(&["--split"], text);
    assert_eq!((status, column(&results, "line")), (0, json!([1, 1, 3, 4, 6])));
}

#[test]
fn each_result_comes_before_the_next_line_is_sent() {
    let mut child = start(&["--jobs", "2"]);
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut results = BufReader::new(output).lines();
    for phrases in 1..4 {
        writeln!(input, "{}\n", with_phrases(phrases)).unwrap();
        let result: Value = serde_json::from_str(&results.next().unwrap().unwrap()).unwrap();
        assert_eq!(result["count"], [1, 2, 5, 14][phrases]);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let (_file, corpus) = scratch_file(".txt", "Mary likes John\n".repeat(50_000));
    let mut child = start(&["-f", &corpus]);
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.as_slice()), (Some(0), &b""[..]));
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_results_before_an_endless_sentence() {
    let (_file, corpus) = scratch_file(".txt", format!("Mary likes John\n{}\n", with_phrases(40)));
    let mut child = start(&["-f", &corpus, "--summary", "--time-limit", "60"]);
    let mut results = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(results.next().unwrap().unwrap().ends_with('}'));
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert!(results.next().is_none());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert!(String::from_utf8_lossy(&output.stderr).contains("1 succeeded, interrupted"));
}
