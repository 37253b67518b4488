//! Files that an earlier release read are still read, and mean the same.

use serde_json::json;

use crate::valenz;

#[test]
fn a_grammar_a_lemma_table_and_a_suite_of_format_1() {
    let run = valenz(&["test", "-g", "tests/formats/1/grammar.toml", "tests/formats/1/suite.tsv"]);
    assert!(run.status == 0 && run.stdout.contains("7/7"), "{}{}", run.stdout, run.stderr);
}

#[test]
fn weights_of_format_1_give_the_same_trees() {
    let [grammar, sentences, parsed] = ["tiny.toml", "sentences.txt", "parsed.conllu"]
        .map(|name| format!("tests/formats/1/{name}"));
    let run = valenz(&["parse", "-g", &grammar, "-f", &sentences, "--format", "conllu"]);
    assert_eq!(run.stdout, std::fs::read_to_string(parsed).unwrap());
}

#[test]
fn edge_scores_of_format_1() {
    let options = ["--scores", "tests/formats/1/scores.jsonl", "--format", "json"];
    let run = valenz(
        &[&["parse", "-g", "papers/english", "John saw the man with Mary"], &options[..]].concat(),
    );
    assert_eq!(
        run.objects()[0]["readings"][0]["heads"],
        json!([2, 0, 4, 2, 4, 5]),
        "{}",
        run.stderr
    );
}

#[test]
fn a_cdg_grammar_and_a_gb_lexicon_of_format_1() {
    assert_eq!(valenz(&["cdg", "-g", "tests/formats/1/cdg.toml", "a dog runs"]).status, 0);
    assert_eq!(
        valenz(&["gb", "--lexicon", "tests/formats/1/gb.toml", "John slipped Mary the book."])
            .status,
        0
    );
}

#[test]
fn trained_scores_of_format_2() {
    let options = ["--scores", "tests/formats/2/toy.scores", "--format", "json"];
    let sentence = "cats see dogs in town";
    let run =
        valenz(&[&["parse", "-g", "tests/formats/2/toy.toml", sentence], &options[..]].concat());
    assert_eq!(run.objects()[0]["readings"][0]["heads"], json!([2, 0, 2, 3, 4]), "{}", run.stderr);
}

#[test]
fn a_language_model_of_format_1() {
    let options = ["--explain", "--format=json", "rabbits want carrot"];
    let run = valenz(&[&["parse", "-g", "tests/formats/1/repair.toml"], &options[..]].concat());
    let explanation = &run.objects()[0]["explanation"];
    assert_eq!(explanation["repair"], "rabbits want a carrot", "{}", run.stderr);
    assert_eq!(explanation["edits"][0]["reason"], "the singular needs an article: a carrot");
}
