use super::*;

/// Lines with spaces for tabs, filled up to ten columns.
fn conllu(text: &str) -> String {
    let line = |line: &str| match line.trim() {
        line if line.is_empty() || line.starts_with('#') => format!("{line}\n"),
        line => line.split(' ').chain([BLANK; 10]).take(10).collect::<Vec<_>>().join("\t") + "\n",
    };
    text.split(';').map(line).collect()
}

fn reader(bytes: impl Into<Vec<u8>>) -> Reader {
    Reader::new("test", std::io::Cursor::new(bytes.into())).unwrap()
}

fn copy(bytes: impl Into<Vec<u8>>) -> String {
    reader(bytes).map(|record| record.unwrap().to_string()).collect()
}

#[test]
fn every_kind_of_line_is_written_back() {
    let text = conllu(
        "# sent_id = 1;#odd; 0.1 a _ _ _ _ _ _ 1:x; 1 Sie _ _ _ _ 4 x 4:x|4.1:y; 2-3 im; 2 in; 3 dem;
         4 Do\u{feff}rf\u{a0}e\u{301} _ _ _ _ 0 root _ A=b; 4.1 ist;",
    );
    assert_eq!(copy(text.clone()), text);
    assert_eq!(reader(text).next().unwrap().unwrap().forms().len(), 4);
}

#[test]
fn line_endings_and_compression_do_not_matter() {
    use std::io::Write;
    let text = conllu("# a; 1 a;; 1 b;");
    assert_eq!(copy(format!("\u{feff}{}", text.trim_end().replace('\n', "\r\n"))), text);
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    let gzip = gzip.finish().unwrap();
    assert!(reader(&gzip[..gzip.len() - 9]).any(|record| record.is_err()));
    assert_eq!(copy(gzip), text);
}

#[test]
fn a_faulty_sentence_is_named_and_the_next_is_read() {
    for (rows, cause) in [
        ("2-3 im; 2 in", "lacks word 3"),
        ("2-2 im; 2 in", "at least two"),
        ("2-99999999999999999999999 im; 2 in", "lacks word 3"),
        ("3-4 im", "begin with 2"),
        ("3 b", "expected the ID 2"),
        ("2.1 b", "expected the ID 2"),
    ] {
        let records: Vec<_> = reader(conllu(&format!("1 a; {rows};; 1 z;"))).collect();
        let [Err(error), Ok(next)] = &records[..] else { panic!("{rows}: {records:?}") };
        assert!(error.message().contains(cause), "{error}");
        assert_eq!((error.file(), error.line()), (Some("test"), Some(2)));
        assert!(next.forms().eq(["z"]));
    }
}

#[test]
fn cycles_and_second_roots_are_faults() {
    assert_eq!(tree_fault(&[Some(2), Some(0), None, Some(3)]), None);
    assert_eq!(tree_fault(&[Some(0), None, Some(0)]).unwrap().0, [1, 3]);
    assert_eq!(tree_fault(&[Some(2), Some(3), Some(2), Some(0)]).unwrap().0, [2, 3]);
    assert_eq!(tree_fault(&[Some(1)]).unwrap().0, [1]);
}

fn counts(gold: &str, predicted: &str, name: &str) -> (usize, usize, usize) {
    let metrics = evaluate(reader(conllu(gold)), reader(conllu(predicted))).unwrap();
    let metric = metrics.iter().find(|metric| metric.name == name).unwrap();
    (metric.correct, metric.gold, metric.predicted)
}

const GOLD: &str = "1-2 im; 1 in _ _ _ _ 3 case; 2 dem _ _ _ _ 3 det; 3 Dorf _ _ _ _ 4 obl:arg;
    4 sein _ _ _ _ 0 root; 5 . _ _ _ _ 4 punct";

#[test]
fn subtypes_do_not_count_and_punctuation_does() {
    let predicted =
        GOLD.replace("obl:arg", "obl").replace("det", "amod").replace("4 punct", "3 punct");
    assert_eq!(counts(GOLD, &predicted, "UAS"), (4, 5, 5));
    assert_eq!(counts(GOLD, &predicted, "LAS"), (3, 5, 5));
    assert_eq!(counts(GOLD, &predicted, "CLAS"), (2, 2, 3));
    assert_eq!(counts(GOLD, &predicted, "MLAS"), (1, 2, 3));
}

#[test]
fn other_tokens_are_aligned_but_another_text_is_refused() {
    let predicted = "1 im _ _ _ _ 2 case; 2 Dorf _ _ _ _ 3 obl; 3 sein _ _ _ _ 0 root;; 1 .";
    assert_eq!(counts(GOLD, predicted, "Tokens"), (4, 4, 4));
    assert_eq!(counts(GOLD, predicted, "Sentences"), (0, 1, 2));
    assert_eq!(counts(GOLD, predicted, "Words"), (3, 5, 4));
    assert_eq!(counts(GOLD, predicted, "LAS"), (2, 5, 4));
    let error = evaluate(reader(conllu(GOLD)), reader(conllu("1 im; 2 Haus"))).unwrap_err();
    assert_eq!(error.message(), "the texts differ: here is `Haus`, but test:4 has `Dorf`");
}

#[test]
fn a_long_multiword_token_is_aligned() {
    let marks = |count| {
        (1..=count).map(|id| format!("{id} , _ _ _ _ {} dep", id - 1)).collect::<Vec<_>>().join(";")
    };
    let predicted = format!("1-3000 {};{}", ",".repeat(3001), marks(3000));
    assert_eq!(counts(&marks(3001), &predicted, "LAS"), (3000, 3001, 3000));
}
