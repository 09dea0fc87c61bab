//! Tells when a polling loop does nothing, so that its next passes can be skipped.

use logoc_dialects::MotorSet;

use super::stack::Stack;
use crate::{Board, Milliseconds};

/// The state in which a polling pass began. If the state is the same after it, the pass was idle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PassState {
    now: Milliseconds,
    changes: u64,
    selection: MotorSet,
    /// The height of the task's stack.
    pub height: usize,
}

impl PassState {
    pub fn take(stack: &Stack, board: &Board<'_>) -> Self {
        let Board { now, changes, selection, .. } = *board;
        Self { now, changes, selection, height: stack.height() }
    }

    /// Whether the pass is still under way, and has changed nothing for good so far.
    pub fn could_be_idle(&self, board: &Board<'_>) -> bool {
        self.now == board.now && self.changes == board.changes
    }
}

/// The promise that a task's passes will go on doing nothing.
#[derive(Clone, Copy, Debug)]
pub(super) struct Idle {
    /// It holds while this is the board's count of changes.
    pub changes: u64,
    /// The moment at which the timer ends it, if the passes read the timer.
    pub until: Option<Milliseconds>,
}
