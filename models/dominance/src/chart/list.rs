//! Listing: an odometer over the choice of a free fragment for each hole.

use valenz_solver::Mask;

use super::Chart;
use crate::graph::Node;
use crate::reading::Reading;

/// The readings of a [`Chart`], one at a time.
#[derive(Debug)]
pub struct ChartReadings<'c, 'g> {
    chart: &'c Chart<'g>,
    /// The choices behind the last reading, in the order in which its term is written.
    choices: Vec<(Task, usize)>,
    /// The holes that are still to be plugged, leftmost last.
    tasks: Vec<Task>,
    parts: Vec<Mask>,
    agenda: Vec<usize>,
}

/// A subgraph, and the hole that its reading goes into. The whole graph has none.
#[derive(Debug)]
struct Task {
    subgraph: Mask,
    hole: Option<Node>,
}

impl<'c, 'g> ChartReadings<'c, 'g> {
    pub(super) fn new(chart: &'c Chart<'g>) -> Self {
        let tasks = vec![Task { subgraph: chart.net.whole(), hole: None }];
        Self { chart, choices: Vec::new(), tasks, parts: Vec::new(), agenda: Vec::new() }
    }

    /// Puts the first free fragment from `first` on in the next task's hole, if there is one.
    fn choose(&mut self, first: usize) -> bool {
        let Some(task) = self.tasks.pop() else { return false };
        let net = &self.chart.net;
        let free = net.sources(&task.subgraph).find(|&top| {
            top >= first && net.split(&task.subgraph, top, &mut self.parts, &mut self.agenda)
        });
        let Some(top) = free else {
            self.tasks.push(task);
            return false;
        };
        let holes = &self.chart.fragments.all[top].holes;
        let parts = self.parts.drain(..).zip(holes).rev();
        self.tasks.extend(parts.map(|(subgraph, &hole)| Task { subgraph, hole: Some(hole) }));
        self.choices.push((task, top));
        true
    }

    /// Takes back choices until one has an alternative, and makes that.
    fn advance(&mut self) -> Option<()> {
        loop {
            let Some((task, top)) = self.choices.pop() else {
                self.tasks.clear();
                return None;
            };
            self.tasks.truncate(self.tasks.len() - self.chart.net.below[top].len());
            self.tasks.push(task);
            if self.choose(top + 1) {
                return Some(());
            }
        }
    }
}

impl<'g> Iterator for ChartReadings<'_, 'g> {
    type Item = Reading<'g>;

    fn next(&mut self) -> Option<Reading<'g>> {
        if self.tasks.is_empty() {
            self.advance()?;
        }
        while self.choose(0) {}
        let root = |top: usize| self.chart.fragments.all[top].root;
        let plugging = self.choices.iter().filter_map(|(task, top)| Some((task.hole?, root(*top))));
        Some(Reading::new(self.chart.graph, root(self.choices[0].1), plugging))
    }
}
