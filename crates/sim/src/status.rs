//! Where each process of a machine is, and what it waits for.

use crate::{Input, Milliseconds};

/// A start line, a rule or a process, as it stands between two moments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProcessStatus {
    /// What has started it.
    pub kind: ProcessKind,
    /// The address of the instruction that started it. For a start line, that of the line.
    pub origin: usize,
    /// The address of the instruction that it waits in, or else of the next one to run.
    /// [`Symbols::location`](logoc_bytecode::Symbols::location) gives its source.
    pub address: usize,
    /// The address of each unfinished call, the outermost first.
    pub calls: Vec<usize>,
    /// What it waits for.
    pub wait: Wait,
    /// Whether it is inside something that may go round for ever, such as a `loop` or a rule.
    pub is_in_loop: bool,
    /// The inputs that it has read, in that order. If it polls, only those of its latest pass.
    pub inputs: Vec<Input>,
}

/// What has started a process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProcessKind {
    /// A button, a menu item or a remote control.
    StartLine,
    /// `launch`.
    Launch,
    /// `forever`.
    Forever,
    /// `every`.
    Every,
    /// `when`.
    When,
}

/// What a process waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wait {
    /// Only its turn.
    Turn,
    /// The end of a `wait`, an `onfor` or a sound, or the next period of an `every`.
    Time {
        /// When it began to wait.
        since: Milliseconds,
        /// When that comes.
        until: Milliseconds,
    },
    /// The condition of a `waituntil` or a `when`.
    Condition {
        /// When it began to wait.
        since: Milliseconds,
    },
    /// The next pass of a loop whose passes take no time.
    NextPass {
        /// When the first of those passes ran.
        since: Milliseconds,
    },
}
