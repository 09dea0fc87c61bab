//! One thread of control: a start line, a rule or a process.

mod execute;
mod stack;

use logoc_dialects::{MotorSet, Opcode, Operation};

use self::stack::{Activity, Frame, Stack};
use crate::{Board, Fault, FaultKind, Milliseconds};

/// A dialect's opcodes, laid out for speed.
pub(crate) type OpcodeTable = [Option<Operation>; Opcode::COUNT];

/// What a new task does. Each number is the address of some code.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Job {
    Once(usize),
    Forever(usize),
    Every { period: Milliseconds, action: usize },
    When { condition: usize, action: usize },
}

/// Why a task has stopped running.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Exit {
    /// It has used the steps that it was given.
    OutOfSteps,
    /// It has done a statement, and another process may have a turn.
    TurnOver,
    /// It waits for a later moment.
    Asleep,
    Finished,
    /// It asks for the foreground to end.
    Halt,
    /// It asks for a task to start, or for the rule to change.
    Start(Job),
    /// It asks for the rule, or the rest of its family, to end.
    StopRules,
}

/// What a task has to do when it wakes, before its next instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Waking {
    /// The second half of an `onfor`.
    SwitchOff,
    /// The next pass of the innermost frame.
    BeginPass,
}

#[derive(Debug)]
pub(crate) struct Task {
    /// The address of the next instruction.
    pub address: usize,
    /// The address of the instruction that ran last.
    last_address: usize,
    stack: Stack,
    pub wakes_at: Milliseconds,
    waking: Option<Waking>,
    /// The board's count of changes, and the selection, as the latest polling pass began.
    before_pass: (u64, MotorSet),
    /// If that pass changed nothing: the board's count of changes after it.
    idle_since: Option<u64>,
}

impl Task {
    pub fn new(job: Job, board: &Board<'_>) -> Self {
        let frame = Self::root(job, board.now);
        let mut stack = Stack::default();
        stack.frames.push(frame);
        let (wakes_at, waking) = match job {
            Job::Every { period, .. } => (board.now + period, Some(Waking::BeginPass)),
            Job::When { .. } => (board.now, Some(Waking::BeginPass)),
            Job::Once(_) | Job::Forever(_) => (board.now, None),
        };
        Self {
            address: frame.start,
            last_address: frame.start,
            stack,
            wakes_at,
            waking,
            before_pass: (board.changes, board.selection),
            idle_since: None,
        }
    }

    /// Lets the task finish what it is in the middle of, and then do `job`, or else end.
    pub fn replace_job(&mut self, job: Option<Job>, now: Milliseconds) {
        self.stack.frames[0] = Self::root(job.unwrap_or(Job::Once(0)), now);
    }

    fn root(job: Job, now: Milliseconds) -> Frame {
        let (activity, start) = match job {
            Job::Once(start) => (Activity::Once, start),
            Job::Forever(start) => (Activity::Loop, start),
            Job::Every { period, action } => (Activity::Every { period }, action),
            Job::When { condition, action } => {
                (Activity::Rule { action, was_true: None, is_testing: false }, condition)
            }
        };
        Frame { activity, start, return_to: start, cells: 0, began: now, is_polling: false }
    }

    /// The next moment at which running it can make a difference.
    pub fn next_moment(&self, board: &Board<'_>) -> Option<Milliseconds> {
        (self.idle_since != Some(board.changes)).then_some(self.wakes_at)
    }

    /// Whether it is a rule that waits for its next test.
    pub fn is_between_passes(&self) -> bool {
        self.waking == Some(Waking::BeginPass) && self.stack.frames.len() == 1
    }

    pub fn cells(&self) -> usize {
        self.stack.cells()
    }

    pub fn values(&self) -> &[i16] {
        &self.stack.values
    }

    /// Drops whatever it is in the middle of, as if its code had ended.
    pub fn abandon(&mut self, board: &mut Board<'_>) -> Exit {
        self.stack.clear();
        match self.stack.frames[0].activity {
            Activity::Once => Exit::Finished,
            _ => self.pause(board),
        }
    }

    /// A fault at the instruction that ran last.
    pub fn fault(&self, kind: FaultKind) -> Fault {
        const CALL_LENGTH: usize = 2;
        let calls = self.stack.frames.iter().filter(|it| matches!(it.activity, Activity::Call(_)));
        let calls = calls.map(|frame| frame.return_to - CALL_LENGTH).collect();
        Fault { kind, address: self.last_address, calls }
    }

    /// Whether it is inside a statement that no other process may divide: an `if`, or one that has
    /// called a reporter. That holds up to the statement's first wait, and every wait moves time.
    pub fn is_inside_statement(&self, board: &mut Board<'_>) -> bool {
        let now = board.now;
        let mut unbroken = self.stack.frames.iter().rev().take_while(|frame| frame.began == now);
        unbroken.any(|frame| match frame.activity {
            Activity::Branch => true,
            Activity::Call(_) => board.memory.is_reporter(frame.start - 1, &board.dialect.opcodes),
            _ => false,
        })
    }

    /// If it is in the middle of an `onfor`, switches `motors` off.
    pub fn finish_onfor(&self, motors: MotorSet, board: &mut Board<'_>) {
        if self.waking == Some(Waking::SwitchOff) {
            board.caused_by(self.last_address, |board| board.switch_off(motors));
        }
    }

    /// Does what was put off until now. Says whether that ends a statement.
    pub fn wake(&mut self, board: &mut Board<'_>) -> Result<bool, FaultKind> {
        self.idle_since = None;
        self.finish_onfor(board.selection, board);
        match self.waking.take() {
            Some(Waking::SwitchOff) => return Ok(true),
            Some(Waking::BeginPass) => {
                self.before_pass = (board.changes, board.selection);
                self.begin_pass(board.now, true)?;
            }
            None => {}
        }
        Ok(false)
    }

    fn begin_pass(&mut self, now: Milliseconds, is_polling: bool) -> Result<(), FaultKind> {
        let frame = self.stack.innermost()?;
        (frame.began, frame.is_polling, self.address) = (now, is_polling, frame.start);
        if let Activity::Rule { is_testing, .. } = &mut frame.activity {
            *is_testing = true;
        }
        Ok(())
    }

    /// Ends a pass of the innermost frame. One in which no time went by takes a millisecond.
    fn end_pass(&mut self, board: &mut Board<'_>) -> Result<Option<Exit>, FaultKind> {
        if self.stack.innermost()?.began == board.now {
            return Ok(Some(self.pause(board)));
        }
        self.begin_pass(board.now, false).map(|()| None)
    }

    /// Puts the next pass off for a millisecond.
    fn pause(&mut self, board: &Board<'_>) -> Exit {
        // A rule's test that takes time holds up the foreground, and so makes a difference.
        let frame = self.stack.frames.last();
        let is_polling = frame.is_some_and(|frame| frame.is_polling && frame.began == board.now);
        let is_idle = is_polling && self.before_pass == (board.changes, board.selection);
        self.idle_since = is_idle.then_some(board.changes);
        (self.wakes_at, self.waking) = (board.now + 1, Some(Waking::BeginPass));
        Exit::Asleep
    }

    fn sleep(&mut self, until: Milliseconds, then: Option<Waking>, board: &mut Board<'_>) -> Exit {
        // A rule now runs on top of another stack, and with another selection.
        board.changes += 1;
        (self.wakes_at, self.waking) = (until, then);
        Exit::Asleep
    }
}
