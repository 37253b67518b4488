//! Recording a search tree, and the page that shows it.

use std::process::Command;

use serde_json::Value;
use valenz_solver::prelude::*;
use valenz_solver::{Decision, Explorer, Restarts, SearchTree};

use crate::search::queens;

fn naming(rows: &[IntVar]) -> Explorer<'static> {
    (1..).zip(rows).fold(Explorer::new(), |explorer, (i, &x)| explorer.variable(format!("q{i}"), x))
}

/// Each node's kind, decision and rows, rebuilt from the page's data.
fn replay(tree: &SearchTree) -> Vec<(char, String, Vec<String>)> {
    let element = tree.element();
    let json = &element[element.find('{').unwrap()..element.rfind("</script>").unwrap()];
    let data: Value = serde_json::from_str(json).unwrap();
    let numbers = |key| serde_json::from_value::<Vec<usize>>(data[key].clone()).unwrap();
    let text = |index: usize| data["texts"][index].as_str().unwrap().to_owned();
    let [parents, labels, counts, changes] =
        ["parents", "labels", "changeCounts", "changes"].map(numbers);
    let (mut nodes, mut changes) = (Vec::<(_, _, Vec<_>)>::new(), changes.chunks(2));
    for (node, kind) in data["kinds"].as_str().unwrap().chars().enumerate() {
        let blank = vec![String::new(); data["names"].as_array().unwrap().len()];
        let mut rows = nodes.get(parents[node]).map_or(blank, |parent| parent.2.clone());
        changes.by_ref().take(counts[node]).for_each(|change| rows[change[0]] = text(change[1]));
        nodes.push((kind, text(labels[node]), rows));
    }
    nodes
}

#[test]
fn the_recording_has_every_node_and_the_right_domains() {
    let (space, rows) = queens(7);
    let search = || space.clone().solutions().distribute(Branching::random(rows.clone(), 1));
    for mut search in [search(), search().restarts(Restarts::luby(1)).maximize(rows[2])] {
        let (mut explorer, mut solutions) = (naming(&rows), Vec::new());
        while let Some(found) = explorer.advance(&mut search) {
            solutions.push(rows.iter().map(|&x| found.describe(x)).collect::<Vec<_>>());
        }
        let tree = explorer.finish();
        assert_eq!((tree.nodes() as u64, tree.is_complete()), (search.statistics().nodes(), true));
        let shown = replay(&tree).into_iter().filter(|node| node.0 == 's').map(|node| node.2);
        assert_eq!(shown.collect::<Vec<_>>(), solutions);
    }
}

#[test]
fn a_model_words_its_domains_and_decisions() {
    let mut space = Space::new();
    let (x, set) = (space.int(0..=1), space.set([1]));
    let word = |value: i64| ["red", "green"][value as usize].to_owned();
    let explorer = Explorer::new()
        .variable_with("light", x, word)
        .variable_with("lit", set, word)
        .row("done", move |domains| domains.is_fixed(set).to_string())
        .decisions(move |decision| (decision == Decision::Exclude(set, 1)).then(|| "dark".into()));
    let nodes = replay(&explorer.explore(space.solutions()));
    let decisions: Vec<_> = nodes.iter().map(|node| &node.1).collect();
    assert_eq!(decisions[1..5], ["light = red", "green ∈ lit", "dark", "light ≠ red"]);
    assert_eq!(nodes[0].2, ["{red, green}", "{} ⊆ · ⊆ {green}, size 0..1", "false"]);
    assert_eq!(nodes[6].2, ["green", "{}", "true"]);
}

#[test]
fn a_cut_and_a_stopped_search_are_told_apart() {
    let (space, rows) = queens(6);
    let whole = naming(&rows).explore(space.clone().solutions()).nodes();
    let ending = |cap, limit| {
        let search = space.clone().solutions().limits(Limits::default().nodes(limit));
        let tree = naming(&rows).cap(cap).explore(search);
        (tree.nodes(), tree.is_cut(), tree.is_complete())
    };
    assert_eq!(ending(whole, 1000), (whole, false, true));
    assert_eq!(ending(whole - 1, 1000), (whole - 1, true, false));
    assert_eq!(ending(whole, 9), (9, false, false));
}

/// Clicks the root's first child in a tree that is cut, and leaves what the page shows in its title.
const CLICK: &str = r#"<script>addEventListener("load", () => {
  const { shadowRoot, controls } = document.querySelector("valenz-explorer");
  const canvas = shadowRoot.querySelector("canvas");
  controls.view.fit();
  controls.view.draw();
  const [[x, y], box] = [controls.view.position(1), canvas.getBoundingClientRect()];
  canvas.dispatchEvent(new MouseEvent("click", { clientX: box.x + x, clientY: box.y + y }));
  document.title = ["notice", "details"].map((id) => shadowRoot.getElementById(id).textContent);
})</script>"#;

#[test]
fn a_click_in_a_browser_shows_the_node_and_names_stay_text() {
    let (space, rows) = queens(8);
    let name = "</script><!--<b>\"&\\";
    let tree = Explorer::new().variable(name, rows[0]).cap(200).explore(space.solutions());
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("tree.html");
    std::fs::write(&file, tree.page(name) + CLICK).unwrap();
    let browser = Command::new("chromium")
        .args(["--headless", "--no-sandbox", "--disable-background-networking", "--dump-dom"])
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()))
        .arg(&file)
        .output();
    let Ok(browser) = browser else { return eprintln!("skipped: chromium is not installed") };
    let page = String::from_utf8_lossy(&browser.stdout);
    let title = page.split("<title>").nth(1).and_then(|rest| rest.split("</title>").next());
    let (title, escaped) =
        (title.expect("the page has a title"), "&lt;/script&gt;&lt;!--&lt;b&gt;\"&amp;\\");
    assert!(
        title.contains("cut after 200 nodes") && title.contains(&format!("{escaped} = 0")),
        "{title}"
    );
    assert!(page.contains(&format!("<h1>{escaped}</h1>")));
}
