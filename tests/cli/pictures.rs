//! `parse --format svg`, `latex` and `html`.

use std::process::Command;

use roxmltree::{Document, Node};

use crate::{Run, installed, scratch_file, valenz, valenz_fed};

const TELESCOPE: &str = "John saw the man with the telescope.";
const SCRAMBLED: &str = "Das Buch hat mir Peter versprochen zu lesen.";

/// Words that are markup or commands, if they are not escaped.
pub const HOSTILE: [&str; 5] =
    ["</text><script>alert(1)</script>", r"\input{x}$^~_#", "R&D%", "[1pt]\"q\"", "|--|"];

/// A verb in second position, and nouns that are spelled as in [`HOSTILE`].
pub fn hostile_grammar() -> String {
    let nouns = HOSTILE.map(|form| format!("{{ form = '{form}', cats = ['n'] }}")).join(", ");
    format!(
        "format = 1
        categories = ['n', 'v']
        word = [{{ form = 'größer', cats = ['v'] }}, {nouns}]
        modifiers = {{ some_noun = 'cat(h) = v and cat(d) = n' }}
        [topology]
        order = ['front', 'second', 'the_rest']
        places = {{ second = 'true' }}
        slots = {{ front = 'true' }}
        fields = {{ the_rest = 'true' }}
        landing = [{{ roles = ['some_noun'], fields = ['front', 'the_rest'] }}]"
    )
}

pub fn hostile_sentence() -> String {
    format!("{} größer {}", HOSTILE[0], HOSTILE[1..].join(" "))
}

fn draw(grammar: &str, format: &str, input: &str) -> Run {
    valenz_fed(&["parse", "-g", grammar, "--format", format], input)
}

fn of_class<'a>(svg: &'a Document, class: &str) -> Vec<Node<'a, 'a>> {
    let has = |node: &Node| node.attribute("class").unwrap_or("").split(' ').any(|c| c == class);
    svg.descendants().filter(has).collect()
}

fn texts(svg: &Document, class: &str) -> Vec<String> {
    let text =
        |node: Node| node.descendants().filter(Node::is_text).filter_map(|n| n.text()).collect();
    of_class(svg, class).into_iter().map(text).collect()
}

fn edges(svg: &Document, class: &str) -> Vec<String> {
    of_class(svg, class).iter().map(|arc| arc.attribute("data-edge").unwrap().into()).collect()
}

#[test]
fn svg_has_every_edge_and_stresses_those_that_differ() {
    let args = ["parse", "-g", "papers/english", "--format", "json", TELESCOPE];
    let mut expected = Vec::new();
    for reading in valenz(&args).objects()[0]["readings"].as_array().unwrap() {
        let role = |word| reading["roles"][word].as_str().unwrap();
        expected.extend((0..7).map(|w| format!("#{}<{}<#{}", w + 1, role(w), reading["heads"][w])));
    }
    let run = draw("papers/english", "svg", TELESCOPE);
    let svg = Document::parse(&run.stdout).unwrap();
    assert_eq!(edges(&svg, "arc"), expected);
    assert_eq!(edges(&svg, "distinctive"), [&*expected[4], &*expected[11]]);
    assert_eq!(texts(&svg, "word")[..7].join(" "), TELESCOPE);
    assert!(edges(&svg, "non-projective").is_empty());
}

#[test]
fn a_non_projective_edge_is_marked() {
    let args =
        ["parse", "-g", "papers/german", "--format", "svg", "--require", "Buch<*<lesen", SCRAMBLED];
    let run = valenz(&args);
    let marked = edges(&Document::parse(&run.stdout).unwrap(), "non-projective");
    assert_eq!(marked, ["#2<np_acc<#8", "#4<np_dat<#6"]);
}

#[test]
fn an_explanation_is_drawn_with_its_near_miss() {
    let args = ["parse", "-g", "papers/english", "--explain", "two man likes Mary", "--format"];
    let json = valenz(&[&args[..], &["json"]].concat()).objects().remove(0);
    let run = valenz(&[&args[..], &["svg"]].concat());
    let svg = Document::parse(&run.stdout).unwrap();
    assert_eq!(texts(&svg, "caption")[1], json["explanation"]["message"]);
    assert!(texts(&svg, "fault").contains(&"two".to_owned()) && edges(&svg, "arc").len() == 4);
}

#[test]
fn every_line_is_accounted_for_in_one_document() {
    let input = format!("John saw Mary\nsaw saw\nJohn saw Zork\n...\n{}\n", "John ".repeat(1001));
    let captions = ["No reading", "No reading; unknown: Zork", "Line 5 is skipped"];
    for (format, opening) in [("svg", "<svg"), ("latex", r"\documentclass"), ("html", "<!doctype")]
    {
        let run = draw("papers/english", format, &input);
        assert_eq!((run.status, run.stdout.matches(opening).count()), (2, 1), "{format}");
        let places = captions.map(|caption| run.stdout.find(caption).expect(caption));
        assert!(places.is_sorted(), "{format}");
    }
    let run = draw("papers/english", "svg", &input);
    assert_eq!(texts(&Document::parse(&run.stdout).unwrap(), "fault"), ["Zork", "unknown"]);
}

#[test]
fn many_readings_are_cut_with_a_notice_except_in_html() {
    let sentence = format!("John saw the man{}", " on the hill".repeat(4));
    let svg = draw("papers/english", "svg", &sentence).stdout;
    assert!(svg.contains("Reading 20 of 42; --max N draws more") && !svg.contains("Reading 21"));
    let page = draw("papers/english", "html", &sentence).stdout;
    assert_eq!(page.matches("<svg").count(), 42);
    assert!(page.contains("Where the readings differ") && page.contains(r#""complete":true"#));
    assert!(!page.contains(" src=") && !page.contains("<link"));
}

#[test]
fn words_stay_text_and_fields_lie_below_them() {
    let (_file, grammar) = scratch_file(".toml", hostile_grammar());
    let run = draw(&grammar, "svg", &hostile_sentence());
    let svg = Document::parse(&run.stdout).unwrap();
    assert_eq!(texts(&svg, "word").join(" "), hostile_sentence());
    assert_eq!(texts(&svg, "field"), ["front", "the_rest"]);
    assert_eq!(texts(&svg, "place"), ["second"]);
    Document::parse(&draw(&grammar, "svg", "a\u{1}b \u{ffff} 語\u{202e}").stdout).unwrap();

    let page = draw(&grammar, "html", &hostile_sentence()).stdout;
    assert!(!page.contains("<script>alert") && page.contains("&lt;script&gt;alert"));
}

#[test]
fn latex_stays_text_and_compiles() {
    let (_file, grammar) = scratch_file(".toml", hostile_grammar());
    let input = format!(
        "{}\ngrößer größer\n{} x_y\n...\n₹ ≤ ő ж 中 🙂 q\u{301}\n",
        hostile_sentence(),
        HOSTILE[3]
    );
    let source = draw(&grammar, "latex", &input).stdout;
    assert!(source.contains(r"\textbackslash{}input\{x\}\$") && !source.contains(r"\input"));
    assert!(source.contains(r"]{2}{1}{some\_noun}") && source.contains("]{2}{root}"));
    assert!(source.contains(r"{\ensuremath{\leq}}") && source.contains("[U+20B9]"));

    let package = Command::new("kpsewhich").arg("tikz-dependency.sty").output();
    if !installed("tikz-dependency", package.is_ok_and(|found| found.status.success())) {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("readings.tex"), source).unwrap();
    let args = ["-interaction=nonstopmode", "-halt-on-error", "readings.tex"];
    let run = Command::new("pdflatex").args(args).current_dir(&folder).output().unwrap();
    let log = String::from_utf8_lossy(&run.stdout);
    assert!(run.status.success() && log.contains("(5 pages"), "{log}");
}
