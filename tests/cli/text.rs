//! Text as people write it: words, sentence ends, lemmas, trees and spans. The rows in
//! `tests/text` are model-labelled.

use serde_json::{Value, json};

use crate::{scratch_file, valenz, valenz_fed};

/// Runs `parse` on the second column of each language's rows, as paragraphs of their own.
fn for_each_language(table: &str, flags: &[&str], check: impl Fn(&[Vec<&str>], &str)) {
    for language in ["en", "de"] {
        let rows = table.lines().map(|line| line.split('\t').collect::<Vec<_>>());
        let rows: Vec<_> = rows.filter(|row| row[0] == language).collect();
        let text: String = rows.iter().map(|row| row[1].replace("\\n", "\n") + "\n\n").collect();
        check(&rows, &valenz_fed(&[&["parse", "-g", language], flags].concat(), text).stdout);
    }
}

/// The columns of each sentence's words.
fn words(conllu: &str) -> Vec<Vec<Vec<&str>>> {
    let words = conllu.split_terminator("\n\n").map(|block| {
        let rows = block.lines().map(|line| line.split('\t').collect::<Vec<_>>());
        rows.filter(|row| row[0].parse::<usize>().is_ok()).collect()
    });
    words.collect()
}

#[test]
fn words_are_cut_as_the_table_says() {
    let table = include_str!("../text/tokens.tsv");
    for_each_language(table, &["--ud", "--max", "1"], |rows, output| {
        let forms =
            |words: &Vec<Vec<&str>>| words.iter().map(|word| word[1]).collect::<Vec<_>>().join("|");
        let blocks = words(output);
        let found = blocks.iter().map(forms);
        assert_eq!(found.collect::<Vec<_>>(), rows.iter().map(|row| row[2]).collect::<Vec<_>>());
    });
}

#[test]
fn sentences_end_where_the_table_says() {
    let flags = ["--split", "--format", "json", "--count", "--max", "1"];
    for_each_language(include_str!("../text/splits.tsv"), &flags, |rows, output| {
        let line = |object| serde_json::from_str::<Value>(object).unwrap()["line"].as_u64();
        let (mut lines, mut next) = (output.lines().filter_map(line).peekable(), 1);
        for row in rows {
            next += 2 + row[1].matches("\\n").count() as u64;
            let count = std::iter::from_fn(|| lines.next_if(|&line| line < next)).count();
            assert_eq!(count.to_string(), row[2], "{}", row[1]);
        }
    });
}

#[test]
fn some_reading_has_the_lemma() {
    for_each_language(include_str!("../text/lemmas.tsv"), &["--ud"], |rows, output| {
        for row in rows {
            let text = format!("# text = {}\n", row[1]);
            let readings = output.split("\n\n").filter(|block| block.contains(&text));
            let lemmas = readings.filter_map(|block| {
                let mut words = block.lines().map(|line| line.split('\t').collect::<Vec<_>>());
                words.find(|word| word.get(1) == Some(&row[2])).map(|word| word[2])
            });
            let lemmas: Vec<_> = lemmas.collect();
            assert!(lemmas.contains(&row[3]), "{}: {lemmas:?}", row[1]);
        }
    });
}

/// Whether the tree has each `dependent<relation<head`, subtypes apart.
fn has_edges(conllu: &str, edges: &str) -> bool {
    let words = &words(conllu)[0];
    let edge = |word: &Vec<&str>| {
        let head = words.iter().find(|head| head[0] == word[6])?;
        Some(format!("{}<{}<{}", word[1], word[7].split(':').next()?, head[1]))
    };
    let found: Vec<_> = words.iter().filter_map(edge).collect();
    edges.split(' ').all(|edge| found.iter().any(|found| found == edge))
}

/// Checks the everyday sentences that `applies` accepts.
fn some_strict_tree_has_the_edges(flags: &[&str], applies: impl Fn(&[&str]) -> bool) {
    let flags = [&["--ud", "--format", "json"], flags].concat();
    for_each_language(include_str!("../text/everyday.tsv"), &flags, |rows, output| {
        assert_eq!(output.lines().count(), rows.len());
        for (row, line) in rows.iter().zip(output.lines()).filter(|(row, _)| applies(row)) {
            let object: Value = serde_json::from_str(line).unwrap();
            let fits = |tree: &Value| {
                tree["relaxed"] != true && has_edges(tree["conllu"].as_str().unwrap(), row[2])
            };
            assert!(object["readings"].as_array().unwrap().iter().any(fits), "{}", row[1]);
        }
    });
}

#[test]
fn everyday_sentences_have_the_right_reading() {
    some_strict_tree_has_the_edges(&["--fragments", "--max", "500"], |_| true);
}

#[test]
fn the_right_reading_is_the_best() {
    some_strict_tree_has_the_edges(&["--best", "1"], |row| row.last() != Some(&"misranked"));
}

#[test]
fn spans_count_code_points_of_the_input_as_it_was_given() {
    let text = "  „Die\u{a0}Tu\u{308}r“ ha\u{ad}t 35\u{202f}000 👍🏽";
    for flags in [&[][..], &["--ud"], &["--split"]] {
        let run = valenz(&[&["parse", "-g", "de", "--format", "json", text], flags].concat());
        let object = &run.objects()[0];
        assert_eq!(object["words"], json!(["Die", "Tür", "hat", "35 000", "👍🏽"]));
        assert_eq!(object["spans"], json!([[3, 6], [7, 11], [13, 17], [18, 24], [25, 27]]));
    }
}

#[test]
fn spans_count_from_the_line_or_else_from_the_start_of_running_text() {
    let spans = |flags: &[&str]| {
        let args = [&["parse", "-g", "en", "--format", "json"], flags].concat();
        let objects = valenz_fed(&args, "He ran. She\r\nsat.\r\n\r\nGo!").objects();
        Value::from_iter(objects.iter().map(|object| object["spans"].clone()))
    };
    assert_eq!(spans(&[]), json!([[[0, 2], [3, 6], [8, 11]], [[0, 3]], [[0, 2]]]));
    assert_eq!(spans(&["--split"]), json!([[[0, 2], [3, 6]], [[8, 11], [13, 16]], [[21, 23]]]));
}

#[test]
fn a_form_may_hold_a_space() {
    let (_handle, words) = scratch_file(".tsv", "form\tclass\nSan\\ Remo Bari\tname sg neut\n");
    let args = ["parse", "-g", "en", "--lexicon", &words, "--format", "json", "I like San Remo."];
    let object = &valenz(&args).objects()[0];
    assert_eq!(object["words"], json!(["I", "like", "San Remo"]));
    assert_eq!(object["spans"][2], json!([7, 15]));
    assert_eq!(object["guessed"], json!([]));
    assert_ne!(object["count"], 0);
}
