//! Repairs: `parse --explain`, `--format findings`, and `train --language-model`.

use serde_json::{Value, json};

use crate::{scratch_file, valenz, valenz_fed};

/// A grammar as a user might write it, without a table `[repair]`.
const OWN: &str = r#"format = 1
categories = ["det", "n", "v"]
agreement = { number = ["sg", "pl"] }
root = "cat(w) = v"
word = [
  { form = "the", class = "det" },
  { form = "a", class = "det sg" },
  { lemma = "rabbit", paradigm = "noun" },
  { lemma = "carrot", paradigm = "noun" },
  { lemma = "sleep", paradigm = "verb" },
  { lemma = "want", paradigm = "verb", class = "+object" },
]
[paradigms]
noun = { class = "n", forms = { "{lemma}" = "sg +det", "{lemma}s" = "pl ?det" } }
verb = { class = "v +subject", forms = { "{lemma}" = "pl", "{lemma}s" = "sg" } }
[complements]
det = "cat(d) = det and agr(h) = agr(d) and d < h and convex({d} + {h})"
subject = "cat(d) = n and agr(h) = agr(d) and d < h"
object = "cat(d) = n and h < d"
"#;

fn explanations(grammar: &str, sentences: &[impl AsRef<str>]) -> Vec<Value> {
    let input: String = sentences.iter().map(|one| format!("{}\n", one.as_ref())).collect();
    let run = valenz_fed(&["parse", "-g", grammar, "--explain", "--max=1", "--format=json"], input);
    assert!(run.status < 2, "{}", run.stderr);
    run.objects().into_iter().map(|mut object| object["explanation"].take()).collect()
}

/// What the edits make of a sentence.
fn edited(sentence: &str, explanation: &Value) -> String {
    let mut text: Vec<_> = sentence.chars().collect();
    for edit in explanation["edits"].as_array().unwrap().iter().rev() {
        let [start, end] = [0, 1].map(|side| edit["span"][side].as_u64().unwrap() as usize);
        text.splice(start..end, edit["replacement"].as_str().unwrap().chars());
    }
    String::from_iter(text)
}

/// Each case is a sentence, its repair, and a part of the first edit's reason.
fn assert_repairs(grammar: &str, cases: &[[&str; 3]]) {
    let found = explanations(grammar, &cases.iter().map(|case| case[0]).collect::<Vec<_>>());
    for ([wrong, right, reason], explanation) in cases.iter().zip(found) {
        assert_eq!(explanation["repair"], *right, "{explanation}");
        assert_eq!(edited(wrong, &explanation), *right);
        assert!(
            explanation["edits"][0]["reason"].as_str().unwrap().contains(reason),
            "{explanation}"
        );
    }
}

#[test]
fn german_errors_get_their_repair_and_a_reason_for_learners() {
    assert_repairs(
        "de",
        &[
            [
                "Ich fahre mit den Bus.",
                "Ich fahre mit dem Bus.",
                r#""mit" takes the dative: "dem Bus""#,
            ],
            ["Der Haus ist sehr alt.", "Das Haus ist sehr alt.", r#""Haus" is neuter"#],
            ["Die Kinder spielt.", "Die Kinder spielen.", r#"subject "Die Kinder""#],
            [
                "Er hat nach Hause gegangen.",
                "Er ist nach Hause gegangen.",
                r#"perfect with "sein""#,
            ],
            ["Heute wir bleiben zu Hause.", "Heute bleiben wir zu Hause.", "comes second"],
            ["Ich weiß, dass er ist krank.", "Ich weiß, dass er krank ist.", "comes last"],
            ["Er anruft seine Mutter.", "Er ruft seine Mutter an.", "its prefix last"],
            ["Ich will heute zu schlafen.", "Ich will heute schlafen.", r#"without "zu""#],
            ["Sie hat spät eingeschlafen.", "Sie ist spät eingeschlafen.", r#"with "sein""#],
            ["Der Ball gehört mein Sohn.", "Der Ball gehört meinem Sohn.", "takes the dative"],
            ["Wir beeilen sich.", "Wir beeilen uns.", "the reflexive pronoun agrees"],
            [
                "Sie legt den Brief auf dem Tisch.",
                "Sie legt den Brief auf den Tisch.",
                "accusative here",
            ],
            [
                "Im Winter wir fahren in die Berge.",
                "Im Winter fahren wir in die Berge.",
                r#""Im Winter fahren wir in die Berge""#,
            ],
            ["Er sagt dass er morgen kommt.", "Er sagt, dass er morgen kommt.", "a comma"],
            [
                "Wir helfen den Nachbarskinder.",
                "Wir helfen den Nachbarskindern.",
                "takes the dative",
            ],
        ],
    );
}

#[test]
fn english_errors_get_their_repair_and_a_reason_for_learners() {
    assert_repairs(
        "en",
        &[
            ["He don't live here.", "He doesn't live here.", r#"subject "He""#],
            ["She has took the train.", "She has taken the train.", "past participle"],
            ["We need new printer.", "We need a new printer.", "needs an article"],
            ["She would of paid the bill.", "She would have paid the bill.", "base form"],
            ["Call me when your ready.", "Call me when you're ready.", "cannot be the subject"],
            ["Where did he put this keys?", "Where did he put these keys?", "is plural"],
            ["It is a old house.", "It is an old house.", "before a vowel sound"],
            ["The town lost it's only school.", "The town lost its only school.", "possessive"],
        ],
    );
}

#[test]
fn a_correct_sentence_beyond_the_grammar_gets_no_repair() {
    let beyond = [
        "Kayaking over there has been fairly rewarding.",
        "She served as acting treasurer of the Harbin chapter, or so the minutes say.",
    ];
    for explanation in explanations("en", &beyond) {
        assert!(explanation["repair"].is_null(), "{explanation}");
    }
}

#[test]
fn spaces_capitals_quotes_and_invisible_characters_stay() {
    assert_repairs(
        "de",
        &[
            ["  „Der  Haus ist sehr alt!“ ", "  „Das  Haus ist sehr alt!“ ", "neuter"],
            ["Er sagt dass er morgen kommt .", "Er sagt , dass er morgen kommt .", "a comma"],
            ["Die Ha\u{308}u\u{ad}ser ist alt.", "Die Ha\u{308}u\u{ad}ser sind alt.", "agrees"],
        ],
    );
    assert_repairs(
        "en",
        &[
            ["He don’t live here.", "He doesn’t live here.", "agrees"],
            ["The dogs IS here.", "The dogs ARE here.", "agrees"],
        ],
    );
}

#[test]
fn a_users_own_grammar_gets_repairs_without_a_word_on_them() {
    let (_file, grammar) = scratch_file(".toml", OWN);
    assert_repairs(
        &grammar,
        &[
            ["The rabbit sleep.", "The rabbit sleeps.", r#"`subject` needs "rabbit" (sg)"#],
            ["Rabbit sleeps.", "The rabbit sleeps.", "lacks its required `det`"],
            ["Sleep the rabbits.", "The rabbits sleep.", "`d < h`"],
            ["the the rabbits sleep", "the rabbits sleep", r#"leave out "the""#],
            ["a rabbit want a carrots", "a rabbit wants a carrot", "agree"],
        ],
    );
    for explanation in explanations(&grammar, &["sleep sleep sleep", "the rabbit hops"]) {
        assert!(explanation["repair"].is_null() && explanation["message"].is_string());
    }
}

#[test]
fn a_lexicon_of_mere_forms_is_repaired_by_their_endings() {
    let words = r#"word = [{ form = "parrots", cats = ["n"], agr = "pl" },
        { form = "sleep", cats = ["v"], agr = "pl", required = ["subject"] },
        { form = "sleeps", cats = ["v"], agr = "sg", required = ["subject"] }]
    "#;
    let (head, rules) =
        (&OWN[..OWN.find("word =").unwrap()], &OWN[OWN.find("[complements]").unwrap()..]);
    let (_file, grammar) = scratch_file(".toml", [head, words, rules].concat());
    assert_repairs(&grammar, &[["Parrots sleeps.", "Parrots sleep.", "agree"]]);
}

#[test]
fn a_grammar_words_its_own_advice_and_sets_its_own_costs() {
    let table = "[repair.costs]\nform = { n = 1, other = 3 }\n[repair.names]\npl = 'Mehrzahl'\n\
        [[repair.advice]]\nslip = 'form'\nchanges = 'number'\ntext = '{h}: {phrase} statt {old}, {number}'";
    let (_file, grammar) = scratch_file(".toml", format!("{OWN}{table}"));
    let case =
        ["the rabbit sleep", "the rabbits sleep", "sleep: the rabbits statt rabbit, Mehrzahl"];
    assert_repairs(&grammar, &[case]);
    assert_eq!(explanations(&grammar, &case[..1])[0]["edits"][0]["rule"], "subject");
}

#[test]
fn a_mistake_in_the_table_is_named_with_its_line() {
    for (table, cause) in [
        ("[repair]\ncosts = { from = 1 }", "`form`"),
        ("[repair]\ncosts = { form = { noun = 1 } }", "category"),
        ("[repair]\nmarks = ['x']", "no mark"),
        ("[repair]\nadvice = [{ slip = 'form', text = '{numbr}' }]", "`number`"),
        ("[repair]\nadvice = [{ slip = 'form', text = '{old' }]", "`}` is missing"),
    ] {
        let (_file, grammar) = scratch_file(".toml", format!("{OWN}{table}"));
        let (run, line) =
            (valenz(&["parse", "-g", &grammar, "rabbits sleep"]), OWN.lines().count() + 2);
        assert!(run.status == 2 && run.stderr.contains(&format!(":{line}")), "{}", run.stderr);
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn a_language_model_chooses_among_repairs_and_is_refused_if_damaged() {
    let (_model, model) = scratch_file(".scores", "");
    let (_file, grammar) = scratch_file(".toml", format!("{OWN}[repair]\nmodel = '{model}'"));
    for article in ["a", "the"] {
        let text = format!("Rabbits want {article} carrot. A rabbit sleeps. The rabbits sleep.\n");
        let args = ["train", "-g", &grammar, "--language-model", "-", "-o", &model, "--epochs=30"];
        assert_eq!(valenz_fed(&args, text.repeat(50)).status, 0);
        let repair = &explanations(&grammar, &["Rabbits want carrot."])[0]["repair"];
        assert_eq!(*repair, format!("Rabbits want {article} carrot."));
    }
    let whole = std::fs::read(&model).unwrap();
    std::fs::write(&model, &whole[..whole.len() - 1]).unwrap();
    let run = valenz(&["parse", "-g", &grammar, "--explain", "rabbits sleeps"]);
    assert!(
        run.status == 2 && run.stderr.contains("damaged") && run.stderr.contains(&model),
        "{}",
        run.stderr
    );
    assert_eq!(valenz(&["parse", "-g", &grammar, "rabbits sleep"]).status, 0);
}

#[test]
fn findings_name_the_line_and_column_also_in_running_text() {
    let text = "Ein Bericht\r\n\r\nEs regnet. Über Nacht fahren wir\r\nmit den Bus. Die Kinder spielt.\r\n";
    let (_file, path) = scratch_file(".txt", text);
    let run = valenz(&["parse", "-g", "de", "-f", &path, "--split", "--format=findings"]);
    let lines: Vec<_> = run.stdout.lines().map(|line| line.strip_prefix(&path).unwrap()).collect();
    assert!(
        matches!(lines[..], [a, b] if a.starts_with(r#":4:5: "mit" takes"#) && b.starts_with(":4:25: ")),
        "{lines:?}"
    );
    assert!(lines[1].ends_with(" [subject]") && run.status == 1);

    let (_file, grammar) = scratch_file(".toml", OWN);
    let run = valenz_fed(
        &["parse", "-g", &grammar, "--format=findings"],
        "rabbits hop\nsleep sleep sleep",
    );
    assert!(run.stdout.starts_with("<stdin>:1:9: \"hop\" is not in the lexicon\n<stdin>:2:"));
    assert!(run.stdout.contains("note: the grammar does not cover"), "{}", run.stdout);
}

#[test]
fn a_crlf_inside_a_sentence_is_one_space_of_its_repair_and_two_places_of_its_spans() {
    let args = ["parse", "-g", "de", "--split", "--explain", "--format=json"];
    let object = valenz_fed(&args, "Wir\r\nfahren mit\r\nden\r\nBus.\r\n").objects().remove(0);
    assert_eq!(object["explanation"]["repair"], "Wir fahren mit dem Bus.");
    assert_eq!(object["explanation"]["edits"][0]["span"], json!([17, 20]));
}

#[test]
fn a_long_sentence_full_of_errors_has_a_near_miss() {
    let sentence = "Old men who lives next door, tells us that road were closed since of last week, \
        and all children who plays there says bridge over river were broke by the storm what come \
        in night, so nobody know how they goes to school tomorrow.";
    let explanation = &explanations("en", &[sentence])[0];
    let heads = explanation["near_miss"]["heads"].as_array().unwrap();
    assert_eq!(heads.len(), sentence.split_whitespace().count());
    assert_eq!(heads.iter().filter(|&head| head == 0).count(), 1);
    assert!(explanation["message"].as_str().unwrap().contains("agree"), "{explanation}");
}

/// The sentences that a built-in grammar's suite accepts.
fn good_sentences(language: &str) -> Vec<String> {
    let suite = std::fs::read_to_string(format!("lexicons/{language}/sentences.tsv")).unwrap();
    let rows = suite.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>());
    rows.filter(|row| row.len() > 2 && row[1] != "0").map(|row| row[2].to_owned()).collect()
}

#[test]
fn every_repair_of_a_broken_sentence_has_a_reading_and_follows_from_its_edits() {
    let mut seed = 7_u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % bound
    };
    for language in ["de", "en"] {
        let mut broken = Vec::new();
        for sentence in good_sentences(language).iter().filter(|one| one.contains(' ')).step_by(8) {
            let mut words: Vec<_> = sentence.split(' ').collect();
            let at = below(words.len() - 1);
            match below(4) {
                0 => words.swap(at, at + 1),
                1 => drop(words.remove(at)),
                2 => words.insert(at, words[at]),
                _ => words[at] = words[at].trim_end_matches(['n', 's', 'r', 'm']),
            }
            broken.push(words.join(" "));
        }
        let mut repairs = String::new();
        for (sentence, explanation) in broken.iter().zip(explanations(language, &broken)) {
            let Some(repair) = explanation["repair"].as_str() else { continue };
            assert_eq!(edited(sentence, &explanation), repair);
            assert!(explanation["words"] != json!([]) && repair != sentence, "{explanation}");
            repairs += &format!("{repair}\n");
        }
        let run = valenz_fed(&["parse", "-g", language, "--count", "--max=1"], &*repairs);
        assert!(run.status == 0 && repairs.lines().count() >= 8, "{}", run.stdout);
    }
}

#[test]
fn good_sentences_get_no_repair() {
    for language in ["de", "en"] {
        let good = good_sentences(language);
        let found = explanations(language, &good);
        let repaired: Vec<_> = good.iter().zip(found).filter(|(_, one)| !one.is_null()).collect();
        assert!(repaired.is_empty(), "{repaired:?}");
    }
}
