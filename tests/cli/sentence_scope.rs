//! `valenz scope --sentence`

use serde_json::{Value, json};

use crate::{Run, scratch_file, valenz};

fn scope(grammar: &str, sentence: &str, options: &[&str]) -> Run {
    valenz(&[&["scope", "-g", grammar, "--sentence", sentence], options].concat())
}

fn answer(grammar: &str, sentence: &str, options: &[&str]) -> Value {
    scope(grammar, sentence, &[options, &["--format=json"]].concat()).objects().remove(0)
}

/// Each line has the number of readings, a sentence, and one of its readings.
fn check(grammar: &str, table: &str) {
    for line in table.trim().lines() {
        let [count, sentence, formula] = line.trim().split(" | ").collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let found = answer(grammar, sentence, &["--arguments"]);
        assert_eq!(found["count"], count, "{sentence}: {found}");
        assert!(found["readings"].as_array().unwrap().contains(&json!(formula)), "{found}");
    }
}

#[test]
fn english_sentences_have_their_scopes() {
    let table = "
        1 | John likes Mary | like[John;Mary]
        2 | Every child saw a dog | a[x5](dog[x5],every[x2](child[x2],see[x2;x5]))
        5 | Every researcher of a company saw most samples | a[x5](company[x5],most[x8](sample[x8],every[x2](researcher[x2]&of[x2;x5],see[x2;x8])))
        2 | Every child did not sleep. | not(every[x2](child[x2],sleep[x2]))
        1 | John does not always sleep. | not(always(sleep[John]))
        6 | Every child must see a dog. | a[x6](dog[x6],must(every[x2](child[x2],see[x2;x6])))
        1 | Every man who likes a dog sleeps. | every[x2](and(man[x2],a[x6](dog[x6],like[x2;x6])),sleep[x2])
        1 | Mary likes a dog he bought. | a[x4](and(dog[x4],buy[he;x4]),like[Mary;x4])
        1 | Mary likes the dog John bought. | the[x4](and(dog[x4],buy[John;x4]),like[Mary;x4])
        1 | A child says that every dog sleeps. | a[x2](child[x2],say[x2](every[x6](dog[x6],sleep[x6])))
        2 | John tried to find a dog. | try[John](a[x6](dog[x6],find[John;x6]))
        2 | John expects every child to sleep. | expect[John](every[x4](child[x4],sleep[x4]))
        1 | John persuaded every child to sleep. | every[x4](child[x4],persuade[John;x4](sleep[x4]))
        1 | Every child likes a picture of himself. | every[x2](child[x2],a[x5](picture[x5]&of[x5;x2],like[x2;x5]))
        2 | Every child's dog barked. | every[x2](child[x2],the[x4](dog[x4]&of[x4;x2],bark[x4]))
        1 | Nobody was seen by Mary. | no[x1](person[x1],see[e3;_;x1]&by[e3;Mary])";
    check("en", table);
}

#[test]
fn german_sentences_have_their_scopes() {
    let table = "
        1 | Peter hilft ihr. | helfen[Peter;sie]
        2 | Jedes Kind sieht einen Hund | ein[x5](Hund[x5],jeder[x2](Kind[x2],sehen[x2;x5]))
        2 | Einen Hund hat jedes Kind gesehen. | jeder[x5](Kind[x5],ein[x2](Hund[x2],sehen[x5;x2]))
        2 | Jedes Kind schläft nicht. | nicht(jeder[x2](Kind[x2],schlafen[x2]))
        1 | Nicht jedes Kind schläft. | nicht_jeder[x3](Kind[x3],schlafen[x3])
        3 | Kein Kind muss schlafen können. | müssen(kein[x2](Kind[x2],können(schlafen[x2])))
        5 | Jeder Forscher einer Firma sah jeden Hund. | jeder[x2](ein[x4](Firma[x4],Forscher[x2]&von[x2;x4]),jeder[x7](Hund[x7],sehen[x2;x7]))
        1 | Jeder Mann, der einen Hund sieht, schläft. | jeder[x2](and(Mann[x2],ein[x5](Hund[x5],sehen[x2;x5])),schlafen[x2])
        1 | Ein Mann sagt, dass jeder Hund schläft. | ein[x2](Mann[x2],sagen[x2](jeder[x6](Hund[x6],schlafen[x6])))
        1 | Er bittet jeden Mann zu kommen. | jeder[x4](Mann[x4],bitten[er;x4](kommen[x4]))";
    check("de", table);
}

#[test]
fn the_options_and_formats_of_scope_apply() {
    let sentence = "Every child likes a dog";
    let narrowed = answer("en", sentence, &["--add=dom(q5 q2)", "--disjunctions=two-way"]);
    assert_eq!(narrowed["readings"], json!(["a(dog,every(child,like))"]));
    assert!(scope("en", sentence, &["--format=svg"]).stdout.contains(">child</text>"));
    let (_file, path) = scratch_file(".clls", scope("en", sentence, &["--format=clls"]).stdout);
    assert!(valenz(&["scope", &path]).stdout.ends_with(": 2 readings\n"));
    assert_eq!(scope("en", sentence, &["--explore", &path]).status, 0);
    assert!(std::fs::read_to_string(path).unwrap().contains(sentence));
}

#[test]
fn what_has_no_scopes_says_why() {
    let status = |sentence, options: &[&str]| {
        let found = answer("en", sentence, options);
        (scope("en", sentence, options).status, found["status"].as_str().unwrap().to_owned())
    };
    assert_eq!(status("Every child sleep", &[]), (1, "unsolvable".into()));
    assert_eq!(status("Cats and dogs sleep", &[]), (2, "unsupported".into()));
    assert_eq!(status("Every child sleeps", &["--time-limit=0"]), (3, "cut_short".into()));
    for (run, message) in [
        (scope("en", "Who sleeps?", &[]), "lacks questions, at \"Who\""),
        (scope("papers/english", "John likes Mary", &[]), "no table [scope]"),
        (scope("en", " ", &[]), "the sentence is empty"),
        (valenz(&["scope", "--sentence", "John sleeps"]), "--grammar"),
        (valenz(&["scope", "-g", "en", "-"]), "cannot be used with"),
    ] {
        assert!(run.status == 2 && run.stderr.contains(message), "{}", run.stderr);
    }
}
