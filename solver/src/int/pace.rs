//! How often redundant reasoning is worth its time.

/// Lets redundant reasoning rest for longer the fewer dead ends it finds. It counts runs, not time,
/// so a search stays repeatable.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// Rises with each fruitless run and falls with each conflict.
    doubt: u32,
    rest: u32,
    /// What a run costs. Reasoning on many operands loses its credit sooner.
    price: u32,
}

impl Pace {
    /// A conflict pays for so many fruitless runs.
    const REWARD: u32 = 8;
    /// So much doubt adds one to the length of a rest.
    const PATIENCE: u32 = 64;
    const LONGEST_REST: u32 = 31;

    pub fn new(operands: usize) -> Self {
        Self { doubt: 0, rest: 0, price: 1 + (operands / 64).min(16).pow(2) as u32 }
    }

    /// Whether to skip this run.
    #[inline]
    pub fn rests(&mut self) -> bool {
        let rests = self.rest > 0;
        self.rest -= u32::from(rests);
        rests
    }

    #[inline]
    pub fn record(&mut self, conflict: bool) {
        self.doubt = if conflict {
            self.doubt.saturating_sub(Self::REWARD * self.price)
        } else {
            (self.doubt + self.price).min(Self::LONGEST_REST * Self::PATIENCE * self.price)
        };
        self.rest = if conflict { 0 } else { self.doubt / Self::PATIENCE };
    }
}
