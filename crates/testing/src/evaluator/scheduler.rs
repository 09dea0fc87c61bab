//! Time, and whose turn it is.
//!
//! Each process is a coroutine, written as a future. Polling it once lets it have one turn. A
//! Cricket's rule is a process too, which comes before the foreground instead of taking turns.

use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use logoc_dialects::{Dialect, MotorSet};
use logoc_sim::{Ending, Event, EventKind, Fault, FaultKind, Input, Milliseconds, Setting};
use logoc_syntax::ast::{Expression, Program};

use super::Failure;
use super::board::Board;
use super::interpreter::Interpreter;

/// Processes are numbered in the order in which they start.
pub(super) type ProcessId = usize;

/// What a process is started to do.
#[derive(Clone, Copy)]
pub(super) enum Job<'a> {
    StartLine,
    Launch(&'a Expression),
    Forever(&'a Expression),
    Every {
        period: Milliseconds,
        action: &'a Expression,
    },
    When {
        condition: &'a Expression,
        action: &'a Expression,
    },
    /// Whichever rule is in [`World::rule`].
    Rule,
}

/// The Cricket's one rule.
#[derive(Clone, Copy)]
pub(super) struct Rule<'a> {
    pub condition: &'a Expression,
    pub action: &'a Expression,
    /// What the latest test gave, once one has begun.
    pub was_true: Option<bool>,
    /// When it was set or last tested.
    pub began: Milliseconds,
}

pub(super) struct Process<'a> {
    pub job: Job<'a>,
    pub wakes_at: Milliseconds,
    /// Whether it has to switch its motors off if it is ended now.
    pub is_in_onfor: bool,
    /// The start line or the `launch` that it descends from.
    family: ProcessId,
    selection: MotorSet,
}

/// What all processes share.
pub(super) struct World<'a> {
    pub program: &'a Program,
    pub dialect: &'a Dialect,
    pub board: Board<'a>,
    pub processes: BTreeMap<ProcessId, Process<'a>>,
    pub rule: Option<Rule<'a>>,
    /// Whether the rule is in the middle of a test or an action, which holds the foreground up.
    pub is_interrupted: bool,
    next_id: ProcessId,
    /// What the latest start line has left selected, for the next one.
    foreground_selection: MotorSet,
}

impl<'a> World<'a> {
    pub fn process(&mut self, id: ProcessId) -> &mut Process<'a> {
        self.processes.get_mut(&id).expect("a process that runs is alive")
    }

    /// Starts a process with the present selection.
    pub fn start(&mut self, job: Job<'a>, parent: Option<ProcessId>) -> Result<(), Failure> {
        let most = self.dialect.language.processes;
        if most > 0 && self.processes.len() == usize::from(most) {
            return Err(Failure::Fault(FaultKind::TooManyProcesses(most)));
        }
        let family = match (job, parent) {
            (Job::Launch(_), _) | (_, None) => self.next_id,
            (_, Some(parent)) => self.process(parent).family,
        };
        let delay = if let Job::Every { period, .. } = job { period } else { 0 };
        let (wakes_at, selection) = (self.board.now + delay, self.board.selection);
        let process = Process { job, wakes_at, is_in_onfor: false, family, selection };
        self.processes.insert(self.next_id, process);
        self.next_id += 1;
        Ok(())
    }

    /// Ends the processes that `is_chosen`. An `onfor` that is cut short still switches off.
    fn stop(&mut self, is_chosen: impl Fn(ProcessId, &Process<'_>) -> bool) {
        for (_, process) in self.processes.extract_if(.., |&id, process| is_chosen(id, process)) {
            if process.is_in_onfor {
                self.board.switch_off(process.selection);
            }
        }
    }

    pub fn stop_relatives(&mut self, of: ProcessId) {
        let family = self.process(of).family;
        self.stop(|id, process| id != of && process.family == family);
    }

    /// Replaces or ends the rule. One that is running first finishes what it is doing.
    pub fn set_rule(&mut self, rule: Option<Rule<'a>>) -> Result<(), Failure> {
        self.rule = rule;
        if !self.is_interrupted {
            self.stop(|_, process| matches!(process.job, Job::Rule));
            if rule.is_some() {
                self.start(Job::Rule, None)?;
            }
        }
        Ok(())
    }

    /// A remote control starts an idle board. One with processes can be stopped that way too.
    fn apply(&mut self, setting: Setting) -> Result<(), Failure> {
        self.board.set_input(setting.input, setting.value);
        if !self.is_remote_code(setting) {
            return Ok(());
        }
        if self.processes.is_empty() {
            self.board.selection = self.foreground_selection;
            self.start(Job::StartLine, None)?;
        } else if self.dialect.has_processes() {
            self.stop(|_, _| true);
        }
        Ok(())
    }

    fn is_remote_code(&self, setting: Setting) -> bool {
        let mut codes = self.dialect.infrared.starts.iter().take(1).flatten();
        setting.input == Input::Infrared && codes.any(|&code| setting.value == i16::from(code))
    }

    /// The processes that nothing holds up, whether or not they are asleep.
    fn runnable(&self) -> impl DoubleEndedIterator<Item = (ProcessId, &Process<'a>)> {
        let processes = self.processes.iter().map(|(&id, process)| (id, process));
        processes.filter(|(_, process)| !self.is_interrupted || matches!(process.job, Job::Rule))
    }

    /// Who is next at this moment, after the turn of `last`.
    fn next_turn(&self, last: Option<ProcessId>) -> Option<ProcessId> {
        let awake = || {
            let awake = self.runnable().filter(|(_, process)| process.wakes_at <= self.board.now);
            awake.map(|(id, _)| id)
        };
        if self.dialect.has_processes() {
            awake().find(|&id| Some(id) > last).or_else(|| awake().next())
        } else {
            // The rule is younger than the foreground that has set it.
            awake().next_back()
        }
    }

    /// Each process has a selection of its own, but a rule shares that of the foreground.
    fn begin_turn(&mut self, id: ProcessId) -> Job<'a> {
        if self.dialect.has_processes() {
            self.board.selection = self.process(id).selection;
        }
        self.process(id).job
    }

    fn end_turn(&mut self, id: ProcessId) {
        let selection = self.board.selection;
        self.process(id).selection = selection;
        if matches!(self.process(id).job, Job::StartLine | Job::Rule) {
            self.foreground_selection = selection;
        }
    }
}

type Coroutine<'w> = Pin<Box<dyn Future<Output = Result<(), Failure>> + 'w>>;

struct Scheduler<'w, 'a> {
    world: &'w RefCell<World<'a>>,
    coroutines: BTreeMap<ProcessId, Coroutine<'w>>,
    /// What is still to come, in order of time.
    script: VecDeque<Setting>,
}

pub(super) fn run(
    program: &Program,
    dialect: &Dialect,
    script: &[Setting],
    limit: Milliseconds,
) -> Option<Vec<Event>> {
    let board = Board::new(program, dialect);
    let world = RefCell::new(World {
        program,
        dialect,
        foreground_selection: board.selection,
        board,
        processes: BTreeMap::new(),
        rule: None,
        is_interrupted: false,
        next_id: 0,
    });
    let mut script: Vec<_> = script.iter().copied().filter(|setting| setting.ms < limit).collect();
    script.sort_by_key(|setting| setting.ms);
    let scheduler = Scheduler { world: &world, coroutines: BTreeMap::new(), script: script.into() };
    let ending = match scheduler.run(limit) {
        Ok(ending) => ending,
        Err(Failure::Fault(kind)) => {
            Ending::Fault { fault: Fault { kind, address: 0, calls: Vec::new() } }
        }
        Err(Failure::Overrun) => return None,
    };
    let mut board = world.into_inner().board;
    board.emit(EventKind::End(ending));
    Some(board.events)
}

impl Scheduler<'_, '_> {
    fn run(mut self, limit: Milliseconds) -> Result<Ending, Failure> {
        self.world.borrow_mut().start(Job::StartLine, None)?;
        loop {
            self.apply_inputs()?;
            self.take_turns()?;
            let mut world = self.world.borrow_mut();
            let may_restart = || self.script.iter().any(|&setting| world.is_remote_code(setting));
            if world.processes.is_empty() && !may_restart() {
                return Ok(Ending::Finished);
            }
            let wakings = world.runnable().map(|(_, process)| process.wakes_at);
            let next_input = self.script.front().map(|setting| setting.ms);
            world.board.now = wakings.chain(next_input).fold(limit, Milliseconds::min);
            if world.board.now == limit {
                return Ok(Ending::TimeLimit);
            }
        }
    }

    fn apply_inputs(&mut self) -> Result<(), Failure> {
        let mut world = self.world.borrow_mut();
        let now = world.board.now;
        while let Some(setting) = self.script.pop_front_if(|setting| setting.ms == now) {
            world.apply(setting)?;
        }
        Ok(())
    }

    /// Runs the present moment to its end, from the oldest process on.
    fn take_turns(&mut self) -> Result<(), Failure> {
        let next_turn = |last| self.world.borrow().next_turn(last);
        let mut turn = next_turn(None);
        while let Some(id) = turn {
            let job = self.world.borrow_mut().begin_turn(id);
            let start = || -> Coroutine<'_> { Box::pin(Interpreter::new(self.world, id).run(job)) };
            let coroutine = self.coroutines.entry(id).or_insert_with(start);
            let poll = coroutine.as_mut().poll(&mut Context::from_waker(Waker::noop()));
            self.world.borrow_mut().end_turn(id);
            if let Poll::Ready(result) = poll {
                result?;
                self.world.borrow_mut().processes.remove(&id);
                self.coroutines.remove(&id);
            }
            turn = next_turn(Some(id));
        }
        Ok(())
    }
}
