//! The atoms by their part in recent conflicts (VSIDS: Moskewicz and others, 2001).

use super::literals::Literal;

/// Each conflict counts so much more than the one before.
const GROWTH: f64 = 1.0 / 0.95;
const TOO_LARGE: f64 = 1e100;

#[derive(Clone)]
pub(super) struct Activity {
    /// By atom: its score, and its position in the heap.
    atoms: Vec<(f64, Option<u32>)>,
    /// A binary heap, highest score first. It has every open atom that has a score.
    heap: Vec<u32>,
    reward: f64,
}

impl Activity {
    pub fn new() -> Self {
        Self { atoms: Vec::new(), heap: Vec::new(), reward: 1.0 }
    }

    pub fn bump(&mut self, literal: Literal) {
        self.atoms.resize(self.atoms.len().max(literal.atom() + 1), (0.0, None));
        let (score, position) = &mut self.atoms[literal.atom()];
        *score += self.reward;
        if let Some(position) = *position {
            self.raise(position as usize, literal.atom() as u32);
        }
    }

    /// An atom's score, in recent conflicts.
    pub fn share(&self, literal: Literal) -> f64 {
        self.atoms.get(literal.atom()).map_or(0.0, |atom| atom.0 / self.reward)
    }

    pub fn decay(&mut self) {
        self.reward *= GROWTH;
        if self.reward > TOO_LARGE {
            self.atoms.iter_mut().for_each(|atom| atom.0 /= TOO_LARGE);
            self.reward /= TOO_LARGE;
        }
    }

    #[inline]
    pub fn reopen(&mut self, literal: Literal) {
        if self.atoms.get(literal.atom()).is_some_and(|it| it.0 > 0.0 && it.1.is_none()) {
            self.heap.push(0);
            self.raise(self.heap.len() - 1, literal.atom() as u32);
        }
    }

    /// Takes out the atom with the highest score.
    pub fn pop(&mut self) -> Option<Literal> {
        let (best, last) = (*self.heap.first()?, self.heap.pop()?);
        self.atoms[best as usize].1 = None;
        if !self.heap.is_empty() {
            // The gap sinks to a leaf, and the last atom rises from there.
            let mut gap = 0;
            while 2 * gap + 1 < self.heap.len() {
                let (left, right) = (2 * gap + 1, (2 * gap + 2).min(self.heap.len() - 1));
                let child = if self.score_at(right) > self.score_at(left) { right } else { left };
                self.place(gap, self.heap[child]);
                gap = child;
            }
            self.raise(gap, last);
        }
        Some(Literal::of_atom(best as usize))
    }

    fn score_at(&self, position: usize) -> f64 {
        self.atoms[self.heap[position] as usize].0
    }

    fn place(&mut self, position: usize, atom: u32) {
        self.heap[position] = atom;
        self.atoms[atom as usize].1 = Some(position as u32);
    }

    fn raise(&mut self, mut gap: usize, atom: u32) {
        while gap > 0 && self.score_at((gap - 1) / 2) < self.atoms[atom as usize].0 {
            self.place(gap, self.heap[(gap - 1) / 2]);
            gap = (gap - 1) / 2;
        }
        self.place(gap, atom);
    }
}
