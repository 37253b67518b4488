//! What conditions compile to, and what mistakes in a grammar are told.

use std::path::Path;

use valenz_solver::Mask;
use valenz_text::{Error, Source};

use super::{Grammar, Loader};
use crate::conditions::{Attr, Condition, Position, Term, Tree};
use crate::signature::CAT;

const START: &str = "format = 1
categories = ['noun', 'verb']
agreement = { number = ['sg', 'pl'] }
complements = { subject = 'true' }
";
const WORD: &str = "word = [{ form = 'a', cats = ['noun'] }]";

/// Loads `START` followed by `rest`, which starts on line 5.
fn load(rest: &str) -> Result<Grammar, Error> {
    let word = if rest.contains("word =") { "" } else { WORD };
    Grammar::from_toml(&format!("{START}{rest}\n{word}"))
}

#[track_caller]
fn refused(rest: &str, cause: &str) {
    let error = load(rest).err().unwrap_or_else(|| panic!("accepted: {rest:.200}"));
    assert!(error.message().contains(cause), "{error}");
    assert_eq!(error.line(), Some(4 + rest.lines().count()), "{error}");
}

#[test]
fn named_conditions_are_written_out_with_fresh_variables() {
    let grammar = load(
        "conditions.above = 'some x in yield(h): d < x'
         root = 'cat(w) = verb and some y in words: above(y, w)'",
    );
    let conjuncts = grammar.unwrap().syntax.root.conjuncts;
    assert_eq!(conjuncts[0].text, "cat(w) = verb");
    assert_eq!(
        conjuncts[0].condition,
        Condition::Has(Attr { word: 0, attribute: CAT }, Mask::only(1))
    );
    let less = Condition::Less(Position::Word(0), Position::Word(3));
    let inner = Condition::Exists(3, vec![Term::Yield(Tree::Syntax, 2)], Box::new(less));
    assert_eq!(conjuncts[1].condition, Condition::Exists(2, vec![Term::Words], Box::new(inner)));
}

#[test]
fn properties_are_compared_by_the_names_of_their_values() {
    let grammar = load("features.wants = ['none', 'pl']\nroot = 'wants(w) = number(w)'").unwrap();
    let Condition::Match(_, _, pairs) = &grammar.syntax.root.conjuncts[0].condition else {
        panic!()
    };
    assert_eq!(pairs[..], [(Mask::only(1), Mask::only(1))]);
}

#[test]
fn a_mistake_has_its_line_and_the_nearest_name() {
    refused("prinicples = {}", "unknown key `prinicples`; did you mean `principles`?");
    refused("root = 'cat(w) = vreb'", "unknown category `vreb`; did you mean `verb`?");
    refused("root = '''\ntrue and # why\nempty(subjcet(w))'''", "did you mean `subject`?");
    refused("root = 'agr(w) in [sgl]'", "did you mean `sg`?");
    refused("root = 'numbr(w) = sg'", "did you mean `number`?");
    refused("root = 'cat(d) = verb'", "here there are only `w`");
    refused("root = 'true true'", "found `true`");
    refused("root = 'empty(span(w))'", "needs a `[topology]`");
    refused("root = 3", "expected a text");
    refused("root = ", "");
    refused("word = [\n{ form = 'a', cats = ['nuon'] }]", "did you mean `noun`?");
    refused("word = [{ form = 'a', cats = ['noun'], required = ['subj'] }]", "`subject`");
    refused("word = [{ form = 'a' }]", "`cats` is missing");
    refused("classes.a = 'noun +subjetc'", "did you mean `subject`?");
    refused("modifiers.subject = 'true'", "declared twice");
    refused("paradigms.p.forms.'{lema}' = 'noun'", "did you mean `lemma`?");
    refused("topology = { order = ['me'], places.me = 'true' }", "is in no `[[topology.landing]]`");
}

#[test]
fn cycles_are_refused() {
    refused("conditions = { a = 'b(w)', b = 'a(w)' }", "a → b → a");
    refused("classes = { a = 'b', b = 'a' }", "a → b → a");
    refused("paradigms.p.inherits = ['p']", "uses itself");
    refused("paradigms.p.forms.'~' = '@p'", "uses itself");
    let stems = "paradigms.p = { stems.a = '{a}', forms.'{a}' = 'noun' }";
    refused(&format!("{stems}\nword = [{{ lemma = 'a', paradigm = 'p' }}]"), "uses itself");
}

#[test]
fn limits_are_refused_quickly() {
    for opening in ["(", "not ", "true -> ", "some x in words: "] {
        refused(&format!("root = '{}'", opening.repeat(50_000)), "levels of nesting");
    }
    refused(&format!("root = 'agr(w) in [{}]'", "!".repeat(50_000)), "levels of nesting");
    refused(&format!("classes.a = '{}'", "(".repeat(50_000)), "levels of nesting");
    let chain = |first: &str, next: fn(usize) -> String| {
        let links: Vec<_> = (1..200).map(|n| format!("c{n} = '{}'", next(n - 1))).collect();
        format!("{{ c0 = '{first}', {} }}", links.join(", "))
    };
    refused(
        &format!("conditions = {}", chain("w < w", |n| format!("c{n}(w) or c{n}(w)"))),
        "parts of",
    );
    refused(
        &format!("conditions = {}", chain("w < w", |n| format!("c{n}(w)"))),
        "levels of nesting",
    );
    refused(&format!("classes = {}", chain("noun", |n| format!("c{n} | c{n}"))), "alternatives");

    let dimensions: String = (0..40).map(|n| format!("d{n} = ['a{n}', 'b{n}']\n")).collect();
    let text = format!("format = 1\ncategories = ['x']\n[agreement]\n{dimensions}");
    assert!(Grammar::from_toml(&text).err().unwrap().message().contains("agreement tuples"));
}

fn load_files(files: &'static [(&str, &str)]) -> Result<Grammar, Error> {
    let read = |path: &Path| {
        let (name, text) = files.iter().find(|(name, _)| path == Path::new(name)).unwrap();
        Ok(Source::new(*name, *text))
    };
    let main = Source::new("main.toml", format!("{START}include = ['{}']\n{WORD}", files[0].0));
    Loader::new().files(read).load_source(main)
}

#[test]
fn included_files_are_merged() {
    let grammar = load_files(&[
        ("sub/more.toml", "include = ['words.csv']\ncomplements.object = 'true'"),
        ("sub/words.csv", "form;class;translation\nb;verb +object;be"),
    ]);
    let grammar = grammar.unwrap();
    assert!(grammar.syntax.role_names().eq(["subject", "object"]));
    assert!(grammar.forms().eq(["a", "b"]));

    let failure = |files| load_files(files).err().unwrap().to_string();
    assert!(failure(&[("a.toml", "include = ['main.toml']")]).contains("includes itself"));
    assert!(
        failure(&[("a.toml", "\ncomplements.subject = 'true'")]).starts_with("a.toml:2: this is")
    );
    assert!(failure(&[("a.tsv", "form\tclass\n\nb\tvrb")]).starts_with("a.tsv:3: unknown class"));
    assert!(failure(&[("a.tsv", "form\tclass\tnumbr")]).contains("did you mean `number`?"));
    assert!(failure(&[("a.tsv", "# format 2\nform\tclass")]).contains("only `# format 1`"));
}
