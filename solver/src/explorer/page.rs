//! A search tree as HTML: its data in a `<valenz-explorer>` element, and the script that defines
//! that element.

use std::fmt::Display;

use super::SearchTree;
use crate::search::NodeKind;

/// The version of the data that the viewer reads.
const FORMAT: u32 = 1;

/// Each after those that it imports.
const MODULES: [&str; 6] = [
    include_str!("viewer/tree.js"),
    include_str!("viewer/layout.js"),
    include_str!("viewer/canvas.js"),
    include_str!("viewer/template.js"),
    include_str!("viewer/details.js"),
    include_str!("viewer/element.js"),
];

impl SearchTree {
    /// A page that needs no other file and no network.
    pub fn page(&self, title: &str) -> String {
        let title = title.replace('&', "&amp;").replace('<', "&lt;");
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>{}</style>\n<h1>{title}</h1>\n{}\n</html>\n",
            include_str!("viewer/page.css"),
            self.fragment()
        )
    }

    /// The [`element`](Self::element) and its script, for another page to include. A page may have
    /// several, and their styles stay inside.
    pub fn fragment(&self) -> String {
        format!("{}\n<script>{}</script>", self.element(), Self::script())
    }

    /// A `<valenz-explorer>` element, which comes alive in a page that has run
    /// [`script`](Self::script), even if it is inserted later. Give it a height with CSS.
    pub fn element(&self) -> String {
        let kinds = self.nodes.iter().map(|node| match node.kind {
            NodeKind::Choice => 'c',
            NodeKind::Failure => 'f',
            NodeKind::Solution => 's',
        });
        let fields = [
            ("version", FORMAT.to_string()),
            ("cut", self.is_cut().to_string()),
            ("complete", self.is_complete().to_string()),
            ("kinds", quoted(&kinds.collect::<String>())),
            ("parents", array(self.nodes.iter().map(|node| node.parent))),
            ("labels", array(self.nodes.iter().map(|node| node.label))),
            ("changeCounts", array(self.nodes.iter().map(|node| node.changes))),
            ("changes", array(self.changes.iter().flatten())),
            ("names", array(self.names.iter().map(|name| quoted(name)))),
            ("texts", array(self.texts.iter().map(|text| quoted(text)))),
        ];
        let data = fields.map(|(name, value)| format!("\"{name}\":{value}")).join(",");
        format!(
            "<valenz-explorer><script type=\"application/json\">{{{data}}}</script></valenz-explorer>"
        )
    }

    /// The JavaScript that defines `<valenz-explorer>`. Running it twice does no harm.
    pub fn script() -> String {
        let lines = MODULES.iter().flat_map(|module| module.lines());
        let lines = lines.filter(|line| !line.starts_with("import "));
        let lines: Vec<_> = lines.map(|line| line.trim_start_matches("export ")).collect();
        format!("(() => {{\n\"use strict\";\n{}\n}})();\n", lines.join("\n"))
    }
}

fn array(items: impl Iterator<Item: Display>) -> String {
    let mut text = String::from("[");
    for (index, item) in items.enumerate() {
        text += if index > 0 { "," } else { "" };
        text += &item.to_string();
    }
    text + "]"
}

/// A JSON string without `<`, so that it cannot end its script element.
fn quoted(text: &str) -> String {
    let mut json = String::from('"');
    for c in text.chars() {
        match c {
            '"' | '\\' | '<' | '\0'..' ' => json += &format!("\\u{:04x}", u32::from(c)),
            _ => json.push(c),
        }
    }
    json + "\""
}
