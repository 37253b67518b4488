//! `--best` with costs and trained scores, and `train`.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::treebank::conllu;
use crate::{Run, scratch_file, valenz, valenz_fed};

fn parse(options: &str, input: &str) -> Run {
    valenz_fed(&["parse"].into_iter().chain(options.split(' ')).collect::<Vec<_>>(), input)
}

fn answer(options: &str, sentence: &str) -> Value {
    let run = parse(&format!("--format json {options}"), sentence);
    serde_json::from_str(&run.stdout).expect(&run.stderr)
}

fn trees(answer: &Value) -> Vec<String> {
    let tree = |reading: &Value| format!("{} {}", reading["heads"], reading["roles"]);
    answer["readings"].as_array().unwrap().iter().map(tree).collect()
}

/// One column of the words in CoNLL-U.
fn column(run: &Run, index: usize) -> Vec<&str> {
    let rows = run.stdout.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    rows.filter(|row| row[0].parse::<u32>().is_ok()).map(|row| row[index]).collect()
}

#[test]
fn ranking_loses_no_reading_and_adds_none() {
    for (grammar, sentence) in [
        ("de", "Das Buch hat mir Peter versprochen zu lesen."),
        ("de", "Sie ist mit dem Mann aus dem Dorf gesehen worden."),
        ("en", "The man has been seen with the dog in the park."),
        ("en", "She is old and likes to read books about cats or letters."),
    ] {
        let listed = trees(&answer(&format!("-g {grammar} --fragments"), sentence));
        let ranked = answer(&format!("-g {grammar} --strict --best 500"), sentence);
        assert!(listed.len() > 1 && ranked["complete"] == true, "{sentence}");
        assert_eq!(BTreeSet::from_iter(trees(&ranked)), BTreeSet::from_iter(listed), "{sentence}");

        let scores = |answer: &Value| -> Vec<_> {
            answer["readings"].as_array().unwrap().iter().map(|r| r["score"].as_f64()).collect()
        };
        assert!(scores(&ranked).is_sorted_by(|a, b| a >= b), "{sentence}");
        for best in [1, 2] {
            let some = answer(&format!("-g {grammar} --strict --best {best}"), sentence);
            assert_eq!(scores(&some), scores(&ranked)[..best], "{sentence}");
        }
    }
}

#[test]
fn a_relaxed_tree_names_its_faults() {
    for (grammar, sentence, words, cause) in [
        ("de", "Die Kinder spielt im Garten.", json!([2, 3]), "agree in number"),
        ("en", "The children plays in the garden.", json!([2, 3]), "agree in number"),
        ("de", "Er weiß, dass sie hat das Buch gelesen.", Value::Null, ""),
    ] {
        let best = answer(&format!("-g {grammar} --best 1"), sentence);
        let fault = &best["readings"][0]["faults"][0];
        assert!(best["relaxed"] == true && best["readings"][0]["relaxed"] == true, "{best}");
        assert!(fault["message"].as_str().unwrap().contains(cause), "{best}");
        assert!(words.is_null() || fault["words"] == words, "{best}");
        assert_eq!(parse(&format!("-g {grammar} --best 1 --strict"), sentence).status, 1);
    }
}

#[test]
fn without_best_the_strict_grammar_has_the_say() {
    let sentence = "Der Mann sehen den Hund.";
    let run = parse("-g de", sentence);
    assert!(run.status == 1 && run.stdout.contains("0 readings"), "{}", run.stdout);
    assert!(run.stdout.contains("Best relaxed tree") && run.stdout.contains("Fault:"));
    assert_eq!(answer("-g de", sentence)["readings"], json!([]));
}

#[test]
fn text_shows_the_likeliest_reading_first() {
    for sentence in ["She met the author of the book in Paris.", "He put the cake on the table."] {
        let first_tree = |options| {
            let lines = parse(options, sentence).stdout;
            let tree = lines.lines().skip(3).take_while(|line| !line.is_empty());
            tree.map(|line| line.split_whitespace().collect::<String>()).collect::<Vec<_>>()
        };
        assert_eq!(first_tree("-g en"), first_tree("-g en --best 1 --strict"));
    }
}

#[test]
fn a_word_shows_only_the_agreement_that_it_has() {
    let run = parse("-g en --max 1", "She often sits on chairs.");
    let ends = |end| run.stdout.lines().any(|line| line.trim_end().ends_with(end));
    assert!(ends(" adv") && ends(" p") && ends("p3 sg fem"), "{}", run.stdout);
}

#[test]
fn any_text_gets_one_whole_tree() {
    let run_on = "we went home and then it rained and nobody of the the people came ".repeat(7);
    for text in ["?!", "--- * ---", "Zzyx qwv 12:30 :-) of of", "the", &run_on] {
        for options in ["-g en --ud --best 1", "-g de --best 1 --no-guess --format conllu"] {
            let run = parse(options, text);
            let heads = column(&run, 6);
            assert_eq!(run.status, 0, "{text}: {}", run.stderr);
            assert_eq!(heads.iter().filter(|&&head| head == "0").count(), 1, "{}", run.stdout);
            // `eval` refuses a cycle.
            let (_file, path) = scratch_file(".conllu", &run.stdout);
            assert!(!heads.contains(&"_") && valenz(&["eval", &path, &path]).status == 0);
        }
    }
}

#[test]
fn a_tree_from_raw_text_can_be_scored_despite_invisible_characters() {
    let run = parse("-g en --ud --best 1", "Prices tum\u{ad}bled.");
    let (_gold, gold) = scratch_file(".conllu", run.stdout.replace("tumb", "tum\u{ad}b"));
    let (_ours, ours) = scratch_file(".conllu", &run.stdout);
    let scores = valenz(&["eval", &gold, &ours, "--format=json"]);
    assert_eq!(serde_json::from_str::<Value>(&scores.stdout).expect(&scores.stderr)["las"], 100.0);
}

#[test]
fn a_tree_that_is_not_proven_best_says_so() {
    let sentence = "The report that the board asked for last year in spring say that prices rose.";
    let run = parse("-g en --best 1 --format json --node-limit 5", sentence);
    let best = &run.objects()[0];
    assert!(run.status == 3 && best["complete"] == false && best["count"] == 1, "{best}");
    assert_eq!(answer("-g en --best 1", "Prices rose.")["complete"], true);
}

#[test]
fn several_faults_do_not_use_up_the_budget() {
    for sentence in [
        "The dogs barks at a men who has came late, and me did not knew what them wants from we.",
        "We stay committed part-time to the growth of Valenz, the solver library and text parsing in general.",
    ] {
        let best = &answer("-g en --best 1", sentence)["readings"][0];
        assert!(!best["faults"].to_string().contains("scores alone"), "{best}");
    }
    let sentence = "In the spring there have been .. and perhaps there still are some jobs that we have had to go without.";
    assert_eq!(answer("-g en --best 1", sentence)["complete"], true);
}

#[test]
fn ranking_chooses_among_lemmas() {
    let lemmas = |sentence| column(&parse("-g en --ud --best 1", sentence), 2).join(" ");
    assert_eq!(lemmas("She saw their lives"), "she see their life");
    assert_eq!(lemmas("He lives with a saw"), "he live with a saw");
    let run = parse("-g de --ud --best 1", "Er ruft den Arzt an.");
    assert_eq!(column(&run, 2)[1], "anrufen");
}

#[test]
fn ranking_respects_edges_and_annotation() {
    let sentence = "I saw the man with the telescope.";
    let head = |options: &str| answer(options, sentence)["readings"][0]["heads"][4].clone();
    assert_eq!(head("-g en --best 1 --require with<*<man"), 4);
    assert_eq!(head("-g en --best 1 --forbid with<*<man"), 2);

    for (head, relation) in [("4", "nmod"), ("2", "obl")] {
        let rows = format!("1 I; 2 saw; 3 the; 4 man; 5 with; 6 the; 7 telescope _ _ {head}");
        let run = parse("-g en --best 1 --ud --input conllu --keep", &conllu(&rows));
        assert_eq!((column(&run, 6)[6], column(&run, 7)[6]), (head, relation), "{}", run.stdout);
        assert!(!run.stdout.contains("relaxed"));
    }
}

#[test]
fn another_parsers_scores_do_not_outweigh_a_reading() {
    let heads = r#"{"heads": [[-99, null, -99, 0], [0, -99, null, -99], [-99, -99, 0, null]]}"#;
    let (_file, scores) = scratch_file(".jsonl", heads);
    let best = answer(&format!("-g de --scores {scores}"), "Er sieht sie.");
    assert_eq!(best["readings"][0]["heads"], json!([2, 0, 2]));
}

#[test]
fn training_teaches_a_grammar_the_treebanks_attachments() {
    for (head, relation) in [(3, "nmod"), (2, "obl")] {
        let rows = format!(
            "1 cats NOUN _ 2 nsubj; 2 see VERB _ 0 root; 3 dogs NOUN _ 2 obj; 4 in ADP _ 5 case; \
             5 town NOUN _ {head} {relation}"
        );
        let (_treebank, treebank) = scratch_file(".conllu", conllu(&rows).repeat(8));
        let (_scores, scores) = scratch_file(".scores", "");
        let run =
            valenz(&["train", "-g", "tests/cli/ud.toml", &treebank, "-o", &scores, "--epochs=40"]);
        assert!(run.status == 0 && run.stderr.contains("epoch 40 of 40"), "{}", run.stderr);
        let best =
            answer(&format!("-g tests/cli/ud.toml --scores {scores}"), "dogs see cats in town");
        assert_eq!(best["readings"][0]["heads"][3], head);
    }
}

#[test]
fn faulty_scores_are_refused_once_a_ranking_needs_them() {
    let scores = std::fs::read("lexicons/de/de.scores").unwrap();
    let (_short, short) = scratch_file(".scores", &scores[..scores.len() / 2]);
    for (scores, cause) in [
        (&*short, "damaged or cut short"),
        ("lexicons/de/de.scores", "trained for another grammar"),
        ("tests/formats/1/tiny.toml.weights", "belong to an induced grammar"),
        ("missing.scores", "no such file"),
    ] {
        let run = parse(&format!("-g en --best 1 --scores {scores}"), "It rains.");
        assert!(run.status == 2 && run.stderr.contains(scores), "{}", run.stderr);
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }

    let toy = std::fs::read_to_string("tests/cli/ud.toml").unwrap();
    let (_file, grammar) = scratch_file(".toml", toy + "scores = 'missing.scores'\n");
    assert_eq!(parse(&format!("-g {grammar} --count"), "cats see dogs").status, 0);
    let run = parse(&format!("-g {grammar} --best 1"), "cats see dogs");
    assert!(run.status == 2 && run.stderr.contains("missing.scores"), "{}", run.stderr);
}

#[test]
fn the_built_in_scores_are_small_and_give_their_credit() {
    for language in ["de", "en"] {
        let grammar =
            valenz_dg::Grammar::load(format!("lexicons/{language}/grammar.toml")).unwrap();
        assert!(grammar.load_scores().unwrap().unwrap().contains("CC BY-SA"));
        let size =
            std::fs::metadata(format!("lexicons/{language}/{language}.scores")).unwrap().len();
        assert!(size <= 4_000_000);
    }
}

#[test]
fn the_ranking_for_text_output_keeps_to_the_node_limit() {
    let sentence = "The man has been seen with the dog in the park.";
    let run = parse("-g en --node-limit 0", sentence);
    assert_eq!(run.status, 3);
    assert!(run.stdout.contains("0 readings (cut short by the node limit)"), "{}", run.stdout);
    assert!(!run.stdout.contains("Best tree"), "{}", run.stdout);
}
