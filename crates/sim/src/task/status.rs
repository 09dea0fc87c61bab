//! Reads where a task is, and what it waits for, from its frames.

use logoc_dialects::{Opcode, Operation};

use super::stack::Activity;
use super::{Task, Waking};
use crate::{Board, ProcessKind, ProcessStatus, Wait};

/// The bytes of a call. Its frame returns to the address after them.
const CALL_LENGTH: usize = 2;
/// The same for `loop` and `waituntil`.
const OPCODE_LENGTH: usize = 1;

impl Task {
    pub fn status(&self, is_start_line: bool, board: &Board<'_>) -> ProcessStatus {
        let kind = match self.frames[0].activity {
            Activity::Loop => ProcessKind::Forever,
            Activity::Every { .. } => ProcessKind::Every,
            Activity::Rule { .. } => ProcessKind::When,
            _ if is_start_line => ProcessKind::StartLine,
            _ => ProcessKind::Launch,
        };
        let (address, wait) = self.place(board);
        let (calls, inputs) = (self.calls(), self.inputs_read.clone());
        let is_in_loop = self.frames.iter().any(|frame| match frame.activity {
            Activity::Loop
            | Activity::WaitUntil
            | Activity::Every { .. }
            | Activity::Rule { .. } => true,
            Activity::Call { has_looped, .. } => has_looped,
            Activity::Branch | Activity::Repeat(_) | Activity::Once => false,
        });
        ProcessStatus { kind, origin: self.origin, address, calls, wait, is_in_loop, inputs }
    }

    /// The address of each unfinished call, the outermost first.
    pub(super) fn calls(&self) -> Vec<usize> {
        let calls =
            self.frames.iter().filter(|frame| matches!(frame.activity, Activity::Call { .. }));
        calls.map(|frame| frame.return_to - CALL_LENGTH).collect()
    }

    /// The address of the instruction that it waits in, and what that waits for.
    fn place(&self, board: &Board<'_>) -> (usize, Wait) {
        let (since, until, now) = (self.waits_since, self.wakes_at, board.now);
        if self.waking != Some(Waking::BeginPass) {
            // A wait that ends at this very moment is not over until the task has run again.
            let is_asleep = until >= now && self.address != self.last_address;
            return if is_asleep {
                (self.last_address, Wait::Time { since, until })
            } else {
                (self.address, Wait::Turn)
            };
        }
        let (address, activity) = match &self.frames[..] {
            [_, .., frame] => (frame.return_to - OPCODE_LENGTH, frame.activity),
            _ => (self.origin, self.frames[0].activity),
        };
        match activity {
            Activity::Every { .. } => (address, Wait::Time { since, until }),
            // A rule with no action is there for what its condition does, as in a ported program.
            Activity::Rule { action, .. } if is_empty_block(action, board) => {
                (address, Wait::NextPass { since })
            }
            Activity::WaitUntil | Activity::Rule { .. } => (address, Wait::Condition { since }),
            // The pass has ended in a tail call.
            Activity::Call { .. } => (self.last_address, Wait::NextPass { since }),
            _ => (address, Wait::NextPass { since }),
        }
    }
}

fn is_empty_block(address: usize, board: &Board<'_>) -> bool {
    let first = board.memory.byte(address).ok();
    let entry = first.and_then(|byte| board.dialect.opcodes.numbered(Opcode(byte)));
    entry.is_some_and(|entry| entry.operation == Operation::EndOfBlock)
}
