//! The event loop of a machine: tasks take turns, and time moves on when all of them sleep.

use logoc_bytecode::Instruction;
use logoc_dialects::Operation;

use super::budget::Budget;
use super::{Machine, State};
use crate::scheduler::Turn;
use crate::task::{Exit, Task};
use crate::{Board, Ending, Event, EventKind, FaultKind, Milliseconds};

/// Tasks stop after this many steps, so that their events are handed on.
const SLICE: u64 = 1 << 14;

impl Machine<'_> {
    /// The next thing that happens before `until`. If there is none, time has moved on to then.
    pub fn next_event(&mut self, until: Milliseconds) -> Option<Event> {
        if self.now() < until { self.next_event_within(until, u64::MAX) } else { None }
    }

    /// The same, but time stands still once no start line is running.
    pub fn next_event_while_busy(&mut self, until: Milliseconds) -> Option<Event> {
        while self.now() < until {
            let event = self.next_event_now();
            if event.is_some() || !self.is_busy() {
                return event;
            }
            self.advance_towards(until);
        }
        None
    }

    /// Like [`Machine::next_event`], but it gives up soon after [`Machine::instructions`] has
    /// reached `instructions`, even in the middle of a moment. A later call goes on from there.
    pub fn next_event_within(&mut self, until: Milliseconds, instructions: u64) -> Option<Event> {
        while self.board.events.is_empty() && self.now() < until && self.instructions < instructions
        {
            if !self.work(until) {
                self.advance_towards(until);
            }
        }
        self.board.events.pop_front()
    }

    /// Runs the present moment to its end, and no further.
    pub fn next_event_now(&mut self) -> Option<Event> {
        self.next_event_running_ahead(self.now())
    }

    /// The same, but while only its tasks have something to do, it goes on to their later moments
    /// before `horizon`. That is quicker than being moved on one moment at a time.
    pub(crate) fn next_event_running_ahead(&mut self, horizon: Milliseconds) -> Option<Event> {
        while self.board.events.is_empty() && self.work(horizon) {}
        self.board.events.pop_front()
    }

    /// The next moment at which something can happen. That may be the present one.
    pub fn next_moment(&self) -> Option<Milliseconds> {
        let own = match self.state {
            State::Idle => None,
            State::Failing { next, .. } => Some(next),
            State::Running if !self.options.skips_idle_time => Some(self.now() + 1),
            State::Running => self.scheduler.next_moment(&self.board),
        };
        let next = own.into_iter().chain(self.script.front().map(|setting| setting.ms)).min();
        next.map(|next| next.max(self.now()))
    }

    /// Moves time on to `moment`, which must not lie after [`Machine::next_moment`].
    pub fn advance(&mut self, moment: Milliseconds) {
        self.budget.refill(moment - self.now());
        self.begin_moment(moment);
    }

    fn advance_towards(&mut self, until: Milliseconds) {
        self.advance(self.next_moment().map_or(until, |next| next.min(until)));
    }

    /// Does one piece of what is due, and says whether the present moment may hold more.
    fn work(&mut self, horizon: Milliseconds) -> bool {
        let now = self.now();
        if let Some(setting) = self.script.pop_front_if(|setting| setting.ms <= now) {
            self.apply(setting);
            return true;
        }
        match &mut self.state {
            State::Idle => return false,
            State::Failing { next, .. } if *next > now => return false,
            State::Failing { fault, beeps: 0, .. } => {
                let fault = fault.clone();
                self.end(Ending::Fault { fault });
            }
            State::Failing { beeps, next, .. } => {
                let beep = self.board.perform(Operation::Beep, &[]);
                (*beeps, *next) = (*beeps - 1, now + beep.map_or(0, |beep| beep.takes));
            }
            State::Running if self.scheduler.is_empty() => self.end(Ending::Finished),
            State::Running if self.instructions >= self.options.instruction_limit => {
                self.end_tasks();
                self.end(Ending::InstructionLimit);
            }
            State::Running => return self.run_slice(horizon),
        }
        true
    }

    /// Runs the tasks for one slice of steps, at each moment before `horizon` and the script's next
    /// setting. Says whether it has stopped early: for an event, the last task's end, or the slice's.
    #[inline(never)] // Inlined, it would compete for registers with the rare work around it.
    fn run_slice(&mut self, mut horizon: Milliseconds) -> bool {
        let began = self.now();
        if let Some(setting) = self.script.front() {
            horizon = horizon.min(setting.ms);
        }
        // The budget grows back only between slices, so a low one must be settled at every moment.
        if self.budget.left < SLICE || !self.options.skips_idle_time {
            horizon = began;
        }
        let slice = if self.options.traces { 1 } else { SLICE };
        let slice =
            slice.min(self.budget.left).min(self.options.instruction_limit - self.instructions);

        let mut steps = slice as i32;
        let has_stopped_early = self.run_tasks(horizon, &mut steps);

        let done = slice - steps as u64;
        self.instructions += done;
        self.budget.spend(done, self.board.events.len());
        self.budget.refill(self.now() - began);
        has_stopped_early
    }

    /// Gives the tasks their turns, moment after moment, and counts `steps` down.
    fn run_tasks(&mut self, horizon: Milliseconds, steps: &mut i32) -> bool {
        loop {
            while self.take_turn(horizon, steps) {
                if *steps == 0 || !self.board.events.is_empty() || self.scheduler.is_empty() {
                    return true;
                }
            }
            match self.scheduler.next_moment(&self.board) {
                Some(moment) if moment < horizon => self.begin_moment(moment),
                _ => return false,
            }
        }
    }

    /// Says whether any task was awake.
    fn take_turn(&mut self, horizon: Milliseconds, steps: &mut i32) -> bool {
        let Self { board, decoder, options, scheduler, .. } = self;
        let Some(Turn { index, task, takes_turns, is_alone }) = scheduler.next_turn(board) else {
            return false;
        };
        let exit = loop {
            let ends_statement = task.wake(board);
            if *steps == 0 {
                break task.fail(FaultKind::StepBudget);
            }
            if ends_statement && takes_turns {
                break Exit::TurnOver;
            }
            if options.traces {
                trace(task, board);
            }
            let exit = task.run(board, decoder, takes_turns, steps);
            // The only task need not go through the scheduler to get to its next moment.
            if is_alone
                && exit == Exit::Asleep
                && *steps > 0
                && board.events.is_empty()
                && let Some(moment) = task.next_moment(board)
                && moment < horizon
            {
                board.now = moment;
            } else {
                break exit;
            }
        };
        if let Err(fault) = scheduler.end_turn(index, exit, board) {
            self.fail(fault);
        }
        true
    }

    fn begin_moment(&mut self, moment: Milliseconds) {
        self.board.now = moment;
        self.scheduler.begin_moment();
    }

    fn end(&mut self, ending: Ending) {
        let kind = EventKind::End(ending);
        let address = kind.fault().map(|fault| fault.address);
        self.board.events.push_back(Event { ms: self.now(), kind, address });
        (self.state, self.budget) = (State::Idle, Budget::new(self.options.steps));
    }
}

/// Reports the instruction that `task` is about to run.
#[cold]
fn trace(task: &Task, board: &mut Board<'_>) {
    let address = task.address;
    let code = board.memory.bytes().get(address..).unwrap_or_default();
    let length = Instruction::decode(code, &board.dialect.opcodes).map_or(1, |(_, length)| length);
    let code = code.iter().take(length).copied().collect();
    let kind = EventKind::Step { address, code, stack: task.values().to_vec() };
    board.events.push_back(Event { ms: board.now, kind, address: Some(address) });
}
