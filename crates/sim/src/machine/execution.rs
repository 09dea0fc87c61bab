//! The event loop of a machine: tasks take turns, and time moves on when all of them sleep.

use logoc_bytecode::Instruction;
use logoc_dialects::Operation;

use super::budget::Budget;
use super::{Machine, State};
use crate::scheduler::Turn;
use crate::task::Exit;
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
        self.board.now = moment;
        self.scheduler.begin_moment();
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
            State::Running => return self.run_tasks(horizon),
        }
        true
    }

    /// Gives tasks their turns, at each moment before `horizon` and the script's next setting.
    /// Says whether it has stopped early: for an event, the last task's end, or a slice of steps.
    fn run_tasks(&mut self, horizon: Milliseconds) -> bool {
        let horizon = self.script.front().map_or(horizon, |setting| setting.ms.min(horizon));
        let last_instruction = self.options.instruction_limit.min(self.instructions + SLICE);
        loop {
            while self.take_turn() {
                if !self.board.events.is_empty()
                    || self.scheduler.is_empty()
                    || self.instructions >= last_instruction
                {
                    return true;
                }
            }
            match self.scheduler.next_moment(&self.board) {
                Some(moment) if moment < horizon && self.options.skips_idle_time => {
                    self.advance(moment)
                }
                _ => return false,
            }
        }
    }

    /// Says whether any task was awake.
    fn take_turn(&mut self) -> bool {
        let Self { board, options, .. } = self;
        let Some(Turn { index, task, takes_turns }) = self.scheduler.next_turn(board) else {
            return false;
        };
        let slice = if options.traces { 1 } else { SLICE }.min(self.budget.left);
        let slice = slice.min(options.instruction_limit - self.instructions);
        let mut steps = slice as i32;
        let ends_statement = task.wake(board);
        let exit = if slice == 0 {
            Err(FaultKind::StepBudget)
        } else if ends_statement && takes_turns {
            Ok(Exit::TurnOver)
        } else {
            if options.traces {
                let step = trace(task.address, task.values(), board);
                let address = Some(task.address);
                board.events.push_back(Event { ms: board.now, kind: step, address });
            }
            task.run(board, &mut self.decoder, takes_turns, &mut steps)
        };
        let done = slice - steps as u64;
        self.instructions += done;
        self.budget.spend(done, board.events.len());
        if let Err(kind) = exit.and_then(|exit| self.scheduler.end_turn(index, exit, board)) {
            self.fail(self.scheduler.task(index).fault(kind));
        }
        true
    }

    fn end(&mut self, ending: Ending) {
        let kind = EventKind::End(ending);
        let address = kind.fault().map(|fault| fault.address);
        self.board.events.push_back(Event { ms: self.now(), kind, address });
        (self.state, self.budget) = (State::Idle, Budget::new(self.options.steps));
    }
}

fn trace(address: usize, stack: &[i16], board: &Board<'_>) -> EventKind {
    let code = board.memory.bytes().get(address..).unwrap_or_default();
    let length = Instruction::decode(code, &board.dialect.opcodes).map_or(1, |(_, length)| length);
    let code = code.iter().take(length).copied().collect();
    EventKind::Step { address, code, stack: stack.to_vec() }
}
