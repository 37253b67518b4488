//! Files as people save them give the same text as clean ones.

use std::io::Read;

use valenz_text::{Lines, Source, plain_quotes, tables, unknown};

const CLEAN: &str = "Bär „č“ 5 €\n\nĊഊ zwei\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// Hands out three bytes at a time after the first four, to split UTF-16 units.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..std::mem::replace(&mut self.1, 3)])
    }
}

#[test]
fn encodings_and_line_endings_do_not_matter() {
    let windows = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
    let files = [
        windows.clone().into_bytes(),
        CLEAN.replace('\n', "\r").into_bytes(),
        CLEAN.replace('ä', "a\u{308}").replace(' ', "\u{a0}").trim_end().into(),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        utf16(CLEAN, u16::to_be_bytes),
    ];
    for bytes in files {
        let lines = Lines::new("f", Trickle(&bytes, 4)).map(|line| line.unwrap().text);
        assert_eq!(lines.collect::<Vec<_>>(), CLEAN.lines().collect::<Vec<_>>());
        assert_eq!(Source::from_bytes("f", bytes).unwrap().text().trim_end(), CLEAN.trim_end());
    }
}

#[test]
fn windows_1252_is_read_and_mixed_encodings_are_refused() {
    let source = Source::from_bytes("f", b"\x84Gru\xdf\x93 \x80\x9f".to_vec()).unwrap();
    assert_eq!(plain_quotes(source.text()), "\"Gruß\" €Ÿ\n");
    let error = Source::from_bytes("f", b"ok\nB\xc3\xa4r B\xe4r".to_vec()).unwrap_err();
    assert!(error.to_string().starts_with("f:2: the line mixes"), "{error}");
}

#[test]
fn reading_goes_on_after_a_long_line() {
    let text = format!("a\n{}\nb", "x".repeat(200_000));
    let lines: Vec<_> = Lines::new("f", text.as_bytes()).max_bytes(10).collect();
    assert_eq!(lines.len(), 3);
    assert_eq!(lines[1].as_ref().unwrap_err().line(), Some(2));
    assert_eq!(lines[2].as_ref().map(|line| (line.number, &*line.text)), Ok((3, "b")));
}

#[test]
fn tables_may_have_titles_quotes_and_any_delimiter() {
    for delimiter in ["\t", ",", ";"] {
        let text = "My words\n\nLemma|CLASS|\n# no\n||\n Haus |\"a, \"\"b\"\"; c\"\nform|class\nx";
        let source = Source::new("f", text.replace('|', delimiter));
        let tables = tables(&source, &["lemma", "form", "class"]).unwrap();
        assert_eq!(tables[0].column("class"), Some(1));
        assert_eq!(tables[0].rows.len(), 1);
        assert_eq!(tables[0].rows[0].cells, ["Haus", "a, \"b\"; c"]);
        assert_eq!(source.line_of(tables[1].rows[0].offset), 8);
    }
}

#[test]
fn a_quoted_cell_may_have_lines_but_a_lone_quote_is_a_quote() {
    let source = Source::new("f", "Id\tFull Text\n1\t\"a\nb\"\n2\t\"c\n3\td\"");
    let table = &tables(&source, &["id", "full_text"]).unwrap()[0];
    let cells = table.rows.iter().map(|row| row.cell(table.column("full_text")));
    assert!(cells.eq(["a\nb", "\"c", "d\""]));
}

#[test]
fn an_error_points_into_its_line() {
    let source = Source::new("g.toml", "a\nä\tsubjet\n");
    let error = source.error_at(5, unknown("role", "subjet", ["object", "subject"]));
    let shown = "g.toml:2: unknown role `subjet`; did you mean `subject`?\n  | ä subjet\n  |   ^";
    assert_eq!(error.to_string(), shown);
}

#[test]
fn the_caret_stands_under_the_mistake_after_wide_characters() {
    let error = valenz_text::Error::new("cause").quoting("日本 x", Some(7));
    assert_eq!(error.to_string(), "cause\n  | 日本 x\n  |      ^");
}
