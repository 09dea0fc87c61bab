//! The instruction loop. Any bytes at all are safe here: what makes no sense is a fault.

use logoc_bytecode::stack::{CALL_CELLS, block_cells};
use logoc_bytecode::{Address, Instruction};
use logoc_dialects::{Immediate, Operation};

use super::stack::{Activity, Frame, Inputs};
use super::{Exit, Job, OpcodeTable, Task, Waking};
use crate::{Board, FaultKind, Outcome};

/// What an instruction leads to. `None` is the next instruction.
type Step = Result<Option<Exit>, FaultKind>;

impl Task {
    /// Runs until the task has a reason to stop, within `cells` of stack, and counts `steps` down.
    ///
    /// If it `takes_turns`, each statement is a reason: a simple command, or an `if` with all that
    /// it holds. Calls and the other control words are not statements themselves.
    pub fn run(
        &mut self,
        board: &mut Board<'_>,
        opcodes: &OpcodeTable,
        cells: usize,
        takes_turns: bool,
        steps: &mut u64,
    ) -> Result<Exit, FaultKind> {
        self.stack.limit = cells;
        let end_of_statement = takes_turns.then_some(Exit::TurnOver);
        let mut left = *steps;
        let exit = loop {
            if left == 0 {
                break Ok(Exit::OutOfSteps);
            }
            left -= 1;
            match self.step(board, opcodes, end_of_statement).transpose() {
                Some(Ok(Exit::TurnOver)) if self.is_inside_statement(board) => {}
                Some(exit) => break exit,
                None => {}
            }
        };
        *steps = left;
        exit
    }

    #[inline(always)]
    fn step(
        &mut self,
        board: &mut Board<'_>,
        opcodes: &OpcodeTable,
        end_of_statement: Option<Exit>,
    ) -> Step {
        self.last_address = self.address;
        if let Some(reached) = board.reached.get_mut(self.address) {
            *reached = true;
        }
        let opcode = self.fetch(board)?;
        let Some(&entry) = opcodes.get(usize::from(opcode)) else {
            return match Instruction::call(u16::from_be_bytes([opcode, self.fetch(board)?])) {
                Instruction::TailCall(target) => self.tail_call(target, board),
                Instruction::Call(target) => self.call(target, board),
                Instruction::Plain(..) => Err(FaultKind::BadOpcode(opcode)),
            };
        };
        let operation = entry.ok_or(FaultKind::BadOpcode(opcode))?;
        match operation {
            Operation::Byte => {
                let byte = self.fetch(board)?;
                self.stack.push(byte.into())?;
            }
            Operation::Number => {
                let word = self.fetch_word(board)?;
                self.stack.push(word.cast_signed())?;
            }
            Operation::List => {
                let length = self.fetch(board)?;
                self.pass_over_block(length.into())?;
            }
            Operation::Input => {
                let back = self.fetch(board)?;
                let value = *self.stack.input(back)?;
                self.stack.push(value)?;
            }
            Operation::SetInput => {
                let (back, [value]) = (self.fetch(board)?, self.stack.pop()?);
                let before = std::mem::replace(self.stack.input(back)?, value);
                board.changes += u64::from(before != value);
                return Ok(end_of_statement);
            }
            // The board can do the next three as well. They are here because they are so common.
            Operation::Binary(operator) => {
                let [left, right] = self.stack.pop()?;
                self.stack.push(operator.apply(left, right).ok_or(FaultKind::DivisionByZero)?)?;
            }
            Operation::Global => {
                let [number] = self.stack.pop()?;
                self.stack.push(board.global(number)?)?;
            }
            Operation::SetGlobal => {
                let [number, value] = self.stack.pop()?;
                board.set_global(number, value)?;
                return Ok(end_of_statement);
            }
            Operation::If => {
                let [condition, block] = self.stack.pop()?;
                if condition == 0 {
                    return Ok(end_of_statement);
                }
                self.enter(operation, Activity::Branch, block, board)?;
            }
            Operation::IfElse => {
                let [condition, yes, no] = self.stack.pop()?;
                let block = if condition != 0 { yes } else { no };
                self.enter(operation, Activity::Branch, block, board)?;
            }
            Operation::Repeat => {
                let [times, block] = self.stack.pop()?;
                if times > 0 {
                    self.enter(operation, Activity::Repeat(times - 1), block, board)?;
                }
            }
            Operation::EndOfBlock => return self.end_block(board, end_of_statement),
            Operation::Stop => return self.stop(board, end_of_statement),
            Operation::Output => {
                let [value] = self.stack.pop()?;
                if !self.stack.unwind_to_call()? {
                    return Err(FaultKind::BadStack);
                }
                self.address = self.stack.leave()?;
                self.stack.push(value)?;
            }
            _ => {
                return board.caused_by(self.last_address, |board| {
                    self.rare_step(operation, board, end_of_statement)
                });
            }
        }
        Ok(None)
    }

    #[inline(never)]
    fn rare_step(
        &mut self,
        operation: Operation,
        board: &mut Board<'_>,
        end_of_statement: Option<Exit>,
    ) -> Step {
        let start = |job| Ok(Some(Exit::Start(job)));
        match operation {
            Operation::LongList => {
                let length = self.fetch_word(board)?;
                self.pass_over_block(length.into()).map(|()| None)
            }
            Operation::Loop | Operation::WaitUntil => {
                let [block] = self.stack.pop()?;
                let is_loop = operation == Operation::Loop;
                let activity = if is_loop { Activity::Loop } else { Activity::WaitUntil };
                self.enter(operation, activity, block, board).map(|()| None)
            }
            Operation::EndOfCondition => self.end_condition(board),
            Operation::CodeEnd => Ok(Some(Exit::Finished)),
            Operation::Halt => Ok(Some(Exit::Halt)),
            Operation::WhenOff | Operation::StopRules => Ok(Some(Exit::StopRules)),
            Operation::When | Operation::WhenProcess => {
                let [condition, action] = self.stack.pop()?.map(address);
                start(Job::When { condition, action })
            }
            Operation::Launch => start(Job::Once(address(self.stack.pop::<1>()?[0]))),
            Operation::Forever => start(Job::Forever(address(self.stack.pop::<1>()?[0]))),
            Operation::Every => {
                let [tenths, action] = self.stack.pop()?;
                let period = Outcome::tenths(tenths).takes.max(1);
                start(Job::Every { period, action: address(action) })
            }
            _ if operation.immediate() == Immediate::Text => {
                let length = self.fetch_word(board)?.into();
                let bytes = board.memory.slice(self.address, length)?.to_vec();
                board.show(operation, &String::from_utf8_lossy(&bytes));
                self.address += length;
                Ok(end_of_statement)
            }
            _ => self.perform(operation, board, end_of_statement),
        }
    }

    fn perform(
        &mut self,
        operation: Operation,
        board: &mut Board<'_>,
        end_of_statement: Option<Exit>,
    ) -> Step {
        let first = self.stack.top(operation.operands().len())?;
        let Outcome { value, takes } = board.perform(operation, &self.stack.values[first..])?;
        self.stack.values.truncate(first);
        value.map_or(Ok(()), |value| self.stack.push(value))?;
        let is_onfor = operation == Operation::OnFor;
        if takes > 0 {
            let then = is_onfor.then_some(Waking::SwitchOff);
            return Ok(Some(self.sleep(board.now + takes, then, board)));
        }
        if is_onfor {
            board.perform(Operation::Off, &[])?;
        }
        Ok(end_of_statement.filter(|_| value.is_none()))
    }

    #[inline]
    fn fetch(&mut self, board: &Board<'_>) -> Result<u8, FaultKind> {
        self.address += 1;
        board.memory.byte(self.address - 1)
    }

    fn fetch_word(&mut self, board: &Board<'_>) -> Result<u16, FaultKind> {
        Ok(u16::from_be_bytes([self.fetch(board)?, self.fetch(board)?]))
    }

    /// Pushes the address of the block that starts here, and goes on after it.
    #[inline]
    fn pass_over_block(&mut self, length: usize) -> Result<(), FaultKind> {
        self.stack.push(Address::at(self.address).0.cast_signed())?;
        self.address += length;
        Ok(())
    }

    #[inline]
    fn enter(
        &mut self,
        operation: Operation,
        activity: Activity,
        block: i16,
        board: &Board<'_>,
    ) -> Result<(), FaultKind> {
        self.enter_frame(activity, address(block), block_cells(operation), board)
    }

    #[inline]
    fn enter_frame(
        &mut self,
        activity: Activity,
        start: usize,
        cells: usize,
        board: &Board<'_>,
    ) -> Result<(), FaultKind> {
        let (return_to, began) = (self.address, board.now);
        self.stack.enter(Frame { activity, start, return_to, cells, began, is_polling: false })?;
        self.address = start;
        Ok(())
    }

    #[inline]
    fn end_block(&mut self, board: &mut Board<'_>, end_of_statement: Option<Exit>) -> Step {
        let frame = self.stack.innermost()?;
        match &mut frame.activity {
            Activity::Branch if frame.began == board.now => {
                self.address = self.stack.leave()?;
                return Ok(end_of_statement);
            }
            Activity::Branch | Activity::Repeat(0) => self.address = self.stack.leave()?,
            Activity::Repeat(left) => (*left, self.address) = (*left - 1, frame.start),
            Activity::Loop | Activity::Rule { is_testing: false, .. } => {
                return self.end_pass(board);
            }
            Activity::Every { period } if frame.began + *period > board.now => {
                let due = frame.began + *period;
                return Ok(Some(self.sleep(due, Some(Waking::BeginPass), board)));
            }
            Activity::Every { .. } => return self.end_pass(board),
            Activity::Once => return Ok(Some(Exit::Finished)),
            Activity::WaitUntil | Activity::Call(_) | Activity::Rule { .. } => {
                return Err(FaultKind::BadStack);
            }
        }
        Ok(None)
    }

    fn end_condition(&mut self, board: &mut Board<'_>) -> Step {
        let is_true = self.stack.pop::<1>()? != [0];
        match &mut self.stack.innermost()?.activity {
            Activity::WaitUntil if is_true => self.address = self.stack.leave()?,
            Activity::WaitUntil => return self.end_pass(board),
            Activity::Rule { action, was_true, is_testing: is_testing @ true } => {
                let before = was_true.replace(is_true);
                board.changes += u64::from(before != Some(is_true));
                if !(is_true && before == Some(false)) {
                    return Ok(Some(self.pause(board)));
                }
                (*is_testing, self.address) = (false, *action);
            }
            // The condition has replaced or ended its own rule.
            Activity::Rule { .. } | Activity::Once => return Ok(Some(self.abandon(board))),
            _ => return Err(FaultKind::BadStack),
        }
        Ok(None)
    }

    #[inline]
    fn call(&mut self, target: Address, board: &Board<'_>) -> Step {
        let start = self.stack.top(board.memory.byte(target.index())?.into())?;
        self.enter_frame(Activity::Call(self.stack.inputs), target.index() + 1, CALL_CELLS, board)?;
        self.stack.inputs = Inputs { start, end: self.stack.values.len() };
        Ok(None)
    }

    fn tail_call(&mut self, target: Address, board: &mut Board<'_>) -> Step {
        let new = self.stack.top(board.memory.byte(target.index())?.into())?;
        if !self.stack.unwind_to_call()? {
            return self.call(target, board);
        }
        let (old, start) = (self.stack.inputs, target.index() + 1);
        let is_same = self.stack.values[old.start..old.end] == self.stack.values[new..]
            && self.stack.innermost()?.start == start;
        board.changes += u64::from(!is_same);
        self.stack.values.drain(old.start..new);
        self.stack.inputs.end = self.stack.values.len();
        self.stack.innermost()?.start = start;
        self.end_pass(board)
    }

    #[inline]
    fn stop(&mut self, board: &mut Board<'_>, end_of_statement: Option<Exit>) -> Step {
        let ends_branch = end_of_statement.is_some() && self.is_inside_statement(board);
        if !self.stack.unwind_to_call()? {
            return Ok(Some(self.abandon(board)));
        }
        let procedure = self.stack.innermost()?.start - 1;
        if board.memory.is_reporter(procedure, &board.dialect.opcodes) {
            return Err(FaultKind::NoOutput);
        }
        self.address = self.stack.leave()?;
        Ok(end_of_statement.filter(|_| ends_branch))
    }
}

/// The address that a value on the stack stands for.
#[inline]
fn address(value: i16) -> usize {
    value.cast_unsigned().into()
}
