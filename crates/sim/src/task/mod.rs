//! One thread of control: a start line, a rule or a process.

mod decoder;
mod drift;
mod execute;
mod idle;
mod interpreter;
mod stack;
mod status;

use logoc_dialects::MotorSet;

pub(crate) use self::decoder::Decoder;
use self::drift::Drift;
use self::idle::{Idle, PassState};
use self::stack::{Activity, Frame, Stack, innermost};
use crate::{Board, Fault, FaultKind, Input, Milliseconds};

/// What a new task does. Each number is the address of some code.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Job {
    Once(usize),
    Forever(usize),
    Every { period: Milliseconds, action: usize },
    When { condition: usize, action: usize },
}

/// Why a task has stopped running. It has no fields, as copying them would slow every turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    /// It has used the steps that it was given.
    OutOfSteps,
    /// It has done a statement, and another process may have a turn.
    TurnOver,
    /// It waits for a later moment.
    Asleep,
    /// It has reached its end.
    Finished,
    /// It has something to ask of the scheduler, which [`Task::take_request`] gives.
    Request,
    /// It cannot go on, and [`Task::take_fault`] says why.
    Fault,
}

/// What a task asks of the scheduler.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Request {
    /// End the foreground.
    Halt,
    /// Start a task, or change the rule.
    Start(Job),
    /// End the rule, or the rest of this task's family.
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

#[derive(Clone, Debug)]
pub(crate) struct Task {
    /// The address of the next instruction.
    pub address: usize,
    /// The address of the instruction that ran last, or that could not.
    last_address: usize,
    /// The address of the instruction that started it.
    origin: usize,
    stack: Stack,
    /// The first is the task's own, and is never left.
    frames: Vec<Frame>,
    pub wakes_at: Milliseconds,
    waking: Option<Waking>,
    before_pass: PassState,
    drift: Drift,
    idle: Option<Idle>,
    /// When it fell asleep, or began a series of passes in which no time goes by.
    waits_since: Milliseconds,
    /// The inputs that it has read since it last began one of those passes.
    inputs_read: Vec<Input>,
    /// The details of an [`Exit::Request`].
    request: Option<Request>,
    /// The details of an [`Exit::Fault`].
    fault: Option<FaultKind>,
}

impl Task {
    /// A task that the instruction at `origin` starts, with a stack of `cells`.
    pub fn new(job: Job, origin: usize, cells: usize, board: &Board<'_>) -> Self {
        let (frame, stack) = (Self::root(job, board.now), Stack::new(cells));
        let (wakes_at, waking) = match job {
            Job::Every { period, .. } => (board.now + period, Some(Waking::BeginPass)),
            Job::When { .. } => (board.now, Some(Waking::BeginPass)),
            Job::Once(_) | Job::Forever(_) => (board.now, None),
        };
        Self {
            address: frame.start,
            last_address: frame.start,
            origin,
            before_pass: PassState::take(&stack, board),
            stack,
            frames: vec![frame],
            wakes_at,
            waking,
            drift: Drift::default(),
            idle: None,
            waits_since: board.now,
            inputs_read: Vec::new(),
            request: None,
            fault: None,
        }
    }

    /// Lets the task finish what it is in the middle of, and then do `job`, or else end.
    pub fn replace_job(&mut self, job: Option<Job>, now: Milliseconds) {
        self.frames[0] = Self::root(job.unwrap_or(Job::Once(0)), now);
        if job.is_some() {
            self.origin = self.last_address;
        }
    }

    pub fn last_address(&self) -> usize {
        self.last_address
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
        match self.idle {
            Some(Idle { changes, until }) if changes == board.changes => until,
            _ => Some(self.wakes_at),
        }
    }

    /// Whether it is a rule that waits for its next test.
    pub fn is_between_passes(&self) -> bool {
        self.waking == Some(Waking::BeginPass) && self.frames.len() == 1
    }

    /// Whether it is inside a statement that no other process may divide.
    pub fn is_inside_statement(&self, now: Milliseconds) -> bool {
        stack::is_inside_statement(&self.frames, now)
    }

    pub fn cells(&self) -> usize {
        self.stack.cells()
    }

    /// Puts its stack on top of one that takes `cells`.
    pub fn set_cells_below(&mut self, cells: usize) {
        self.stack.set_cells_below(cells);
    }

    pub fn values(&self) -> &[i16] {
        self.stack.values()
    }

    /// Drops whatever it is in the middle of, as if its code had ended.
    pub fn abandon(&mut self, board: &Board<'_>) -> Exit {
        self.stack.clear();
        self.frames.truncate(1);
        match self.frames[0].activity {
            Activity::Once => Exit::Finished,
            _ => self.pause(board),
        }
    }

    fn ask(&mut self, request: Request) -> Exit {
        self.request = Some(request);
        Exit::Request
    }

    /// What it has asked for with [`Exit::Request`].
    pub fn take_request(&mut self) -> Request {
        self.request.take().expect("the task has made a request")
    }

    /// Stops it with a fault at the instruction that ran last.
    pub fn fail(&mut self, kind: FaultKind) -> Exit {
        self.fault = Some(kind);
        Exit::Fault
    }

    /// What has caused its [`Exit::Fault`].
    pub fn take_fault(&mut self) -> Fault {
        let kind = self.fault.take().expect("the task has failed");
        self.fault(kind)
    }

    /// A fault at the instruction that ran last.
    pub fn fault(&self, kind: FaultKind) -> Fault {
        Fault { kind, address: self.last_address, calls: self.calls() }
    }

    /// If it is in the middle of an `onfor`, switches `motors` off.
    pub fn finish_onfor(&self, motors: MotorSet, board: &mut Board<'_>) {
        if self.waking == Some(Waking::SwitchOff) {
            board.caused_by(self.last_address, |board| board.switch_off(motors));
        }
    }

    /// Does what was put off until now. Says whether that ends a statement.
    pub fn wake(&mut self, board: &mut Board<'_>) -> bool {
        let Some(waking) = self.waking else { return false };
        match waking {
            Waking::SwitchOff => self.finish_onfor(board.selection, board),
            Waking::BeginPass => {
                (self.idle, self.before_pass) = (None, PassState::take(&self.stack, board));
                self.inputs_read.clear();
                self.begin_pass(board.now, true);
            }
        }
        self.waking = None;
        waking == Waking::SwitchOff
    }

    fn begin_pass(&mut self, now: Milliseconds, is_polling: bool) {
        let frame = innermost(&mut self.frames);
        (frame.began, frame.is_polling) = (now, is_polling);
        if let Activity::Rule { is_testing, .. } = &mut frame.activity {
            *is_testing = true;
        }
        self.address = frame.start;
    }

    /// Ends a pass of the innermost frame. One in which no time went by takes a millisecond.
    fn end_pass(&mut self, board: &Board<'_>) -> Option<Exit> {
        if innermost(&mut self.frames).began == board.now {
            return Some(self.pause(board));
        }
        self.begin_pass(board.now, false);
        None
    }

    /// Puts the next pass off for a millisecond.
    fn pause(&mut self, board: &Board<'_>) -> Exit {
        // A rule's test that takes time holds up the foreground, and so makes a difference.
        let frame = innermost(&mut self.frames);
        let is_polling = frame.is_polling && frame.began == board.now;
        if !is_polling {
            self.waits_since = board.now;
        }
        if is_polling && self.before_pass == PassState::take(&self.stack, board) {
            let until = self.drift.horizon().map(|growth| board.when_timer_grows(growth));
            self.idle = Some(Idle { changes: board.changes, until });
        }
        self.drift.clear();
        (self.wakes_at, self.waking) = (board.now + 1, Some(Waking::BeginPass));
        Exit::Asleep
    }

    fn sleep(&mut self, until: Milliseconds, then: Option<Waking>, board: &mut Board<'_>) -> Exit {
        // This counts as a change: a rule now runs on top of another stack and motor selection.
        board.changes += 1;
        self.drift.clear();
        self.waits_since = board.now;
        (self.wakes_at, self.waking) = (until, then);
        Exit::Asleep
    }
}
