//! The workbench as a user meets it.

use super::chromium::Chromium;
use super::{SENTENCE, Server};
use crate::pictures::{HOSTILE, hostile_grammar, hostile_sentence};
use crate::scratch_file;

const DETAILS: &str = "$('valenz-explorer').shadowRoot.getElementById('details').textContent";
/// Where the explorer draws that node.
const FIRST_SOLUTION: &str = "(({ view, tree }) => {
    view.canvas.scrollIntoView();
    view.fit();
    const [x, y] = view.position(tree.data.kinds.indexOf('s'));
    const { left, top } = view.canvas.getBoundingClientRect();
    return [left + x, top + y];
})($('valenz-explorer').controls)";

fn parse(page: &mut Chromium, sentence: &str) {
    page.wait_for("$('#grammar').textContent && ($('#sentence').select(), true)");
    page.type_text(sentence);
    page.click("form button", "left");
}

#[test]
fn a_user_parses_narrows_explores_and_edits_the_grammar() {
    let (_file, grammar) =
        scratch_file(".toml", include_str!("../../../lexicons/papers/english.toml"));
    let server = Server::start(&["-g", &grammar, "--time-limit", "60"]);
    let Some(mut page) = Chromium::open(&format!("http://{}/", server.address)) else { return };

    parse(&mut page, SENTENCE);
    page.wait_for_text("#summary", "5 readings");
    let first = page.wait_for("$('#reading').innerHTML");
    page.click("#next", "left");
    page.wait_for_text("#heading", "Reading 2 of 5");
    assert_ne!(page.wait_for("$('#reading').innerHTML"), first);

    page.click("#candidates [data-edge^='#5<'][data-edge$='<#4'] rect", "left");
    page.wait_for_text("#summary", "3 readings");
    page.wait_for_text("#tally", "9 edges certain");
    page.click("#reading [data-edge^='#8<'] rect", "right");
    page.wait_for_text("#summary", "2 readings");

    page.click("#search summary", "left");
    page.wait_for(&format!("/Choice point.*possible:/s.test({DETAILS})"));
    page.click_at(FIRST_SOLUTION, "left");
    let solution = page.wait_for(&format!("{DETAILS}.includes('Solution') && {DETAILS}"));
    let solution = solution.as_str().unwrap();
    assert!(solution.contains("the head of on is") && solution.matches("certain:").count() == 10);

    page.click("#restriction .require button", "left");
    page.wait_for("!$('#restriction .require') && $('#restriction .forbid')");
    page.wait_for("(history.back(), true)");
    page.wait_for("$('#restriction .require')");

    parse(&mut page, "two man likes Mary");
    page.wait_for_text("#heading", "No reading: a near miss");
    page.wait_for_text("#explanation", "number");
    page.wait_for("$('#reading .word.fault') && $('#reading .arc')");
    parse(&mut page, "John likes Mary");
    page.wait_for_text("#summary", "1 reading");
    page.click("#edge", "left");
    page.type_text("Mary<subject<likes");
    page.wait_for("($('#edge-form').requestSubmit(), true)");
    page.wait_for_text("#explanation", "Mary");

    std::fs::write(&grammar, "format = 1\ncategories = [\n'<b>").unwrap();
    page.wait_for_text("#grammar-error", "'<b>");
    std::fs::write(&grammar, hostile_grammar()).unwrap();
    page.wait_for("$('#grammar-error').hidden");
    parse(&mut page, &hostile_sentence());
    page.wait_for_text("#summary", "1 reading");
    assert_eq!(page.wait_for("$('#reading .word').textContent"), HOSTILE[0]);
    page.wait_for("!$('#reading script')");
}

#[test]
fn a_user_sees_the_scopes_of_a_reading() {
    let server = Server::start(&["-g", "en", "--time-limit", "60"]);
    let Some(mut page) = Chromium::open(&format!("http://{}/", server.address)) else { return };
    parse(&mut page, "Every child likes a dog.");
    page.wait_for_text("#scope-message", "2 scope readings");
    page.wait_for_text("#formulas", "a[x5](dog[x5],every[x2](child[x2],like[x2;x5]))");
    page.wait_for("$('#constraint').naturalWidth > 0");
    parse(&mut page, "Cats and dogs sleep.");
    page.wait_for_text("#scope-message", "lacks coordination");
    page.wait_for("$('#constraint').hidden && !$('#formulas li')");
}

#[test]
fn a_user_sees_an_error_underlined_and_applies_its_repair() {
    let server = Server::start(&["-g", "de", "--time-limit", "60"]);
    let Some(mut page) = Chromium::open(&format!("http://{}/", server.address)) else { return };
    parse(&mut page, "Ich fahre mit den Bus.");
    page.wait_for_text("#reasons", r#""mit" takes the dative: "dem Bus""#);
    assert_eq!(
        page.wait_for("$('#marked').innerHTML.replace(/<u .*?>/, '<u>')"),
        "Ich fahre mit <u>den</u> Bus."
    );
    page.click("#apply", "left");
    page.wait_for("$('#sentence').value == 'Ich fahre mit dem Bus.' && $('#repair').hidden");
    page.wait_for_text("#summary", "1 reading");
}
