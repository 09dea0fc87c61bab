//! Decides which task runs: a foreground that one rule interrupts, or processes that take turns.

use logoc_dialects::MotorSet;

use crate::task::{Exit, Job, Request, Task};
use crate::{Board, Fault, FaultKind, Milliseconds, ProcessStatus};

/// A task, and what the scheduler knows about it.
#[derive(Clone, Debug)]
pub(crate) struct Process {
    pub task: Task,
    family: u64,
    /// The address of the start line that it descends from.
    line: usize,
    /// Whether it runs that line itself.
    is_foreground: bool,
    selection: MotorSet,
}

/// The living tasks. With one rule, the rule comes before the foreground.
#[derive(Clone, Debug)]
pub(crate) struct Scheduler {
    /// The size of a stack.
    cells: usize,
    processes: Vec<Process>,
    /// Whose turn it is, among processes.
    turn: usize,
    families: u64,
    /// What the latest start line had selected, which the next one starts with.
    foreground_selection: Option<MotorSet>,
}

/// Who runs next, and on what terms.
pub(crate) struct Turn<'a> {
    pub index: usize,
    pub task: &'a mut Task,
    /// Whether another process is awake, and waits for it to finish a statement.
    pub takes_turns: bool,
    /// Whether there is no other task, awake or asleep.
    pub is_alone: bool,
}

impl Scheduler {
    /// One whose stacks have `cells`.
    pub fn new(cells: usize) -> Self {
        Self { cells, processes: Vec::new(), turn: 0, families: 0, foreground_selection: None }
    }

    /// Ends every task.
    pub fn clear(&mut self) {
        *self = Self::new(self.cells);
    }

    pub fn is_empty(&self) -> bool {
        self.processes.is_empty()
    }

    pub fn has_foreground(&self) -> bool {
        self.processes.iter().any(|process| process.is_foreground)
    }

    /// Starts the line at `address`. Without processes, it takes the place of the foreground.
    pub fn start_line(&mut self, address: usize, board: &Board<'_>) -> Result<(), FaultKind> {
        if !board.dialect.has_processes() {
            self.stop_foreground();
        }
        self.families += 1;
        let process = Process {
            task: Task::new(Job::Once(address), address, self.cells, board),
            family: self.families,
            line: address,
            is_foreground: true,
            selection: self.foreground_selection.unwrap_or(board.selection),
        };
        self.add(process, board)
    }

    pub fn stop_foreground(&mut self) {
        self.retain(|process| !process.is_foreground);
    }

    /// Whether anything descends from the line at `address`.
    pub fn has_line(&self, address: usize) -> bool {
        self.processes.iter().any(|process| process.line == address)
    }

    /// Ends all that descends from the line at `address`, and says whether there was anything.
    pub fn stop_line(&mut self, address: usize, board: &mut Board<'_>) -> bool {
        self.stop_processes(board, |_, process| process.line == address)
    }

    /// A new moment starts with the oldest process.
    pub fn begin_moment(&mut self) {
        self.turn = 0;
    }

    /// The next moment at which some task can make a difference.
    pub fn next_moment(&self, board: &Board<'_>) -> Option<Milliseconds> {
        self.unblocked(board).iter().filter_map(|process| process.task.next_moment(board)).min()
    }

    /// The task that runs next at this moment, if any is awake. It gets its motor selection.
    pub fn next_turn(&mut self, board: &mut Board<'_>) -> Option<Turn<'_>> {
        let is_alone = self.processes.len() == 1;
        if !board.dialect.has_processes() {
            let is_awake = |process: &Process| process.task.wakes_at <= board.now;
            let index = self.unblocked(board).iter().position(is_awake)?;
            let cells_below = self.processes.get(index + 1).map_or(0, |below| below.task.cells());
            let task = &mut self.processes[index].task;
            task.set_cells_below(cells_below);
            return Some(Turn { index, task, takes_turns: false, is_alone });
        }
        let index = self.next_awake(self.turn, board.now)?;
        let takes_turns = self.next_awake(index + 1, board.now) != Some(index);
        let process = &mut self.processes[index];
        board.selection = process.selection;
        Some(Turn { index, task: &mut process.task, takes_turns, is_alone })
    }

    /// The first process that is awake, going round from the one at `start`.
    fn next_awake(&self, start: usize, now: Milliseconds) -> Option<usize> {
        let is_awake = |process: &Process| process.task.wakes_at <= now;
        let later = self.processes.get(start..).unwrap_or_default();
        match later.iter().position(is_awake) {
            Some(offset) => Some(start + offset),
            None => self.processes.iter().position(is_awake),
        }
    }

    /// Ends the turn of the task at `index`.
    pub fn end_turn(
        &mut self,
        index: usize,
        exit: Exit,
        board: &mut Board<'_>,
    ) -> Result<(), Fault> {
        let process = &mut self.processes[index];
        process.selection = board.selection;
        if process.is_foreground && board.dialect.has_processes() {
            self.foreground_selection = Some(board.selection);
        }
        match exit {
            Exit::OutOfSteps => self.turn = index,
            Exit::TurnOver | Exit::Asleep => self.turn = index + 1,
            Exit::Finished => {
                self.turn = index + 1;
                self.remove(index);
                board.changes += 1;
            }
            Exit::Request => {
                let granted = self.grant(index, board);
                return granted.map_err(|kind| self.processes[index].task.fault(kind));
            }
            Exit::Fault => return Err(process.task.take_fault()),
        }
        Ok(())
    }

    /// Starts or ends tasks, as the one at `index` asks.
    #[cold]
    fn grant(&mut self, index: usize, board: &mut Board<'_>) -> Result<(), FaultKind> {
        let process = &mut self.processes[index];
        let request = process.task.take_request();
        let keeps_turn = match request {
            Request::Start(_) | Request::StopRules => process.task.is_inside_statement(board.now),
            Request::Halt => false,
        };
        self.turn = index + usize::from(!keeps_turn);
        let Process { family, line, is_foreground, selection, .. } = *process;
        let (cells, origin) = (self.cells, process.task.last_address());
        let child = |job, family, board: &Board<'_>| {
            let task = Task::new(job, origin, cells, board);
            Process { task, family, line, is_foreground: false, selection }
        };
        match request {
            Request::Halt => {
                if process.task.abandon(board) == Exit::Finished {
                    self.remove(index);
                }
                self.stop_foreground();
            }
            Request::Start(job) if board.dialect.has_processes() => {
                self.families += 1;
                let family = if matches!(job, Job::Once(_)) { self.families } else { family };
                self.add(child(job, family, board), board)?;
            }
            Request::StopRules if board.dialect.has_processes() => {
                let is_relative =
                    |other, process: &Process| other != index && process.family == family;
                if !self.stop_processes(board, is_relative) {
                    return Ok(());
                }
            }
            Request::Start(job) if is_foreground => {
                self.retain(|process| process.is_foreground);
                self.processes.insert(0, child(job, family, board));
            }
            Request::StopRules if is_foreground => {
                if !self.retain(|process| process.is_foreground) {
                    return Ok(());
                }
            }
            Request::Start(job) => process.task.replace_job(Some(job), board.now),
            Request::StopRules => process.task.replace_job(None, board.now),
        }
        board.changes += 1;
        Ok(())
    }

    pub fn statuses(&self, board: &Board<'_>) -> Vec<ProcessStatus> {
        self.processes
            .iter()
            .map(|process| process.task.status(process.is_foreground, board))
            .collect()
    }

    /// The tasks that may run: a rule that has begun a test or an action holds up the foreground.
    fn unblocked(&self, board: &Board<'_>) -> &[Process] {
        match &self.processes[..] {
            [rule, _] if !board.dialect.has_processes() && !rule.task.is_between_passes() => {
                &self.processes[..1]
            }
            all => all,
        }
    }

    fn add(&mut self, process: Process, board: &Board<'_>) -> Result<(), FaultKind> {
        let most = board.dialect.language.processes;
        if board.dialect.has_processes() && self.processes.len() >= most.into() {
            return Err(FaultKind::TooManyProcesses(most));
        }
        self.processes.push(process);
        Ok(())
    }

    #[cold]
    fn remove(&mut self, index: usize) {
        let mut indices = 0..;
        self.retain(|_| indices.next() != Some(index));
    }

    /// Ends the processes that are chosen by index or content, and says whether there were any.
    /// An `onfor` is one statement, so one that is cut short still switches off.
    fn stop_processes(
        &mut self,
        board: &mut Board<'_>,
        is_chosen: impl Fn(usize, &Process) -> bool,
    ) -> bool {
        let mut index = 0;
        self.retain(|process| {
            let stops = is_chosen(index, process);
            if stops {
                process.task.finish_onfor(process.selection, board);
            }
            index += 1;
            !stops
        })
    }

    /// Keeps the turn with the same process or its successor. Says whether any was removed.
    fn retain(&mut self, mut keeps: impl FnMut(&Process) -> bool) -> bool {
        let (before, turn, mut index) = (self.processes.len(), self.turn, 0);
        self.processes.retain(|process| {
            let is_kept = keeps(process);
            self.turn -= usize::from(!is_kept && index < turn);
            index += 1;
            is_kept
        });
        self.processes.len() < before
    }
}
