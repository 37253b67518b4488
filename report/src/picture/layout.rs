//! Where words, arcs and labels go, in pixels from the left.
//!
//! An arc is a bracket: two legs and a bar. Arcs that overlap have different levels, and the legs
//! at a word are ordered so that arcs cross only if their words interleave. Words move apart until
//! each label fits on its bar, clear of the legs that cross it.

use super::metrics::{LABEL_SIZE, NOTE_SIZE, WORD_SIZE, width};
use super::{Arc, Picture};

const LEG_DISTANCE: f32 = 8.0;
const COLUMN_GAP: f32 = 5.0;
/// Around the text of a word, and of a label.
const PADDING: f32 = 12.0;
/// The bar that shows on each side of a label.
const SHOULDER: f32 = 8.0;

pub struct Layout {
    /// By word.
    pub centres: Vec<f32>,
    pub widths: Vec<f32>,
    /// By arc.
    pub routes: Vec<Route>,
    pub levels: usize,
}

#[derive(Clone, Default)]
pub struct Route {
    /// From 1.
    pub level: usize,
    /// The root's two legs are the same.
    pub from: Leg,
    pub to: Leg,
    /// The legs of higher arcs that cross the bar, from left to right.
    pub crossings: Vec<Leg>,
    /// The two legs that the label lies between.
    room: [Leg; 2],
}

#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub struct Leg {
    pub word: usize,
    /// From the word's centre.
    pub offset: f32,
}

impl Layout {
    pub fn new(picture: &Picture) -> Self {
        let mut routes = stack(&picture.arcs, picture.words.len());
        let fans = spread_legs(&picture.arcs, &mut routes, picture.words.len());
        let widths = column_widths(picture, &fans);
        let centres = widths.iter().scan(0.0, |left, width| {
            *left += width + COLUMN_GAP;
            Some(*left - COLUMN_GAP - width / 2.0)
        });
        let levels = routes.iter().map(|route| route.level).max().unwrap_or(0);
        let mut layout = Self { centres: centres.collect(), widths, routes, levels };
        let mut order: Vec<_> = (0..picture.arcs.len()).collect();
        order.sort_by_key(|&arc| layout.routes[arc].level);
        for arc in order {
            layout.place_label(arc, label_width(&picture.arcs[arc]));
        }
        layout
    }

    /// The width of all words.
    pub fn width(&self) -> f32 {
        self.centres.len().checked_sub(1).map_or(0.0, |last| self.right(last))
    }

    /// The blank between a word and the one before it, beyond the least.
    pub fn slack(&self, word: usize) -> f32 {
        let is_inside = (1..self.centres.len()).contains(&word);
        if is_inside { self.left(word) - self.right(word - 1) - COLUMN_GAP } else { 0.0 }
    }

    pub fn x(&self, leg: Leg) -> f32 {
        self.centres[leg.word] + leg.offset
    }

    pub fn label_x(&self, route: &Route) -> f32 {
        (self.x(route.room[0]) + self.x(route.room[1])) / 2.0
    }

    pub fn left(&self, word: usize) -> f32 {
        self.centres[word] - self.widths[word] / 2.0
    }

    pub fn right(&self, word: usize) -> f32 {
        self.centres[word] + self.widths[word] / 2.0
    }

    /// Takes the widest free stretch of the bar, and widens it if need be.
    fn place_label(&mut self, arc: usize, label_width: f32) {
        let Route { level, from, to, .. } = self.routes[arc];
        let (left, right) = if from < to { (from, to) } else { (to, from) };
        let higher = self.routes.iter().filter(|other| other.level > level);
        let legs = higher.flat_map(|other| [other.from, other.to]);
        let mut crossings: Vec<_> = legs.filter(|&leg| left < leg && leg < right).collect();
        crossings.sort_by(|a, b| self.x(*a).total_cmp(&self.x(*b)));
        crossings.dedup();

        let legs = [&[left], &crossings[..], &[right]].concat();
        let stretches = legs.windows(2).map(|pair| [pair[0], pair[1]]);
        let length = |[left, right]: &[Leg; 2]| self.x(*right) - self.x(*left);
        let room = stretches.filter(|[left, right]| left.word < right.word);
        let room = room.max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or([left, right]);
        let (lack, gaps) =
            (label_width + 2.0 * SHOULDER - length(&room), room[1].word - room[0].word);
        if lack > 0.0 && gaps > 0 {
            for (passed, centre) in self.centres[room[0].word..].iter_mut().enumerate() {
                *centre += lack * passed.min(gaps) as f32 / gaps as f32;
            }
        }
        (self.routes[arc].room, self.routes[arc].crossings) = (room, crossings);
    }
}

pub fn label_width(arc: &Arc) -> f32 {
    width(&arc.label, LABEL_SIZE) + PADDING
}

/// Puts each arc above all the shorter ones that it overlaps, and the root above all.
fn stack(arcs: &[Arc], words: usize) -> Vec<Route> {
    let mut order: Vec<_> = (0..arcs.len()).collect();
    order.sort_by_key(|&arc| {
        arcs[arc].head.map_or(words, |head| head.abs_diff(arcs[arc].dependent))
    });
    // By the gap after each word: the highest level so far.
    let mut skyline = vec![0; words];
    let mut routes = vec![Route::default(); arcs.len()];
    for arc in order {
        let Arc { dependent, head, .. } = arcs[arc];
        let gaps = head.map_or(0..words, |head| head.min(dependent)..head.max(dependent));
        routes[arc].level = 1 + skyline[gaps.clone()].iter().max().unwrap_or(&0);
        if head.is_some() {
            skyline[gaps].fill(routes[arc].level);
        }
    }
    routes
}

/// Orders the legs at each word, the lowest arcs outermost. Returns the width that they take.
fn spread_legs(arcs: &[Arc], routes: &mut [Route], words: usize) -> Vec<f32> {
    let mut legs = vec![Vec::new(); words];
    for (index, (arc, route)) in arcs.iter().zip(&*routes).enumerate() {
        let level = route.level as isize;
        let rank = |word, other| if other > word { (1, -level) } else { (0, level) };
        let head = arc.head.unwrap_or(arc.dependent);
        legs[arc.dependent].push((rank(arc.dependent, head), index));
        legs[head].extend(arc.head.map(|_| (rank(head, arc.dependent), index)));
    }
    let spread = |(word, mut legs): (usize, Vec<_>)| {
        legs.sort_unstable();
        let fan = legs.len().saturating_sub(1) as f32 * LEG_DISTANCE;
        for (place, &(_, index)) in legs.iter().enumerate() {
            let leg = Leg { word, offset: place as f32 * LEG_DISTANCE - fan / 2.0 };
            let (arc, route): (&Arc, &mut Route) = (&arcs[index], &mut routes[index]);
            if word == arc.dependent {
                route.to = leg;
            }
            if word == arc.head.unwrap_or(arc.dependent) {
                route.from = leg;
            }
        }
        fan
    };
    legs.into_iter().enumerate().map(spread).collect()
}

fn column_widths(picture: &Picture, fans: &[f32]) -> Vec<f32> {
    let own = picture.words.iter().zip(fans).map(|(word, &fan)| {
        let text = width(&word.parts.concat(), WORD_SIZE);
        text.max(width(&word.note, NOTE_SIZE)).max(fan) + PADDING
    });
    let mut widths: Vec<_> = own.collect();
    for root in picture.arcs.iter().filter(|arc| arc.head.is_none()) {
        let needed = label_width(root) + fans[root.dependent];
        widths[root.dependent] = widths[root.dependent].max(needed);
    }
    for band in &picture.bands {
        let columns = &mut widths[band.first..=band.last];
        let lack = width(&band.name, NOTE_SIZE) + PADDING / 2.0 - columns.iter().sum::<f32>();
        let share = lack.max(0.0) / columns.len() as f32;
        columns.iter_mut().for_each(|width| *width += share);
    }
    widths
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::{Look, Word};

    /// Every way to give five words a head, whether or not it is a tree.
    #[test]
    fn labels_are_clear_of_legs_and_only_interleaved_arcs_cross() {
        for code in 0..5_usize.pow(5) {
            let arc = |word: usize| {
                let head = Some(code / 5_usize.pow(word as u32) % 5).filter(|&head| head != word);
                Arc::new(word, &"long_role"[..1 + 2 * word], head, Look::Plain)
            };
            let (words, arcs) = (0..5).map(|word| (Word::default(), arc(word))).unzip();
            let picture = Picture { words, arcs, ..Picture::default() };
            let layout = Layout::new(&picture);
            for (arc, route) in picture.arcs.iter().zip(&layout.routes) {
                let ends = [route.from.word, route.to.word];
                assert!(route.crossings.iter().all(|leg| !ends.contains(&leg.word)), "{code}");
                let high = layout.routes.iter().filter(|other| other.level >= route.level);
                for leg in high.flat_map(|other| [other.from, other.to]) {
                    let distance = (layout.x(leg) - layout.label_x(route)).abs();
                    assert!(arc.head.is_none() || distance > label_width(arc) / 2.0, "{code}");
                }
            }
        }
    }
}
