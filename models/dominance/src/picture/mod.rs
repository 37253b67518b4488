//! A graph as an SVG picture: solid lines for labelling, dotted arrows for dominance.

mod layout;

use std::fmt;

use layout::layout;
use valenz_text::printable;

use crate::graph::{Atom, Graph};

/// How far from a node's centre its edges end.
const ABOVE: f64 = 20.0;
const BELOW: f64 = 9.0;

/// Inside a page such as a notebook, the styles must not reach other pictures.
const HEAD: &str = r##"<style>
.dominance text{font:13px monospace;text-anchor:middle;paint-order:stroke;stroke:#fff;stroke-width:3px}
.dominance .name{font-size:9px;fill:#666}.dominance path{fill:none}.dominance circle{fill:#fff}
.dominance circle,.dominance .solid{stroke:#000}
.dominance .dom{stroke:#1f5fbf;stroke-dasharray:2 3;marker-end:url(#tip)}
.dominance .other{stroke:#b3261e;stroke-dasharray:7 3}.dominance .sign{fill:#b3261e}
</style>
<marker id="tip" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="7" markerHeight="7" orient="auto"><polygon points="0,0 8,4 0,8" fill="#1f5fbf"/></marker>
<rect width="100%" height="100%" fill="#fff"/>"##;

/// Displays a graph as an SVG document. Any graph can be drawn, solvable or not.
#[derive(Clone, Copy, Debug)]
pub struct Svg<'g>(&'g Graph);

impl Graph {
    /// A picture of the graph.
    pub fn svg(&self) -> Svg<'_> {
        Svg(self)
    }
}

impl fmt::Display for Svg<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (graph, layout) = (self.0, layout(self.0));
        let (width, height, points) = (layout.width, layout.height, layout.points);
        write!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0} {height:.0}""#
        )?;
        writeln!(f, r#" class="dominance" width="{width:.0}" height="{height:.0}">{HEAD}"#)?;
        for &atom in graph.atoms() {
            let [from, to] = atom.nodes().map(|node| points[node.index()]);
            draw_atom(f, atom, from, to)?;
        }
        for (node, &(x, y)) in graph.nodes().zip(&points) {
            for child in graph.children(node) {
                let (from, (x2, y2)) = (y + BELOW, points[child.index()]);
                writeln!(f, r#"<path class="solid" d="M{x:.1} {from}L{x2:.1} {}"/>"#, y2 - ABOVE)?;
            }
        }
        for (node, &(x, y)) in graph.nodes().zip(&points) {
            let name = escape(graph.name(node));
            writeln!(f, r#"<text class="name" x="{x:.1}" y="{}">{name}</text>"#, y - 10.0)?;
            match graph.label(node).map(escape) {
                Some(label) => writeln!(f, r#"<text x="{x:.1}" y="{}">{label}</text>"#, y + 4.0)?,
                None => writeln!(f, r#"<circle cx="{x:.1}" cy="{y}" r="4"/>"#)?,
            }
        }
        write!(f, "</svg>")
    }
}

fn draw_atom(
    f: &mut fmt::Formatter<'_>,
    atom: Atom,
    (x1, y1): (f64, f64),
    (x2, y2): (f64, f64),
) -> fmt::Result {
    let sign = match atom {
        Atom::Dominates(..) => {
            let (y1, y2) = (y1 + BELOW, y2 - ABOVE);
            return writeln!(f, r#"<path class="dom" d="M{x1:.1} {y1}L{x2:.1} {y2}"/>"#);
        }
        Atom::Disjoint(..) => '⊥',
        Atom::Differ(..) => '≠',
    };
    let (y1, y2) = (y1 + BELOW, y2 + BELOW);
    let (x, y) = ((x1 + x2) / 2.0, (y1 + y2) / 2.0 + 12.0);
    writeln!(f, r#"<path class="other" d="M{x1:.1} {y1}Q{x:.1} {} {x2:.1} {y2}"/>"#, y + 12.0)?;
    writeln!(f, r#"<text class="sign" x="{x:.1}" y="{}">{sign}</text>"#, y + 4.0)
}

fn escape(text: &str) -> String {
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
