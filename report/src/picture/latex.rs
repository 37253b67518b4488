//! A picture as an environment of the package tikz-dependency.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter, Write};

use valenz_text::printable;

use super::layout::{Layout, Leg, Route, label_width};
use super::{Arc, Look, Picture, Word};

/// Each picture becomes a page of its own size.
pub const OPENING: &str = r"% Scripts other than Latin need xelatex or lualatex, and a \setmainfont that has them.
\documentclass[tikz,border=6pt]{standalone}
\usepackage{iftex}
\ifPDFTeX\usepackage[T1]{fontenc}\usepackage{lmodern}\else\usepackage{fontspec}\fi
\usepackage{tikz-dependency}
\begin{document}
";
/// The end of the document.
pub const CLOSING: &str = "\n\\end{document}\n";

/// Signs that pdflatex has only in formulas, each with its command.
const SYMBOLS: &str = "≤leq ≥geq ≠neq ≈approx ≡equiv ∼sim ∞infty ∈in ⊂subset ⊆subseteq ∪cup ∩cap \
    ∅emptyset ∀forall ∃exists ∧wedge ∨vee ∑sum ∏prod ∫int √surd ∂partial ⇒Rightarrow ⇔Leftrightarrow \
    ↔leftrightarrow αalpha βbeta γgamma δdelta εvarepsilon θtheta λlambda μmu πpi ρrho σsigma τtau \
    φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΣSigma ΦPhi ΩOmega";

/// Points of the page for each pixel of the layout.
const SCALE: f32 = 0.6;
/// The package scales a label by this, and the space around it too.
const LABEL_SCALE: f32 = 0.7;
const LEVEL_POINTS: usize = 14;

/// A `dependency` environment, with the caption as its last line.
pub struct Latex<'a>(pub &'a Picture);

impl Display for Latex<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let body = Body(self.0).to_string();
        writeln!(f, "\n\\begin{{dependency}}[edge slant=0pt, edge horizontal padding=0pt]")?;
        let unusual: BTreeSet<_> = body.chars().filter(|&c| c > 'ÿ').collect();
        unusual.into_iter().try_for_each(|c| stand_in(f, c))?;
        writeln!(f, r"{body}\end{{dependency}}")
    }
}

/// pdflatex stops at a character for which `\u8:…` is undefined. The other engines never look there.
fn stand_in(f: &mut Formatter, c: char) -> fmt::Result {
    let symbol = SYMBOLS.split(' ').find_map(|pair| pair.strip_prefix(c));
    let text = match symbol {
        Some(name) => format!(r"\ensuremath{{\{name}}}"),
        None => format!(r"{{\tiny[U+{:04X}]}}", u32::from(c)),
    };
    let name = format!(r"u8:\detokenize{{{c}}}\endcsname");
    writeln!(f, r"  \ifcsname {name}\else\expandafter\def\csname {name}{{{text}}}\fi")
}

struct Body<'a>(&'a Picture);

impl Display for Body<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (picture, layout) = (self.0, &Layout::new(self.0));
        if !picture.words.is_empty() {
            text(f, picture, layout)?;
        }
        // Higher arcs come first, so that labels cover the legs that cross them.
        let mut arcs: Vec<_> = picture.arcs.iter().zip(&layout.routes).collect();
        arcs.sort_by_key(|(_, route)| std::cmp::Reverse(route.level));
        arcs.into_iter().try_for_each(|(arc, route)| edge(f, arc, route, layout))?;
        for band in &picture.bands {
            let style = if band.is_place { "draw=teal!30" } else { "draw=none, fill=teal!12" };
            let (row, first, last) = (band.depth + 3, band.first + 1, band.last + 1);
            write!(
                f,
                r"  \wordgroup[group style={{{style}}}]{{{row}}}{{{first}}}{{{last}}}{{band}}"
            )?;
            writeln!(f, r" \node[font=\tiny, anchor=mid] at (band) {{{}}};", Escaped(&band.name))?;
        }
        for line in picture.caption.lines() {
            let node = r"\node[anchor=north west, font=\footnotesize]";
            writeln!(f, "  {node} at (current bounding box.south west) {{{}}};", Escaped(line))?;
        }
        Ok(())
    }
}

/// A row of words, one of notes, and an empty one for each depth of fields.
fn text(f: &mut Formatter, picture: &Picture, layout: &Layout) -> fmt::Result {
    write!(f, "  \\begin{{deptext}}[row sep=1.5pt, row 2/.style={{font=\\scriptsize}}]\n   ")?;
    for (index, word) in picture.words.iter().enumerate() {
        if index > 0 {
            write!(f, r" \&[{:.0}pt]", SCALE * (layout.left(index) - layout.right(index - 1)))?;
        }
        let colour = if word.is_at_fault { "|[text=red!80!black]| " } else { "" };
        write!(f, " {colour}{}", Escaped(&word.parts.concat()))?;
    }
    let row = |cells: Vec<String>| cells.join(r" \& ");
    let note = |word: &Word| Escaped(&word.note).to_string();
    write!(f, " \\\\\n    {} \\\\\n", row(picture.words.iter().map(note).collect()))?;
    let blank = |width: &f32| format!(r"\hspace{{{:.0}pt}}", SCALE * width - 4.0);
    for _ in 0..picture.bands.iter().map(|band| band.depth + 1).max().unwrap_or(0) {
        writeln!(f, r"    {} \\", row(layout.widths.iter().map(blank).collect()))?;
    }
    writeln!(f, r"  \end{{deptext}}")
}

fn edge(f: &mut Formatter, arc: &Arc, route: &Route, layout: &Layout) -> fmt::Result {
    let mut options = format!("edge height={}pt", route.level * LEVEL_POINTS);
    if arc.look == Look::Distinctive {
        options += ", edge style={thick}, label style={thick, fill=blue!10}";
    }
    if arc.is_non_projective {
        options += ", edge style={orange!75!black}";
    }
    let (dependent, label) = (arc.dependent + 1, Escaped(&arc.label));
    let Some(head) = arc.head else {
        return writeln!(f, r"  \deproot[{options}]{{{dependent}}}{{{label}}}");
    };
    // The package draws the root's leg in the middle of its word.
    let root = layout.routes.iter().find(|route| route.from == route.to).map(|route| route.to);
    let offset = |leg: Leg| {
        leg.offset - root.filter(|root| root.word == leg.word).map_or(0.0, |root| root.offset)
    };
    for (end, leg) in [("start", route.from), ("end", route.to)] {
        write!(options, ", edge {end} x offset={:.1}pt", SCALE * offset(leg))?;
    }
    options += ", rounded corners=4pt";
    if !route.crossings.is_empty() {
        let shift = layout.label_x(route) - (layout.x(route.from) + layout.x(route.to)) / 2.0;
        // The package applies a style several times, so `xshift` would add up.
        let start = (shift - label_width(arc) / 2.0) * SCALE / LABEL_SCALE;
        write!(options, ", label style={{anchor=mid west, outer xsep={start:.0}pt}}")?;
    }
    writeln!(f, r"  \depedge[{options}]{{{}}}{{{dependent}}}{{{label}}}", head + 1)
}

/// Text that stays text: no command, no option of a cell, and no ligature of punctuation.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let mut previous = ' ';
        printable(self.0).chars().try_for_each(|c| match (std::mem::replace(&mut previous, c), c) {
            (_, '#' | '$' | '%' | '_' | '{' | '}') => write!(f, "\\{c}"),
            // In `deptext`, `\&` separates the words.
            (_, '&') => f.write_str(r"\symbol{38}"),
            (_, '\\') => f.write_str(r"\textbackslash{}"),
            (_, '^') => f.write_str(r"\textasciicircum{}"),
            (_, '~') => f.write_str(r"\textasciitilde{}"),
            (_, '|') => f.write_str(r"\textbar{}"),
            (_, '"') => f.write_str(r"\textquotedbl{}"),
            (_, '`') => f.write_str(r"\textasciigrave{}"),
            (_, '[' | ']') => write!(f, "{{{c}}}"),
            (before, '-' | ',' | '\'' | '<' | '>') if before == c => write!(f, r"\/{c}"),
            _ => f.write_char(c),
        })
    }
}
