//! How often redundant reasoning is worth its time.

/// Lets redundant reasoning rest for longer the fewer dead ends it finds. It counts runs, not time,
/// so a search stays repeatable.
#[derive(Clone, Copy, Default)]
pub(super) struct Pace {
    /// Rises with each fruitless run and falls with each conflict.
    doubt: u32,
    rest: u32,
}

impl Pace {
    /// A conflict pays for so many fruitless runs.
    const REWARD: u32 = 8;
    /// So much doubt adds one to the length of a rest.
    const PATIENCE: u32 = 64;
    const LONGEST_REST: u32 = 31;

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
            self.doubt.saturating_sub(Self::REWARD)
        } else {
            (self.doubt + 1).min(Self::LONGEST_REST * Self::PATIENCE)
        };
        self.rest = if conflict { 0 } else { self.doubt / Self::PATIENCE };
    }
}
