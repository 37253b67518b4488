//! Looks words up in `sample.toml`.

use std::path::Path;

use valenz_text::Source;

use crate::grammar::{Grammar, Loader};

fn loader() -> Loader {
    Loader::new().files(|path: &Path| {
        let is_table = path.ends_with("sample.tsv");
        let text = if is_table { include_str!("sample.tsv") } else { include_str!("sample.toml") };
        Ok(Source::new(path.display().to_string(), text))
    })
}

fn sample() -> Grammar {
    loader().load("sample.toml").unwrap_or_else(|error| panic!("{error}"))
}

/// The entries of the last word.
fn entries(grammar: &Grammar, text: &str) -> Vec<String> {
    let sentence = grammar.sentence(text).unwrap();
    let entries = grammar.entries(&sentence, sentence.words.len() - 1);
    entries.map(|(lemma, description)| format!("{lemma}: {description}")).collect()
}

#[track_caller]
fn check(cases: &[(&str, &[&str])]) {
    let grammar = sample();
    for (text, expected) in cases {
        assert_eq!(entries(&grammar, text), *expected, "{text}");
    }
}

#[test]
fn classes_combine_and_contradictions_drop_out() {
    check(&[
        ("X ihn", &["er: n [masc sg acc]"]),
        ("X für", &["für: other governs=acc"]),
        (
            "X gerufen",
            &[
                "rufen: v vform=part voice=active +object",
                "rufen: v vform=part voice=passive ?agent",
            ],
        ),
        ("X gerufene", &["rufen: adj [sg] voice=passive ?agent"]),
        ("X Türs", &[]),
    ]);
}

#[test]
fn rewrites_and_irregular_stems_make_forms() {
    check(&[
        ("X stopped", &["stop: v vform=fin voice=active"]),
        ("X tried", &["try: v vform=fin voice=active"]),
        ("X dreamed", &["dream: v vform=fin voice=active"]),
        ("X dreamt", &["dream: v vform=fin voice=active"]),
        ("X Äpfel", &["Apfel: n [masc pl]"]),
        ("X Fußes", &["Fuß: n [masc sg gen]"]),
        ("X Hoftüren", &["Hoftür: n [fem pl]"]),
        ("X geesst", &[]),
    ]);
}

#[test]
fn separable_verbs_reuse_their_base() {
    check(&[
        (
            "X ruft",
            &[
                "rufen: v [sg] vform=fin voice=active +object",
                "anrufen: v [sg] vform=fin voice=active prefix=an ?object +particle",
                "aufrufen: v [sg] vform=fin voice=active prefix=auf ?object +particle",
            ],
        ),
        ("X anruft", &["anrufen: v [sg] vform=fin voice=active ?object"]),
        ("X angerufene", &["anrufen: adj [sg] voice=passive ?agent"]),
        ("X anerkannt", &["anerkennen: v vform=part voice=active"]),
        ("X anzuerkennen", &["anerkennen: v vform=zu voice=active"]),
        ("X zurufen", &[]),
    ]);
}

#[test]
fn other_spellings_find_their_entries() {
    let (noun, verb) = ("Essen: n [masc sg nom/acc]", "essen: v vform=inf voice=active");
    check(&[
        ("Essen", &[noun, verb]),
        ("X Essen", &[noun]),
        ("X: \"Essen", &[noun, verb]),
        ("x essen", &[verb, noun]),
        ("X essen", &[verb]),
        ("x fuesse", &["Fuß: n [masc pl]"]),
        ("Aepfel", &["Apfel: n [masc pl]"]),
        ("FUSS", &["Fuß: n [masc sg nom/acc]"]),
        ("X daß", &["dass: other"]),
        ("X fu\u{308}r", &["für: other governs=acc"]),
    ]);
}

#[test]
fn unknown_words_are_guessed_unless_that_is_off() {
    check(&[
        ("X 1,000", &["1,000: num"]),
        ("X Haustueren", &["Haustür: n [fem pl]"]),
        ("X Öko-Äpfel", &["Öko-Apfel: n [masc pl]"]),
        ("X kopiert", &["kopieren: v [sg] vform=fin voice=active"]),
        ("X Xaver", &["Xaver: name"]),
        ("X Dann", &["dann: other", "Dann: name"]),
        ("X Aepfel", &["Apfel: n [masc pl]"]),
    ]);
    let sentence = sample().sentence("dann Xaver qq").unwrap();
    assert_eq!([0, 1, 2].map(|word| sentence.is_guessed(word)), [false, true, false]);
    assert!(sentence.unknown().eq(["qq"]));
    let strict = loader().guess(false).load("sample.toml").unwrap();
    assert!(strict.sentence("dann Xaver qq").unwrap().unknown().eq(["Xaver", "qq"]));
}

#[test]
fn sentences_are_cut_as_people_write_them() {
    let grammar = sample();
    for (text, words, marks) in [
        ("Don’t, Dr. X's dogs' o'clock!", "Do n't Dr. X 's dogs ' o'clock", ",!"),
        ("„am 3. Mai“ (3.5%, 1,000) kam 3.", "am 3. Mai 3.5 % 1,000 kam 3", "\"\"(,)."),
        ("'a b' c,d--e f-g – U.S.", "a b c d e f-g U.S.", "'',---."),
        ("J. Doe: me@example.org.", "J. Doe me@example.org", ":."),
        (" ... ", "", "..."),
    ] {
        let sentence = grammar.sentence(text).unwrap();
        assert_eq!(sentence.words().collect::<Vec<_>>().join(" "), words);
        assert_eq!(sentence.marks().iter().map(|&(_, mark)| mark).collect::<String>(), marks);
    }
    assert_eq!(grammar.sentence_of(&["a", ",", "b,c"]).unwrap().marks(), [(1, ',')]);
    let too_long = grammar.sentence(&"a ".repeat(1001)).err().unwrap();
    assert_eq!(too_long.message(), "the sentence has 1001 words; the limit is 1000");
}

#[test]
fn running_text_is_split_into_sentences() {
    let sentences =
        ["Dr. Dann kam z. B. am 3. Mai.", "„Wo?“", "Es war 1990.", "Er aß usw.", "Dann ging er"];
    assert_eq!(sample().split(&sentences.join(" ")), sentences);
}

#[test]
fn a_core_grammar_has_exactly_its_forms() {
    let words =
        ["Essen", "essen", "das", "a,b"].map(|form| format!("{{form='{form}', cats=['x']}}"));
    let text = format!("format = 1\ncategories = ['x']\nword = [{}]", words.join(","));
    let grammar = Grammar::from_toml(&text).unwrap();
    assert_eq!(entries(&grammar, "Essen"), ["Essen: x"]);
    assert_eq!(entries(&grammar, "Das"), ["das: x"]);
    assert_eq!(entries(&grammar, "das a,b."), ["a,b: x"]);
    assert!(grammar.sentence("das Das DAS").unwrap().unknown().eq(["Das", "DAS"]));
}
