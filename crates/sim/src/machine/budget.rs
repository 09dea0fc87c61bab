//! The budget of steps, which ends a program that computes for ever while time stands still.

use crate::Milliseconds;

/// The steps that an event counts for. Printing one takes far longer than an instruction.
const STEPS_AN_EVENT: u64 = 200;
/// How long a budget that is used up takes to grow back.
const REFILL_TIME: Milliseconds = 10_000;

/// A token bucket of steps.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    pub left: u64,
    most: u64,
    growth_a_millisecond: u64,
}

impl Budget {
    /// A full budget of `steps`.
    pub fn new(steps: u64) -> Self {
        Self { left: steps, most: steps, growth_a_millisecond: steps.div_ceil(REFILL_TIME) }
    }

    pub fn spend(&mut self, instructions: u64, events: usize) {
        self.left = self.left.saturating_sub(instructions + events as u64 * STEPS_AN_EVENT);
    }

    pub fn refill(&mut self, elapsed: Milliseconds) {
        self.left += elapsed.saturating_mul(self.growth_a_millisecond).min(self.most - self.left);
    }
}
