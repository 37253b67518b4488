//! `induce`, `eval` and `parse` with a weighted grammar, on a treebank made up here.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use serde_json::{Value, json};

use crate::{Run, valenz, valenz_fed};

/// CoNLL-U from rows of `ID FORM UPOS FEATS HEAD DEPREL`, which may end early, with `;` between them.
pub fn conllu(rows: &str) -> String {
    let line = |row: &str| {
        let cell = |index| row.split_whitespace().nth(index).unwrap_or("_");
        match row.trim() {
            row if row.is_empty() || row.starts_with('#') => format!("{row}\n"),
            _ => [0, 1, 9, 2, 9, 3, 4, 5, 9, 9].map(cell).join("\t") + "\n",
        }
    };
    rows.split(';').map(line).collect::<String>() + "\n"
}

fn treebank() -> String {
    let nouns = [("dog", "Sing"), ("cats", "Plur"), ("bird", "Sing"), ("foxes", "Plur")];
    let sentence = |k: usize| {
        let ((subject, number), (object, other)) = (nouns[k % 4], nouns[k / 4 % 4]);
        let verb =
            format!("{}{}", ["see", "like"][k / 16 % 2], if number == "Sing" { "s" } else { "" });
        let rest = match k % 3 {
            0 => format!("4 the DET _ 5 det; 5 {object} NOUN Number={other} 3 obj"),
            1 => format!(
                "4-5 inthe; 4 in ADP _ 6 case; 5 the DET _ 6 det; 6 {object} NOUN Number={other} 3 obl:in"
            ),
            _ => "4 . PUNCT _ 3 punct".to_owned(),
        };
        conllu(&format!(
            "1 the DET _ 2 det; 2 {subject} NOUN Number={number} 3 nsubj; 3 {verb} VERB Number={number} 0 root; {rest}"
        ))
    };
    (0..150).map(sentence).collect()
}

fn text(path: &Path) -> &str {
    path.to_str().unwrap()
}

/// Holds `toy.conllu`, and `toy.toml` that is induced from it.
static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("treebank");
    fs::create_dir_all(&folder).unwrap();
    let (source, grammar) = (folder.join("toy.conllu"), folder.join("toy.toml"));
    fs::write(&source, treebank()).unwrap();
    let run = valenz(&["induce", text(&source), "-o", text(&grammar), "--epochs", "15"]);
    assert!(run.status == 0 && run.stderr.contains("epoch 15 of 15"), "{}", run.stderr);
    folder
});

fn parse(grammar: &str, options: &str, input: &str) -> Run {
    let grammar = FOLDER.join(grammar);
    let args = ["parse", "-g", text(&grammar)].into_iter().chain(options.split(' '));
    valenz_fed(&args.collect::<Vec<_>>(), input)
}

fn answer(grammar: &str, options: &str, input: &str) -> Value {
    let run = parse(grammar, format!("--format json {options}").trim(), input);
    serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{}", run.stderr))
}

#[test]
fn the_grammar_is_readable_and_parses_its_treebank() {
    let grammar = fs::read_to_string(FOLDER.join("toy.toml")).unwrap();
    assert!(grammar.contains(
        "nsubj = \"cat(h) = VERB and cat(d) = NOUN and d < h and (Number(h) = Number(d)"
    ));
    assert!(grammar.contains("VERB = \"cat=VERB +nsubj ?obj\""), "{grammar}");
    let run = parse("toy.toml", "--input conllu --format conllu", &treebank());
    let rows = run.stdout.split_inclusive('\n').filter(|line| !line.starts_with('#'));
    assert_eq!((run.status, rows.collect::<String>()), (0, treebank()));
    let gold = FOLDER.join("toy.conllu");
    let predicted = run.stdout.replace("\tpunct", "\tdep");
    let scores = valenz_fed(&["eval", text(&gold), "-", "--format", "json"], predicted).stdout;
    let scores: Value = serde_json::from_str(&scores).unwrap();
    assert_eq!(scores["uas"], 100.0);
    assert_eq!(scores["counts"]["las"], json!({ "correct": 700, "gold": 750, "predicted": 750 }));
}

#[test]
fn text_is_cut_as_in_the_treebank() {
    let run = parse("toy.toml", "--format conllu", "the dog sees inthe bird…\n");
    assert!(run.stdout.contains("# text = the dog sees inthe bird…\n"), "{}", run.stdout);
    assert!(run.stdout.contains("4-5\tinthe\t") && run.stdout.contains("\n7\t…\t"));
    assert!(run.stdout.contains("\t3\tobl:in\t_\tSpaceAfter=No\n"), "{}", run.stdout);
}

#[test]
fn the_best_are_the_top_of_all_readings() {
    let sentence = "the zorp sees the wug";
    let all = answer("toy.toml", "--best 100000", sentence);
    assert_eq!(all["count"], answer("toy.toml", "--count", sentence)["count"]);
    let all = all["readings"].as_array().unwrap();
    assert!(all.len() > 10 && all.is_sorted_by(|a, b| a["score"].as_f64() >= b["score"].as_f64()));
    for best in [1, 3, 10] {
        let found = answer("toy.toml", &format!("--best {best}"), sentence);
        assert_eq!((&found["complete"], &found["readings"]), (&json!(true), &json!(all[..best])));
    }
}

#[test]
fn a_principle_of_the_user_is_obeyed_or_the_tree_is_marked() {
    for (name, principle) in [("strict.toml", "empty(obj(w))"), ("impossible.toml", "false")] {
        let grammar =
            format!("format = 1\ninclude = ['toy.toml']\nprinciples.mine = '{principle}'");
        fs::write(FOLDER.join(name), grammar).unwrap();
    }
    let summary = |grammar, options| {
        let answer = answer(grammar, options, "the dog sees the cats");
        let reading = &answer["readings"][0];
        json!([reading["roles"][4] == "obj", reading["relaxed"], answer["complete"]])
    };
    assert_eq!(summary("toy.toml", ""), json!([true, false, true]));
    assert_eq!(summary("strict.toml", ""), json!([false, false, true]));
    assert_eq!(summary("impossible.toml", ""), json!([true, true, true]));
    assert_eq!(summary("strict.toml", "--node-limit 0"), json!([true, true, false]));
}

#[test]
fn annotation_is_kept_or_the_reason_is_given() {
    let kept = |rows| answer("toy.toml", "--input conllu --keep", &conllu(rows));
    let answer = kept("1 the; 2 dog; 3 sees; 4 the; 5 cats _ _ _ obl:in");
    assert_eq!(answer["readings"][0]["roles"], json!(["det", "nsubj", "root", "det", "obl:in"]));

    let answer = kept("1 the; 2 dog _ _ 5 nsubj; 3 the; 4 bird _ _ 5 nsubj; 5 sees VERB");
    assert_eq!(
        (&answer["readings"][0]["relaxed"], &answer["readings"][0]["heads"]),
        (&json!(true), &json!([2, 5, 4, 5, 0]))
    );
    assert_eq!(answer["explanation"]["words"], json!([2, 4]));

    let answer = kept("1 the _ _ 2; 2 dog _ _ 1; 3 sees");
    assert_eq!(answer["count"], 0);
    assert_eq!(answer["explanation"]["message"], "the heads form a cycle: 1 → 2 → 1");
}

#[test]
fn outside_scores_replace_those_of_the_edges() {
    let scores = FOLDER.join("scores.jsonl");
    let heads = json!([[null, null, null, 5], [null, null, null, 5], [1, 0, 0, null]]);
    fs::write(&scores, json!({ "heads": heads }).to_string()).unwrap();
    let options = format!("--scores {}", text(&scores));
    assert_eq!(
        answer("toy.toml", &options, "the dog sees")["readings"][0]["heads"],
        json!([3, 3, 0])
    );
    let run = parse("toy.toml", &options, "the dog sees\nthe dog sees\n");
    assert!(run.status == 2 && run.stderr.contains("no scores are left"), "{}", run.stderr);
}

#[test]
fn training_is_repeatable_and_a_failure_leaves_the_old_files() {
    let folder = tempfile::tempdir().unwrap();
    let (grammar, weights) = (folder.path().join("g"), folder.path().join("g.weights"));
    let induce = |seed, input: &str| {
        let run = valenz_fed(
            &["induce", "-", "-o", text(&grammar), "--epochs", "1", "--seed", seed],
            input,
        );
        (run.status, fs::read(&weights).unwrap())
    };
    let first = induce("1", &treebank());
    assert!(induce("2", &treebank()) != first && induce("1", &treebank()) == first);
    assert!(induce("1", &conllu("1 a X _ 2 dep; 2 b X _ 1 dep")) == (2, first.1.clone()));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);

    fs::write(&weights, &first.1[..first.1.len() / 2]).unwrap();
    let run = valenz(&["parse", "-g", text(&grammar), "the dog sees"]);
    assert!(run.status == 2 && run.stderr.contains("damaged"), "{}", run.stderr);
}

#[test]
fn a_ranking_keeps_to_required_and_forbidden_edges() {
    let head = |options| {
        answer("toy.toml", options, "the dog sees the bird")["readings"][0]["heads"][1].clone()
    };
    assert_eq!(head("--require dog<nsubj<sees"), 3);
    assert_eq!(head("--require dog<*<bird"), 5);
    assert!(head("--forbid dog<*<sees").as_u64().is_some_and(|head| head != 3));
}
