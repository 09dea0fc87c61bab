//! The processes of the old program, once they have been taken out of its tree.

use logoc_dialects::MotorSet;

use super::selection::Use;
use crate::tree::{FamilyId, Name, ProcessId, Program, RoutineId, Term};

/// How a process came about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// It is this start line, from its first wait on.
    Main {
        line: usize,
    },
    When,
    /// It only waits, to time the period of an `every`.
    Ticker,
    /// `launch`, `forever` or `every`.
    Other,
}

#[derive(Clone, Debug)]
pub(super) struct Process {
    /// What the names of its procedure and its globals are made from.
    pub name: String,
    /// What messages and comments call it.
    pub title: String,
    pub role: Role,
    pub family: FamilyId,
    /// A block of plain commands that does what it did.
    pub body: Term,
    /// The command that started it, as it was.
    pub command: Term,
    /// The selection that it goes by before it makes its own.
    pub inherited: Inherited,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Inherited {
    Nothing,
    Known(MotorSet),
    /// Whoever starts the process notes it in [`Process::motors`].
    Kept,
}

impl Inherited {
    pub fn new(first_use: Use, known: Option<MotorSet>) -> Self {
        match (first_use, known) {
            (Use::Reads, Some(motors)) => Self::Known(motors),
            (Use::Reads, None) => Self::Kept,
            (Use::Passes | Use::Replaces, _) => Self::Nothing,
        }
    }
}

impl Process {
    /// The global that keeps its selection.
    pub fn motors(&self, program: &mut Program) -> Name {
        program.shared_global(&format!("{}-motors", self.name))
    }
}

/// Each start line's own process, and then the others in the order in which they were found.
#[derive(Debug, Default)]
pub(super) struct Processes {
    pub list: Vec<Process>,
    /// For each start line: its root, and how many statements there come before its first wait.
    pub set_ups: Vec<(RoutineId, usize)>,
}

impl std::ops::Index<ProcessId> for Processes {
    type Output = Process;

    fn index(&self, id: ProcessId) -> &Process {
        &self.list[id.0]
    }
}

impl Processes {
    pub fn ids(&self) -> impl Iterator<Item = ProcessId> + use<> {
        (0..self.list.len()).map(ProcessId)
    }

    /// The process of start line `line`.
    pub fn main(line: usize) -> ProcessId {
        ProcessId(line)
    }

    pub fn is_main(&self, id: ProcessId) -> bool {
        matches!(self[id].role, Role::Main { .. })
    }
}
