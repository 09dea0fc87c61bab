//! One device: its board, its tasks and its scripted inputs.

mod budget;
mod execution;
mod options;
mod remote;

use std::collections::VecDeque;

use logoc_bytecode::{Address, Image};
use logoc_dialects::Dialect;

use self::budget::Budget;
pub use self::options::Options;
use crate::scheduler::Scheduler;
use crate::task::Decoder;
use crate::{Board, Ending, Fault, FaultKind, Hazard, Input, Milliseconds, ProcessStatus, Setting};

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
        self.scheduler.statuses(&self.board)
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

    fn start_pointer(&self, line: usize) -> Address {
        let pointer = usize::from(self.dialect().memory.start_pointers) + 2 * line;
        Address(self.board.memory.word(pointer).unwrap_or(u16::MAX))
    }

    #[cold]
    fn fail(&mut self, fault: Fault) {
        let is_overflow = fault.kind == FaultKind::StackOverflow;
        let beeps = if is_overflow { self.dialect().sound.overflow_beeps } else { 0 };
        self.scheduler.clear();
        self.state = State::Failing { fault, beeps, next: self.now() };
    }
}
