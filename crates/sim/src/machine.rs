//! One device: its board, its tasks, its scripted inputs, and the passing of time.

use std::collections::VecDeque;

use logoc_bytecode::{Address, Image, Instruction};
use logoc_dialects::{Dialect, Operation};

use crate::budget::Budget;
use crate::scheduler::{Scheduler, Turn};
use crate::task::{Decoder, Exit};
use crate::{
    Board, Ending, Event, EventKind, Fault, FaultKind, Hazard, Input, Milliseconds, ProcessStatus,
    Setting,
};

/// Tasks stop after this many steps, so that their events are handed on.
const SLICE: u64 = 1 << 14;

/// How a machine runs.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Decides what `random` gives.
    pub seed: u64,
    /// The cells of a stack, in place of the dialect's estimate.
    pub stack: Option<usize>,
    /// How many instructions may run while time stands still.
    pub steps: u64,
    /// How many instructions may run in all. At that many the run ends with
    /// [`Ending::InstructionLimit`]. Passes that are skipped do not count.
    pub instruction_limit: u64,
    /// Whether [`Machine::was_reached`] will be asked.
    pub records_coverage: bool,
    /// Whether each instruction is an event.
    pub traces: bool,
    /// Whether to leap over time in which tasks only poll. Only tests have a reason not to.
    pub skips_idle_time: bool,
}

impl Options {
    /// The default for [`Options::steps`].
    pub const STEPS: u64 = 250_000_000;
}

impl Default for Options {
    fn default() -> Self {
        Self {
            seed: 0,
            stack: None,
            steps: Self::STEPS,
            instruction_limit: u64::MAX,
            records_coverage: false,
            traces: false,
            skips_idle_time: true,
        }
    }
}

/// What a machine is doing.
#[derive(Clone, Debug)]
enum State {
    Idle,
    Running,
    /// It has faulted, and says so with beeps before it stops.
    Failing {
        fault: Fault,
        beeps: u8,
        next: Milliseconds,
    },
}

/// A simulated device.
#[derive(Clone, Debug)]
pub struct Machine<'a> {
    board: Board<'a>,
    decoder: Decoder,
    scheduler: Scheduler,
    state: State,
    /// In order of time.
    script: VecDeque<Setting>,
    options: Options,
    budget: Budget,
    instructions: u64,
}

impl<'a> Machine<'a> {
    /// A device just after power-on, with empty memory.
    pub fn new(dialect: &'a Dialect, options: Options) -> Self {
        let covered = if options.records_coverage { dialect.memory.size } else { 0 };
        Self {
            board: Board::new(dialect, options.seed),
            decoder: Decoder::with_coverage(covered),
            scheduler: Scheduler::new(options.stack.unwrap_or(dialect.memory.stack)),
            state: State::Idle,
            script: VecDeque::new(),
            options,
            budget: Budget::new(options.steps),
            instructions: 0,
        }
    }

    /// A device that holds `image`, and has begun start line `line`, counted from 0.
    pub fn running(image: &Image, line: usize, dialect: &'a Dialect, options: Options) -> Self {
        let mut machine = Self::new(dialect, options);
        machine.load(image);
        machine.start_line(line);
        machine
    }

    /// Puts the code and the start pointers of `image` in its memory.
    pub fn load(&mut self, image: &Image) {
        let dialect = self.dialect();
        self.write(image.load_address, &image.code);
        self.write(Address(dialect.memory.start_pointers), &image.start_pointers(dialect));
        self.board.program = image.range();
    }

    /// Its dialect.
    pub fn dialect(&self) -> &'a Dialect {
        self.board.dialect
    }

    /// The present moment.
    pub fn now(&self) -> Milliseconds {
        self.board.now
    }

    /// How many instructions it has run.
    pub fn instructions(&self) -> u64 {
        self.instructions
    }

    /// Whether an instruction has run at `address`. It needs [`Options::records_coverage`].
    pub fn was_reached(&self, address: usize) -> bool {
        self.decoder.was_reached(address)
    }

    /// Its globals, by number.
    pub fn globals(&self) -> &[i16] {
        &self.board.globals
    }

    /// Makes each change of global `number` an event, in which it is called `name`.
    pub fn watch(&mut self, number: usize, name: &str) {
        self.board.watched.insert(number, name.to_owned());
    }

    /// The first hazard of each kind so far.
    pub fn hazards(&self) -> &[Hazard] {
        &self.board.hazards
    }

    /// The same, after which the next one of each kind counts as the first again.
    pub fn take_hazards(&mut self) -> Vec<Hazard> {
        std::mem::take(&mut self.board.hazards)
    }

    /// All of its memory.
    pub fn memory(&self) -> &[u8] {
        self.board.memory.bytes()
    }

    /// Writes to its memory. Bytes past the end are lost.
    pub fn write(&mut self, address: Address, bytes: &[u8]) {
        let room = self.memory().len().saturating_sub(address.index());
        let _ = self.board.write(address.index(), &bytes[..bytes.len().min(room)]);
    }

    /// Whether a start line is still running, as opposed to only rules and processes, or nothing.
    pub fn is_busy(&self) -> bool {
        self.scheduler.has_foreground() || matches!(self.state, State::Failing { .. })
    }

    /// Whether anything at all is running.
    pub fn is_running(&self) -> bool {
        !matches!(self.state, State::Idle)
    }

    /// Each start line, rule and process that is running. The oldest comes first, but a
    /// Cricket's rule comes before its foreground.
    pub fn processes(&self) -> Vec<ProcessStatus> {
        self.scheduler.statuses(self.now())
    }

    /// The value that `input` has now. For infrared, that is the last byte to arrive.
    pub fn input(&self, input: Input) -> i16 {
        self.board.input(input)
    }

    /// Adds to the script. Settings for one moment take effect in the order given.
    pub fn schedule(&mut self, setting: Setting) {
        let place = self.script.partition_point(|earlier| earlier.ms <= setting.ms);
        self.script.insert(place, setting);
    }

    /// Runs the code at `address` as a start line.
    pub fn start(&mut self, address: Address) {
        self.state = State::Running;
        if let Err(kind) = self.scheduler.start_line(address.index(), &self.board) {
            self.fail(Fault { kind, address: address.index(), calls: Vec::new() });
        }
    }

    /// Runs what the start pointer `line`, counted from 0, leads to.
    pub fn start_line(&mut self, line: usize) {
        self.start(self.start_pointer(line));
    }

    /// Whether anything is running that start line `line`, counted from 0, has begun.
    pub fn runs_line(&self, line: usize) -> bool {
        self.scheduler.has_line(self.start_pointer(line).index())
    }

    /// Stops all that start line `line`, counted from 0, has begun, or else starts it.
    pub fn toggle_line(&mut self, line: usize) {
        if !self.scheduler.stop_line(self.start_pointer(line).index(), &mut self.board) {
            self.start_line(line);
        }
    }

    /// Ends the start lines that are running. Rules, processes and motors carry on.
    pub fn interrupt(&mut self) {
        self.scheduler.stop_foreground();
    }

    /// Ends every task and switches the motors off, as the board's button does.
    pub fn stop(&mut self) {
        self.end_tasks();
        self.board.reset();
    }

    /// Ends every task, and leaves the board as it is.
    pub fn end_tasks(&mut self) {
        self.scheduler.clear();
    }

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

    /// The settings that are still to come, in order of time.
    pub(crate) fn script(&self) -> impl DoubleEndedIterator<Item = &Setting> {
        self.script.iter()
    }

    /// Makes it cheap to copy and to run for a trial that ends at `end`, within `instructions`.
    pub(crate) fn prepare_trial(&mut self, end: Milliseconds, instructions: u64) {
        self.script.truncate(self.script.partition_point(|setting| setting.ms < end));
        self.options.instruction_limit = self.instructions + instructions;
        self.options.traces = false;
        self.board.watched.clear();
    }

    /// Why a run that is cut off now has ended.
    pub(crate) fn cut_off(&self) -> Ending {
        match &self.state {
            State::Failing { fault, .. } => Ending::Fault { fault: fault.clone() },
            State::Idle | State::Running => Ending::TimeLimit,
        }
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

    /// An idle board listens to a remote control, and one with processes does while it runs too.
    fn apply(&mut self, Setting { input, value, .. }: Setting) {
        self.board.set(input, value);
        let (dialect, code) = (self.dialect(), value as u8);
        let listens = match self.state {
            State::Idle => true,
            State::Running => dialect.has_processes(),
            State::Failing { .. } => false,
        };
        if input != Input::Infrared || !listens || !self.board.obeys_remote {
            return;
        }
        if dialect.infrared.stops.contains(&code) {
            self.stop();
        } else if let Some(line) = dialect.infrared.line_started_by(code) {
            self.toggle_line(line);
        }
    }

    /// Whether the infrared `code` would make it run again, once it has finished.
    pub(crate) fn is_started_by(&self, code: u8) -> bool {
        self.board.obeys_remote && self.dialect().infrared.line_started_by(code).is_some()
    }

    /// Whether the infrared `code` would start or stop a start line.
    pub(crate) fn obeys(&self, code: u8) -> bool {
        let stops = self.board.obeys_remote && self.dialect().infrared.stops.contains(&code);
        stops || self.is_started_by(code)
    }

    /// Whether its script holds a remote-control code, before `limit`, that it would obey.
    pub(crate) fn expects_remote_code(&self, limit: Milliseconds) -> bool {
        let mut coming = self.script.iter().take_while(|setting| setting.ms < limit);
        coming.any(|setting| setting.input == Input::Infrared && self.obeys(setting.value as u8))
    }

    /// Moves an idle machine on to `moment`, with its inputs set as by then, and no events.
    pub(crate) fn catch_up(&mut self, moment: Milliseconds) {
        while let Some(setting) = self.script.pop_front_if(|setting| setting.ms <= moment) {
            self.board.set(setting.input, setting.value);
        }
        self.board.events.clear();
        self.advance(moment);
    }

    fn start_pointer(&self, line: usize) -> Address {
        let pointer = usize::from(self.dialect().memory.start_pointers) + 2 * line;
        Address(self.board.memory.word(pointer).unwrap_or(u16::MAX))
    }

    fn fail(&mut self, fault: Fault) {
        let is_overflow = fault.kind == FaultKind::StackOverflow;
        let beeps = if is_overflow { self.dialect().sound.overflow_beeps } else { 0 };
        self.scheduler.clear();
        self.state = State::Failing { fault, beeps, next: self.now() };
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
