//! Feeds bytes to each parser that this project wrote. The fuzzer in `.fuzz/` shares this file.

use std::io::Cursor;
use std::sync::LazyLock;

use valenz_dg::{Grammar, Limits, Loader, Parser};
use valenz_text::{Error, Lines, Source};

const GRAMMAR: &str = include_str!("../formats/1/grammar.toml");
const TABLE: &str = include_str!("../formats/1/words.tsv");

static ENGLISH: LazyLock<valenz_gb::Lexicon> = LazyLock::new(|| {
    let source = Source::new("english", include_str!("../../lexicons/papers/gb/english.toml"));
    valenz_gb::Lexicon::from_source(&source).expect("it is valid")
});

/// The first line of `input` names the kind of file that the rest is. Returns whether it is valid.
pub fn read(input: &[u8]) -> bool {
    let mut parts = input.splitn(2, |&byte| byte == b'\n');
    let (kind, bytes) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
    // Showing an error must not fail either.
    read_as(kind, bytes).map_err(|error| error.to_string()).is_ok()
}

fn read_as(kind: &[u8], bytes: &[u8]) -> Result<(), Error> {
    static SAMPLE: LazyLock<Grammar> = LazyLock::new(|| {
        grammar(Source::new("grammar", GRAMMAR), Source::new("table", TABLE)).expect("it is valid")
    });
    let source = || Source::from_bytes("input", bytes.to_vec());
    match kind {
        b"grammar" => {
            parse(&grammar(source()?, Source::new("table", TABLE))?, "Der Hausarzt ruft's an.")
        }
        b"table" => parse(&grammar(Source::new("grammar", GRAMMAR), source()?)?, "der mann ruft"),
        b"sentences" => Lines::new("input", bytes).max_bytes(200).try_for_each(|line| {
            SAMPLE.split(&line?.text).into_iter().try_for_each(|text| parse(&SAMPLE, text))
        }),
        b"conllu" => {
            let mut records = valenz_dg::conllu::Reader::new("input", Cursor::new(bytes.to_vec()))?;
            records.try_for_each(|record| record.map(drop))
        }
        b"scope" => {
            let source = source()?;
            let mut items = valenz_dominance::items(&source, Default::default());
            items.try_for_each(|item| item.graph.map(drop))
        }
        // What a grammar extends would be looked for on disk.
        b"cdg" if !source()?.text().contains("extends") => cdg(source()?),
        b"cfg" => cdg(Source::new("converted", valenz_cdg::from_greibach(&source()?)?)),
        b"gb-lexicon" => gb(&valenz_gb::Lexicon::from_source(&source()?)?, "who did he see"),
        b"gb-sentence" => gb(&ENGLISH, source()?.text()),
        b"flatzinc" => valenz_flatzinc::Model::new(&source()?).map(drop),
        _ => Err(Error::new("unknown kind of file")),
    }
}

fn cdg(source: Source) -> Result<(), Error> {
    let (grammar, limits) =
        (valenz_cdg::Grammar::from_source(source)?, Limits::default().nodes(20));
    let network = valenz_cdg::Network::new(&grammar, &grammar.sentence("a b")?, &limits)?;
    network.readings(limits).for_each(drop);
    Ok(())
}

fn gb(lexicon: &valenz_gb::Lexicon, text: &str) -> Result<(), Error> {
    let (sentence, limits) = (lexicon.sentence(text)?, Limits::default().nodes(20));
    let graph = valenz_gb::Graph::new(&sentence, valenz_gb::Principles::ALL, &limits)?;
    graph.readings(limits).for_each(|tree| drop(tree.to_string()));
    Ok(())
}

/// Whatever the grammar includes is `table`, so no file is opened.
fn grammar(main: Source, table: Source) -> Result<Grammar, Error> {
    Loader::new().max_words(12).files(move |_| Ok(table.clone())).load_source(main)
}

fn parse(grammar: &Grammar, text: &str) -> Result<(), Error> {
    let sentence = grammar.sentence(text)?;
    (0..sentence.words().len()).for_each(|word| grammar.entries(&sentence, word).for_each(drop));
    Parser::new(grammar).parse(&sentence, Limits::default().nodes(20)).for_each(drop);
    Ok(())
}
