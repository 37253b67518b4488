//! A picture as SVG. Its colours and fonts are in [`STYLE`].

use std::fmt::{self, Display, Formatter, Write};

use super::layout::{Layout, Route, label_width};
use super::metrics::{CAPTION_SIZE, width};
use super::{Arc, Band, Look, Picture};

/// What a page needs to show an [`Svg`].
pub const STYLE: &str = include_str!("style.css");

const MARGIN: f32 = 16.0;
const CAPTION_HEIGHT: f32 = 24.0;
const LEVEL_HEIGHT: f32 = 25.0;
/// The word and its note.
const WORD_HEIGHT: f32 = 44.0;
const BAND_HEIGHT: f32 = 22.0;
const LABEL_HEIGHT: f32 = 18.0;
const CORNER: f32 = 8.0;
/// A bar breaks off this far from a leg that crosses it.
const CLEARANCE: f32 = 3.5;

/// Text that stays text in XML and HTML, in attributes too.
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\t' | '\n' | '\r' => f.write_char(' '),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => f.write_char(char::REPLACEMENT_CHARACTER),
            _ => f.write_char(c),
        })
    }
}

/// An `<svg>` element for a page, without the caption.
pub struct Svg<'a>(pub &'a Picture);

impl Display for Svg<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let drawing = Drawing::new(self.0);
        open(f, drawing.width + 2.0 * MARGIN, drawing.height + MARGIN)?;
        write!(f, "<g transform=\"translate({MARGIN} {})\">\n{drawing}</g></svg>", MARGIN / 2.0)
    }
}

/// A file with pictures one below the other, each under its caption.
pub struct Document<'a>(pub &'a [Picture]);

impl Display for Document<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let drawings: Vec<_> = self.0.iter().map(Drawing::new).collect();
        let captions = |drawing: &Drawing| drawing.picture.caption.lines().count() as f32;
        let height =
            |drawing: &Drawing| captions(drawing) * CAPTION_HEIGHT + drawing.height + MARGIN;
        let lines = self.0.iter().flat_map(|picture| picture.caption.lines());
        let widths = lines.map(|line| width(line, CAPTION_SIZE));
        let widest = widths.chain(drawings.iter().map(|drawing| drawing.width)).fold(0.0, f32::max);
        open(f, widest + 2.0 * MARGIN, MARGIN + drawings.iter().map(height).sum::<f32>())?;
        writeln!(f, "<style>\n{STYLE}</style>")?;
        writeln!(f, r#"<rect class="paper" width="100%" height="100%" rx="10"/>"#)?;
        let mut top = MARGIN;
        for drawing in &drawings {
            let start = top + captions(drawing) * CAPTION_HEIGHT;
            for (row, line) in drawing.picture.caption.lines().enumerate() {
                let y = top + CAPTION_SIZE + row as f32 * CAPTION_HEIGHT;
                writeln!(
                    f,
                    r#"<text class="caption" x="{MARGIN}" y="{y}">{}</text>"#,
                    Escaped(line)
                )?;
            }
            writeln!(f, "<g transform=\"translate({MARGIN} {start})\">\n{drawing}</g>")?;
            top += height(drawing);
        }
        writeln!(f, "</svg>")
    }
}

fn open(f: &mut Formatter, width: f32, height: f32) -> fmt::Result {
    let size =
        format!(r#"width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}""#);
    writeln!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" class="valenz" {size}>"#)
}

struct Drawing<'a> {
    picture: &'a Picture,
    layout: Layout,
    /// Where arcs end and words begin.
    floor: f32,
    width: f32,
    height: f32,
}

impl<'a> Drawing<'a> {
    fn new(picture: &'a Picture) -> Self {
        let layout = Layout::new(picture);
        let floor = (layout.levels as f32 + 0.4) * LEVEL_HEIGHT;
        let rows = picture.bands.iter().map(|band| band.depth + 1).max().unwrap_or(0);
        let width = layout.width();
        let height = floor + WORD_HEIGHT + rows as f32 * BAND_HEIGHT;
        Self { picture, layout, floor, width, height }
    }

    fn arc(&self, f: &mut Formatter, arc: &Arc, route: &Route) -> fmt::Result {
        let look = match arc.look {
            Look::Plain => "",
            Look::Distinctive => " distinctive",
            Look::Possible => " possible",
            Look::Unused => " unused",
        };
        let crossing = if arc.is_non_projective { " non-projective" } else { "" };
        let (label, head) = (Escaped(&arc.label), arc.head.map_or(0, |head| head + 1));
        let edge = format!("#{}&lt;{label}&lt;#{head}", arc.dependent + 1);
        write!(f, r#"<g class="arc{look}{crossing}" data-edge="{edge}">"#)?;

        let (top, floor) = (self.floor - route.level as f32 * LEVEL_HEIGHT, self.floor);
        write!(f, r#"<path class="line" d=""#)?;
        self.line(f, route, top)?;
        let to = self.layout.x(route.to);
        write!(f, r#""/><path class="tip" d="M{to:.1} {floor}l-3.5 -8l3.5 1.6l3.5 -1.6z"/>"#)?;

        let (x, width) = (self.layout.label_x(route), label_width(arc));
        let (left, y) = (x - width / 2.0, top - LABEL_HEIGHT / 2.0);
        write!(
            f,
            r#"<rect x="{left:.1}" y="{y}" width="{width:.1}" height="{LABEL_HEIGHT}" rx="9"/>"#
        )?;
        writeln!(f, r#"<text x="{x:.1}" y="{}">{label}</text></g>"#, top + 4.0)
    }

    /// The path from the head to the dependent.
    fn line(&self, f: &mut Formatter, route: &Route, top: f32) -> fmt::Result {
        let (from, to, end) =
            (self.layout.x(route.from), self.layout.x(route.to), self.floor - 5.0);
        if route.from == route.to {
            return write!(f, "M{to:.1} {top}V{end}");
        }
        let sign = (to - from).signum();
        let (step, bend) = (sign * CORNER, top + CORNER);
        write!(f, "M{from:.1} {}V{bend}q0 -{CORNER} {step} -{CORNER}", self.floor)?;
        let mut crossings: Vec<_> = route.crossings.iter().map(|&leg| self.layout.x(leg)).collect();
        crossings.sort_by(|a, b| (sign * a).total_cmp(&(sign * b)));
        for x in crossings {
            write!(f, "H{:.1}m{} 0", x - sign * CLEARANCE, 2.0 * sign * CLEARANCE)?;
        }
        write!(f, "H{:.1}q{step} 0 {step} {CORNER}V{end}", to - step)
    }

    fn word(&self, f: &mut Formatter, index: usize) -> fmt::Result {
        let (word, x) = (&self.picture.words[index], self.layout.centres[index]);
        let fault = if word.is_at_fault { " fault" } else { "" };
        write!(f, r#"<text class="word{fault}" x="{x:.1}" y="{}">"#, self.floor + 19.0)?;
        for (part, text) in word.parts.iter().enumerate().filter(|(_, text)| !text.is_empty()) {
            match part {
                1 => write!(f, "{}", Escaped(text))?,
                _ => write!(f, "<tspan>{}</tspan>", Escaped(text))?,
            }
        }
        let (y, note) = (self.floor + 35.0, Escaped(&word.note));
        writeln!(f, r#"</text><text class="note{fault}" x="{x:.1}" y="{y}">{note}</text>"#)
    }

    fn band(&self, f: &mut Formatter, band: &Band) -> fmt::Result {
        let left = self.layout.left(band.first) - self.layout.slack(band.first) / 2.0;
        let right = self.layout.right(band.last) + self.layout.slack(band.last + 1) / 2.0;
        let top = self.floor + WORD_HEIGHT + band.depth as f32 * BAND_HEIGHT;
        let kind = if band.is_place { "place" } else { "field" };
        let size = format!(r#"width="{:.1}" height="{}""#, right - left, BAND_HEIGHT - 4.0);
        write!(f, r#"<g class="{kind}"><rect x="{left:.1}" y="{top}" {size} rx="4"/>"#)?;
        let (x, y) = ((left + right) / 2.0, top + 12.5);
        writeln!(f, r#"<text x="{x:.1}" y="{y}">{}</text></g>"#, Escaped(&band.name))
    }
}

impl Display for Drawing<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let mut arcs = self.picture.arcs.iter().zip(&self.layout.routes);
        (0..self.picture.words.len()).try_for_each(|word| self.word(f, word))?;
        arcs.try_for_each(|(arc, route)| self.arc(f, arc, route))?;
        self.picture.bands.iter().try_for_each(|band| self.band(f, band))
    }
}
