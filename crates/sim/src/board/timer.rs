//! The timer, which counts milliseconds in the board's steps.

use super::Board;
use crate::Milliseconds;

const TIMER_WRAP: Milliseconds = 1 << 15;

impl Board<'_> {
    pub(crate) fn timer(&self) -> i16 {
        let elapsed = self.since_timer_was_zero();
        (elapsed - elapsed % Milliseconds::from(self.dialect.timing.timer_step())) as i16
    }

    /// The first moment at which the timer reads at least `growth` more than now, or wraps.
    pub(crate) fn when_timer_grows(&self, growth: u64) -> Milliseconds {
        let reading = u64::from(self.timer().cast_unsigned()) + growth;
        let elapsed = reading.next_multiple_of(self.dialect.timing.timer_step().into());
        self.now + elapsed.min(TIMER_WRAP) - self.since_timer_was_zero()
    }

    fn since_timer_was_zero(&self) -> Milliseconds {
        (self.now - self.timer_start) % TIMER_WRAP
    }
}
